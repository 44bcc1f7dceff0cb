/** Finding coordinate systems: by what an analyst types, and by where they would put some points. */
import { InputError } from '../../../contract/errors.ts'
import type { CrsInfo } from '../../../contract/preview.ts'
import type { Position } from '../../../geometry/rings.ts'
import { transformPosition } from '../../../contract/projection/transform.ts'
import type { Window } from '../../../geometry/window.ts'
import { shareOf } from '../../../numerics/statistics.ts'
import { wordsOf } from '../../names.ts'
import { medianPosition } from '../sample.ts'
import { catalogue, type Entry, entryOfNumber, numberInCode } from './catalogue.ts'
import { infoOf, isInArea, systemOfCode } from './system.ts'

const MOST_RESULTS = 50
const MOST_SUGGESTIONS = 5
const POINTS_TRIED = 30

/** The systems that most files are in. They come first among equals, and are offered before anything is typed. */
const COMMON = [
  4326, 3857, 27700, 4269, 4258, 25832, 25833, 2154, 28992, 2056, 31370, 2157, 3067, 3006, 2180, 5514, 2193, 3035,
].map((number) => `EPSG:${number}`)

const SAME_WORDS = new Map([
  ['ft', 'feet'],
  ['foot', 'feet'],
  ['ftus', 'feet'],
  ['metre', 'meter'],
  ['metres', 'meter'],
  ['meters', 'meter'],
  ['britain', 'uk'],
  ['england', 'uk'],
  ['scotland', 'uk'],
  ['wales', 'uk'],
  ['bng', 'british'],
  ['pseudo', 'web'],
])

interface Indexed {
  entry: Entry
  /** Words, each after a space. */
  name: string
  all: string
}

let index: Indexed[] | undefined

/** Years are also listed by their last two digits, since NAD83 is "NAD 1983" here. */
function searchText(text: string): string {
  const words = wordsOf(text)
  const years = words.filter((word) => /^19\d\d$/.test(word)).map((year) => year.slice(2))
  return ` ${[...words, ...years].join(' ')} `
}

function indexed(entry: Entry): Indexed {
  const name = searchText(entry.name)
  const names = /^\w+\["([^"]*)".*?DATUM\["D_([^"]*)".*UNIT\["([^"]*)"/.exec(entry.wkt)?.slice(1).join(' ') ?? ''
  const kind = entry.wkt.startsWith('GEOGCS') ? 'longitude latitude' : ''
  return { entry, name, all: name + searchText(`${entry.code} ${entry.area} ${names.replace('Foot', 'feet')} ${kind}`) }
}

/** Lower is likelier, among entries that match equally well. */
function rarity({ code, name, isCurrent }: Entry): number {
  const rank = COMMON.indexOf(code)
  if (rank >= 0) return rank / COMMON.length
  const isUsualDatum = /^(WGS 1984|ETRS 1989|NAD 1983) (UTM|StatePlane)/.test(name)
  return (isUsualDatum ? 2 : 3) + Number(!code.startsWith('EPSG')) + (isCurrent ? 0 : 5) + name.length / 100
}

/** By code, name or area, the likeliest first. */
export function searchCrs(query: string): CrsInfo[] {
  const text = query.slice(0, 200)
  const exact = entryOfNumber(numberInCode(text))
  const words = wordsOf(text)
  if (words.length === 0) return COMMON.flatMap((code) => entryOfNumber(numberInCode(code)) ?? []).map(infoOf)

  index ??= catalogue()
    .filter(({ isCurrent }) => isCurrent)
    .map(indexed)
  const matches = index.flatMap(({ entry, name, all }) => {
    let cost = rarity(entry)
    for (const word of words) {
      const whole = [` ${word} `, ` ${SAME_WORDS.get(word) ?? word} `]
      if (whole.some((form) => name.includes(form))) continue
      if (whole.some((form) => all.includes(form))) cost += 1.5
      else if (all.includes(` ${word}`)) cost += 4
      else return []
    }
    return entry === exact ? [] : [{ entry, cost }]
  })
  const ranked = matches.sort((a, b) => a.cost - b.cost).map(({ entry }) => entry)
  return [...(exact ? [exact] : []), ...ranked].slice(0, MOST_RESULTS).map(infoOf)
}

/** The projected systems in which some of the points would fall in a window that is in longitude and latitude. */
export function suggestSystems(sample: Position[], window: Window): CrsInfo[] {
  const points = sample.filter((_, i) => i % Math.ceil(sample.length / POINTS_TRIED) === 0)
  const [west, south, east, north] = window.bounds
  const shareInside = ({ code }: Entry): number => {
    try {
      const toLonLat = systemOfCode(code).toLonLatNear(medianPosition(points))
      return shareOf(points, (point) => window.contains(...transformPosition(toLonLat, point)))
    } catch (error) {
      if (error instanceof InputError) return 0
      throw error
    }
  }
  return catalogue()
    .filter(
      (entry) =>
        entry.isCurrent &&
        entry.wkt.startsWith('PROJCS') &&
        isInArea(entry, [(west + east) / 2, (south + north) / 2], 0.5),
    )
    .map((entry) => ({ entry, share: shareInside(entry) }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => rarity(a.entry) - rarity(b.entry) + 10 * (b.share - a.share))
    .slice(0, MOST_SUGGESTIONS)
    .map(({ entry }) => infoOf(entry))
}

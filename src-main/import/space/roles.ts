/** Guessing which columns hold the locations. */
import type { Reading, RoleColumns } from '../../contract/reading.ts'
import type { Columns } from '../columns.ts'
import { parseWkt } from '../formats/wkt.ts'
import { isNumberText, parseNumber } from '../number-text.ts'
import { type AxisName, axisOfName, spacedName } from './axis-names.ts'
import { parseAngle, parsePair } from './coordinate-text.ts'
import { systemOfCode } from './crs/system.ts'

const LOCATION_NAME = /loca|coord|koord|geo|point|posi|gps|lat|wgs|^xy$/

interface Candidate extends AxisName {
  name: string
}

/** The x and y columns, or the column of locations as text, unless the file has geometry of its own. */
export function guessLocationRoles(columns: Columns, reading: Reading): RoleColumns {
  const { x, y, location } = reading.columns ?? {}
  const isRegions = reading.as === 'regions'
  if (!isRegions && x?.length && y?.length) return { x, y }
  if (location?.length) return { location }

  const taken = new Set(Object.values(reading.columns ?? {}).flat())
  const free = columns.table.names.filter((name) => !taken.has(name))
  const fixed = { ...(x?.length ? { x } : {}), ...(y?.length ? { y } : {}) }
  if (!isRegions && (fixed.x ?? fixed.y))
    return x && y ? fixed : { ...partnerOf(fixed, candidatesIn(columns, free)), ...fixed }
  if (columns.table.geometry?.type === (isRegions ? 'polygons' : 'points')) return {}

  const pair = isRegions || x || y ? undefined : (bestPair(columns, free, reading) ?? unnamedPair(columns, reading))
  if (pair) return pair
  const text = location ? undefined : locationColumn(columns, free, isRegions ? 'polygons' : 'points')
  if (text !== undefined) return { location: [text] }
  return isRegions || x || y ? {} : illegiblePair(columns, free)
}

function isMostly(columns: Columns, name: string, test: (text: string) => unknown): boolean {
  const sample = columns.sample(name)
  return sample.length > 0 && sample.filter(test).length >= sample.length / 2
}

function candidatesIn(columns: Columns, names: string[]): Candidate[] {
  return names.flatMap((name) => {
    const axis = axisOfName(name)
    return axis && isMostly(columns, name, (text) => isNumberText(text) || parseAngle(text)) ? [{ name, ...axis }] : []
  })
}

function partnerOf(fixed: RoleColumns, candidates: Candidate[]): RoleColumns {
  const axis = fixed.x ? 'y' : 'x'
  const given = axisOfName((fixed.x ?? fixed.y ?? [''])[0])
  const alike = candidates.filter((other) => other.axis === axis && other.isDegrees === (given ?? other).isDegrees)
  const partner = alike.find(({ rest }) => rest === given?.rest) ?? alike.at(0)
  return partner ? { [axis]: [partner.name] } : {}
}

function bestPair(columns: Columns, names: string[], reading: Reading): RoleColumns | undefined {
  const candidates = candidatesIn(columns, names)
  const wantsDegrees = reading.crs === undefined || (reading.crs !== 'planar' && systemOfCode(reading.crs).isGeographic)
  const isSmall = (text: string): boolean =>
    [parseNumber(text, '.'), parseNumber(text, ',')].some((value) => Math.abs(value) <= 360)
  let best: RoleColumns | undefined
  let bestScore = -Infinity
  for (const x of candidates.filter(({ axis }) => axis === 'x')) {
    for (const y of candidates.filter(({ axis, isDegrees }) => axis === 'y' && isDegrees === x.isDegrees)) {
      // "long" is also a plain word, and x and y turn up in many names: these count only as a matching pair.
      const isMatch = x.rest === y.rest
      if (!isMatch && !(x.isDegrees ? /itud/i.test(x.name) || x.rest === '' : /easting/i.test(x.name))) continue
      const score =
        8 * Number(x.isDegrees === wantsDegrees) +
        4 * Number(!wantsDegrees && !isMostly(columns, x.name, isSmall)) +
        2 * Number(isMatch) +
        Number(x.rest === '')
      if (score > bestScore) [best, bestScore] = [{ x: [x.name], y: [y.name] }, score]
    }
  }
  return best
}

/** Columns plainly named longitude and latitude are taken even when illegible, so that the message can quote a cell. */
function illegiblePair(columns: Columns, names: string[]): RoleColumns {
  const [x, y] = ['x', 'y'].map((axis) =>
    names.find((name) => {
      const says = axisOfName(name)
      return (
        says?.axis === axis && says.isDegrees && says.rest === '' && isMostly(columns, name, (text) => /\d/.test(text))
      )
    }),
  )
  return x === undefined || y === undefined ? {} : { x: [x], y: [y] }
}

/** A file of two columns of numbers and no header can be nothing but x and y. */
function unnamedPair(columns: Columns, reading: Reading): RoleColumns | undefined {
  const { names, decided } = columns.table
  const isBare = reading.as === 'points' && names.length === 2 && (reading.headerRow ?? decided.headerRow) === 0
  return isBare && names.every((name) => isMostly(columns, name, isNumberText))
    ? { x: [names[0]], y: [names[1]] }
    : undefined
}

function locationColumn(columns: Columns, names: string[], kind: 'points' | 'polygons'): string | undefined {
  const wkt = names.find((name) => isMostly(columns, name, (text) => parseWkt(text)?.type === kind))
  if (wkt !== undefined || kind === 'polygons') return wkt
  return names.find((name) => {
    const isNamedSo = LOCATION_NAME.test(spacedName(name))
    // Under any other name, a pair must look like a position: (0.2, 0.9) may be a confidence interval.
    const looksRight = (text: string): boolean => (isNamedSo ? /[.°(,]|[NS]/ : /°|\.\d{4}.*\.\d{4}/).test(text)
    return isMostly(columns, name, (text) => looksRight(text) && parsePair(text))
  })
}

/** Matches the map to the columns of the cross, and orders the markers along the chromosomes to be searched. */
import type { Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { compareLevels } from '../../../contract/levels.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatNumber, listOfNames } from '../../../contract/wording.ts'
import { textAt } from './cells.ts'
import type { MapEntry } from './map-file.ts'

/** In cM. Markers that share a position are moved this far apart, since some individuals differ between them. */
const LEAST_GAP = 1e-6
/** In cM. Beyond these lengths of the longest chromosome, the map is probably in other units. */
const USUAL_LENGTH = { least: 5, most: 1000 }
const LETTERS_AMONG_NUMBERS =
  'A name such as X among numbered chromosomes is read as missing; to keep it, write them as chr1, chr2 and chrX.'

interface Marker {
  column: Variable
  position: number
}

export interface Linkage {
  name: string
  /** By ascending position. */
  markers: Marker[]
}

function setAside(
  level: Notice['level'],
  names: string[],
  noun: string,
  reason: string,
  remedy: string = '',
): Notice[] {
  const text = `Set aside ${countOf(names.length, noun)} ${reason}: ${listOfNames(names)}. ${remedy}`.trim()
  return names.length === 0 ? [] : [{ level, text }]
}

function lengthOf({ markers }: Linkage): number {
  return markers[markers.length - 1].position - markers[0].position
}

function separated({ name, markers }: Linkage): Linkage {
  let last = -Infinity
  return {
    name,
    markers: markers.map(({ column, position }) => ({
      column,
      position: (last = Math.max(position, last + LEAST_GAP)),
    })),
  }
}

function coincidenceNotices(groups: Linkage[]): Notice[] {
  const moved = groups.flatMap(({ markers }) =>
    markers.filter(({ position }, k) => k > 0 && position - markers[k - 1].position < LEAST_GAP),
  )
  const names = listOfNames(moved.map(({ column }) => column.name))
  const text = `Placed ${countOf(moved.length, 'marker')} just after another at the same position, in the order of the map: ${names}. Where two such markers differ, that counts as a crossover.`
  return moved.length === 0 ? [] : [{ level: 'info', text }]
}

function chosenAmong(all: Linkage[], chosen: string[] | undefined): Linkage[] {
  const names = all.map(({ name }) => name)
  const unknown = chosen?.find((name) => !names.includes(name))
  if (unknown !== undefined) {
    throw new InputError(`No typed marker lies on a chromosome "${unknown}". Choose from ${listOfNames(names, 40)}.`)
  }
  return all.filter(({ name }) => chosen?.includes(name) ?? true)
}

function unitNotices(all: Linkage[]): Notice[] {
  const longest = all.reduce((most, linkage) => Math.max(most, lengthOf(linkage)), 0)
  const found = `The longest chromosome in the map spans ${formatNumber(longest)} cM`
  if (longest > USUAL_LENGTH.most) {
    throw new InputError(`${found}, so its positions seem to be in base pairs. Give a genetic map, in cM.`)
  }
  const text = `${found}. If the positions are in Morgans, multiply them by 100.`
  return longest < USUAL_LENGTH.least ? [{ level: 'warning', text }] : []
}

/** A marker counts when it has a place in the map and a genotype in one of these records. */
export function linkageGroups(
  entries: MapEntry[],
  columns: Variable[],
  records: Int32Array,
  chosen: string[] | undefined,
): { groups: Linkage[]; notices: Notice[] } {
  const byMarker = Map.groupBy(entries, ({ marker }) => marker)
  const repeated = columns.filter(({ name }) => (byMarker.get(name)?.length ?? 0) > 1).map(({ name }) => name)
  if (repeated.length > 0) {
    throw new InputError(`The map lists ${listOfNames(repeated)} more than once. Give each marker one position.`)
  }
  const unmapped = columns.map(({ name }) => name).filter((name) => !byMarker.has(name))
  const columnByName = new Map(columns.map((column) => [column.name, column]))
  const [untyped, unplaced]: string[][] = [[], []]
  const placed = entries.flatMap(({ marker, chromosome, position }) => {
    const column = columnByName.get(marker)
    if (!column || records.every((record) => textAt(column, record) === undefined)) untyped.push(marker)
    else if (chromosome === undefined || !Number.isFinite(position)) unplaced.push(marker)
    else return [{ column, chromosome, position }]
    return []
  })
  const all = [...Map.groupBy(placed, ({ chromosome }) => chromosome)]
    .map(([name, markers]) => ({ name, markers: markers.sort((a, b) => a.position - b.position) }))
    .sort((a, b) => compareLevels(a.name, b.name))
  const wanted = chosenAmong(all, chosen)
  const groups = wanted.filter((linkage) => lengthOf(linkage) > 0)
  if (groups.length === 0) {
    throw new InputError(
      'No chromosome to be searched has typed markers at two different positions, so there is no stretch for a locus to lie in. Check the map, or choose more markers.',
    )
  }
  const short = wanted.filter((linkage) => lengthOf(linkage) === 0).map(({ name }) => name)
  return {
    groups: groups.map(separated),
    notices: [
      ...setAside('info', unmapped, 'column', 'that the map does not name'),
      ...setAside('info', untyped, 'marker', 'of the map with no genotypes'),
      ...setAside('warning', unplaced, 'marker', 'with no chromosome or position in the map', LETTERS_AMONG_NUMBERS),
      ...setAside('warning', short, 'chromosome', 'with no two typed markers at different positions'),
      ...coincidenceNotices(groups),
      ...unitNotices(all),
    ],
  }
}

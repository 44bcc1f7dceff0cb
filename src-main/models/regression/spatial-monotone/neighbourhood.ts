/** The regions of a fit and their borders: from a map, from a list of pairs, or all joined to all. */
import type { AttachmentInfo } from '../../../contract/analysis.ts'
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import type { MultiPolygon } from '../../../contract/reading.ts'
import { countOf, listOfNames } from '../../../contract/wording.ts'
import type { Categories } from '../../categories.ts'
import { isMissing } from '../../complete-rows.ts'
import { cellOf, keyOf } from '../monotone/new-rows.ts'
import type { Border } from './problem.ts'

const MAX_REGIONS = 500
const MAX_WITHOUT_BORDERS = 30

export const REGIONS: AttachmentInfo = {
  name: 'regions',
  title: 'Map of the regions',
  description:
    'A shapefile or GeoJSON of polygons, with the names of the regions in any column. Those that touch are neighbours.',
  kind: 'regions',
}
export const ADJACENCY: AttachmentInfo = {
  name: 'adjacency',
  title: 'List of neighbours',
  description:
    'A table with a pair of regions in each row, and optionally their weight. It overrides the borders on the map.',
  kind: 'table',
}

export interface Neighbourhood {
  /** Those of the data first, in its order. */
  names: string[]
  borders: Border[]
  /** For each region, the first region that borders join it to. */
  components: number[]
  /** Every region on the map, with its position in `names`, or -1 if it is not fitted. */
  map?: { name: string; region: number; polygons: MultiPolygon }[]
  notices: Notice[]
}

/** Gives each name a position. A name is matched as written, or else in another case or as the same number. */
class Names {
  readonly list: string[]
  private readonly exact: Map<string, number>
  private readonly loose: Map<string, number>

  constructor(known: string[]) {
    this.list = [...known]
    this.exact = new Map(known.map((name, position) => [name, position]))
    this.loose = new Map(known.map((name, position) => [keyOf(name.toLowerCase()), position]))
  }

  /** Among the names of the data only. */
  find(name: string): number | undefined {
    return this.exact.get(name) ?? this.loose.get(keyOf(name.toLowerCase()))
  }

  /** Adds it if it is new. */
  place(name: string): number {
    const position = this.find(name) ?? this.list.push(name) - 1
    this.exact.set(name, position)
    return position
  }
}

function textsOf(variable: Variable, count: number): string[] {
  return Array.from({ length: count }, (_, i) => (isMissing(variable, i) ? '' : String(cellOf(variable, i))))
}

function fromMap(file: Dataset, group: Categories, names: Names): Omit<Neighbourhood, 'names' | 'components'> {
  if (!file.regions) throw new Error('The map has no regions.')
  const { ids, shapes, neighbours } = file.regions
  const columns = (file.variables.covariates ?? []).map((variable) => ({
    label: `its column "${variable.name}"`,
    cells: textsOf(variable, ids.length),
  }))
  const [best] = [...columns, { label: 'their numbers in that file', cells: ids }]
    .map((column) => {
      const found = column.cells.flatMap((cell) => names.find(cell) ?? [])
      const matched = new Set(found)
      return { ...column, found, matched, repeats: found.length - matched.size }
    })
    .sort((a, b) => b.matched.size - a.matched.size || a.repeats - b.repeats)
  const unknown = group.levels.filter((_, region) => !best.matched.has(region))
  if (unknown.length > 0) {
    const nearest =
      best.matched.size > 0 ? ` The best match is ${best.label}, which holds ${listOfNames(best.cells)}.` : ''
    throw new InputError(
      `${REGIONS.title}: it has no region ${listOfNames(unknown)}, which "${group.name}" holds.${nearest} Correct the names, leave those rows out, or choose another map.`,
    )
  }
  if (best.repeats > 0) {
    const twice = [...new Set(best.found.filter((region, i) => best.found.indexOf(region) < i))]
    throw new InputError(
      `${REGIONS.title}: ${best.label} gives ${listOfNames(twice.map((region) => group.levels[region]))} to more than one polygon. Merge those polygons, or use names that differ.`,
    )
  }
  const regions = best.cells.map((cell, i) =>
    names.place(cell !== '' && best.cells.indexOf(cell) === i ? cell : `row ${file.rowNumbers[i]} of the map`),
  )
  return {
    borders: neighbours.flatMap((others, i) =>
      others.filter((j) => j > i).map((j): Border => ({ pair: [regions[i], regions[j]], weight: 1 })),
    ),
    map: regions.map((region, i) => ({ name: names.list[region], region, polygons: shapes[i].polygons })),
    notices: [{ level: 'info', text: `The regions of "${group.name}" are found on the map by ${best.label}.` }],
  }
}

function fromList(file: Dataset, group: Categories, names: Names, isClosed: boolean): Border[] {
  const refuse = (text: string): InputError => new InputError(`${ADJACENCY.title}: ${text}`)
  const columns = file.variables.covariates ?? []
  if (columns.length < 2 || columns.length > 3) {
    throw refuse(
      `it has ${countOf(columns.length, 'column')}. Give it two columns of regions, and optionally a third of weights.`,
    )
  }
  const [ones, others, weights] = columns.map((column) => textsOf(column, file.rowNumbers.length))
  const unknown = [...new Set([...ones, ...others])].filter((name) => name !== '' && names.find(name) === undefined)
  if (isClosed && unknown.length > 0)
    throw refuse(`${listOfNames(unknown)} cannot be found on the map. Correct the names.`)
  const borders = new Map<string, Border>()
  file.rowNumbers.forEach((row, i) => {
    const weight = weights ? Number(weights[i] || NaN) : 1
    if (ones[i] === '' || others[i] === '') throw refuse(`row ${row} lacks a region. Fill it in, or remove the row.`)
    if (!(weight >= 0 && weight < Infinity)) throw refuse(`the weight in row ${row} must be a number, 0 or more.`)
    const [low, high] = [names.place(ones[i]), names.place(others[i])].sort((a, b) => a - b)
    if (low === high) throw refuse(`row ${row} joins "${ones[i]}" to itself. Remove the row.`)
    if ((borders.get(`${low} ${high}`)?.weight ?? weight) !== weight) {
      throw refuse(`"${ones[i]}" and "${others[i]}" are listed twice with different weights. Keep one.`)
    }
    borders.set(`${low} ${high}`, { pair: [low, high], weight })
  })
  if (![...borders.values()].some(({ pair }) => pair[0] < group.levels.length)) {
    throw refuse(
      `it names none of the regions in "${group.name}", such as ${listOfNames(group.levels)}. Use the same names in both files.`,
    )
  }
  return [...borders.values()].filter(({ weight }) => weight > 0)
}

function allPairs({ name, levels }: Categories): Pick<Neighbourhood, 'borders' | 'notices'> {
  if (levels.length > MAX_WITHOUT_BORDERS) {
    throw new InputError(
      `"${name}" has ${countOf(levels.length, 'region')}, too many to treat as all neighbours of one another. Attach a map of the regions or a list of neighbours.`,
    )
  }
  const text = 'There is no map or list of neighbours, so every region is taken as a neighbour of every other.'
  return {
    borders: levels.flatMap((_, j) => Array.from({ length: j }, (_, i): Border => ({ pair: [i, j], weight: 1 }))),
    notices: levels.length > 1 ? [{ level: 'info', text }] : [],
  }
}

function componentsOf(count: number, borders: Border[]): number[] {
  const roots = Array.from({ length: count }, (_, region) => region)
  const rootOf = (region: number): number =>
    roots[region] === region ? region : (roots[region] = rootOf(roots[region]))
  for (const { pair } of borders) roots[Math.max(...pair.map(rootOf))] = Math.min(...pair.map(rootOf))
  return roots.map((_, region) => rootOf(region))
}

export function neighbourhoodOf({ attached = {} }: Dataset, group: Categories): Neighbourhood {
  const names = new Names(group.levels)
  const mapped = attached.regions && fromMap(attached.regions, group, names)
  const listed = attached.adjacency && fromList(attached.adjacency, group, names, Boolean(mapped))
  const { borders, notices } = listed
    ? { borders: listed, notices: mapped?.notices ?? [] }
    : (mapped ?? allPairs(group))
  const roots = componentsOf(names.list.length, borders)
  const kept = [...names.list.keys()].filter((region) => roots[region] < group.levels.length)
  if (kept.length > MAX_REGIONS) {
    throw new InputError(
      `There are ${countOf(kept.length, 'region')}, and at most ${MAX_REGIONS} can be fitted. Merge some, or fit a part of the map.`,
    )
  }
  const tell = (level: Notice['level'], regions: string[], text: string): Notice[] =>
    regions.length === 0
      ? []
      : [{ level, text: `${countOf(regions.length, 'region has', 'regions have')} ${text}: ${listOfNames(regions)}.` }]
  const hasBorder = new Set(borders.flatMap(({ pair }) => pair))
  const islands = group.levels.filter((_, region) => kept.length > 1 && !hasBorder.has(region))
  const unreached = names.list.filter((_, region) => !kept.includes(region))
  const keptNames = kept.map((region) => names.list[region])
  return {
    names: keptNames,
    borders: borders
      .filter(({ pair }) => kept.includes(pair[0]))
      .map(({ pair, weight }) => ({ pair: [kept.indexOf(pair[0]), kept.indexOf(pair[1])], weight })),
    components: kept.map((region) => roots[region]),
    map: mapped?.map?.map((shape) => ({ ...shape, region: kept.indexOf(shape.region) })),
    notices: [
      ...notices,
      ...tell('warning', islands, 'no neighbour to borrow from'),
      ...tell('info', keptNames.slice(group.levels.length), 'no rows, and so only what neighbours and the prior give'),
      ...tell('warning', unreached, 'no rows and no path to a region with rows, and so no estimate'),
    ],
  }
}

/** What a chain needs. Places are in the unit cube, turned so that the response rises along every axis. */
import type { RuleChoice } from '../monotone/options.ts'
import type { FamilyName } from './family.ts'

/** One entry for each row. See family.ts for totals and sizes. */
export interface Rows {
  regions: Int32Array
  /** For each predictor. */
  places: Float64Array[]
  totals: Float64Array
  sizes: Float64Array
}

export interface Border {
  pair: [number, number]
  weight: number
}

export interface Problem extends RuleChoice {
  family: FamilyName
  regionCount: number
  borders: Border[]
  /** The number of sets of regions that are joined by borders. */
  components: number
  rows: Rows
  /** The level of a curve is its region's base plus this times a mark, so a base is mu + delta min. */
  span: number
  /** Where it is fixed. */
  base?: number
  /** Of a Gaussian response, where it is known, and otherwise whether all regions have one. */
  variance?: number
  sharesVariance: boolean
  /** Roughly the variance about the curves: where chains start. */
  roughVariance: number
  a: number
  b: number
  /** Its shape and rate. */
  tauPrior: [number, number]
  p: number
  /** Of the places at which neighbours are compared. */
  nodeCount: number
  domain: 'common' | 'intersection' | 'union'
}

/** What the tasks before the chains may settle. */
export interface Tuning {
  omega: number
  eta: number
}

export function someRows({ regions, places, totals, sizes }: Rows, chosen: ArrayLike<number>): Rows {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(chosen, (row) => values[row])
  return {
    regions: Int32Array.from(chosen, (row) => regions[row]),
    places: places.map(pick),
    totals: pick(totals),
    sizes: pick(sizes),
  }
}

export function rowsByRegion({ regions }: Rows, regionCount: number): number[][] {
  const lists = Array.from({ length: regionCount }, (): number[] => [])
  regions.forEach((region, row) => lists[region].push(row))
  return lists
}

export function siteOf({ places }: Pick<Rows, 'places'>, row: number): Float64Array {
  return Float64Array.from(places, (column) => column[row])
}

/** The cases as the likelihood meets them. Those with equal covariates share one pass over the cells. */
import { countBelow } from '../../../numerics/statistics.ts'
import { CELL_BLOCK } from './kernels.ts'
import { middlesOf, type Problem } from './problem.ts'

/** A time, with its cell, and H0/b from the start of that cell with its derivative in alpha. */
export interface Moment {
  logTime: number
  cell: number
  part: number
  partSlope: number
}

/** Equal cases. */
export interface Row {
  count: number
  /** Where its pattern's cells begin among the visits. */
  offset: number
  /** Absent at time 0. */
  entry?: Moment
  left: Moment
  /** Of an interval only, with the hazard over b that it holds. */
  right?: Moment
  within: number
  isExact: boolean
}

export interface Patterns {
  /** For each process, where it is needed. */
  points: Float64Array[]
  /** `places` says, for each process of a covariate, which of its points is the pattern's. */
  patterns: { x: number[]; places: Int32Array; cells: number }[]
  rows: Row[]
  moments: Moment[]
  /** The cells of all the patterns. */
  visits: number
}

function groupsOf<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  return [...Map.groupBy(items, keyOf).values()]
}

export function roundedUp(count: number, block: number): number {
  return block * Math.ceil(count / block)
}

export function patternsOf({ cases, edges, processes }: Problem): Patterns {
  const points = processes.map(({ isOfTime }, j) =>
    isOfTime ? middlesOf(edges) : Float64Array.from(new Set(cases.map(({ x }) => x[j]))).sort(),
  )
  const moments = new Map<number, Moment>()
  const momentOf = (time: number): Moment => {
    const cell = Math.max(0, countBelow(edges, time) - 1)
    const moment = moments.get(time) ?? { logTime: Math.log(time), cell, part: NaN, partSlope: NaN }
    moments.set(time, moment)
    return moment
  }
  const rows: Row[] = []
  let visits = 0
  const patterns = groupsOf(cases, ({ x }) => x.join()).map((alike) => {
    let reached = 0
    for (const same of groupsOf(alike, ({ entry, left, right }) => `${entry},${left},${right}`)) {
      const [{ entry, left, right }] = same
      const row = {
        count: same.length,
        offset: visits,
        entry: entry > 0 ? momentOf(entry) : undefined,
        left: momentOf(left),
        right: left < right && right < Infinity ? momentOf(right) : undefined,
        within: NaN,
        isExact: left === right,
      }
      rows.push(row)
      reached = Math.max(reached, (row.right ?? row.left).cell + 1)
    }
    const [{ x }] = alike
    const cells = roundedUp(reached, CELL_BLOCK)
    visits += cells
    return { x, places: Int32Array.from(x, (value, j) => countBelow(points[j], value)), cells }
  })
  return { points, patterns, rows, moments: [...moments.values()], visits }
}

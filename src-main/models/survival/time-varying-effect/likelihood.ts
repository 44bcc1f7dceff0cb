/**
 * With x = (1, z) and the levels b = (lambda, beta) of a segment, its log likelihood is
 * b'(sum of x over its events) - sum over rows of (time at risk in it) exp(b'x). Rows with equal x are one pattern.
 */
import { countUpTo } from '../../../numerics/statistics.ts'
import type { Subjects } from '../follow-up.ts'
import { type Exposures, exposuresOf } from './exposures.ts'
import type { State } from './state.ts'

/** The information only shapes proposals, so it is tabulated at no more events than this. */
const INFORMATION_POINTS = 1000

/** The positions of the rows in each pattern, with the pattern that is followed longest first. */
function patternsOf({ rows, exit }: Subjects, columns: Float64Array[]): Int32Array[] {
  const compare = (i: number, j: number): number => {
    for (const column of columns) if (column[i] !== column[j]) return column[i] - column[j]
    return 0
  }
  const order = rows.map((_, i) => i).sort((i, j) => compare(i, j) || exit[j] - exit[i])
  const patterns: Int32Array[] = []
  for (let first = 0, next = 1; next <= order.length; next++) {
    if (next < order.length && compare(order[first], order[next]) === 0) continue
    patterns.push(order.subarray(first, next))
    first = next
  }
  return patterns.sort((a, b) => exit[b[0]] - exit[a[0]])
}

export class Likelihood {
  readonly eventTimes: Float64Array
  /** Of each pattern, descending, so that those still at risk come first. */
  readonly lastExits: Float64Array
  private readonly width: number
  private readonly x: Float64Array
  private readonly exposures: Exposures
  /** Those of the segment in hand. */
  private readonly atRisk: Float64Array
  /** Running sums over the events: of x, and of x x' at every `stride`-th. */
  private readonly sums: Float64Array
  private readonly products: Float64Array
  private readonly stride: number

  constructor(subjects: Subjects, columns: Float64Array[]) {
    const { rows, exit, event } = subjects
    const width = (this.width = columns.length + 1)
    const xOf = (i: number, f: number): number => (f === 0 ? 1 : columns[f - 1][i])
    const patterns = patternsOf(subjects, columns)
    this.lastExits = Float64Array.from(patterns, (members) => exit[members[0]])
    this.x = new Float64Array(patterns.length * width).map((_, i) => xOf(patterns[Math.floor(i / width)][0], i % width))
    this.exposures = exposuresOf(subjects, patterns)
    this.atRisk = new Float64Array(patterns.length)

    const failed = rows.map((_, i) => i).filter((i) => event[i] === 1)
    failed.sort((i, j) => exit[i] - exit[j])
    this.eventTimes = Float64Array.from(failed, (i) => exit[i])
    const stride = (this.stride = Math.max(1, Math.ceil(failed.length / INFORMATION_POINTS)))
    const sums = (this.sums = new Float64Array((failed.length + 1) * width))
    const running = new Float64Array(width * width)
    this.products = new Float64Array((Math.ceil(failed.length / stride) + 1) * running.length)
    failed.forEach((i, n) => {
      for (let f = 0; f < width; f++) {
        sums[(n + 1) * width + f] = sums[n * width + f] + xOf(i, f)
        for (let g = 0; g <= f; g++) running[f * width + g] += xOf(i, f) * xOf(i, g)
      }
      this.products.set(running, (Math.floor(n / stride) + 1) * running.length)
    })
  }

  eventsIn(from: number, to: number): number {
    return countUpTo(this.eventTimes, to) - countUpTo(this.eventTimes, from)
  }

  /** Stores segment k's log likelihood, which is -Infinity on overflow, and its slopes where they are wanted. */
  update(state: State, k: number, gradient?: Float64Array): void {
    const { width, x, sums, lastExits, eventTimes, atRisk } = this
    const { levels, knots } = state
    const from = knots[k]
    const to = knots[k + 1]
    const at = k * width
    const before = countUpTo(eventTimes, from) * width
    const after = countUpTo(eventTimes, to) * width
    let total = 0
    for (let f = 0; f < width; f++) {
      const observed = sums[after + f] - sums[before + f]
      total += observed * levels[at + f]
      if (gradient) gradient[at + f] = observed
    }
    let count = 0
    while (count < lastExits.length && lastExits[count] > from) count++
    this.exposures.fill(from, to, count, atRisk)
    for (let i = 0; i < count; i++) {
      const exposure = atRisk[i]
      if (exposure <= 0) continue
      let predictor = 0
      for (let f = 0; f < width; f++) predictor += levels[at + f] * x[i * width + f]
      const expected = exposure * Math.exp(predictor)
      total -= expected
      if (gradient) for (let f = 0; f < width; f++) gradient[at + f] -= expected * x[i * width + f]
    }
    state.logLikelihoods[k] = total
  }

  /** The lower triangle of the sum of x x' over a stretch's events: its Fisher information, whatever the levels. */
  information(from: number, to: number, out: Float64Array): void {
    const { products, stride, eventTimes } = this
    const before = countUpTo(eventTimes, from)
    const after = countUpTo(eventTimes, to)
    const low = Math.floor(before / stride) * out.length
    const high = Math.ceil(after / stride) * out.length
    const share = after === before ? 0 : (after - before) / (products[high] - products[low])
    for (let i = 0; i < out.length; i++) out[i] = share * (products[high + i] - products[low + i])
  }
}

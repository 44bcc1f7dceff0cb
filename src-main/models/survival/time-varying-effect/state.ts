/** Step functions that share their jump times. */
import { countBelow } from '../../../numerics/statistics.ts'

/** The prior expects at most 100, so it gives this many no probability that a double can hold. */
export const MAX_SEGMENTS = 1000

export class State {
  /** The number of fields. */
  readonly width: number
  /** m. Segment k is (knots[k], knots[k + 1]]. */
  count = 1
  readonly knots = new Float64Array(MAX_SEGMENTS + 1)
  /** Field f in segment k is at k * width + f. A constant effect is repeated in every segment. */
  readonly levels: Float64Array
  readonly logLikelihoods = new Float64Array(MAX_SEGMENTS)
  /** Of the levels, given the knots. */
  logPrior = 0

  constructor(width: number) {
    this.width = width
    this.levels = new Float64Array(MAX_SEGMENTS * width)
  }

  logLikelihood(): number {
    let total = 0
    for (let k = 0; k < this.count; k++) total += this.logLikelihoods[k]
    return total
  }

  logTarget(): number {
    return this.logLikelihood() + this.logPrior
  }

  segmentAt(time: number): number {
    return Math.max(0, countBelow(this.knots, time, this.count) - 1)
  }

  copy({ count, knots, levels, logLikelihoods, logPrior }: State): void {
    this.count = count
    this.logPrior = logPrior
    for (let k = 0; k <= count; k++) this.knots[k] = knots[k]
    for (let k = 0; k < count; k++) this.logLikelihoods[k] = logLikelihoods[k]
    for (let i = 0; i < count * this.width; i++) this.levels[i] = levels[i]
  }

  /** Cuts segment k in two with the same levels. */
  split(k: number, time: number): void {
    const { count, width } = this
    this.knots.copyWithin(k + 2, k + 1, count + 1)
    this.knots[k + 1] = time
    this.levels.copyWithin((k + 1) * width, k * width, count * width)
    this.logLikelihoods.copyWithin(k + 1, k, count)
    this.count++
  }

  /** Joins segments k and k + 1, which must have the same levels. */
  merge(k: number): void {
    const { count, width } = this
    this.logLikelihoods[k] += this.logLikelihoods[k + 1]
    this.knots.copyWithin(k + 1, k + 2, count + 1)
    this.levels.copyWithin((k + 1) * width, (k + 2) * width, count * width)
    this.logLikelihoods.copyWithin(k + 1, k + 2, count)
    this.count--
  }

  /** The segments' starts, and then their levels. */
  pack(): Float64Array {
    const { count, width } = this
    const packed = new Float64Array(count * (1 + width))
    packed.set(this.knots.subarray(0, count))
    packed.set(this.levels.subarray(0, count * width), count)
    return packed
  }
}

export interface Drawn {
  starts: Float64Array
  levels: Float64Array
}

export function unpack(packed: Float64Array, width: number): Drawn {
  const count = packed.length / (1 + width)
  return { starts: packed.subarray(0, count), levels: packed.subarray(count) }
}

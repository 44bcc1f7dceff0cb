/** One draw of a survival curve, in the forms that models produce. */
import { countBelow, countUpTo } from '../../numerics/statistics.ts'

/** Survival is 1 at the start of follow-up. Each must answer for any later time, beyond the data too. */
export interface Path {
  survival(time: number): number
  /** Absent for a discrete distribution. */
  hazard?(time: number): number
  /** The area under the survival curve from the start to this time. */
  restrictedMean(time: number): number
  /** When survival first reaches one half; Infinity if it never does. */
  median(): number
}

/** The hazard is levels[k] on (knots[k], knots[k + 1]], and the last level holds for ever. */
export class StepHazardPath implements Path {
  readonly knots: Float64Array
  readonly levels: Float64Array
  /** The cumulative hazard at each knot. */
  readonly cumulative: Float64Array

  /** As many knots as levels. The first is the start of follow-up. */
  constructor(knots: Float64Array, levels: Float64Array) {
    this.knots = knots
    this.levels = levels
    const cumulative = (this.cumulative = new Float64Array(levels.length))
    for (let k = 1; k < levels.length; k++)
      cumulative[k] = cumulative[k - 1] + levels[k - 1] * (knots[k] - knots[k - 1])
  }

  hazard(time: number): number {
    return this.levels[this.pieceOf(time)]
  }

  cumulativeHazard(time: number): number {
    const k = this.pieceOf(time)
    return this.cumulative[k] + this.levels[k] * Math.max(0, time - this.knots[k])
  }

  survival(time: number): number {
    return Math.exp(-this.cumulativeHazard(time))
  }

  restrictedMean(time: number): number {
    const { knots, levels, cumulative } = this
    let area = 0
    for (let k = 0; k < levels.length && knots[k] < time; k++) {
      const width = (k + 1 < levels.length ? Math.min(time, knots[k + 1]) : time) - knots[k]
      area += Math.exp(-cumulative[k]) * (levels[k] * width > 0 ? -Math.expm1(-levels[k] * width) / levels[k] : width)
    }
    return area
  }

  median(): number {
    const k = countBelow(this.cumulative, Math.LN2) - 1
    return this.knots[k] + (Math.LN2 - this.cumulative[k]) / this.levels[k]
  }

  pieceOf(time: number): number {
    return Math.max(0, countBelow(this.knots, time) - 1)
  }
}

/** Survival is 1 from `start`, and drops to values[k] at times[k], where it stays until the next. */
export class DiscretePath implements Path {
  private readonly start: number
  private readonly times: Float64Array
  private readonly values: Float64Array

  constructor(start: number, times: Float64Array, values: Float64Array) {
    this.start = start
    this.times = times
    this.values = values
  }

  survival(time: number): number {
    const passed = countUpTo(this.times, time)
    return passed === 0 ? 1 : this.values[passed - 1]
  }

  restrictedMean(time: number): number {
    const { times, values } = this
    let area = 0
    let from = this.start
    let k = 0
    for (; k < times.length && times[k] < time; from = times[k++])
      area += (k === 0 ? 1 : values[k - 1]) * (times[k] - from)
    return area + (k === 0 ? 1 : values[k - 1]) * (time - from)
  }

  median(): number {
    return this.times[this.values.findIndex((value) => value <= 0.5)] ?? Infinity
  }
}

/** The data of one fit as the likelihood sees them: events, and time at risk, in which each row may carry a weight. */
import { countBelow, countUpTo } from '../../../numerics/statistics.ts'
import type { Subjects } from '../follow-up.ts'
import { RiskSet } from '../risk-set.ts'

/** M is a gamma process on (start, tau), with M(A) ~ Gamma(c|A|, rate b). The floor is Gamma(a0, b), or 0 if a0 is. */
export interface Prior {
  start: number
  tau: number
  c: number
  b: number
  a0: number
}

export type Rows = Pick<Subjects, 'entry' | 'exit' | 'event'>

export class Exposure {
  readonly prior: Prior
  /** Ascending, with repeats. */
  readonly eventTimes: Float64Array
  /** From the start to tau, through every entry and exit. */
  readonly knots: Float64Array
  /** The weight at risk between each knot and the next. */
  readonly atRisk: Float64Array
  /** Up to each knot. */
  private readonly cumulative: Float64Array
  private readonly rows: Rows
  private located?: Int32Array[]

  constructor(rows: Rows, prior: Prior) {
    const risk = new RiskSet(rows)
    const inner = risk.times.filter((time) => time > prior.start && time < prior.tau)
    const knots = (this.knots = new Float64Array(inner.length + 2).fill(prior.start))
    knots.set(inner, 1)
    knots[inner.length + 1] = prior.tau
    this.prior = prior
    this.rows = rows
    this.eventTimes = rows.exit.filter((_, i) => rows.event[i] === 1).sort()
    this.atRisk = knots.slice(1).map((time) => risk.atRiskAt(time))
    this.cumulative = new Float64Array(knots.length)
    this.accumulate()
  }

  get total(): number {
    return this.cumulative[this.atRisk.length]
  }

  /** The knot of each row's entry, and of its exit. */
  get rowKnots(): Int32Array[] {
    const { entry, exit } = this.rows
    return (this.located ??= [entry, exit].map((times) =>
      Int32Array.from(times, (time) => countBelow(this.knots, time)),
    ))
  }

  /** Backwards in time, rows join at their exit and leave at their entry, so most sums need no subtraction. */
  weigh(weights: Float64Array): void {
    const [entries, exits] = this.rowKnots
    const atRisk = this.atRisk.fill(0)
    for (let i = 0; i < weights.length; i++) {
      if (exits[i] > 0) atRisk[exits[i] - 1] += weights[i]
      if (entries[i] > 0) atRisk[entries[i] - 1] -= weights[i]
    }
    for (let k = atRisk.length - 1, total = 0; k >= 0; k--) atRisk[k] = total = Math.max(0, total + atRisk[k])
    this.accumulate()
  }

  upTo(time: number): number {
    const k = countUpTo(this.knots, time, this.atRisk.length) - 1
    return this.cumulative[k] + this.atRisk[k] * (time - this.knots[k])
  }

  eventsAt(time: number): number {
    return countUpTo(this.eventTimes, time) - countBelow(this.eventTimes, time)
  }

  private accumulate(): void {
    const { knots, atRisk, cumulative } = this
    for (let k = 0; k < atRisk.length; k++) cumulative[k + 1] = cumulative[k] + atRisk[k] * (knots[k + 1] - knots[k])
  }
}

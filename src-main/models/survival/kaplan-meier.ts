/** The Kaplan-Meier and Nelson-Aalen estimates, with the conventions of R's survival package. */
import { normalQuantile } from '../../numerics/special.ts'
import { countUpTo } from '../../numerics/statistics.ts'
import type { RiskSet } from './risk-set.ts'

/** Survival within this of one half counts as one half. */
const HALF_TOLERANCE = 1e-8

export interface Limits {
  mean: number
  se: number
  /** NaN where there are none. */
  lower: number
  upper: number
}

export class KaplanMeier {
  /** The distinct event times, with the estimates just after each. */
  readonly times: Float64Array
  readonly survival: Float64Array
  readonly cumulativeHazard: Float64Array
  /** Each time's d/(n (n - d)), and the running sums of those and of d/n^2. */
  private readonly greenwoodTerms: Float64Array
  private readonly greenwood: Float64Array
  private readonly hazardVariance: Float64Array

  constructor(risk: RiskSet) {
    const atEvents = (values: Float64Array): Float64Array => values.filter((_, k) => risk.events[k] > 0)
    const [events, atRisk] = [atEvents(risk.events), atEvents(risk.atRisk)]
    const running = (term: (d: number, n: number, total: number) => number, total: number): Float64Array =>
      events.map((d, k) => (total = term(d, atRisk[k], total)))
    this.times = atEvents(risk.times)
    this.survival = running((d, n, product) => product * (1 - d / n), 1)
    this.cumulativeHazard = running((d, n, total) => total + d / n, 0)
    this.greenwoodTerms = running((d, n) => (n > d ? d / (n * (n - d)) : 0), 0)
    this.greenwood = running((d, n, total) => total + d / (n * (n - d)), 0)
    this.hazardVariance = running((d, n, total) => total + d / (n * n), 0)
  }

  /** With Greenwood's limits on the log scale. There are none once survival is 0. */
  survivalAt(time: number, level: number): Limits {
    const k = countUpTo(this.times, time) - 1
    if (k < 0) return { mean: 1, se: 0, lower: 1, upper: 1 }
    const mean = this.survival[k]
    const spread = mean > 0 ? Math.sqrt(this.greenwood[k]) : NaN
    const factor = Math.exp(normalQuantile((1 + level) / 2) * spread)
    return { mean, se: mean * spread, lower: mean / factor, upper: Math.min(1, mean * factor) }
  }

  cumulativeHazardAt(time: number, level: number): Limits {
    const k = countUpTo(this.times, time) - 1
    if (k < 0) return { mean: 0, se: 0, lower: 0, upper: 0 }
    const [mean, se] = [this.cumulativeHazard[k], Math.sqrt(this.hazardVariance[k])]
    const factor = Math.exp((normalQuantile((1 + level) / 2) * se) / mean)
    return { mean, se, lower: mean / factor, upper: mean * factor }
  }

  /** Where the curve and each of its limits first reach one half; NaN where one never does. */
  median(level: number): Omit<Limits, 'se'> {
    const { times, survival, greenwood } = this
    const z = normalQuantile((1 + level) / 2)
    const crossing = (sign: number): number => {
      const curve = survival.map((s, k) =>
        sign === 0 ? s : s * Math.exp(sign * z * Math.sqrt(s > 0 ? greenwood[k] : NaN)),
      )
      const k = curve.findIndex((s) => s <= 0.5 + HALF_TOLERANCE)
      if (k < 0) return NaN
      // A curve that rests at one half has its median in the middle of that stretch.
      return curve[k] >= 0.5 - HALF_TOLERANCE && k + 1 < times.length ? (times[k] + times[k + 1]) / 2 : times[k]
    }
    return { mean: crossing(0), lower: crossing(-1), upper: crossing(1) }
  }

  /** The area under the curve from `from`, where it is 1, to `to`. Its variance is the sum of A^2 d/(n (n - d)). */
  restrictedMean(from: number, to: number, level: number): Limits {
    let area = 0
    let variance = 0
    let next = to
    for (let k = countUpTo(this.times, to) - 1; k >= 0; k--) {
      area += this.survival[k] * (next - this.times[k])
      variance += area ** 2 * this.greenwoodTerms[k]
      next = this.times[k]
    }
    const [mean, se] = [area + next - from, Math.sqrt(variance)]
    const margin = normalQuantile((1 + level) / 2) * se
    return { mean, se, lower: mean - margin, upper: mean + margin }
  }
}

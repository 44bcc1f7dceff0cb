/**
 * The exact posterior at one alpha in O(kD), in place of the nested sums of Younes et al. (3.5).
 *
 * Expanding the product of h_i^d_i assigns each event to one increment at or below its interval. Let m_i events be
 * assigned to increments 1..i from intervals i..k, and c_i = m_(i-1) - d_(i-1) of them to those before i. Then theta_i
 * is Gamma(m_i - c_i + 1, z_i), and m_i given c_i has weights W_im on m >= c_i. So a draw is a walk up from c_i that
 * adds an exponential of rate z_i at each count, and stops at m with probability W_im / (W_im + W_i(m+1) + ...).
 */
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import { type Counts, tailSums } from './problem.ts'

/** The size of the recursion's table, to which its time and memory are proportional. */
export function cellsOf(events: number[]): number {
  return sum(tailSums(events)) + events.length
}

/**
 * The log marginal likelihood. P_j, the coefficient of u^j after integrating out theta_i..theta_k, is
 * (c_j + (j + 1) P_(j+1)) / z_i, where c_j is that of u^(j - d_i) before. `stops` receives the walk's probabilities.
 */
export function logEvidenceAt({ events, exposure }: Counts, alpha: number, stops?: Float64Array[]): number {
  const [pools, later] = [tailSums(events), tailSums(exposure)]
  let before = new Float64Array(pools[0] + 1)
  let after = new Float64Array(pools[0] + 1)
  for (let i = events.length - 1; i >= 0; i--) {
    const logRate = Math.log(alpha + later[i])
    const stop = stops && (stops[i] = new Float64Array(pools[i] + 1))
    let last = -Infinity
    for (let j = pools[i]; j >= 0; j--) {
      const here = j >= events[i] ? before[j - events[i]] : -Infinity
      const beyond = last + Math.log(j + 1)
      const ratio = Math.exp(-Math.abs(here - beyond))
      after[j] = last = Math.max(here, beyond) + Math.log1p(ratio) - logRate
      if (stop) stop[j] = (here > beyond ? 1 : ratio) / (1 + ratio)
    }
    ;[before, after] = [after, before]
  }
  return events.length * Math.log(alpha) + before[0]
}

/** Mass below this is dropped, since arithmetic on subnormal numbers is slow. */
const NEGLIGIBLE = 1e-200

export class Recursion {
  readonly alpha: number
  private readonly events: number[]
  private readonly rates: number[]
  private readonly stops: Float64Array[] = []

  constructor(counts: Counts, alpha: number) {
    this.alpha = alpha
    this.events = counts.events
    this.rates = tailSums(counts.exposure).map((later) => alpha + later)
    logEvidenceAt(counts, alpha, this.stops)
  }

  /** Writes an independent draw of the levels. */
  draw(rng: Rng, levels: Float64Array): void {
    const { events, rates, stops } = this
    for (let i = 0, from = 0, level = 0; i < events.length; i++) {
      const [stop, threshold] = [stops[i], rng()]
      let m = from
      for (let going = 1 - stop[m]; going > threshold; going *= 1 - stop[m]) m++
      levels[i] = level += drawGamma(rng, m - from + 1) / rates[i]
      from = m - events[i]
    }
  }

  /** The mean and the mean square of each level, or of each increment. */
  moments(of: 'levels' | 'increments'): [number, number][] {
    // By count: the probability of standing there, and the first and second moments on that event.
    const [mass, first, second] = [0, 1, 2].map(() => new Float64Array(this.stops[0].length))
    mass[0] = 1
    return this.stops.map((stop, i) => {
      const [step, d] = [1 / this.rates[i], this.events[i]]
      if (of === 'increments') for (const moment of [first, second]) moment.fill(0)
      let [m0, m1, m2] = [0, 0, 0]
      for (let m = 0; m < stop.length; m++) {
        m0 += mass[m]
        m1 += first[m] + m0 * step
        m2 += second[m] + 2 * m1 * step
        mass[m] = first[m] = second[m] = 0
        if (m < d) continue
        mass[m - d] = m0 * stop[m]
        first[m - d] = m1 * stop[m]
        second[m - d] = m2 * stop[m]
        const going = m0 > NEGLIGIBLE ? 1 - stop[m] : 0
        m0 *= going
        m1 *= going
        m2 *= going
      }
      return [sum(first), sum(second)]
    })
  }

  /** The mean of exp(-sum of h_i lengths_i). Each exponential of the walk contributes its Laplace transform. */
  meanSurvival(lengths: number[]): number {
    const { events, rates, stops } = this
    const spans = tailSums(lengths)
    const mass = new Float64Array(stops[0].length)
    mass[0] = 1
    for (let i = 0; i < events.length && spans[i] > 0; i++) {
      const [stop, d, factor] = [stops[i], events[i], rates[i] / (rates[i] + spans[i])]
      for (let m = 0, walking = 0; m < stop.length; m++) {
        walking = walking + mass[m] > NEGLIGIBLE ? (walking + mass[m]) * factor : 0
        mass[m] = 0
        if (m >= d) mass[m - d] = walking * stop[m]
        walking *= 1 - stop[m]
      }
    }
    return sum(mass)
  }
}

/** The truncated stick-breaking weights and their concentration, whose prior is Gamma(1, 1). */
import { sliceStep } from '../../../inference/slice.ts'
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawExponential } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'

/** Sticks that share less than this are left to the draw given the labels. */
const LEAST_SHARE = 0.002

/** The sum of log(base + shareA × a + shareB × b), with few logs. */
function sumOfLogs(a: Float64Array, b: Float64Array, shareA: number, shareB: number, base: Float64Array): number {
  let total = 0
  let product = 1
  for (let i = 0; i < a.length; i++) {
    product *= base[i] + shareA * a[i] + shareB * b[i]
    if (product > 1e-100 && product < 1e100) continue
    total += Math.log(product)
    product = 1
  }
  return total + Math.log(product)
}

export class Weights {
  /** By component. */
  readonly values: Float64Array
  alpha: number
  private readonly isFixed: boolean
  /** The components in the order in which they break the stick, so that a swap moves no data. */
  private readonly order: Int32Array
  /** -alpha log(1 - v) for each break v: standard exponential whatever alpha is. */
  private readonly breaks: Float64Array
  private readonly later: Float64Array[]
  private readonly earlier: Float64Array

  constructor(rng: Rng, components: number, patients: number, alpha?: number) {
    this.isFixed = alpha !== undefined
    this.alpha = alpha ?? 1 + drawExponential(rng)
    this.values = new Float64Array(components)
    this.order = new Int32Array(components).map((_, h) => h)
    this.breaks = new Float64Array(components - 1).map(() => drawExponential(rng))
    this.later = Array.from(this.order, () => new Float64Array(patients))
    this.earlier = new Float64Array(patients)
    this.fill(this.alpha)
  }

  /** Swaps neighbours and draws alpha with the sticks integrated out, then draws the sticks. */
  drawGivenCounts(rng: Rng, counts: Int32Array): void {
    const { order, breaks } = this
    const last = breaks.length
    const inLast = counts[order[last]]
    for (let h = last - 2, after = inLast; h >= 0; after += counts[order[h + 1]], h--) {
      const [first, second] = [order[h], order[h + 1]]
      // Odds, not Metropolis: equal counts would otherwise always swap.
      const [kept, swapped] = [this.alpha + after + counts[first], this.alpha + after + counts[second]]
      if (rng() * (kept + swapped) < swapped) [order[h], order[h + 1]] = [second, first]
    }
    const logDensity = (logAlpha: number): number => {
      const alpha = Math.exp(logAlpha)
      let [product, from] = [1, inLast]
      for (let h = last - 1; h >= 0; h--) product *= alpha / (alpha + (from += counts[order[h]]))
      return logAlpha - alpha + Math.log(product) + logGamma(alpha + inLast) - logGamma(alpha + from)
    }
    if (!this.isFixed) this.alpha = Math.exp(sliceStep(rng, Math.log(this.alpha), logDensity, 1))
    for (let h = last - 1, after = inLast; h >= 0; after += counts[order[h--]]) {
      const logOdds = drawLogGamma(rng, 1 + counts[order[h]]) - drawLogGamma(rng, this.alpha + after)
      breaks[h] = this.alpha * (Math.max(logOdds, 0) + Math.log1p(Math.exp(-Math.abs(logOdds))))
    }
    this.fill(this.alpha)
  }

  /**
   * Draws alpha and the sticks with the labels integrated out, from each component's likelihood for each patient.
   * Weight then passes between overlapping components in one move, not a patient at a time. Returns the log likelihood.
   */
  drawGivenLikelihoods(rng: Rng, likelihoods: Float64Array[]): number {
    const { order, breaks, later, earlier } = this
    const ofAlpha = (logAlpha: number): number =>
      logAlpha - Math.exp(logAlpha) + this.logLikelihood(likelihoods, Math.exp(logAlpha))
    if (!this.isFixed) this.alpha = Math.exp(sliceStep(rng, Math.log(this.alpha), ofAlpha, 0.7))
    const { alpha } = this
    later[breaks.length].set(likelihoods[order[breaks.length]])
    for (let h = breaks.length - 1; h > 0; h--) {
      const [own, next, into, left] = [likelihoods[order[h]], later[h + 1], later[h], Math.exp(-breaks[h] / alpha)]
      for (let i = 0; i < own.length; i++) into[i] = (1 - left) * own[i] + left * next[i]
    }
    earlier.fill(0)
    for (let h = 0, share = 1; h < breaks.length && share > LEAST_SHARE; h++) {
      const own = likelihoods[order[h]]
      const ofBreak = (logBreak: number): number => {
        const left = Math.exp(-Math.exp(logBreak) / alpha)
        return logBreak - Math.exp(logBreak) + sumOfLogs(own, later[h + 1], share * (1 - left), share * left, earlier)
      }
      breaks[h] = Math.exp(sliceStep(rng, Math.log(breaks[h]), ofBreak, 1.5))
      const left = Math.exp(-breaks[h] / alpha)
      for (let i = 0; i < own.length; i++) earlier[i] += share * (1 - left) * own[i]
      share *= left
    }
    return this.logLikelihood(likelihoods, alpha)
  }

  private logLikelihood(likelihoods: Float64Array[], alpha: number): number {
    const { values, earlier } = this
    this.fill(alpha)
    earlier.fill(0)
    for (let h = 0; h < values.length; h++) {
      const [own, weight] = [likelihoods[h], values[h]]
      for (let i = 0; i < own.length; i++) earlier[i] += weight * own[i]
    }
    return sumOfLogs(earlier, earlier, 0, 0, earlier)
  }

  private fill(alpha: number): void {
    const { order, breaks, values } = this
    let share = 1
    for (let h = 0; h < breaks.length; h++) {
      values[order[h]] = -share * Math.expm1(-breaks[h] / alpha)
      share *= Math.exp(-breaks[h] / alpha)
    }
    values[order[breaks.length]] = share
  }
}

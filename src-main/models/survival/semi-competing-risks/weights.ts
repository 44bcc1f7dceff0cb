/** The truncated stick-breaking weights and their concentration, whose prior is Gamma(1, 1). */
import { sliceStep } from '../../../inference/slice.ts'
import { drawLogGamma, drawTruncatedExponential } from '../../../numerics/gamma-draws.ts'
import { logAdd } from '../../../numerics/log-add.ts'
import { drawExponential, drawGamma, drawIndex, drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'
import { drawQuickNormal } from '../../../numerics/ziggurat.ts'

/** Trades of weight in each draw with the labels integrated out, and the largest log odds of a split that they offer. */
const TRADES = 80
const MAX_LOG_ODDS = 16
/** A component usually takes part in the trades if its weight is worth a patient in this many times as many. */
const TRADE_REACH = 10

/** The sum of log(base + amount × (a - b)), with few logs. */
export function sumOfLogs(
  base: Float64Array,
  amount: number = 0,
  a: Float64Array = base,
  b: Float64Array = base,
): number {
  let total = 0
  let product = 1
  for (let i = 0; i < base.length; i++) {
    product *= base[i] + amount * (a[i] - b[i])
    if (product > 1e-100 && product < 1e100) continue
    total += Math.log(product)
    product = 1
  }
  return total + Math.log(product)
}

/** -log(1 - v), for v from Beta(1 + count, later). */
function drawLogShrinkage(rng: Rng, count: number, later: number): number {
  if (count === 0) return drawExponential(rng) / later
  if (later >= 1) return Math.log1p(drawGamma(rng, 1 + count) / drawGamma(rng, later))
  return logAdd(0, drawLogGamma(rng, 1 + count) - drawLogGamma(rng, later))
}

export class Weights {
  /** By component. */
  readonly values: Float64Array
  alpha: number
  private readonly isFixed: boolean
  /** The components in the order in which they break the stick, so that a swap moves no data. */
  readonly order: Int32Array
  /** -alpha log(1 - v) for each break v: standard exponential whatever alpha is. */
  private readonly breaks: Float64Array
  /** Of the stick before each break. */
  private readonly lengths: Float64Array
  /** Each patient's likelihood under the whole mixture. */
  private readonly totals: Float64Array

  constructor(rng: Rng, components: number, patients: number, alpha?: number) {
    this.isFixed = alpha !== undefined
    this.alpha = alpha ?? 1 + drawExponential(rng)
    this.values = new Float64Array(components)
    this.order = new Int32Array(components).map((_, h) => h)
    this.breaks = new Float64Array(components - 1).map(() => drawExponential(rng))
    this.lengths = new Float64Array(components)
    this.totals = new Float64Array(patients)
    this.fill(this.alpha)
  }

  /** Swaps neighbours and draws alpha with the sticks integrated out, then draws the sticks. */
  drawGivenCounts(rng: Rng, counts: Int32Array): void {
    const { order, breaks } = this
    const last = breaks.length
    const inLast = counts[order[last]]
    for (let h = last - 2, after = inLast; h >= 0; after += counts[order[h + 1]], h--) {
      const first = order[h]
      const second = order[h + 1]
      // Odds, not Metropolis: equal counts would otherwise always swap.
      const kept = this.alpha + after + counts[first]
      const swapped = this.alpha + after + counts[second]
      if (rng() * (kept + swapped) >= swapped) continue
      order[h] = second
      order[h + 1] = first
    }
    const logDensity = (logAlpha: number): number => {
      const alpha = Math.exp(logAlpha)
      let product = 1
      let from = inLast
      for (let h = last - 1; h >= 0; h--) product *= alpha / (alpha + (from += counts[order[h]]))
      return logAlpha - alpha + Math.log(product) + logGamma(alpha + inLast) - logGamma(alpha + from)
    }
    if (!this.isFixed) this.alpha = Math.exp(sliceStep(rng, Math.log(this.alpha), logDensity, 1))
    for (let h = last - 1, after = inLast; h >= 0; after += counts[order[h--]]) {
      breaks[h] = this.alpha * drawLogShrinkage(rng, counts[order[h]], this.alpha + after)
    }
    this.fill(this.alpha)
  }

  /**
   * Draws alpha and the weights with the labels integrated out, from each component's likelihood for each patient.
   * Weight then passes between overlapping components in one move, not a patient at a time. Returns the log likelihood.
   */
  drawGivenLikelihoods(rng: Rng, likelihoods: Float64Array[]): number {
    const ofAlpha = (logAlpha: number): number =>
      logAlpha - Math.exp(logAlpha) + this.logLikelihood(likelihoods, Math.exp(logAlpha))
    if (!this.isFixed) this.alpha = Math.exp(sliceStep(rng, Math.log(this.alpha), ofAlpha, 0.7))
    return this.trade(rng, likelihoods, this.logLikelihood(likelihoods, this.alpha))
  }

  /**
   * The log prior of the logs of the chosen weights, which are in order and keep their total, with the others held:
   * the product of the chosen, times the last weight to the power alpha - 1, over the lengths of stick that are broken.
   * Weights and the gradient in their logs are by component.
   */
  logPrior(chosen: number[], weights: Float64Array, pulls: Float64Array): number {
    const { order, breaks, alpha, lengths } = this
    const last = this.measure(chosen, weights)
    let product = 1
    let total = 0
    for (let h = 0, j = 0, inverses = 0; h <= last; h++) {
      if (h < breaks.length) {
        product *= lengths[h]
        inverses += 1 / lengths[h]
      }
      if (order[h] !== chosen[j]) continue
      const power = h < breaks.length ? 1 : alpha
      total += power * Math.log(weights[chosen[j]])
      pulls[chosen[j]] = power - weights[chosen[j++]] * inverses
    }
    return total - Math.log(product)
  }

  /** Takes on weights as in `logPrior`. The stick after the last chosen, which may be too short to hold, stays as it is. */
  reweigh(chosen: number[], weights: Float64Array): void {
    const { order, breaks, alpha, lengths } = this
    const last = this.measure(chosen, weights)
    let broken = 0
    for (let h = 0; h < last; h++) {
      broken += breaks[h]
      breaks[h] = alpha * Math.log1p(weights[order[h]] / lengths[h + 1])
    }
    if (last < breaks.length) breaks[last] += broken + alpha * Math.log(lengths[last])
    this.fill(alpha)
  }

  /**
   * Metropolis moves of weight between two components. A light one late in the order could gain little, so the order is
   * integrated out too. It is that in which clocks ring, each at the rate of its weight w. Given only which of them ring
   * by a deadline that comes no later than the last, each of those weights has the factor (1 - exp(-w deadline))/w.
   */
  private trade(rng: Rng, likelihoods: Float64Array[], logLikelihood: number): number {
    const { order, values, lengths, totals } = this
    this.measure([], values)
    let deadline = TRADE_REACH * totals.length
    let count = 0
    for (let clock = 0; (clock += drawExponential(rng) / lengths[count]) < deadline; count++) {
      if (count < order.length - 1) continue
      deadline = clock
      break
    }
    if (count < 2) return logLikelihood
    const traders = Array.from(order.subarray(0, count))
    const held = Float64Array.from(traders, (h) => values[h])
    const rings = (weight: number): number => -Math.expm1(-weight * deadline)
    for (let trade = 0; trade < TRADES; trade++) {
      // A pair is chosen in proportion to its total weight, which the trade keeps.
      const a = drawWeighted(rng, held)
      const b = (a + 1 + drawIndex(rng, count - 1)) % count
      const logOdds = Math.log(held[a] / held[b])
      const offered = logOdds + 5 * rng() * drawQuickNormal(rng)
      if (Math.max(Math.abs(logOdds), Math.abs(offered)) > MAX_LOG_ODDS) continue
      const amount = (held[a] + held[b]) / (1 + Math.exp(-offered)) - held[a]
      const [gaining, losing] = [likelihoods[traders[a]], likelihoods[traders[b]]]
      const proposed = sumOfLogs(totals, amount, gaining, losing)
      const priorRatio = (rings(held[a] + amount) * rings(held[b] - amount)) / (rings(held[a]) * rings(held[b]))
      if (!(rng() < priorRatio * Math.exp(proposed - logLikelihood))) continue
      logLikelihood = proposed
      held[a] += amount
      held[b] -= amount
      for (let i = 0; i < totals.length; i++) totals[i] += amount * (gaining[i] - losing[i])
    }
    traders.forEach((h, j) => {
      values[h] = held[j]
      lengths[h] = drawTruncatedExponential(rng, held[j], deadline)
    })
    order.set(traders.sort((g, h) => lengths[g] - lengths[h]))
    this.reweigh(traders, values)
    return logLikelihood
  }

  /** Fills `lengths`, and returns the place in the order of the last chosen component. */
  private measure(chosen: number[], weights: Float64Array): number {
    const { order, lengths } = this
    for (let h = order.length - 1, length = 0; h >= 0; h--) lengths[h] = length += weights[order[h]]
    return order.indexOf(chosen[chosen.length - 1])
  }

  private logLikelihood(likelihoods: Float64Array[], alpha: number): number {
    const { values, totals } = this
    this.fill(alpha)
    totals.fill(0)
    for (let h = 0; h < values.length; h++) {
      const [own, weight] = [likelihoods[h], values[h]]
      for (let i = 0; i < own.length; i++) totals[i] += weight * own[i]
    }
    return sumOfLogs(totals)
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

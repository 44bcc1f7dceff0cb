/** Theorems 1 and 2 of De Blasi and Hjort (2007), in one pass from the last time to the first. */
import { dot } from '../../../numerics/cholesky.ts'
import { type Cohort, logistic, logRisk } from './cohort.ts'
import type { JumpGrid, Stretch } from './jump-grid.ts'

/** A product below this is scaled up, and counts as 0 outside logs. */
const TINY = 1e-100
const LOG_TINY = Math.log(TINY)
/** Keeps one subject's factor above TINY. */
const MAX_PREDICTOR = 200

/** Told the posterior of the baseline given gamma, latest first. */
export interface JumpListener {
  /** The jump at an event time has a size with these weights on the grid. */
  fixed(time: number, weights: Float64Array, total: number): void
  /** Elsewhere the prior's jumps of each size are kept with these chances. */
  free(stretch: Stretch, kept: Float64Array): void
}

export class Marginal {
  private readonly cohort: Cohort
  private readonly grid: JumpGrid
  /** R(s), the product of 1 - r s over those at risk, is exp(logScale) times `product`. */
  private readonly product: Float64Array
  private readonly logScale: Float64Array
  /** R(s) itself, or 0 where it has been scaled. */
  private readonly kept: Float64Array
  private readonly weights: Float64Array
  /** The nodes below this one have not been scaled. R falls with s, so they come first. */
  private unscaled = 0

  constructor(cohort: Cohort, grid: JumpGrid) {
    this.cohort = cohort
    this.grid = grid
    ;[this.product, this.logScale, this.kept, this.weights] = [0, 1, 2, 3].map(() => new Float64Array(grid.w.length))
  }

  /** -rho + the sum of log k_t: the log likelihood of gamma with the baseline integrated out. */
  logLikelihood(gamma: Float64Array, listener?: JumpListener): number {
    const {
      cohort: { x, exits },
      grid,
      product,
    } = this
    const count = (this.unscaled = product.length)
    product.fill(1)
    this.logScale.fill(0)
    listener?.free(grid.beyond, product)
    let total = 0
    for (let e = 0; e < exits.length; e++) {
      const { time, from, firstDeath, to } = exits[e]
      const stretch = grid.stretches[e]
      for (let i = from; i < firstDeath; i++) this.join(dot(x[i], gamma))
      if (stretch.fixed) total += this.logJumpIntegral(stretch.fixed, time, listener)
      for (let i = firstDeath; i < to; i++) {
        const predictor = dot(x[i], gamma)
        total += logRisk(predictor, 1)
        this.join(predictor)
      }
      const { rates } = stretch
      const { unscaled } = this
      let rho = 0
      for (let q = 0; q < unscaled; q++) rho += rates[q] * (1 - product[q])
      for (let q = unscaled; q < count; q++) rho += rates[q]
      total -= rho
      if (!listener) continue
      this.kept.set(product)
      listener.free(stretch, this.kept.fill(0, unscaled))
    }
    return total
  }

  private join(predictor: number): void {
    const {
      product,
      logScale,
      grid: { rest },
    } = this
    const spared = logistic(-Math.min(predictor, MAX_PREDICTOR))
    const risk = 1 - spared
    const count = product.length
    for (let q = 0; q < count; q++) product[q] *= spared + risk * rest[q]
    while (this.unscaled > 0 && product[this.unscaled - 1] < TINY) this.unscaled--
    for (let q = this.unscaled; q < count; q++) {
      if (product[q] >= TINY) continue
      product[q] /= TINY
      logScale[q] += LOG_TINY
    }
  }

  private logJumpIntegral(fixed: NonNullable<Stretch['fixed']>, time: number, listener?: JumpListener): number {
    const { product, logScale, weights, unscaled } = this
    let total = 0
    let shift = 0
    for (let q = 0; q < unscaled; q++) total += weights[q] = fixed.weights[q] * product[q]
    if (total > 1e20 * TINY) weights.fill(0, unscaled)
    else {
      // Many tied events put the whole integrand out of range.
      shift = -Infinity
      total = 0
      for (let q = 0; q < weights.length; q++)
        shift = Math.max(shift, (weights[q] = fixed.logs[q] + logScale[q] + Math.log(product[q])))
      for (let q = 0; q < weights.length; q++) total += weights[q] = Math.exp(weights[q] - shift)
    }
    listener?.fixed(time, weights, total)
    return shift + Math.log(total)
  }
}

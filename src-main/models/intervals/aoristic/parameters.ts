/** The update of (kappa, eta) given the times, under a flat prior on kappa and a normal prior on eta. */
import { sliceStep } from '../../../inference/slice.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { bestKappa, logNormaliser, MAX_ETA } from './normaliser.ts'

/** The prior is cut off at MAX_ETA, ten of these from 0. */
export const ETA_PRIOR_SD = 2
const RIDGE_STEP = 0.25

/**
 * The two lie along a narrow, curved ridge, so kappa is held as its offset from the ridge. That is a shear, with
 * Jacobian 1, and leaves two nearly independent coordinates.
 */
export class Parameters {
  eta: number
  private offset = 0
  private readonly count: number
  private readonly r: number
  private readonly rng: Rng
  private readonly ridgeKnots = new Float64Array((2 * MAX_ETA) / RIDGE_STEP + 2).fill(NaN)

  constructor(count: number, r: number, rng: Rng) {
    this.count = count
    this.r = r
    this.rng = rng
    this.eta = drawNormal(rng)
  }

  get kappa(): number {
    return this.ridge(this.eta) + this.offset
  }

  /** `covered` is A for the current times. */
  update(covered: number): void {
    const { rng, count } = this
    const alongRidge = (eta: number): number =>
      Math.abs(eta) > MAX_ETA ? -Infinity : this.logPosterior(this.ridge(eta) + this.offset, eta, covered)
    this.eta = sliceStep(rng, this.eta, alongRidge, Math.min(3 * ETA_PRIOR_SD, 20 / Math.sqrt(count)))
    const ridge = this.ridge(this.eta)
    const across = (offset: number): number => this.logPosterior(ridge + offset, this.eta, covered)
    this.offset = sliceStep(rng, this.offset, across, 3 / Math.sqrt(count))
  }

  logPosterior(kappa: number, eta: number, covered: number): number {
    const logPattern = this.count * kappa - (eta * covered) / (2 * this.r)
    const logPrior = -0.5 * (eta / ETA_PRIOR_SD) ** 2
    return logPattern - logNormaliser(kappa, eta, this.r) + logPrior
  }

  private ridge(eta: number): number {
    const position = (eta + MAX_ETA) / RIDGE_STEP
    const knot = Math.floor(position)
    return (knot + 1 - position) * this.ridgeAtKnot(knot) + (position - knot) * this.ridgeAtKnot(knot + 1)
  }

  private ridgeAtKnot(knot: number): number {
    if (Number.isNaN(this.ridgeKnots[knot])) {
      this.ridgeKnots[knot] = bestKappa(this.count, knot * RIDGE_STEP - MAX_ETA, this.r).at
    }
    return this.ridgeKnots[knot]
  }
}

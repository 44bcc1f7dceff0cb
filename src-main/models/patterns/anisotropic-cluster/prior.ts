/** The priors. Densities are of log alpha and of the shape vector, so uniform priors carry their Jacobians. */
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'
import { FIRST_SLOPE, SIZE, SKEW, type Spread, STRETCH } from './spread.ts'

const LOG_SD = 1.5
const STRETCH_SD = 0.5
/** The prior median of a cluster's standard deviation, as a share of the square root of the window's area. */
const USUAL_SIZE = 0.03

export type Range = [least: number, greatest: number]

export interface PriorSettings {
  events: number
  windowArea: number
  domainArea: number
  /** Alpha and the standard deviations are uniform over their ranges, not log-normal and cut to them. */
  isUniform: boolean
  alpha: Range
  sigma: Range
  /** Per square unit of the plane. Without it, kappa is tied: events / (alpha * windowArea). */
  kappa?: { shape: number; rate: number }
  slopeSd: number
  /** Bounds the work and memory of a pattern with no clusters, whose alpha can drift towards 0. */
  maxCentres: number
}

export class Prior {
  readonly settings: PriorSettings
  private readonly spread: Spread
  private readonly logAlphaRange: number[]
  private readonly logSigmaRange: number[]
  private readonly usualLogAlpha: number
  private readonly usualSize: number
  /** The answers of `ofCentres` so far, for a free kappa. */
  private readonly ofCounts: number[] = []

  constructor(settings: PriorSettings, spread: Spread) {
    this.settings = settings
    this.spread = spread
    this.logAlphaRange = settings.alpha.map(Math.log)
    this.logSigmaRange = settings.sigma.map(Math.log)
    this.usualLogAlpha = Math.log(settings.events) / 2
    this.usualSize = Math.log(USUAL_SIZE * Math.sqrt(settings.windowArea))
  }

  ofLogAlpha(logAlpha: number): number {
    if (logAlpha < this.logAlphaRange[0] || logAlpha > this.logAlphaRange[1]) return -Infinity
    return this.settings.isUniform ? logAlpha : -(((logAlpha - this.usualLogAlpha) / LOG_SD) ** 2) / 2
  }

  /** The density of a set of `count` centres: kappa^count exp(-kappa |D|), with a free kappa integrated out. */
  ofCentres(count: number, logAlpha: number): number {
    const { kappa, domainArea, maxCentres } = this.settings
    if (count > maxCentres) return -Infinity
    if (kappa) {
      const { ofCounts } = this
      for (let next = ofCounts.length; next <= count; next++)
        ofCounts.push(logGamma(kappa.shape + next) - next * Math.log(kappa.rate + domainArea))
      return ofCounts[count]
    }
    const tied = this.tiedKappa(logAlpha)
    return count * Math.log(tied) - tied * domainArea
  }

  /** Both axes of a cluster at the mean covariates must lie in the range. */
  ofShape(shape: Float64Array): number {
    const size = shape[SIZE]
    const radius = Math.sqrt(shape[STRETCH] ** 2 + shape[SKEW] ** 2)
    if (size - radius < this.logSigmaRange[0] || size + radius > this.logSigmaRange[1]) return -Infinity
    let total = -((shape[SKEW] / STRETCH_SD) ** 2) / 2
    for (let at = FIRST_SLOPE; at < shape.length; at++) total -= (shape[at] / this.settings.slopeSd) ** 2 / 2
    if (this.settings.isUniform) return total + (this.spread.form === 'round' ? size : 2 * size)
    return total - (((size - this.usualSize) / LOG_SD) ** 2 + (shape[STRETCH] / STRETCH_SD) ** 2) / 2
  }

  /** Given `count` centres in an area. With both 0, from the prior. */
  drawKappa(rng: Rng, logAlpha: number, count: number, area: number): number {
    const { kappa } = this.settings
    return kappa ? drawGamma(rng, kappa.shape + count) / (kappa.rate + area) : this.tiedKappa(logAlpha)
  }

  /** One try at a draw of log alpha, which fails when it falls outside the range. */
  tryLogAlpha(rng: Rng): number | undefined {
    const { isUniform, alpha } = this.settings
    const logAlpha = isUniform ? drawLogUniform(rng, alpha) : this.usualLogAlpha + LOG_SD * drawNormal(rng)
    return this.ofLogAlpha(logAlpha) > -Infinity ? logAlpha : undefined
  }

  /** The same for a shape vector. */
  tryShape(rng: Rng): Float64Array | undefined {
    const { isUniform, sigma, slopeSd } = this.settings
    const shape = new Float64Array(this.spread.length)
    for (const at of this.spread.free) shape[at] = (at < FIRST_SLOPE ? STRETCH_SD : slopeSd) * drawNormal(rng)
    if (isUniform) {
      const first = drawLogUniform(rng, sigma)
      const second = this.spread.form === 'round' ? first : drawLogUniform(rng, sigma)
      shape[SIZE] = (first + second) / 2
      shape[STRETCH] = (first - second) / 2
    } else shape[SIZE] = this.usualSize + LOG_SD * drawNormal(rng)
    return this.ofShape(shape) > -Infinity ? shape : undefined
  }

  private tiedKappa(logAlpha: number): number {
    return this.settings.events / (Math.exp(logAlpha) * this.settings.windowArea)
  }
}

/** The logarithm of a uniform draw. */
function drawLogUniform(rng: Rng, [least, greatest]: Range): number {
  return Math.log(least + rng() * (greatest - least))
}

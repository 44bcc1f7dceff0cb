/** The share of a cluster that falls in the study window. Tilted clusters in rectangles, the usual case, are quick. */
import { GAUSSIAN_REACH, GaussianMass } from '../../../geometry/gaussian-mass.ts'
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import type { Bounds } from '../../../geometry/rings.ts'
import type { Window } from '../../../geometry/window.ts'
import { integrate } from '../../../numerics/quadrature.ts'
import { normalCdf } from '../../../numerics/special.ts'
import type { Ellipse } from './ellipse.ts'

/** Beyond this correlation the integrand below is too sharp for a few points. */
const MAX_CORRELATION = 0.93

/** A corner whose squared distance exceeds this adds under 1e-8. */
const FAR_CORNER = 33

const STEPS_PER_UNIT = 32
const tabulate = (f: (z: number) => number): Float64Array =>
  new Float64Array(2 * GAUSSIAN_REACH * STEPS_PER_UNIT + 2).map((_, step) => f(step / STEPS_PER_UNIT - GAUSSIAN_REACH))
const HEIGHTS = tabulate(normalCdf)
const RISES = tabulate((z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / STEPS_PER_UNIT)

/** The normal distribution function to 2e-9, by Hermite interpolation. */
function shareBelow(z: number): number {
  if (Math.abs(z) >= GAUSSIAN_REACH) return z > 0 ? 1 : 0
  const position = (z + GAUSSIAN_REACH) * STEPS_PER_UNIT
  const step = position | 0
  const t = position - step
  const gain = HEIGHTS[step + 1] - HEIGHTS[step]
  return HEIGHTS[step] + t * (gain + (1 - t) * ((1 - t) * (RISES[step] - gain) - t * (RISES[step + 1] - gain)))
}

export class WindowMass {
  private readonly general: GaussianMass
  private readonly box?: Bounds
  /** The corner in hand, in standard deviations from the centre. */
  private h = 0
  private k = 0
  /** Plackett (1954): the normal distribution function at a corner grows with the correlation by the density there. */
  private readonly cornerDensity = (rho: number): number => {
    const { h, k } = this
    const inverse = 1 / (1 - rho * rho)
    return Math.exp((rho * h * k - (h * h + k * k) / 2) * inverse) * Math.sqrt(inverse)
  }

  constructor(window: Window) {
    this.general = new GaussianMass(window)
    this.box = isRectangle(window) ? window.bounds : undefined
  }

  at(x: number, y: number, ellipse: Ellipse): number {
    const { box } = this
    const sigmaX = Math.sqrt(ellipse.varianceX)
    const sigmaY = Math.sqrt(ellipse.varianceY)
    const rho = ellipse.covariance / (sigmaX * sigmaY)
    const strength = Math.abs(rho)
    if (!box || strength > MAX_CORRELATION) return this.general.at(x, y, sigmaX, sigmaY, rho)
    let mass =
      (shareBelow((box[2] - x) / sigmaX) - shareBelow((box[0] - x) / sigmaX)) *
      (shareBelow((box[3] - y) / sigmaY) - shareBelow((box[1] - y) / sigmaY))
    for (let corner = 0; corner < 4 && rho !== 0; corner++) {
      const h = (this.h = (box[corner & 2] - x) / sigmaX)
      const k = (this.k = (box[corner & 1 ? 3 : 1] - y) / sigmaY)
      if (Math.max(h * h, k * k, (h * h + k * k) / (1 + strength)) > FAR_CORNER) continue
      const sign = corner === 0 || corner === 3 ? 1 : -1
      mass +=
        (sign * integrate(this.cornerDensity, 0, rho, strength < 0.5 ? 5 : strength < 0.8 ? 9 : 16)) / (2 * Math.PI)
    }
    return Math.max(0, mass)
  }
}

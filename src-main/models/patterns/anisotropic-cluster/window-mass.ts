/** The share of a cluster that falls in the study window. Tilted clusters in rectangles, the usual case, are quick. */
import { GAUSSIAN_REACH, GaussianMass } from '../../../geometry/gaussian-mass.ts'
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import type { Bounds } from '../../../geometry/rings.ts'
import type { Window } from '../../../geometry/window.ts'
import { unitRule } from '../../../numerics/quadrature.ts'
import { normalCdf } from '../../../numerics/special.ts'
import type { Ellipse } from './ellipse.ts'
import { bell, SQUARED_REACH } from './footprint.ts'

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

const RULES = [5, 9, 16].map((points) => Float64Array.from(unitRule(points).flat()))

/** What correlation adds to the normal distribution function at a corner: its integral of the density (Plackett 1954). */
class CornerMass {
  private rho = NaN
  private points = 0
  /** For each point of the quadrature, twice its correlation r, 1 / (1 - r^2) and its weight. */
  private readonly terms = new Float64Array(3 * 16)

  /** The corner is in standard deviations from the centre. */
  at(h: number, k: number, rho: number): number {
    if (rho !== this.rho) this.tabulate(rho)
    const { terms } = this
    let total = 0
    for (let at = 0; at < 3 * this.points; at += 3) {
      const squared = (h * h + k * k - terms[at] * h * k) * terms[at + 1]
      if (squared < SQUARED_REACH) total += terms[at + 2] * bell(squared)
    }
    return total
  }

  private tabulate(rho: number): void {
    const rule = RULES[Math.abs(rho) < 0.5 ? 0 : Math.abs(rho) < 0.8 ? 1 : 2]
    this.rho = rho
    this.points = rule.length / 2
    for (let point = 0; point < this.points; point++) {
      const r = rho * rule[2 * point]
      const inverse = 1 / (1 - r * r)
      this.terms[3 * point] = 2 * r
      this.terms[3 * point + 1] = inverse
      this.terms[3 * point + 2] = (rho * rule[2 * point + 1] * Math.sqrt(inverse)) / (2 * Math.PI)
    }
  }
}

export class WindowMass {
  private readonly general: GaussianMass
  private readonly box?: Bounds
  private readonly corner = new CornerMass()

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
    const left = (box[0] - x) / sigmaX
    const below = (box[1] - y) / sigmaY
    const right = (box[2] - x) / sigmaX
    const above = (box[3] - y) / sigmaY
    let mass = (shareBelow(right) - shareBelow(left)) * (shareBelow(above) - shareBelow(below))
    for (let corner = 0; corner < 4 && rho !== 0; corner++) {
      const h = corner & 2 ? right : left
      const k = corner & 1 ? above : below
      if (h * h > FAR_CORNER || k * k > FAR_CORNER || h * h + k * k > FAR_CORNER * (1 + strength)) continue
      mass += (corner === 0 || corner === 3 ? 1 : -1) * this.corner.at(h, k, rho)
    }
    return Math.max(0, mass)
  }
}

/** How the parameters of shape, and the covariates at a centre, give that cluster's ellipse. */
import { DEGREES, Ellipse } from './ellipse.ts'

/** Positions in a shape vector: the entries of `Ellipse.setLogarithm` in the model's axes, then the slopes. */
export const SIZE = 0
export const STRETCH = 1
export const SKEW = 2
export const FIRST_SLOPE = 3

export type Form = 'free' | 'axes' | 'round'

/** The effect of a standardised covariate on the log of one standard deviation, or of both alike. */
export interface Slope {
  covariate: number
  on: 'size' | 'sigma1' | 'sigma2'
}

const SHARE_OF_SIZE = { size: 1, sigma1: 0.5, sigma2: 0.5 }
const SHARE_OF_STRETCH = { size: 0, sigma1: 0.5, sigma2: -0.5 }

export class Spread {
  readonly form: Form
  readonly slopes: Slope[]
  readonly length: number
  /** The positions that this form leaves free. The others stay 0. */
  readonly free: number[]
  private readonly cos: number
  private readonly sin: number
  /** Without covariates, every cluster asks for the same one. */
  private readonly latest = new Ellipse()

  /** `rotation` is the angle of the model's first axis, in degrees anticlockwise from the x axis. */
  constructor(form: Form, slopes: Slope[] = [], rotation: number = 0) {
    this.form = form
    this.slopes = slopes
    this.length = FIRST_SLOPE + slopes.length
    const own = { round: [SIZE], axes: [SIZE, STRETCH], free: [SIZE, STRETCH, SKEW] }[form]
    this.free = [...own, ...slopes.map((_, slope) => FIRST_SLOPE + slope)]
    this.cos = Math.cos((2 * rotation) / DEGREES)
    this.sin = Math.sin((2 * rotation) / DEGREES)
  }

  /** Without `covariates`, at their means. */
  ellipse(shape: Float64Array, out: Ellipse, covariates?: Float64Array): Ellipse {
    let size = shape[SIZE]
    let p = shape[STRETCH]
    for (let slope = 0; covariates && slope < this.slopes.length; slope++) {
      const { covariate, on } = this.slopes[slope]
      const effect = shape[FIRST_SLOPE + slope] * covariates[covariate]
      size += SHARE_OF_SIZE[on] * effect
      p += SHARE_OF_STRETCH[on] * effect
    }
    const q = shape[SKEW]
    return out.copy(this.latest.setLogarithm(size, this.cos * p - this.sin * q, this.sin * p + this.cos * q))
  }
}

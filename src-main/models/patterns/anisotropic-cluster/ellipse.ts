/** The bivariate normal law of an event about its centre. */
import type { Position } from '../../../geometry/rings.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'

export const DEGREES = 180 / Math.PI

export class Ellipse {
  varianceX = 1
  varianceY = 1
  covariance = 0
  /** The inverse of the covariance matrix. */
  precisionX = 1
  precisionY = 1
  precisionXY = 0
  /** The density at the centre. */
  peak = 1 / (2 * Math.PI)
  logPeak = Math.log(this.peak)
  /** The arguments of the latest `setLogarithm`, since without covariates they seldom change. */
  private size = NaN
  private p = NaN
  private q = NaN

  set(varianceX: number, varianceY: number, covariance: number): this {
    const inverse = 1 / (varianceX * varianceY - covariance * covariance)
    this.varianceX = varianceX
    this.varianceY = varianceY
    this.covariance = covariance
    this.precisionX = varianceY * inverse
    this.precisionY = varianceX * inverse
    this.precisionXY = -covariance * inverse
    this.peak = Math.sqrt(inverse) / (2 * Math.PI)
    this.logPeak = Math.log(this.peak)
    this.size = NaN
    return this
  }

  copy(other: Ellipse): this {
    this.varianceX = other.varianceX
    this.varianceY = other.varianceY
    this.covariance = other.covariance
    this.precisionX = other.precisionX
    this.precisionY = other.precisionY
    this.precisionXY = other.precisionXY
    this.peak = other.peak
    this.logPeak = other.logPeak
    this.size = NaN
    return this
  }

  /** The square root of the covariance is the matrix exponential of [[size + p, q], [q, size - p]]. */
  setLogarithm(size: number, p: number, q: number): this {
    if (size === this.size && p === this.p && q === this.q) return this
    const radius = Math.sqrt(p * p + q * q)
    const long = Math.exp(2 * (size + radius))
    const short = Math.exp(2 * (size - radius))
    const gap = radius === 0 ? 0 : (long - short) / (2 * radius)
    this.set((long + short) / 2 + gap * p, (long + short) / 2 - gap * p, gap * q)
    this.size = size
    this.p = p
    this.q = q
    return this
  }

  /** The squared distance of an offset, in standard deviations. */
  squared(dx: number, dy: number): number {
    return this.precisionX * dx * dx + 2 * this.precisionXY * dx * dy + this.precisionY * dy * dy
  }

  /** The sum of that over offsets with these sums of squares and products. */
  scatter(xx: number, xy: number, yy: number): number {
    return this.precisionX * xx + 2 * this.precisionXY * xy + this.precisionY * yy
  }

  /** Writes a draw about (x, y) into `out`, with the standard deviations multiplied by `scale`. */
  draw(rng: Rng, x: number, y: number, scale: number, out: Position): void {
    const dx = scale * Math.sqrt(this.varianceX) * drawNormal(rng)
    out[0] = x + dx
    out[1] = y + (dx * this.covariance) / this.varianceX + (scale * drawNormal(rng)) / Math.sqrt(this.precisionY)
  }

  /** Of that draw, at an offset. */
  logDensity(dx: number, dy: number, scale: number): number {
    return Math.log(this.peak / (scale * scale)) - this.squared(dx, dy) / (2 * scale * scale)
  }

  /** Standard deviations along the long and short axes, and the long one's angle in degrees from the x axis. */
  axes(): { long: number; short: number; angle: number } {
    const half = (this.varianceX - this.varianceY) / 2
    const long = Math.sqrt(this.varianceY + half + Math.hypot(half, this.covariance))
    return {
      long,
      short: 1 / (2 * Math.PI * this.peak * long),
      angle: (DEGREES * Math.atan2(this.covariance, half)) / 2,
    }
  }
}

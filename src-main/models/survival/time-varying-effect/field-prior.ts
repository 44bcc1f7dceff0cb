/**
 * The Gaussian Markov random fields of McKeague and Tighiouart (2000, section 2). With widths d and y = level - trend,
 *
 *     sigma² y'Ay = c Σ w_k (y_k - y_{k+1})² + (1 - c) Σ q_k y_k²,
 *
 * where w_k = (d_k + d_{k+1})/2 and q_k = (d_{k-1} + 2 d_k + d_{k+1})/2. On the ring the indices wrap; with open ends
 * the last edge is absent, and each end is its own neighbour in q.
 */
import type { Prior } from './prior.ts'
import { MAX_SEGMENTS, type State } from './state.ts'

const LOG_TWO_PI = Math.log(2 * Math.PI)

/** Its answers are for the knots last loaded. */
export class FieldPrior {
  private readonly prior: Prior
  private count = 1
  /** w[k] joins k to the next, or the last to the first. */
  private readonly w = new Float64Array(MAX_SEGMENTS)
  private readonly q = new Float64Array(MAX_SEGMENTS)
  private readonly y = new Float64Array(MAX_SEGMENTS)

  constructor(prior: Prior) {
    this.prior = prior
  }

  load({ count, knots }: Pick<State, 'count' | 'knots'>): void {
    const { w, q } = this
    const { isRing } = this.prior
    const last = (this.count = count) - 1
    const firstWidth = knots[1] - knots[0]
    const lastWidth = knots[count] - knots[last]
    for (let k = 0; k < last; k++) w[k] = (knots[k + 2] - knots[k]) / 2
    w[last] = isRing ? (firstWidth + lastWidth) / 2 : lastWidth
    for (let k = 0; k < count; k++) q[k] = w[k] + (k > 0 ? w[k - 1] : isRing ? w[last] : firstWidth)
    // In a ring of two, both edges join the same pair.
    if (isRing && count === 2) w[0] += w[1]
    if (!isRing || count <= 2) w[last] = 0
  }

  /** A_kk of a field that varies. */
  diagonal(f: number, k: number): number {
    const { c, sigma } = this.prior.fields[f]
    return (c * (this.w[k] + this.w[(k === 0 ? this.count : k) - 1]) + (1 - c) * this.q[k]) / (sigma * sigma)
  }

  /** A between k and the next, or between the last and the first. */
  coupling(f: number, k: number): number {
    const { c, sigma } = this.prior.fields[f]
    return (-c * this.w[k]) / (sigma * sigma)
  }

  /** log|A|, eliminating down the band and carrying the last row as a border. */
  logDeterminant(f: number): number {
    const last = this.count - 1
    let corner = this.diagonal(f, last)
    let pivot = this.diagonal(f, 0)
    let border = this.coupling(f, last)
    let total = 0
    for (let k = 0; k < last; k++) {
      const next = this.coupling(f, k)
      if (k === last - 1) border += next
      total += Math.log(pivot)
      corner -= (border * border) / pivot
      border *= -next / pivot
      pivot = this.diagonal(f, k + 1) - (next * next) / pivot
    }
    return total + Math.log(corner)
  }

  /** Of all the levels, less the constant effects' normalising constant. */
  logDensity(state: State): number {
    const { w, q, y, count } = this
    const { fields, varying, constantSd, start } = this.prior
    let total = 0
    for (let f = 0, logDeterminant = 0; f < varying; f++) {
      const { c, sigma } = fields[f]
      if (f === 0 || c !== fields[f - 1].c || sigma !== fields[f - 1].sigma) logDeterminant = this.logDeterminant(f)
      this.centre(state, f)
      let form = 0
      for (let k = 0; k < count; k++) {
        const step = y[k] - y[k + 1 < count ? k + 1 : 0]
        form += c * w[k] * step * step + (1 - c) * q[k] * y[k] * y[k]
      }
      total += (logDeterminant - count * LOG_TWO_PI - form / (sigma * sigma)) / 2
    }
    for (let f = varying; f < fields.length; f++)
      total -= ((state.levels[f] - fields[f].meanAt(start)) / constantSd) ** 2 / 2
    return total
  }

  /** Adds the slopes for segments `from` up to `to`, laid out like the levels. A constant effect's goes to the first. */
  addGradient(state: State, gradient: Float64Array, from: number, to: number): void {
    const { y, count } = this
    const { fields, varying, constantSd, start } = this.prior
    for (let f = 0; f < varying; f++) {
      this.centre(state, f)
      for (let k = from; k < to; k++) {
        const before = (k === 0 ? count : k) - 1
        gradient[k * state.width + f] -=
          this.diagonal(f, k) * y[k] +
          this.coupling(f, k) * y[k + 1 < count ? k + 1 : 0] +
          this.coupling(f, before) * y[before]
      }
    }
    for (let f = varying; f < fields.length; f++)
      gradient[from * state.width + f] -= (state.levels[f] - fields[f].meanAt(start)) / constantSd ** 2
  }

  private centre({ knots, levels, width }: State, f: number): void {
    const field = this.prior.fields[f]
    for (let k = 0; k < this.count; k++) this.y[k] = levels[k * width + f] - field.meanAt((knots[k] + knots[k + 1]) / 2)
  }
}

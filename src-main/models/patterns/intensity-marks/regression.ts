/**
 * The marks' regression on the intensity, with every a and b integrated out. A move of the field then need not wait
 * for b to follow it. With F the design, Sigma the residual covariance and a N(m0, P0⁻¹) prior:
 * Q = F' Sigma⁻¹ F + P0, h = F' Sigma⁻¹ m + P0 m0, and the log likelihood is (h' Q⁻¹ h - log det Q) / 2 + constant.
 */
import { Cholesky, dot } from '../../../numerics/cholesky.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { MarkModel, Parameters } from './problem.ts'
import type { Residuals } from './residuals.ts'

export class Regression {
  private readonly marks: MarkModel[]
  private readonly priorMeans: Float64Array
  private readonly priorPrecisions: Float64Array
  private readonly cholesky: Cholesky
  /** The columns of F, and the marks less the prior mean of a, fully whitened. */
  private readonly design: Float64Array[]
  private readonly response: Float64Array
  /** The Cholesky factor of the linked list's correlation: its inverse diagonal, and the entries beneath. */
  private readonly inversePivots: Float64Array
  private readonly beneath: Float64Array
  private readonly estimate: Float64Array
  private readonly moments: Float64Array
  private readonly list: Float64Array
  private readonly perEvent: Float64Array
  private readonly whitenedByCandidate = new Map<Residuals, { ones: Float64Array; values: Float64Array }[]>()
  private residuals!: Residuals
  private sds!: Float64Array

  constructor(marks: MarkModel[]) {
    const events = marks[0].values.length
    const list = (): Float64Array => new Float64Array(marks.length * events)
    this.marks = marks
    this.priorMeans = Float64Array.from(marks.flatMap(({ slope }) => [0, slope[0]]))
    this.priorPrecisions = Float64Array.from(
      marks.flatMap(({ intercept, slope }) => [intercept[1] ** -2, slope[1] ** -2]),
    )
    this.cholesky = new Cholesky(2 * marks.length)
    this.design = Array.from(this.priorMeans, list)
    this.response = list()
    this.inversePivots = list()
    this.beneath = list()
    this.list = list()
    this.estimate = new Float64Array(2 * marks.length)
    this.moments = new Float64Array(2 * marks.length)
    this.perEvent = new Float64Array(events)
  }

  /** Sets the residual covariance for the calls that follow. */
  condition(residuals: Residuals, { sds, rho }: Parameters): void {
    const { inversePivots, beneath, design, response } = this
    this.residuals = residuals
    this.sds = sds
    for (let t = 0; t < beneath.length; t++) {
      beneath[t] = t === 0 ? 0 : rho * residuals.links[t] * inversePivots[t - 1]
      inversePivots[t] = 1 / Math.sqrt(1 - beneath[t] * beneath[t])
    }
    this.whitenedUnder(residuals).forEach(({ ones, values }, k) => {
      this.unlink(this.spread(ones, k, design[2 * k].fill(0)))
      this.spread(values, k, response)
    })
    this.unlink(response)
  }

  /** Given the intensity at each event. -Infinity where it is too extreme to compute. */
  logLikelihood(intensity: Float64Array): number {
    const { design, response, estimate, cholesky, priorMeans, priorPrecisions, perEvent } = this
    const { whiteners } = this.residuals
    for (let k = 0; k < whiteners.length; k++) {
      if (k === 0 || whiteners[k] !== whiteners[0]) {
        perEvent.set(intensity)
        whiteners[k].solveLower(perEvent)
      }
      this.unlink(this.spread(perEvent, k, design[2 * k + 1].fill(0)))
    }
    if (!cholesky.factor(this.precisionAt)) return -Infinity
    for (let c = 0; c < design.length; c++) estimate[c] = dot(design[c], response) + priorPrecisions[c] * priorMeans[c]
    cholesky.solveLower(estimate)
    const explained = dot(estimate, estimate)
    cholesky.solveUpper(estimate)
    return 0.5 * (explained - cholesky.logDeterminant())
  }

  /** Of the latest log likelihood, by each event's intensity: the sum over marks of E[b Sigma⁻¹ (m - F beta)]. */
  gradient(out: Float64Array): void {
    const { design, response, estimate, moments, list, perEvent, sds, inversePivots, beneath } = this
    const { whiteners } = this.residuals
    const count = whiteners.length
    out.fill(0)
    perEvent.fill(0)
    for (let k = 0; k < count; k++) {
      const slope = estimate[2 * k + 1]
      moments.fill(0)[2 * k + 1] = 1
      this.cholesky.solve(moments)
      for (let t = 0; t < list.length; t++) list[t] = slope * response[t]
      for (let c = 0; c < design.length; c++) {
        const [column, moment] = [design[c], moments[c] + slope * estimate[c]]
        for (let t = 0; t < list.length; t++) list[t] -= moment * column[t]
      }
      for (let t = list.length - 1, carried = 0; t >= 0; t--) {
        list[t] = (list[t] - carried) * inversePivots[t]
        carried = beneath[t] * list[t]
      }
      for (let i = 0; i < out.length; i++) perEvent[i] += list[count * i + k] / sds[k]
      if (whiteners[k] === whiteners[k + 1]) continue
      whiteners[k].solveUpper(perEvent)
      for (let i = 0; i < out.length; i++) out[i] += perEvent[i]
      perEvent.fill(0)
    }
  }

  /** From N(Q⁻¹ h, Q⁻¹), at the latest intensity. */
  drawCoefficients(rng: Rng, out: Float64Array): void {
    for (let c = 0; c < out.length; c++) out[c] = drawNormal(rng)
    this.cholesky.solveUpper(out)
    for (let c = 0; c < out.length; c++) out[c] += this.estimate[c] + (c % 2 === 0 ? this.marks[c / 2].intercept[0] : 0)
  }

  private readonly precisionAt = (row: number, column: number): number =>
    dot(this.design[row], this.design[column]) + (row === column ? this.priorPrecisions[row] : 0)

  private whitenedUnder(residuals: Residuals): { ones: Float64Array; values: Float64Array }[] {
    const whitened =
      this.whitenedByCandidate.get(residuals) ??
      this.marks.map(({ values, intercept }, k) => ({
        ones: residuals.whiteners[k].solveLower(values.map(() => 1)),
        values: residuals.whiteners[k].solveLower(values.map((value) => value - intercept[0])),
      }))
    this.whitenedByCandidate.set(residuals, whitened)
    return whitened
  }

  /** Writes mark k's entries of the list. */
  private spread(whitened: Float64Array, k: number, list: Float64Array): Float64Array {
    const [count, scale] = [this.marks.length, 1 / this.sds[k]]
    for (let i = 0; i < whitened.length; i++) list[count * i + k] = scale * whitened[i]
    return list
  }

  private unlink(list: Float64Array): void {
    const { inversePivots, beneath } = this
    for (let t = 0, last = 0; t < list.length; t++) last = list[t] = (list[t] - beneath[t] * last) * inversePivots[t]
  }
}

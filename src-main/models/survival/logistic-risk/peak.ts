/** The mode of the marginal posterior of gamma and its curvature there, which shape the sampler's proposals. */
import { choleskyOf } from '../../../numerics/cholesky.ts'
import { solvePositiveDefinite } from '../../../numerics/symmetric-matrix.ts'
import { ascend, type Slope } from './ascent.ts'
import type { Cohort } from './cohort.ts'
import { expandPartial } from './partial-likelihood.ts'

const NUDGE = 1e-3
/** No proposal is wider than this precision allows, however flat the peak. */
const LEAST_PRECISION = 0.01

export interface Peak {
  mode: Float64Array
  /** Positive definite. */
  precision: Float64Array
}

export function peakOf(cohort: Cohort, logPosterior: (gamma: Float64Array) => number, starts: Float64Array[]): Peak {
  const p = starts[0].length
  const floored = (matrix: Float64Array): Float64Array =>
    matrix.map((entry, at) => entry + (at % (p + 1) === 0 ? LEAST_PRECISION : 0))
  const nudged = (gamma: Float64Array, a: number, sign: number): Float64Array => gamma.with(a, gamma[a] + sign * NUDGE)
  const slopeAt = (gamma: Float64Array, a: number): number =>
    (logPosterior(nudged(gamma, a, 1)) - logPosterior(nudged(gamma, a, -1))) / (2 * NUDGE)
  const informationAt = (gamma: Float64Array): Float64Array =>
    floored(expandPartial(cohort, 1, gamma).expected.map((entry) => (Number.isFinite(entry) ? entry : 0)))
  const expand = (gamma: Float64Array): Slope => ({
    value: logPosterior(gamma),
    step: solvePositiveDefinite(
      informationAt(gamma),
      gamma.map((_, a) => slopeAt(gamma, a)),
    ),
  })
  const start = starts.reduce((a, b) => (logPosterior(b) > logPosterior(a) ? b : a))
  const { at: mode } = ascend(expand, start)
  const curvature = new Float64Array(p * p)
  for (let a = 0; a < p; a++)
    for (let b = 0; b <= a; b++)
      curvature[a * p + b] = curvature[b * p + a] =
        (slopeAt(nudged(mode, b, -1), a) - slopeAt(nudged(mode, b, 1), a)) / (2 * NUDGE)
  const isUsable = (matrix: Float64Array): boolean =>
    matrix.every(Number.isFinite) && choleskyOf(p, (a, b) => matrix[a * p + b]) !== undefined
  return {
    mode,
    precision: [floored(curvature), informationAt(mode)].find(isUsable) ?? floored(new Float64Array(p * p)),
  }
}

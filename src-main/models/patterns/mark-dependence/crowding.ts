/** Guan's (2006) test of independence between marks and points, from the mark-weighted K function. */
import { InputError } from '../../../contract/errors.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Neighbours } from '../../../geometry/neighbours.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { normalCdf } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import { type EdgeCorrection, edgeWeights } from '../edge-weights.ts'
import type { MarkCovariance } from '../mark-covariance.ts'
import { affordablePairs } from '../pair-budget.ts'
import type { Pattern } from '../pattern.ts'

const MOST_PAIRS = 3e8

/**
 * c_i = u_i / sum u - 1/n, where u_i = sum_j e_ij max(R - d_ij, 0) is the event's share of the integral of K up to R.
 * Delta = sum c_i m_i is the mean mark weighted by crowding, less the plain mean.
 */
export function crowdingContrast(
  pattern: Pattern,
  neighbours: Neighbours,
  radius: number,
  correction: EdgeCorrection,
): Float64Array {
  const { x, y, window, units } = pattern
  const pairs = affordablePairs(neighbours, radius, MOST_PAIRS, 'Lower the option "radius", or use fewer rows.')
  const edges = edgeWeights(window, correction, radius, 2 * pairs)
  const { found, squared } = neighbours
  const weights = new Float64Array(found.length)
  const distances = new Float64Array(found.length)
  const crowding = x.map((_, i) => {
    const count = neighbours.within(x[i], y[i], radius)
    for (let k = 0; k < count; k++) distances[k] = Math.sqrt(squared[k])
    edges.fill(x[i], y[i], { points: pattern, found, distances, count }, weights)
    let total = 0
    for (let k = 0; k < count; k++) if (found[k] !== i) total += weights[k] * (radius - distances[k])
    return total
  })
  const total = sum(crowding)
  const contrast = crowding.map((own) => own / total - 1 / x.length)
  if (total > 1e-9 * radius && dot(contrast, contrast) * x.length > 1e-12) return contrast
  throw new InputError(
    `Within ${formatNumber(radius)} ${units.length}, no event is more crowded than another, so there is nothing to ` +
      'test. Raise the option "radius".',
  )
}

/** c' C c: the variance of Delta when marks are a correlated field that is independent of the points. */
export function fieldVariance(contrast: Float64Array, neighbours: Neighbours, covariance: MarkCovariance): number {
  let between = 0
  if (covariance.reach > 0) {
    neighbours.forEachPair(covariance.reach, (i, j, squared) => {
      between += contrast[i] * contrast[j] * covariance.at(Math.sqrt(squared))
    })
  }
  return covariance.sill * dot(contrast, contrast) + 2 * between
}

export interface Test {
  variance: number
  /** Chi-square with one degree of freedom. */
  statistic: number
  p: number
}

export function testOf(delta: number, variance: number): Test {
  const statistic = (delta * delta) / variance
  return { variance, statistic, p: 2 * normalCdf(-Math.sqrt(statistic)) }
}

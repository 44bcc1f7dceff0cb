/** The log-rank test of equal hazards among groups. */
import { dot } from '../../../numerics/cholesky.ts'
import { sum } from '../../../numerics/statistics.ts'
import { eigenOf } from '../../../numerics/symmetric-matrix.ts'
import type { RiskSet } from '../risk-set.ts'

export interface LogRank {
  observed: number[]
  expected: number[]
  statistic: number
  /** One fewer than the groups that are ever at risk beside another when an event happens. */
  degreesOfFreedom: number
}

export function logRank(pooled: RiskSet, groups: RiskSet[]): LogRank {
  const size = groups.length
  const expected = groups.map(() => 0)
  const covariance = new Float64Array(size * size)
  pooled.times.forEach((time, k) => {
    const [d, n] = [pooled.events[k], pooled.atRisk[k]]
    if (d === 0) return
    const shares = groups.map((group) => group.atRiskAt(time) / n)
    const spread = n > 1 ? (d * (n - d)) / (n - 1) : 0
    shares.forEach((share, g) => {
      expected[g] += d * share
      for (let h = 0; h < size; h++) covariance[g * size + h] += spread * share * (Number(g === h) - shares[h])
    })
  })
  const observed = groups.map((group) => group.eventsUpTo(Infinity))
  const excess = Float64Array.from(observed, (count, g) => count - expected[g])

  // U' V^- U with a generalised inverse, since V is always singular, and more so when a group is never at risk.
  const negligible = 1e-10 * sum(covariance.map(Math.abs))
  const { values, vectors } = eigenOf(covariance, 1e-5 * negligible)
  const terms = [...values.keys()]
    .filter((i) => values[i] > negligible)
    .map((i) => dot(vectors.subarray(i * size, (i + 1) * size), excess) ** 2 / values[i])
  return { observed, expected, statistic: sum(terms), degreesOfFreedom: terms.length }
}

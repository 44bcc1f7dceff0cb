/** The part of Proposition 8 of Ascolani et al. that comes from the centres, for the sets (-Infinity, x). */
import { gammaQuantileAbove } from '../../../numerics/gamma-quantile.ts'
import { unitRule } from '../../../numerics/quadrature.ts'
import { normalCdf } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { KernelLaw } from './specification.ts'

const VARIANCE_NODES = 16
/** On each side of 0. */
const STEPS = 32

/**
 * As a function of rho, the correlation between the events that a cluster's two centres lie below their thresholds,
 * which are given as distances from the prior centres. The covariance of two normal indicators is the integral of the
 * bivariate density over the correlation, here over its arcsine.
 */
export function indicatorCorrelation(kernel: KernelLaw, thresholds: [number, number]): (rho: number) => number {
  const spreads =
    'lambda' in kernel
      ? unitRule(VARIANCE_NODES).map(([share, weight]) => [
          Math.sqrt(kernel.b / gammaQuantileAbove(share, kernel.a, 0) / kernel.lambda),
          weight,
        ])
      : [[kernel.spread, 1]]
  const [first, second] = thresholds.map((threshold) => spreads.map(([spread, weight]) => [threshold / spread, weight]))
  const [p, q] = [first, second].map((nodes) => sum(nodes.map(([score, weight]) => weight * normalCdf(score))))
  const scale = Math.sqrt(p * (1 - p) * q * (1 - q))
  // Far out in a tail the correlation vanishes.
  if (!(scale > 1e-12)) return () => 0
  const step = Math.PI / 2 / STEPS
  const slope = (angle: number): number => {
    const [sine, spread] = [Math.sin(angle), 2 * Math.cos(angle) ** 2]
    let total = 0
    for (const [h, u] of first)
      for (const [k, v] of second) total += u * v * Math.exp(-(h * h + k * k - 2 * h * k * sine) / spread)
    return total / (2 * Math.PI * scale)
  }
  const [negative, positive] = [-step, step].map((signed) => {
    const table = [0]
    for (let i = 0; i < STEPS; i++) table.push(table[i] + signed * slope((i + 0.5) * signed))
    return table
  })
  return (rho) => {
    const table = rho < 0 ? negative : positive
    const position = Math.asin(Math.abs(rho)) / step
    const i = Math.min(STEPS - 1, Math.floor(position))
    return table[i] + (position - i) * (table[i + 1] - table[i])
  }
}

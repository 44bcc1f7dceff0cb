/** The normal law far into its tail, where the distribution function underflows and plain rejection never ends. */
import { drawExponential, drawNormal } from './random.ts'
import type { Rng } from './rng.ts'
import { normalCdf } from './special.ts'

/** log(Phi(z) / phi(z)): the logarithm of the integral of exp(z x - x^2 / 2) over x > 0. */
export function logHalfNormalIntegral(z: number): number {
  if (z > -30) return Math.log(normalCdf(z)) + 0.5 * (z * z + Math.log(2 * Math.PI))
  const w = 1 / (z * z) // the asymptotic series of Mills' ratio
  return Math.log((1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w)))) / -z)
}

/** How far a standard normal variate lies above `lower`, given that it does. Exponential rejection after Robert (1995). */
export function drawNormalExcess(rng: Rng, lower: number): number {
  if (Number.isNaN(lower)) throw new Error('drawNormalExcess: the limit is NaN')
  while (lower < 0) {
    const excess = drawNormal(rng) - lower
    if (excess > 0) return excess
  }
  const peak = 2 / (lower + Math.hypot(lower, 2))
  for (;;) {
    const excess = drawExponential(rng) / (lower + peak)
    if (2 * drawExponential(rng) > (excess - peak) ** 2) return excess
  }
}

/** The covariance within components, whose prior is inverse Wishart on 4 degrees of freedom. */
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { ArmModel } from './arm-model.ts'
import type { Covariance } from './normal-pair.ts'

const DEGREES = 4

export function withNugget([progression, both, death]: Covariance, nugget: number): Covariance {
  return [progression + nugget, both, death + nugget]
}

export function inverseOf([a, b, c]: Covariance): Covariance {
  const determinant = a * c - b * b
  return [c / determinant, -b / determinant, a / determinant]
}

/** Given the complete residuals, in pairs. Each patient's nugget is drawn and taken off first. */
export function drawCovariance(
  rng: Rng,
  { psi, nugget }: ArmModel,
  sigma: Covariance,
  residuals: Float64Array,
): Covariance {
  const [p, q, r] = inverseOf(withNugget(sigma, nugget)).map((value) => nugget * value)
  const first = Math.sqrt(1 - p)
  const cross = -q / first
  const second = Math.sqrt(Math.max(0, 1 - r - cross * cross))
  const sd = Math.sqrt(nugget)
  let [a, b, c] = psi
  for (let i = 0; i < residuals.length; i += 2) {
    const u = sd && sd * drawNormal(rng)
    const v = sd && sd * drawNormal(rng)
    const progression = (1 - p) * residuals[i] - q * residuals[i + 1] + first * u
    const death = (1 - r) * residuals[i + 1] - q * residuals[i] + cross * u + second * v
    a += progression * progression
    b += progression * death
    c += death * death
  }
  const degrees = DEGREES + residuals.length / 2
  const variance = a / (2 * drawGamma(rng, (degrees - 1) / 2))
  const rest = (c - (b * b) / a) / (2 * drawGamma(rng, degrees / 2))
  const slope = b / a + Math.sqrt(rest / a) * drawNormal(rng)
  return [variance, slope * variance, rest + slope * slope * variance]
}

/**
 * Scales the variance of progression, keeping the regression of death on it, of which its prior is independent.
 * Also gives the log prior ratio, with the Jacobian.
 */
export function stretched({ psi }: ArmModel, [a, b, c]: Covariance, logFactor: number): [Covariance, number] {
  const factor = Math.exp(logFactor)
  const logRatio = (-(DEGREES - 1) / 2) * logFactor - (psi[0] / (2 * a)) * (1 / factor - 1)
  return [[factor * a, factor * b, c + ((factor - 1) * b * b) / a], logRatio]
}

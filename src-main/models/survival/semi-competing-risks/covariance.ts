/** The covariance within components, whose prior is inverse Wishart on 4 degrees of freedom. */
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { ArmModel } from './arm-model.ts'
import type { Covariance, NormalPair } from './normal-pair.ts'

const DEGREES = 4

export function withNugget([progression, both, death]: Covariance, nugget: number): Covariance {
  return [progression + nugget, both, death + nugget]
}

export function inverseOf([a, b, c]: Covariance): Covariance {
  const determinant = a * c - b * b
  return [c / determinant, -b / determinant, a / determinant]
}

/**
 * The cross-products of the residuals once each patient's nugget is drawn and taken off. Those draws are alike for all,
 * so the patients can be rotated into two who carry every cross-product, and the rest, whose sum is Wishart.
 */
function productsLessNuggets(
  rng: Rng,
  [a, b, c]: Covariance,
  patients: number,
  sigma: Covariance,
  nugget: number,
): Covariance {
  const [p, q, r] = inverseOf(withNugget(sigma, nugget))
  // The Cholesky factor of the covariance of a nugget given its residual.
  const first = Math.sqrt(nugget * (1 - nugget * p))
  const cross = (-nugget * nugget * q) / first
  const second = Math.sqrt(Math.max(0, nugget * (1 - nugget * r) - cross * cross))
  const products: Covariance = [0, 0, 0]
  const add = (x: number, y: number, u: number, v: number): void => {
    const progression = x - nugget * (p * x + q * y) + first * u
    const death = y - nugget * (q * x + r * y) + cross * u + second * v
    products[0] += progression * progression
    products[1] += progression * death
    products[2] += death * death
  }
  const root = Math.sqrt(a)
  const chi = (degrees: number): number => Math.sqrt(2 * drawGamma(rng, degrees / 2))
  add(root, b / root, drawNormal(rng), drawNormal(rng))
  if (patients > 1) add(0, Math.sqrt(Math.max(0, c - (b * b) / a)), drawNormal(rng), drawNormal(rng))
  // Bartlett's decomposition.
  if (patients > 2) add(0, 0, chi(patients - 2), drawNormal(rng))
  if (patients > 3) add(0, 0, 0, chi(patients - 3))
  return products
}

function productsOf(pairs: Float64Array): Covariance {
  let a = 0
  let b = 0
  let c = 0
  for (let i = 0; i < pairs.length; i += 2) {
    a += pairs[i] * pairs[i]
    b += pairs[i] * pairs[i + 1]
    c += pairs[i + 1] * pairs[i + 1]
  }
  return [a, b, c]
}

/** Given the complete residuals, in pairs. */
export function drawCovariance(
  rng: Rng,
  { psi, nugget }: Pick<ArmModel, 'psi' | 'nugget'>,
  sigma: Covariance,
  residuals: Float64Array,
): Covariance {
  const patients = residuals.length / 2
  const whole = productsOf(residuals)
  const products = nugget > 0 ? productsLessNuggets(rng, whole, patients, sigma, nugget) : whole
  const [a, b, c] = [psi[0] + products[0], psi[1] + products[1], psi[2] + products[2]]
  const degrees = DEGREES + patients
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

/** A shape is the log sd of progression, the slope of death on it, and the log sd of death about that line. */
export function shapeOf([a, b, c]: Covariance): number[] {
  return [Math.log(a) / 2, b / a, Math.log(c - (b * b) / a) / 2]
}

export function covarianceAt(shape: Float64Array): Covariance {
  const variance = Math.exp(2 * shape[0])
  return [variance, shape[1] * variance, Math.exp(2 * shape[2]) + shape[1] * shape[1] * variance]
}

/** Turns a gradient in the two log sds and the correlation of `pair`, which has the nugget, into one in the shape. */
export function pullOnShape(shape: Float64Array, pair: NormalPair, gradient: Float64Array): void {
  const { sdProgression, sdDeath, correlation } = pair
  const variance = Math.exp(2 * shape[0])
  const slope = shape[1]
  const onProgression = (gradient[0] - correlation * gradient[2]) / (2 * sdProgression * sdProgression)
  const onDeath = (gradient[1] - correlation * gradient[2]) / (2 * sdDeath * sdDeath)
  const onBoth = gradient[2] / (sdProgression * sdDeath)
  gradient[0] = 2 * variance * (onProgression + slope * onBoth + slope * slope * onDeath)
  gradient[1] = variance * (onBoth + 2 * slope * onDeath)
  gradient[2] = 2 * Math.exp(2 * shape[2]) * onDeath
}

/** The log prior density of a shape, up to a constant. Its gradient is added to the one given. */
export function logPriorAt(psi: Covariance, shape: Float64Array, gradient: Float64Array): number {
  const slope = shape[1]
  const perRest = Math.exp(-2 * shape[2])
  const ofProgression = psi[0] * Math.exp(-2 * shape[0])
  const ofRest = (psi[2] - 2 * slope * psi[1] + slope * slope * psi[0]) * perRest
  gradient[0] += ofProgression - (DEGREES - 1)
  gradient[1] += (psi[1] - slope * psi[0]) * perRest
  gradient[2] += ofRest - (DEGREES + 1)
  return -(DEGREES - 1) * shape[0] - (DEGREES + 1) * shape[2] - (ofProgression + ofRest) / 2
}

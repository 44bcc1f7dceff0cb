/** Special functions, most from stdlib's ports of Boost and FreeBSD. */
import betaincinv from '@stdlib/math-base-special-betaincinv'
import erfc from '@stdlib/math-base-special-erfc'
import erfcinv from '@stdlib/math-base-special-erfcinv'
import logGamma from '@stdlib/math-base-special-gammaln'

export { default as digamma } from '@stdlib/math-base-special-digamma'
export { logGamma }

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z / Math.SQRT2)
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability)
}

export function betaQuantile(probability: number, a: number, b: number): number {
  return betaincinv(probability, a, b)
}

export function logComplement(logShare: number): number {
  return Math.log(-Math.expm1(logShare))
}

/**
 * The logarithm of either tail of the gamma law of rate 1, by the power series below the mean and Legendre's continued
 * fraction above it. `logNormaliser` is logGamma(shape). stdlib's gammainc is 1% out near the mean at shape 1,000.
 */
export function logGammaTail(x: number, shape: number, logNormaliser: number, isUpper: boolean): number {
  const logFront = shape * Math.log(x) - x - logNormaliser
  if (x < shape + 1) {
    let total = 1 / shape
    for (let n = 1, term = total; term > 1e-15 * total; n++) total += term *= x / (shape + n)
    const logLower = logFront + Math.log(total)
    return isUpper ? logComplement(logLower) : logLower
  }
  let b = x + 1 - shape
  let d = 1 / b
  let fraction = d
  for (let n = 1, c = Infinity, factor = 0; Math.abs(factor - 1) > 1e-14; n++) {
    const a = n * (shape - n)
    b += 2
    d = 1 / (b + a * d)
    c = b + a / c
    fraction *= factor = c * d
  }
  const logUpper = logFront + Math.log(fraction)
  return isUpper ? logUpper : logComplement(logUpper)
}

function gammaTail(x: number, shape: number, isUpper: boolean): number {
  if (x <= 0 || x === Infinity) return Number(isUpper === x <= 0)
  return Math.exp(logGammaTail(x, shape, logGamma(shape), isUpper))
}

/** P(X <= x) for a gamma variable of rate 1. */
export function gammaCdf(x: number, shape: number): number {
  return gammaTail(x, shape, false)
}

/** P(X > x) for a chi-square variable, accurate far into the tail. */
export function chiSquareTail(x: number, degreesOfFreedom: number): number {
  return gammaTail(x / 2, degreesOfFreedom / 2, true)
}

export function logSumExp(values: ArrayLike<number>): number {
  let largest = -Infinity
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i])
  if (!Number.isFinite(largest)) return largest
  let total = 0
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - largest)
  return largest + Math.log(total)
}

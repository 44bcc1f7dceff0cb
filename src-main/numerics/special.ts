/** Special functions, from stdlib's ports of Boost and FreeBSD. */
import betaincinv from '@stdlib/math-base-special-betaincinv'
import erfc from '@stdlib/math-base-special-erfc'
import erfcinv from '@stdlib/math-base-special-erfcinv'
import gammainc from '@stdlib/math-base-special-gammainc'

export { default as digamma } from '@stdlib/math-base-special-digamma'
export { default as logGamma } from '@stdlib/math-base-special-gammaln'

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z / Math.SQRT2)
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability)
}

export function betaQuantile(probability: number, a: number, b: number): number {
  return betaincinv(probability, a, b)
}

/** P(X <= x) for a gamma variable of rate 1. */
export function gammaCdf(x: number, shape: number): number {
  return gammainc(x, shape)
}

/** P(X > x) for a chi-square variable, accurate far into the tail. */
export function chiSquareTail(x: number, degreesOfFreedom: number): number {
  return gammainc(x / 2, degreesOfFreedom / 2, true, true)
}

export function logSumExp(values: ArrayLike<number>): number {
  let largest = -Infinity
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i])
  if (!Number.isFinite(largest)) return largest
  let total = 0
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - largest)
  return largest + Math.log(total)
}

import { expect, test } from 'vitest'
import { gammaQuantileAbove, gammaQuantileBelow } from '../../src-main/numerics/gamma-quantile.ts'
import { gammaCdf } from '../../src-main/numerics/special.ts'

test.each([0.1, 1, 3.7, 40, 100])('inverts the distribution function at shape %d, whole and cut off', (shape) => {
  const cut = shape + 0.3 * Math.sqrt(shape)
  const below = gammaCdf(cut, shape)
  for (const share of [1e-10, 0.01, 0.3, 0.5, 0.501, 0.502, 0.9, 1 - 1e-10]) {
    expect(gammaCdf(gammaQuantileAbove(share, shape, 0), shape)).toBeCloseTo(share, 8)
    expect(gammaCdf(gammaQuantileBelow(share, shape, Infinity), shape)).toBeCloseTo(share, 8)
    expect(gammaCdf(gammaQuantileAbove(share, shape, cut), shape)).toBeCloseTo(below + share * (1 - below), 8)
    expect(gammaCdf(gammaQuantileBelow(share, shape, cut), shape)).toBeCloseTo(share * below, 8)
  }
})

test('is exact where the mass beyond the cut underflows', () => {
  // At shape 2 the upper tail is (1 + x) exp(-x); near 0 the lower tail is a power of x.
  const x = gammaQuantileAbove(0.75, 2, 5000)
  expect(((1 + x) / 5001) * Math.exp(5000 - x)).toBeCloseTo(0.25, 8)
  expect(gammaQuantileBelow(0.25, 100, 1e-12) / 1e-12).toBeCloseTo(0.25 ** 0.01, 9)
})

test.each([
  [1000, 1009.80405473913, 1004.39974838408],
  [50_000, 50069.3255545808, 50031.4966877851],
])("agrees with R's qgamma at shape %d", (shape, above, below) => {
  const cut = shape + 0.3 * Math.sqrt(shape)
  expect(gammaQuantileAbove(0.01, shape, cut)).toBeCloseTo(above, 6)
  expect(gammaQuantileBelow(0.9, shape, cut)).toBeCloseTo(below, 6)
})

import { expect, test } from 'vitest'
import { fromMoments, shortestInterval } from '../../../../src-main/models/survival/hazard-mixture/jacobi.ts'
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { betaQuantile, logGamma } from '../../../../src-main/numerics/special.ts'
import { expectNear } from '../../../support/checks.ts'
import { expectAllNear } from '../table-checks.ts'

const SHARES = [0.025, 0.5, 0.975]

/** The moments of an equal mix of beta distributions. */
function momentsOf(betas: number[][], orders = 10) {
  const moments = new Float64Array(orders + 1)
  for (const [a, b] of betas)
    for (let r = 0, moment = 1; r <= orders; moment *= (a + r) / (a + b + r), r++) moments[r] += moment / betas.length
  return moments
}

const densityOf = (betas: number[][]) => (s: number) =>
  betas.reduce(
    (total, [a, b]) =>
      total + Math.exp((a - 1) * Math.log(s) + (b - 1) * Math.log1p(-s) + logGamma(a + b) - logGamma(a) - logGamma(b)),
    0,
  ) / betas.length

const WIDE = [
  [6, 4],
  [18, 12],
]

test.each([
  [2, 5],
  [0.5, 0.5],
  [40, 0.05],
  [0.2, 9],
  [30000, 20000],
])('the moments of Beta(%d, %d) return it', (a, b) => {
  const { quantile, mode } = fromMoments(momentsOf([[a, b]]))
  expectAllNear(
    'Quantile',
    SHARES.map(quantile),
    SHARES.map((p) => betaQuantile(p, a, b)),
    2e-4,
  )
  if (a !== b) expectNear('Mode', mode, Math.min(a, b) < 1 ? Number(b < a) : (a - 1) / (a + b - 2), 2e-3)
})

test('a mix of betas has the density found in 60-digit arithmetic', () => {
  const { density, orders } = fromMoments(momentsOf(WIDE))
  expect(orders).toBe(10)
  for (const [s, exact] of [
    [0.3, 0.22118],
    [0.5, 2.1438],
    [0.7, 2.40978],
  ])
    expect(Math.abs(density!(s) - exact)).toBeLessThanOrEqual(1e-4)
})

test('the error falls as moments are added', () => {
  const errors = [2, 4, 10].map((orders) => {
    const { density } = fromMoments(momentsOf(WIDE, orders))
    return integrate((s) => (density!(s) - densityOf(WIDE)(s)) ** 2, 0, 1, 60)
  })
  expect(errors[1]).toBeLessThan(errors[0] / 2)
  expect(errors[2]).toBeLessThan(errors[1] / 2)
})

test.each([1, 20])('a narrow posterior uses fewer moments and stays right (%d times the counts)', (factor) => {
  const betas = [
    [475, 25],
    [712.5, 37.5],
  ].map((shapes) => shapes.map((shape) => shape * factor))
  const { quantile, orders } = fromMoments(momentsOf(betas))
  expect(orders).toBeLessThan(7)
  const below = SHARES.map((p) => integrate(densityOf(betas), 0.85, quantile(p), 200))
  expectAllNear('Probability below a quantile', below, SHARES, 0.004)
})

test('the shortest interval has equal densities at its ends', () => {
  const { lower, upper } = shortestInterval(fromMoments(momentsOf([[3, 9]])), 0.9)
  const density = densityOf([[3, 9]])
  expectNear('Probability of the interval', integrate(density, lower, upper), 0.9, 1e-3)
  expectNear('Ratio of the densities at its ends', density(lower) / density(upper), 1, 0.02)
})

test('weighted draws follow the mix, and not the beta that proposes them', () => {
  const betas = [
    [4, 12],
    [12, 4],
  ]
  const { drawWeighted } = fromMoments(momentsOf(betas))
  const rng = seededRng(1)
  const central = Array.from({ length: 20_000 }, () => drawWeighted(rng)).filter(
    ({ value }) => Math.abs(value - 0.5) < 0.1,
  )
  const exact = integrate(densityOf(betas), 0.4, 0.6)
  expectNear('Weighted share of draws', central.reduce((total, { weight }) => total + weight, 0) / 20_000, exact, 0.01)
  expect(central.length / 20_000).toBeGreaterThan(exact + 0.1)
})

test('no variance gives a point mass', () => {
  expect(shortestInterval(fromMoments(Float64Array.of(1, 1, 1, 1)), 0.95)).toEqual({ lower: 1, upper: 1 })
})

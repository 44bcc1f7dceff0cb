import { expect, test } from 'vitest'
import { drawLogGamma, drawTruncatedGamma } from '../../src-main/numerics/gamma-draws.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { digamma } from '../../src-main/numerics/special.ts'
import { countUpTo, mean, variance } from '../../src-main/numerics/statistics.ts'

const DRAWS = 10_000
/** Kolmogorov's statistic passes this once in 100,000 times. */
const LIMIT = 2.47

/** Kolmogorov's distance from the law found by the midpoint rule in log x, over a range that holds all its mass. */
function distance(draw: () => number, shape: number, rate: number, lower: number, upper: number) {
  const draws = Float64Array.from({ length: DRAWS }, draw).sort()
  const cells = 20_000
  const edge = (i: number) => lower * (upper / lower) ** (i / cells)
  const logs = Float64Array.from({ length: cells }, (_, i) => shape * Math.log(edge(i + 0.5)) - rate * edge(i + 0.5))
  const top = logs.reduce((a, b) => Math.max(a, b))
  let total = 0
  const masses = logs.map((log) => (total += Math.exp(log - top)))
  const gaps = masses.map((mass, i) => Math.abs(mass / total - countUpTo(draws, edge(i + 1)) / DRAWS))
  return Math.sqrt(DRAWS) * gaps.reduce((a, b) => Math.max(a, b))
}

test.each([
  [3, 2, 0, Infinity, 1e-4, 20],
  [3, 2, 0.5, 2, 0.5, 2],
  [2, 1, 5000, Infinity, 5000, 5030],
  [5000, 1, 0, 10, 9.9, 10],
  [1e6, 1e-3, 0.9995e9, Infinity, 0.9995e9, 1.01e9],
  [0.05, 1, 0, 3, 1e-120, 3],
  [0, 1, 1e-30, Infinity, 1e-30, 40],
  [-2, 3, 0.1, 4, 0.1, 4],
  [4, 1e12, 1e-12, 1.000001e-12, 1e-12, 1.000001e-12],
  [1, 0, 2, 5, 2, 5],
  [0.3, 0, 0, 5, 1e-20, 5],
  [1, -3, 0, 2, 1e-6, 2],
  [7, -0.1, 1, 2, 1, 2],
  [2, -1e4, 0, 1, 0.99, 1],
  [0.05, -5, 0, 1, 1e-120, 1],
  [0.5, -4, 0.5, 1, 0.5, 1],
  [-1, -6, 0.01, 1, 0.01, 1],
])('shape %d and rate %d on (%d, %d) match quadrature, in few tries', (shape, rate, lower, upper, from, to) => {
  const source = seededRng(1)
  let uniforms = 0
  const rng = () => (uniforms++, source())
  expect(distance(() => drawTruncatedGamma(rng, shape, rate, lower, upper), shape, rate, from, to)).toBeLessThan(LIMIT)
  expect(uniforms / DRAWS).toBeLessThan(10)
})

test('the same check catches a shape that is out by a tenth', () => {
  const rng = seededRng(1)
  expect(distance(() => drawTruncatedGamma(rng, 3.3, 2, 0.5, 2), 3, 2, 0.5, 2)).toBeGreaterThan(LIMIT)
})

test('equal limits give that value, and a law with infinite mass is refused', () => {
  const rng = seededRng(1)
  expect(drawTruncatedGamma(rng, 2, 1, 3, 3)).toBe(3)
  expect(() => drawTruncatedGamma(rng, 2, 0, 1, Infinity)).toThrow('No gamma law')
  expect(() => drawTruncatedGamma(rng, 0, 1, 0, 1)).toThrow('No gamma law')
  expect(() => drawTruncatedGamma(rng, 2, NaN, 0, 1)).toThrow('No gamma law')
})

test.each([1e-8, 0.01, 0.7, 12])('log gamma variates of shape %d have the digamma function as their mean', (shape) => {
  const rng = seededRng(1)
  const draws = Float64Array.from({ length: DRAWS }, () => drawLogGamma(rng, shape))
  expect(Math.abs(mean(draws) - digamma(shape)) / Math.sqrt(variance(draws) / DRAWS)).toBeLessThan(4.5)
})

import { describe, expect, test } from 'vitest'
import { fft } from '../../src-main/numerics/fft.ts'
import * as random from '../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../src-main/numerics/rng.ts'
import {
  betaQuantile,
  chiSquareTail,
  gammaCdf,
  logSumExp,
  normalCdf,
  normalQuantile,
} from '../../src-main/numerics/special.ts'
import { quantileOfSorted, ranks } from '../../src-main/numerics/statistics.ts'
import { exactAnswer, expectCaught, expectPass } from '../support/sampler-kit.ts'

function moments(draw: (rng: Rng) => number, mean: number, variance: number) {
  return exactAnswer({
    start: (rng) => () => {
      const z = (draw(rng) - mean) / Math.sqrt(variance)
      return { first: z, second: z * z }
    },
    expected: { first: 0, second: 1 },
    iterations: 200_000,
    maxError: 0.02,
  })
}

describe('random draws', () => {
  test.each<[string, (rng: Rng) => number, number, number]>([
    ['uniform', (rng) => rng(), 1 / 2, 1 / 12],
    ['index', (rng) => random.drawIndex(rng, 6), 2.5, 35 / 12],
    ['normal', random.drawNormal, 0, 1],
    ['exponential', random.drawExponential, 1, 1],
    ['gamma 0.3', (rng) => random.drawGamma(rng, 0.3), 0.3, 0.3],
    ['gamma 7', (rng) => random.drawGamma(rng, 7), 7, 7],
    ['beta', (rng) => random.drawBeta(rng, 2, 3), 0.4, 0.04],
    ['Poisson 2.5', (rng) => random.drawPoisson(rng, 2.5), 2.5, 2.5],
    ['Poisson 35', (rng) => random.drawPoisson(rng, 35), 35, 35],
    ['Poisson 5000', (rng) => random.drawPoisson(rng, 5000), 5000, 5000],
    ['binomial', (rng) => random.drawBinomial(rng, 500, 0.1), 50, 45],
    ['weighted', (rng) => random.drawWeighted(rng, [1, 0, 3]), 1.5, 0.75],
  ])('%s has its mean and variance', (_, draw, mean, variance) => expectPass(moments(draw, mean, variance)))

  test('the check notices a shape that is 2% off', () =>
    expectCaught(moments((rng) => random.drawGamma(rng, 7.14), 7, 7)))

  test('every order is equally likely after a shuffle', () => {
    const orders = ['abc', 'acb', 'bac', 'bca', 'cab', 'cba']
    const start = (rng: Rng) => () => {
      const letters = [...'abc']
      random.shuffle(rng, letters)
      return Object.fromEntries(orders.map((order) => [order, Number(order === letters.join(''))]))
    }
    expectPass(exactAnswer({ start, expected: Object.fromEntries(orders.map((o) => [o, 1 / 6])), iterations: 100_000 }))
  })

  test('streams repeat, and neighbouring seeds and names are unrelated', () => {
    expect(seededRng(3, 1)()).toBe(seededRng(3, 1)())
    let seed = 0
    const start = () => () => {
      const u = seededRng(++seed, 0)() - 0.5
      return { names: u * (seededRng(seed, 1)() - 0.5), seeds: u * (seededRng(seed + 1, 0)() - 0.5), first: u }
    }
    expectPass(exactAnswer({ start, expected: { names: 0, seeds: 0, first: 0 }, iterations: 20_000, maxError: 0.003 }))
  })
})

test('special functions match closed forms and tables', () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 13)
  expect(normalCdf(-1)).toBeCloseTo(0.158655253931457, 14)
  expect(betaQuantile(0.3, 1, 4)).toBeCloseTo(1 - 0.7 ** 0.25, 13)
  expect(gammaCdf(3, 2)).toBeCloseTo(1 - 4 * Math.exp(-3), 14)
  expect(logSumExp([1000, 1000])).toBeCloseTo(1000 + Math.LN2, 12)
  expect(logSumExp([-Infinity])).toBe(-Infinity)
})

test.each([
  [0.001, 0.0009, 0.99358305599317, 0.0064169440068315],
  [0.3, 0.45, 0.79629265161417, 0.20370734838583],
  [50, 75, 0.99909606795765, 0.00090393204235401],
  [1000, 900, 0.00054990226571178, 0.99945009773429],
  [1000, 1009.487, 0.62156538811703, 0.37843461188297],
  [1000, 1500, 1, 2.204698611389e-43],
  [1e6, 1009487, 1, 1.5770132198478e-21],
])("both tails of the gamma law of shape %d at %d match R's pgamma", (shape, x, lower, upper) => {
  expect([gammaCdf(x, shape) / lower, chiSquareTail(2 * x, 2 * shape) / upper]).toEqual(
    [1, 1].map((one) => expect.closeTo(one, 7)),
  )
})

test('the gamma law runs from 0 to 1, and beta quantiles match R at large shapes', () => {
  expect([gammaCdf(0, 2), gammaCdf(Infinity, 2), chiSquareTail(0, 1), chiSquareTail(Infinity, 1)]).toEqual([0, 1, 1, 0])
  expect(betaQuantile(0.16, 200.5, 3801)).toBeCloseTo(0.046678115803512, 13)
  expect(betaQuantile(0.84, 5000, 5000.5)).toBeCloseTo(0.50494716770665, 13)
})

test('ranks average ties, and quantiles interpolate', () => {
  expect([...ranks(Float64Array.of(5, 1, 5, 3, 5))]).toEqual([4, 1, 4, 2, 4])
  expect(quantileOfSorted([1, 2, 4, 8], 0.5)).toBe(3)
  expect(quantileOfSorted([1, 2, 4, 8], 1)).toBe(8)
})

test('the fast Fourier transform equals the sum that defines it', () => {
  const signal = Float64Array.from({ length: 16 }, seededRng(1))
  const [real, imaginary] = [signal.slice(), new Float64Array(16)]
  fft(real, imaginary)
  for (let k = 0; k < 16; k++) {
    expect(real[k]).toBeCloseTo(
      signal.reduce((s, x, t) => s + x * Math.cos((Math.PI * k * t) / 8), 0),
      12,
    )
    expect(imaginary[k]).toBeCloseTo(
      signal.reduce((s, x, t) => s - x * Math.sin((Math.PI * k * t) / 8), 0),
      12,
    )
  }
})

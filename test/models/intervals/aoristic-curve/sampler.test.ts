import { describe, expect, test } from 'vitest'
import { guide } from '../../../../src-main/models/intervals/aoristic-curve/guide.ts'
import { IntervalLikelihood } from '../../../../src-main/models/intervals/aoristic-curve/likelihood.ts'
import { CurvePosterior } from '../../../../src-main/models/intervals/aoristic-curve/posterior.ts'
import {
  cyclicPrior,
  type Family,
  randomWalkPrior,
} from '../../../../src-main/models/intervals/aoristic-curve/prior.ts'
import { recordTimes } from '../../../../src-main/models/intervals/aoristic-curve/record-times.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'
import {
  binnedOf,
  calibrate,
  chainWithSigmaFixed,
  drawTwoDays,
  drawWalk,
  normalised,
  plainLogLikelihood,
  startChain,
  tempered,
} from './tiny-model.ts'

const copies = (count: number, record: number[]): number[][] => Array(count).fill(record)

describe('the likelihood', () => {
  const rng = seededRng(1)
  const records = Array.from({ length: 2000 }, (_, i) => {
    const from = i % 3 ? 30 * rng() - 15 : Math.floor(12 * rng()) / 2
    return [from, from + [0, 0.5, 1, 6, 20 * rng(), 3 * rng(), rng()][i % 7]]
  })
  const binned = binnedOf('day', [3, 3, 2.5, 2, 2, 2], [...records, [1 - 1e-13, 1 + 1e-13], [5.5, 6.5]])
  const likelihood = new IntervalLikelihood(binned)

  test('equals a plain sum over bins, up to a constant', () => {
    const gaps = [0, 1, 2].map(() => {
      const logRates = new Float64Array(6).map(() => 2 * drawNormal(rng))
      return (
        likelihood.evaluate(logRates, new Float64Array(6)) - plainLogLikelihood(binned, Array.from(logRates, Math.exp))
      )
    })
    expect(gaps[1]).toBeCloseTo(gaps[0], 7)
    expect(gaps[2]).toBeCloseTo(gaps[0], 7)
  })

  test.each([
    ['cyclic', cyclicPrior(6, 2)],
    ['random walk', randomWalkPrior(6)],
  ])('gives a %s posterior whose gradient matches finite differences', (_, prior) => {
    const { logDensity, size } = new CurvePosterior(likelihood, guide(likelihood, prior))
    const position = new Float64Array(size).map(() => drawNormal(rng) - 1)
    const gradient = new Float64Array(size)
    logDensity(position, gradient)
    const moved = (k: number, step: number) => logDensity(position.with(k, position[k] + step), new Float64Array(size))
    gradient.forEach((slope, k) => expect((moved(k, 1e-5) - moved(k, -1e-5)) / 2e-5).toBeCloseTo(slope, 5))
  })
})

describe('three bins in a cycle, against quadrature', () => {
  const records = [...copies(3, [0.5]), [1.5], [2.5], ...copies(4, [0, 2]), ...copies(2, [1.5, 3]), [0, 3]]
  const likelihood = new IntervalLikelihood(binnedOf('day', [1, 1, 1], records))
  const check = (target: IntervalLikelihood, prior: Family[]) =>
    exactAnswer({
      warmup: 300,
      iterations: 40_000,
      expected: { a: 0.40263, b: 0.32684, c: 0.27052, sigma: 0.5368 },
      start(rng) {
        const sweep = startChain(target, prior, rng, 300)
        return (adapting) => {
          const [a, b, c, sigma] = sweep(adapting)
          return { a, b, c, sigma }
        }
      },
    })

  test('with the default prior', () => expectPass(check(likelihood, cyclicPrior(3, 1))))
  test('a likelihood to the power 1.2 is caught', () =>
    expectCaught(check(tempered(likelihood, 1.2), cyclicPrior(3, 1))))
  test('a prior 20% too wide is caught', () =>
    expectCaught(check(likelihood, [{ ...cyclicPrior(3, 1)[0], scale: 1.2 }])))

  test('with sigma fixed at 1', () => {
    const [a, b, c] = [0.46256, 0.31924, 0.2182]
    const scores = exactAnswer({
      warmup: 300,
      iterations: 80_000,
      expected: { a, b, c, varianceA: 0.16024 ** 2, varianceB: 0.16631 ** 2, varianceC: 0.11902 ** 2 },
      maxError: { varianceA: 4e-4, varianceB: 4e-4, varianceC: 2e-4 },
      start(rng) {
        const { logDensity, size } = new CurvePosterior(likelihood, guide(likelihood, cyclicPrior(3, 1)))
        const sweep = chainWithSigmaFixed(logDensity, size, rng, 300)
        const p = new Float64Array(3)
        return (adapting) => {
          sweep(adapting)
          likelihood.writeShares(p)
          return {
            a: p[0],
            b: p[1],
            c: p[2],
            varianceA: (p[0] - a) ** 2,
            varianceB: (p[1] - b) ** 2,
            varianceC: (p[2] - c) ** 2,
          }
        }
      },
    })
    expectPass(scores)
  })
})

describe('a random walk over three bins, against quadrature', () => {
  const binned = binnedOf(
    'none',
    [1, 1, 0.5],
    [...copies(4, [0.5]), [2.2], ...copies(3, [0.25, 2]), [1.5, 2.5], [0, 2.5]],
  )
  const statistics = ([a, b, c, sigma]: number[]) => ({ a, b, c, aa: a * a, sigma })

  /** The midpoint rule over sigma and the two standardised steps. */
  function quadrature() {
    const totals = { a: 0, b: 0, c: 0, aa: 0, sigma: 0 }
    let mass = 0
    for (let sigma = 0.05; sigma < 14; sigma += 0.1) {
      const spacing = Math.min(0.5, 0.5 / sigma)
      const reach = Math.min(6, 20 / sigma)
      for (let u = -reach; u < reach; u += spacing) {
        for (let v = -reach; v < reach; v += spacing) {
          const shares = normalised([0, u, u + v].map((level) => (level * sigma) / Math.SQRT2))
          const weight =
            spacing ** 2 * Math.exp(plainLogLikelihood(binned, shares) - (u * u + v * v + (sigma / 3) ** 2) / 2)
          mass += weight
          for (const [name, value] of Object.entries(statistics([...shares, sigma])))
            totals[name as 'a'] += weight * value
        }
      }
    }
    return Object.fromEntries(Object.entries(totals).map(([name, total]) => [name, total / mass]))
  }

  const expected = quadrature()
  const check = (likelihood: IntervalLikelihood) =>
    exactAnswer({
      warmup: 300,
      iterations: 60_000,
      expected,
      start(rng) {
        const sweep = startChain(likelihood, randomWalkPrior(3), rng, 300)
        return (adapting) => statistics(sweep(adapting))
      },
    })

  test('it matches', () => expectPass(check(new IntervalLikelihood(binned))))
  test('ignoring the short last bin is caught', () => {
    expectCaught(check(new IntervalLikelihood({ ...binned, exposure: Float64Array.of(1, 1, 1) })))
  })
})

test('records that span whole cycles return the prior', () => {
  const likelihood = new IntervalLikelihood(binnedOf('day', [4, 4, 4, 4, 4, 4], [...copies(20, [0.3, 6.3]), [2, 20]]))
  const statistics = (state: number[]) => ({
    square: state[0] ** 2,
    neighbours: state[0] * state[1],
    nextDay: state[0] * state[3],
    daily: state[6],
    weekly: state[7],
  })
  const scores = priorRecovery({
    warmup: 300,
    iterations: 150_000,
    drawPrior: (rng) => statistics(drawTwoDays(rng)),
    start(rng) {
      const sweep = startChain(likelihood, cyclicPrior(6, 2), rng, 300)
      return (adapting) => statistics(sweep(adapting))
    },
  })
  expectPass(scores)
})

describe.each([
  { cycle: 'day' as const, prior: cyclicPrior(6, 2), drawPrior: drawTwoDays },
  { cycle: 'none' as const, prior: randomWalkPrior(6), drawPrior: drawWalk },
])('calibration of whole fits, cycle $cycle', (model) => {
  test('passes', () => expectPass(calibrate({ ...model, replicates: 400 })))
  test('catches a likelihood counted three times', () =>
    expectCaught(calibrate({ ...model, replicates: 200, power: 3 })))
})

test("a record's time is the curve cut to its interval, averaged over the draws", () => {
  const binned = binnedOf('day', [1, 1, 1], [[2.5, 4], [-3, 6], [1.5]])
  const timeOf = recordTimes(
    binned,
    [Float64Array.of(0.5, 0.1), Float64Array.of(0.3, 0.1), Float64Array.of(0.2, 0.8)],
    [0],
    0.9,
  )
  // Bin 0 has 0.5 / 0.6 of the first record under one draw, and 0.1 / 0.5 under the other.
  const late = (0.5 / 0.6 + 0.1 / 0.5) / 2
  const close = (value: number) => expect.closeTo(value, 10)
  expect(timeOf(0)).toEqual({
    probability: close(late),
    median: close(4 - 0.5 / late),
    lower: close(2.5 + (0.5 * 0.05) / (1 - late)),
    upper: close(4 - 0.05 / late),
  })
  // Three whole cycles, each with mean shares 0.3, 0.2 and 0.5.
  expect(timeOf(1)).toEqual({ probability: close(0.3), median: close(2), lower: close(-2.5), upper: close(5.7) })
  expect(timeOf(2)).toEqual({ probability: 0, median: 1.5, lower: 1.5, upper: 1.5 })
})

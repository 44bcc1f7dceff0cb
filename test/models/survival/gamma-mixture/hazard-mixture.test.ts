import { describe, expect, test } from 'vitest'
import { hazardMixture } from '../../../../src-main/models/survival/hazard-mixture/model.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { curveAt, timesOf } from '../../../support/survival.ts'
import { expectAllInRatio, expectAllNear } from '../table-checks.ts'
import { BRIEF, type Exact, expectFinite, freireich, groupsOf, LONG, scoresOf } from './support.ts'

const mixturesOf = (data: any, options = {}) =>
  hazardMixture.prepare(data, hazardMixture.options.parse(options)).mixtures
const TREATED = '6 6 6 6+ 7 9+ 10 10+ 11+ 13 16 17+ 19+ 20+ 22 23 25+ 32+ 32+ 34+ 35+'

describe('exact posteriors, from a recursion for the marginal likelihood', () => {
  const FIXED = { c: 2, beta: 1, timeScale: 1 }
  const UNIFORM: Exact[] = [
    [0, 0.5, 0.905738, 0.0795],
    [0, 1, 0.682141, 0.1528],
    [0, 2, 0.285399, 0.1675],
    [0, 3, 0.082932, 0.0973],
  ]

  test('four subjects, with either P0', async () => {
    const data = await timesOf('0.5 1 1.5+ 2')
    expectPass(scoresOf(mixturesOf(data, { ...FIXED, baseLength: 3 })[0], UNIFORM))
    expectPass(
      scoresOf(mixturesOf(data, { ...FIXED, base: 'exponential' })[0], [
        [0, 0.5, 0.874745, 0.0873],
        [0, 1, 0.619009, 0.1546],
        [0, 2, 0.242678, 0.153],
        [0, 3, 0.090449, 0.1014],
      ]),
    )
  })

  test('a sampler that lets an event follow a later rise is caught', async () => {
    const [mixture] = mixturesOf(await timesOf('0.5 1 1.5+ 2'), { ...FIXED, baseLength: 3 })
    const events = mixture.events.map((event) => ({ ...event, time: event.time * 1.2 }))
    expectCaught(scoresOf(mixture, UNIFORM, {}, { ...mixture, events }))
  })

  test('the Freireich trial with the default prior', async () => {
    const [treated, placebo] = mixturesOf(await freireich())
    expectPass(
      scoresOf(
        treated,
        [
          [0, 5, 0.9748, 0.0285],
          [0, 10, 0.8472, 0.0528],
          [0, 20, 0.6047, 0.099],
          [0, 35, 0.3142, 0.1214],
        ],
        { c: 3.58, beta: 5.04 },
      ),
    )
    expectPass(
      scoresOf(placebo, [
        [0, 5, 0.6775, 0.0786],
        [0, 10, 0.3702, 0.0866],
        [0, 20, 0.0635, 0.0427],
      ]),
    )
  })

  test("the Freireich trial with the paper's prior", async () => {
    const [treated, placebo] = mixturesOf(await freireich(), { preset: 'paper' })
    expectPass(
      scoresOf(
        treated,
        [
          [0, 5, 0.9085, 0.0407],
          [0, 10, 0.7874, 0.0628],
          [0, 20, 0.5946, 0.0989],
          [0, 35, 0.3966, 0.1174],
        ],
        { c: 0.759, beta: 1.67 },
      ),
    )
    expectPass(
      scoresOf(placebo, [
        [0, 5, 0.5868, 0.0695],
        [0, 10, 0.3127, 0.0775],
        [0, 20, 0.0938, 0.0487],
      ]),
    )
  })
})

test('on the 6-MP arm, moments and whole curves give one posterior, far wider than the marginal interval', async () => {
  const options = { at: [20], marginalInterval: true, weightedDraws: 7, extrapolateTo: 160 }
  const result = await fitHere(hazardMixture, await timesOf(TREATED), options, LONG)
  expect(result.convergence.status).toBe('converged')
  const drawn = result.estimates['survival[20]']
  const table = curveAt(result, 'survival-table', 20)
  const quantilesOf = ({ lower, median, upper }: any) => [lower, median, upper]
  expectAllNear('Quantile of survival, from whole curves', quantilesOf(drawn), [0.405, 0.608, 0.789], 0.015)
  expectAllNear('Quantile of survival, from moments', quantilesOf(table), [0.405, 0.608, 0.789], 0.015)
  const marginal = curveAt(result, 'marginal-interval', 20)
  expectAllNear('Limit of the marginal interval', [marginal.lower, marginal.upper], [0.561, 0.677], 0.015)
  const { medianByMoments, medianLifetime } = result.estimates
  expectAllInRatio('Quantile of the median, from moments', quantilesOf(medianByMoments), [16.6, 24.7, 40.6], 0.04)
  expectAllInRatio('Quantile of the median, from whole curves', quantilesOf(medianLifetime), [16.6, 24.7, 40.6], 0.04)
  expectAllInRatio('Mean of the median', [medianByMoments.mean], [25.7], 0.04)
  expect(columnsOf(result, 'weighted-draws').weight).toHaveLength(7)
  expect(result.notices.filter(({ level }) => level === 'warning')).toEqual([])
})

test("the paper's prior gives the exact median, mode and highest-density interval", async () => {
  const result = await fitHere(
    hazardMixture,
    await timesOf(TREATED),
    { at: [20], preset: 'paper' },
    { warmup: 50, draws: 200, chains: 2 },
  )
  const { median, mode, lower, upper, belowHalf } = curveAt(result, 'survival-table', 20)
  const exact = [0.597, 0.603, 0.401, 0.784, 0.174]
  expectAllNear('Summary of survival at 20 weeks', [median, mode, lower, upper, belowHalf], exact, 0.005)
})

test('other units change nothing but the axis', async () => {
  const [plain, ...others] = await Promise.all(
    [1, 2 ** 30, 2 ** -30].map(async (factor) => {
      const { estimates } = await fitHere(hazardMixture, await groupsOf(['1 2 3+ 5 8'], factor), {}, BRIEF)
      return estimates['medianByMoments[a]'].mean / factor
    }),
  )
  expectAllInRatio('Median lifetime in other units', others, [plain, plain], 1e-4)
})

test.each(['3+ 4+ 5+', '2', '4 4 4 4', '0+ 1 2'])('the times %s get a finite answer', async (times) => {
  expectFinite(await fitHere(hazardMixture, await timesOf(times), {}, BRIEF))
})

test('a falling risk gets a warning', async () => {
  const times = Array.from({ length: 80 }, (_, i) => (-Math.log((i + 0.5) / 80)) ** 4).join(' ')
  const { notices } = await fitHere(hazardMixture, await timesOf(times), {}, BRIEF)
  expect(notices.map(({ text }) => text).join()).toMatch(/does not follow the data/)
})

test('an event at time 0, and too many events, are refused with the remedy', async () => {
  const [zero, many] = [await timesOf('1 0 2'), await timesOf('1 2 '.repeat(501).trim())]
  expect(() => mixturesOf(zero)).toThrow(/time 0 in row \d.*half the smallest step/)
  expect(() => mixturesOf(many)).toThrow(/1,002 events.*step-hazard/)
})

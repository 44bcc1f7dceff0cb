import { describe, expect, test } from 'vitest'
import { ExactPosterior, logEvidenceOf } from '../../../../src-main/models/survival/monotone-hazard/exact.ts'
import { GibbsChain } from '../../../../src-main/models/survival/monotone-hazard/gibbs.ts'
import { importanceSample } from '../../../../src-main/models/survival/monotone-hazard/importance.ts'
import {
  laplaceMoments,
  laplaceSurvival,
  obstacleTo,
} from '../../../../src-main/models/survival/monotone-hazard/laplace.ts'
import type { Moments, Prior, Problem } from '../../../../src-main/models/survival/monotone-hazard/problem.ts'
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { expectNear, fixed, SMALL_CASES, small } from './cases.ts'

const PRIORS: Prior[] = [fixed(2), { kind: 'exponential', scale: 2 }, { kind: 'uniform', scale: 4 }]
const means = (moments: Moments[]) => moments.map(({ mean }) => mean)
const sds = (moments: Moments[]) => moments.map(({ sd }) => sd)

describe('the recursion', () => {
  test('one interval gives a gamma law', () => {
    const { levels } = new ExactPosterior({ events: [900], exposure: [48], prior: fixed(2) }).moments()
    expectNear([levels[0].mean, levels[0].sd], [901 / 50, Math.sqrt(901) / 50], 1e-9)
  })

  test('increments agree with ratios of marginal likelihoods, with an empty interval', () => {
    const events = [30, 0, 12, 25]
    const logZ = (...more: number[]) =>
      logEvidenceOf({
        events: events.map((d, i) => d + more.filter((j) => j === i).length),
        exposure: [90, 0, 50, 20],
        prior: fixed(3),
      })
    const moment = (...levels: number[]) => Math.exp(logZ(...levels) - logZ())
    const { increments } = new ExactPosterior({ events, exposure: [90, 0, 50, 20], prior: fixed(3) }).moments()
    for (const i of [1, 2, 3]) {
      const mean = moment(i) - moment(i - 1)
      const sd = Math.sqrt(moment(i, i) - 2 * moment(i, i - 1) + moment(i - 1, i - 1) - mean ** 2)
      expectNear([increments[i].mean, increments[i].sd], [mean, sd], 1e-7)
    }
  })

  test.each([0.01, 4, 300])('the quadrature holds with twelve intervals and alpha uniform up to %d', (scale) => {
    const counts = { events: new Array(12).fill(3), exposure: Array.from({ length: 12 }, (_, i) => 13 - i) }
    const density = (alpha: number) => Math.exp(logEvidenceOf({ ...counts, prior: fixed(alpha) })) / scale
    expectNear(
      [Math.exp(logEvidenceOf({ ...counts, prior: { kind: 'uniform', scale } }))],
      [integrate(density, 0, scale, 200)],
      1e-6,
    )
  })
})

describe.each(PRIORS.map((prior, i) => ({ prior, ...SMALL_CASES[i] })))(
  'draws with alpha $prior.kind',
  ({ prior, mean, sd, alpha }) => {
    const check = (start: (rng: Rng) => () => number[]) =>
      exactAnswer({
        iterations: 30_000,
        warmup: 100,
        maxError: 0.03,
        expected: {
          first: mean[0],
          second: mean[1],
          top: mean[2],
          square: mean[2] ** 2 + sd[2] ** 2,
          ...(alpha && { alpha }),
        },
        start(rng) {
          const next = start(rng)
          return () => {
            const [first, second, top, alpha] = next()
            return { first, second, top, square: top ** 2, alpha }
          }
        },
      })
    const independent = (problem: Problem) => (rng: Rng) => {
      const columns = new ExactPosterior(problem).draws(rng, 30_100)
      let draw = -1
      return () => (draw++, columns.map((column) => column[draw]))
    }
    const gibbs = (problem: Problem, without?: 'moveLevels' | 'moveIncrements') => (rng: Rng) => {
      const chain = new GibbsChain(problem, rng)
      if (without) chain[without] = () => {}
      return () => (chain.step(), [...chain.levels, chain.alpha])
    }

    test('independent draws, and each Gibbs move, have the exact moments', () => {
      expectPass(check(independent(small(prior))))
      for (const without of [undefined, 'moveLevels', 'moveIncrements'] as const)
        expectPass(check(gibbs(small(prior), without)))
    })

    test('a shape that is off by one is caught', () => {
      const planted = { ...small(prior), events: [3, 3, 2] }
      expectCaught(check(independent(planted)))
      expectCaught(check(gibbs(planted)))
    })
  },
)

describe('Laplace', () => {
  const rising = (prior: Prior) => ({ events: [40, 50, 30], exposure: [100, 55, 15], prior })

  // Increments and a survival, from Newton's method on the increments and alpha together, in NumPy.
  test.each<[Prior, number[], number]>([
    [fixed(1), [0.410021, 0.518515, 1.014739], 0.1021995],
    [PRIORS[1], [0.4100208, 0.5185154, 0.9385775], 0.1063616],
    [PRIORS[2], [0.4100208, 0.5185154, 0.8838928], 0.109456],
  ])('gives the known increments under %o, near the exact answer', (prior, expected, survival) => {
    const [found, exact] = [laplaceMoments(rising(prior))!, new ExactPosterior(rising(prior))]
    expectNear(means(found.increments), expected)
    expectNear(means(found.levels), means(exact.moments().levels), 0.02)
    expectNear(sds(found.levels), sds(exact.moments().levels), 0.03)
    expectNear([laplaceSurvival(rising(prior), [1, 1, 0.5])], [survival])
  })

  test('names what stands in its way', () => {
    expect(obstacleTo(small(fixed(2)))).toEqual({ cause: 'order', interval: 1 })
    expect(obstacleTo({ ...rising(fixed(1)), events: [0, 50, 30] })).toEqual({ cause: 'empty', interval: 0 })
    expect(obstacleTo(rising({ kind: 'uniform', scale: 1 }))).toEqual({ cause: 'alpha' })
  })
})

test.each(PRIORS)('importance sampling has the right target where its weights are mild, under %o', (prior) => {
  const problem = { events: [4, 1], exposure: [40, 2], prior }
  const { levels } = importanceSample(problem, seededRng(1, 'importance'), 50_000)
  expectNear(means(levels), means(new ExactPosterior(problem).moments().levels), 0.05)
})

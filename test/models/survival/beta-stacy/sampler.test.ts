import { describe, expect, test } from 'vitest'
import { Multinomial } from '../../../../src-main/models/survival/beta-stacy/multinomial.ts'
import { posteriorOf } from '../../../../src-main/models/survival/beta-stacy/pieces.ts'
import { meanStay, weibullGuess } from '../../../../src-main/models/survival/beta-stacy/prior.ts'
import { formAt } from '../../../../src-main/models/survival/beta-stacy/quantities.ts'
import { kolmogorovSmirnov } from '../../../../src-main/models/survival/beta-stacy/report-distance.ts'
import { drawOutlasting } from '../../../../src-main/models/survival/beta-stacy/variates.ts'
import { KaplanMeier } from '../../../../src-main/models/survival/kaplan-meier.ts'
import { RiskSet } from '../../../../src-main/models/survival/risk-set.ts'
import { drawExponential } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { betaQuantile, logGamma } from '../../../../src-main/numerics/special.ts'
import { mean, quantileOfSorted, sorted, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectAbove, expectBelow, expectNear } from '../../../support/checks.ts'
import { survivalOf, timesOf } from '../../../support/survival.ts'
import { expectAllNear } from '../table-checks.ts'
import { drawn, PBC_OPTIONS, prepared, readPbc } from './support.ts'

const zOfMean = (values: Float64Array, truth: number) =>
  Math.abs(mean(values) - truth) / Math.sqrt(variance(values) / values.length)
const zOfSd = (values: Float64Array, centre: number, sd: number) =>
  zOfMean(
    values.map((value) => (value - centre) ** 2),
    sd ** 2,
  )
function expectMoments(values: Float64Array, centre: number, sd: number) {
  expect(zOfMean(values, centre)).toBeLessThan(4)
  expect(zOfSd(values, centre, sd)).toBeLessThan(4)
}

test.each([
  [150, 0.003],
  [100, 1],
  [2, 7],
  [0.3, 0.01],
  [1e-5, 2e-5],
])('Beta(%d, %d) has its moments', (a, b) => {
  const rng = seededRng(1)
  const values = new Float64Array(100_000).map(() => drawOutlasting(rng, a, b, b / (a + b)))
  expectMoments(values, a / (a + b), Math.sqrt((a * b) / (a + b + 1)) / (a + b))
})

test.each([1, 10, 1000, 100_000])('multinomial counts of %d trials have binomial moments', (n) => {
  const [rng, probabilities, counts] = [seededRng(1), Float64Array.of(0.0005, 0.3, 0.01, 0.6895), new Int32Array(4)]
  const law = new Multinomial(n, probabilities)
  const columns = Array.from(probabilities, () => new Float64Array(40_000))
  for (let draw = 0; draw < 40_000; draw++) {
    law.draw(rng, counts)
    columns.forEach((column, k) => (column[draw] = counts[k]))
  }
  probabilities.forEach((p, k) => expectMoments(columns[k], n * p, Math.sqrt(n * p * (1 - p))))
})

test('beta draws have the right quantiles, far into the tails', () => {
  const rng = seededRng(1)
  const values = new Float64Array(500_000).map(() => drawOutlasting(rng, 5000, 50, 0))
  for (const p of [1e-4, 0.01, 0.3, 0.5, 0.9, 0.9999]) {
    const quantile = betaQuantile(p, 5000, 50)
    expect(
      zOfMean(
        values.map((value) => Number(value < quantile)),
        p,
      ),
    ).toBeLessThan(4)
  }
})

test.each([0.2, 0.7, 1, 3, 10])('a Weibull guess of shape %d has its mean', (shape) => {
  const truth = Math.exp(logGamma(1 + 1 / shape)) / Math.LN2 ** (1 / shape)
  expect(meanStay(weibullGuess(0, 1, shape), 0, Infinity) / truth).toBeCloseTo(1, 7)
})

describe('five subjects', async () => {
  const at = [0.5, 1, 2, 3, 5]
  const survival = [0.9368, 0.744723, 0.390823, 0.325639, 0.119796]
  const sd = [0.086027, 0.154155, 0.172511, 0.173007, 0.160978]
  const data = await timesOf('1 2 2 2+ 3+')
  const [fit] = prepared(data, { c: 2, priorMedian: 2 * Math.LN2, at, horizon: 3 }).fits

  test('have the closed forms', () => {
    const formsOf = (name: string) => at.map((time) => formAt(fit, time)[name])
    expectAllNear('Mean survival', formsOf('survival'), survival, 1e-6)
    expectAllNear('Sd of survival', formsOf('sd'), sd, 1e-6)
    expectAllNear('Precision', formsOf('precision'), [7, 7, 7, 4.441295, 1.370413], 1e-6)
    expect(formAt(fit, 3).area).toBeCloseTo(2.002452, 5.7)
    expect(formAt(fit, Infinity).area).toBeCloseTo(2.653731, 5.7)
  })

  test.each([Infinity, 100_000])('draws with m = %d match them', (m) => {
    const column = drawn({ ...fit.plan, m }, 10_000)
    const scores = at.flatMap((_, i) => [
      zOfMean(column('survival', i), survival[i]),
      zOfSd(column('survival', i), survival[i], sd[i]),
    ])
    expectBelow('Mean or sd of survival, the worst of 10 in standard errors', Math.max(...scores), 4)
    expectMoments(column('restrictedMean'), 2.002452, 0.3157)
    expect(zOfMean(column('mean'), 2.653731)).toBeLessThan(4)
    at.forEach((time, i) => {
      const drawnSurvival = column('survival', i)
      expect(column('median').every((median, draw) => median <= time === drawnSurvival[draw] <= 0.5)).toBe(true)
    })
  })

  test('the check catches beta parameters that are too large by a common factor, as in the supplement', () => {
    const pieces = fit.pieces.map((piece) => ({ ...piece, stay: 1.3 * piece.stay, leave: 1.3 * piece.leave }))
    const score = zOfSd(drawn({ ...fit.plan, pieces }, 10_000)('survival', 2), survival[2], sd[2])
    expectAbove('Sd of survival with a planted error, in standard errors', score, 4)
  })

  test('have Kaplan-Meier as the limit of a weightless prior', () => {
    for (const options of [{ preset: 'lo' }, { c: 1e-9 }]) {
      const [limit] = prepared(data, { ...options, at }).fits
      ;[1, 0.8, 0.4, 0.4].forEach((value, i) => expect(formAt(limit, at[i]).survival).toBeCloseTo(value, 7))
    }
  })
})

describe('without censoring, the posterior is a Dirichlet process', async () => {
  const data = await timesOf('0 1 2 2 7')
  // With weight w and a base of mean u and variance v, its mean has variance v/(w + 1), times 1 + w/m in the bootstrap.
  const cases = [
    ['Rubin', { preset: 'rubin' }, 0, 0, 0],
    ['proper', { preset: 'proper', c: 10, priorMedian: 8 * Math.LN2 }, 10, 8, 128],
    ['Weibull', { c: 4, guess: 'weibull', weibullShape: 0.5, priorMedian: Math.LN2 ** 2 }, 4, 2, 24],
    ['discrete', { c: 3, guess: 'discrete', support: [0, 2, 10], masses: [1, 2, 1] }, 3, 3.5, 27],
  ] as const
  describe.each(cases)('%s', (_, options, c, first, second) => {
    test.each([Infinity, 8])('m = %d', (m) => {
      const [fit] = prepared(data, options).fits
      const w = 5 + c
      const u = (12 + c * first) / w
      const v = (58 + c * second) / w - u ** 2
      const ofMean = (v / (w + 1)) * (1 + w / m)
      const column = drawn({ ...fit.plan, m }, 10_000)
      expect(formAt(fit, Infinity).area).toBeCloseTo(u, 6)
      expectMoments(column('mean'), u, Math.sqrt(ofMean))
      expect(zOfMean(column('variance'), v - ofMean)).toBeLessThan(4)
    })
  })
})

test('delayed entry with a gap, and a weight that changes, match a product worked by hand', async () => {
  const data = await survivalOf('entry,time,event', '0,1,0', '2,3,1', '2,4,0')
  const [fit] = prepared(data, { priorMedian: 1, c: 2, knots: [2], cAfter: [8], at: [4] }).fits
  // a(t) + M over (0, 1], the gap, (2, 3), the event, and (3, 4].
  const truth = (2 / 3) * (1 / 2) * (3 / 4) * (2 / 3) * (1.5 / 2)
  expect(formAt(fit, 4).survival).toBeCloseTo(truth, 12)
  expectMoments(drawn(fit.plan, 10_000)('survival'), truth, formAt(fit, 4).sd)
})

describe('the pbc trial', async () => {
  const data = await readPbc()
  const { fits, settings, prior } = prepared(data, PBC_OPTIONS)
  const placebo = fits[1]

  test.each([
    [0, 0.00548],
    [1, 0.00365],
  ])('arm %d is as near to Kaplan-Meier as published', (arm, gap) => {
    const risk = new RiskSet(settings.followUp.groups[arm])
    const times = [...risk.times, ...risk.times.map((time) => time - 1e-9), 12].filter((t) => t > 0 && t <= 12)
    const [posterior, classical] = [posteriorOf(prior, risk, 0, times), new KaplanMeier(risk)]
    const gaps = times.map((t) => Math.abs(formAt(posterior, t).survival - classical.survivalAt(t, 0.95).mean))
    expectNear('Largest gap', Math.max(...gaps), gap, 1e-4)
  })

  test('the bootstrap nears the exact paths as published', () => {
    const exact = drawn(placebo.plan, 20_000)
    expectMoments(exact('survival'), 0.45866, 0.059916)
    expectMoments(exact('restrictedMean'), 7.283208, 0.29317)
    for (const [m, survival, restrictedMean, sd] of [
      [10, 0.24, 0.32, 1.115],
      [100, 0.06, 0.11, 0.454],
      [1000, 0.02, 0.02, 0.313],
    ]) {
      const column = drawn({ ...placebo.plan, m }, 10_000)
      expectNear(
        `Distance for survival, m = ${m}`,
        kolmogorovSmirnov(column('survival'), exact('survival')),
        survival,
        0.025,
      )
      const distance = kolmogorovSmirnov(column('restrictedMean'), exact('restrictedMean'))
      expectNear(`Distance for the restricted mean, m = ${m}`, distance, restrictedMean, 0.025)
      expect(Math.sqrt(variance(column('restrictedMean'))) / sd).toBeCloseTo(1, 1.1)
    }
  })

  test('the difference in mean survival hardly changes from m = 100 to 1,000', () => {
    const [coarse, fine] = [100, 1000].map((m) => {
      const [treated, control] = fits.map(({ plan, name }) => drawn({ ...plan, m }, 10_000, name)('mean'))
      return sorted(treated.map((value, draw) => value - control[draw]))
    })
    expectBelow('Distance, published as 0.007', kolmogorovSmirnov(coarse, fine), 0.04)
    expect(Math.abs(Math.sqrt(variance(fine)) - 6.3)).toBeLessThan(0.4)
    expect(Math.abs(quantileOfSorted(fine, 0.025) + 13.9)).toBeLessThan(1)
    expect(Math.abs(quantileOfSorted(fine, 0.975) - 12.1)).toBeLessThan(1)
    expect(Math.abs(mean(fine.map((value) => Number(value > 0))) - 0.457)).toBeLessThan(0.02)
  })
})

describe('10,000 simulated subjects', async () => {
  const rng = seededRng(1)
  const times = new Float64Array(10_000).map(() => drawExponential(rng))
  const [fit] = prepared(await timesOf(times.join(' '))).fits
  const standardError = Math.sqrt(variance(times) / times.length)
  const widthWith = (m: number) => Math.sqrt(variance(drawn({ ...fit.plan, m }, 1500)('mean'))) / standardError

  // An sd from 1,500 draws has a standard error of 1.8%, and the default m widens it by 2.5%.
  test('get intervals of the right width by default', () => {
    expectNear('Sd of the mean over its standard error, exact', widthWith(Infinity), 1, 0.07)
    expectNear('The same, by the bootstrap', widthWith(fit.m), 1.025, 0.07)
  })

  test('would get them 3.3 times too wide with m = 1,000', () => {
    expect(Math.abs(widthWith(1000) / 3.32 - 1)).toBeLessThan(0.07)
  })

  test('are pooled, under censoring too, without changing the posterior', async () => {
    const censored = Array.from(times.subarray(0, 3000), (time, i) => `${time}${i % 3 ? '' : '+'}`)
    const { fits, prior, settings } = prepared(await timesOf(censored.join(' ')), { at: [1], horizon: 2 })
    const [{ plan, pieces }] = fits
    const whole = posteriorOf(prior, new RiskSet(settings.followUp.all), 0, [1, 2], Infinity)
    expect(pieces.length).toBeLessThan(whole.pieces.length / 4)
    const [pooled, unpooled] = [drawn(plan, 4000), drawn({ ...plan, pieces: whole.pieces }, 1500, 'whole')]
    expectMoments(pooled('survival'), formAt(whole, 1).survival, formAt(whole, 1).sd)
    expect(zOfMean(pooled('restrictedMean'), formAt(whole, 2).area)).toBeLessThan(4)
    for (const name of ['restrictedMean', 'median', 'mean', 'variance'] as const)
      expect(kolmogorovSmirnov(pooled(name), unpooled(name)), name).toBeLessThan(0.08)
  })
})

import { beforeAll, describe, expect, test } from 'vitest'
import { ordinalMonotone } from '../../../../src-main/models/regression/ordinal-monotone/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectAbove, expectAtMost, expectBelow, expectBetween, expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared } from '../../../support/shared-data.ts'
import { tableOf } from '../../../support/tables.ts'
import { type Average, averagesOf, expectAverage, neverCount, sharedTable } from '../monotone/oracle.ts'
import { allTermScores, CASES, chainOf, exactScores, tableOfCells, withBirthsTimes } from './cases.ts'

type Chain = ReturnType<typeof chainOf>

function averages(data: object, options: object, sweeps: number, read: (chain: Chain) => number[], tampering = {}) {
  const chain = chainOf(data, options, seededRng(1, JSON.stringify(options)), tampering)
  return averagesOf(chain, sweeps, () => read(chain))
}

describe.each(Object.entries(CASES))('%s', (_, known) => {
  test('has the exact posterior', () => expectPass(exactScores(known, 40_000)))
  test('also by shadow marks alone', () => {
    expectPass(exactScores(known, 12_000, { shared: ({ extensions }) => neverCount(extensions) }))
  })
})

test('the published rule settles where other samplers of it do', () => {
  const [flat, steep] = [CASES['no effect'], CASES['a strong effect']].map(({ cells, options: priors }) => {
    const { data, options } = tableOfCells(cells)
    const read = ({ points }: Chain) => [points.count, Number(points.count === 0)]
    return averages(data, { ...options, ...priors, birthRule: 'published' }, 80_000 / cells[0][0].length ** 2, read)
  })
  expectAverage('Points, with no effect', flat[0], 2.2, 0.03)
  expectAverage('Chance of no points, with no effect', flat[1], 0.27, 0.003)
  expectAverage('Points, with a strong effect', steep[0], 4.02, 0.03)
})

test('three grades at four places match 600,000 weighed draws from the prior', () => {
  // prettier-ignore
  const { data, options } = tableOfCells([
    [[0.25, 0.25], [3, 1, 0]], [[0.25, 0.75], [2, 2, 0]], [[0.75, 0.25], [1, 1, 2]], [[0.75, 0.75], [0, 1, 3]],
  ])
  const sites = [
    [0.25, 0.25],
    [0.75, 0.25],
    [0.75, 0.75],
  ]
  const [points, ...others] = averages(data, { ...options, a: 4, b: 4 }, 30_000, ({ points }) => [
    points.count,
    ...[0, 1].map((axis) => Math.sign(points.countOnAxis(axis))),
    ...sites.flatMap((site) => [0, 1].map((level) => points.valueAt(site, level))),
  ])
  expectAverage('Points', points, 3.69, 0.03)
  const expected = [0.991, 0.838, 0.406, 0.097, 0.762, 0.481, 0.845, 0.572]
  const names = [
    ...['Inclusion of x1', 'Inclusion of x2'],
    ...sites.flatMap((site) => [2, 3].map((grade) => `Chance of ${grade} or above at (${site.join(', ')})`)),
  ]
  others.forEach((found, i) => expectAverage(names[i], found, expected[i], 0.003))
})

describe('all kinds of term', () => {
  function turnBlindly(chain: any) {
    chain.turn = (axis: number) => {
      chain.points.falling ^= 1 << axis
      chain.likelihood.findOwners()
      chain.likelihood.logGainOfAll()
      chain.likelihood.keep()
    }
  }
  test('match weighed draws from the prior', () => expectPass(allTermScores(80_000, 0.025)))
  test('but not with births a tenth too likely', () => expectCaught(allTermScores(80_000, 0.025, withBirthsTimes(1.1))))
  test.each([
    ['a prior of the linear terms a tenth too wide', { options: { adjusterSd: 0.77 } }],
    ['variances a tenth too large', { options: { variancePrior: [4, 1.65] } }],
    ['directions that reverse unseen by the data', { chain: turnBlindly }],
  ])('but not with %s', (_, tampering) => expectCaught(allTermScores(20_000, 0.025, tampering)))
})

describe('on a fit with over a hundred marks', () => {
  const rng = seededRng(1)
  const [x1, x2] = [0, 1].map(() => Array.from({ length: 60 }, rng))
  const response = x1.map((x, i) => Math.max(1, Math.min(5, Math.ceil(2.5 * (x + x2[i]) + 5 * (rng() - 0.5)))))
  const NAMES = ['Points', 'Log-likelihood', 'Low chance', 'Middle chance', 'High chance']
  /** The prior holds the number of points near 30, so that it mixes well enough to show a small bias. */
  const fitWith = (refreshes: number, sweeps: number) =>
    averages(
      tableOf({ response, covariates: { x1, x2 } }),
      { directions: 'increasing', a: 1000, b: 95 },
      sweeps,
      ({ points, likelihood }) => [
        points.count,
        likelihood.total(),
        ...[0.25, 0.5, 0.75].map((x) => points.valueAt([x, x], 1)),
      ],
      { shared: ({ problem }: any) => (problem.refreshes = refreshes) },
    )
  let usual: Average[]
  beforeAll(() => void (usual = fitWith(20, 3500)), 600_000)
  const toleranceOf = (other: Average[], q: number) => 4 * Math.hypot(usual[q].se, other[q].se)

  test('doubling R changes nothing', () => {
    const doubled = fitWith(40, 2500)
    expectAbove('Marks', 4 * (usual[0].mean + 1), 100)
    expectBelow('Tolerance for the points, as a share of them', toleranceOf(doubled, 0) / usual[0].mean, 0.08)
    NAMES.forEach((name, q) =>
      expectNear(`${name} with R = 40`, doubled[q].mean, usual[q].mean, toleranceOf(doubled, q)),
    )
  })

  test.each([
    [0, 1000],
    [1, 4000],
  ])('but R = %i is caught', (refreshes, sweeps) => {
    const hasty = fitWith(refreshes, sweeps)
    expectAbove('Change in the points', Math.abs(hasty[0].mean - usual[0].mean), toleranceOf(hasty, 0))
  })
})

describe.skipIf(lacksShared('regression/ordinal-linear-sim.csv'))('on the reference data', () => {
  const fit = (data: any, options = {}, run = {}) => fitHere(ordinalMonotone as any, data, options, run)

  test('proportional odds agrees with clm on housing satisfaction', async () => {
    const data = sharedTable('housing-satisfaction.csv', {
      response: ['satisfaction'],
      adjusters: ['influence', 'contact', 'type'],
    })
    const [influence] = data.variables.adjusters as any[]
    const codes = Int32Array.from(influence.values, (value: number) => value - 1)
    data.variables.adjusters![0] = { name: 'influence', type: 'category', levels: ['1', '2', '3'], codes }
    const profiles = [{ influence: '1', contact: 1, type: 'Tower' }]
    const result = await fit(data, { profiles })
    const beta = (name: string) => result.estimates[`beta[${name}]`]?.mean ?? 0
    const expected = { 'influence=2': 0.566, 'influence=3': 1.289, contact: 0.36 }
    for (const [name, value] of Object.entries(expected)) expectNear(name, beta(name), value, 0.03)
    for (const [name, value] of Object.entries({ Apartment: -0.572, Atrium: -0.366, Terrace: -1.091 })) {
      expectNear(`${name} against Tower`, beta(`type=${name}`) - beta('type=Tower'), value, 0.03)
    }
    const atLeast = result.blocks.find(({ id }) => id === 'profiles')!.columns.atLeast.slice(1) as number[]
    atLeast.forEach((s, k) => expectNear(`Threshold ${k + 1}`, Math.log((1 - s) / s), [-0.496, 0.691][k], 0.03))
    // On average a posterior draw falls short of the maximum by half its eight parameters.
    expectNear('Mean log-likelihood', result.estimates.logLikelihood.mean, -1739.575 - 4, 0.3)
    expect(result.convergence.status).toBe('converged')
  })

  test('random intercepts cover the estimates of clmm on wine', async () => {
    const data = sharedTable('wine-bitterness.csv', {
      response: ['rating'],
      adjusters: ['warm', 'contact'],
      cluster: ['judge'],
    })
    const { estimates, convergence } = await fit(data, { level: 0.9 })
    for (const [name, value] of Object.entries({ 'beta[warm]': 3.06, 'beta[contact]': 1.83, tau2: 1.29 })) {
      expectBetween(`clmm's ${name} in our 90% interval`, value, estimates[name].lower!, estimates[name].upper!)
    }
    expect(convergence.status).toBe('converged')
  })

  const simulated = (rows: number) =>
    sharedTable('ordinal-linear-sim.csv', { response: ['y'], covariates: ['x1', 'x2'] }, rows)
  const PLAIN = { scaling: 'none', directions: 'increasing' }

  function against(birthRule: string, sweeps: number, expected: number[]) {
    const [points, ...chances] = averages(simulated(1000), { ...PLAIN, birthRule }, sweeps, ({ points }) => [
      points.count,
      ...[0.25, 0.5, 0.75].flatMap((x) => [0, 1, 2, 3].map((level) => points.valueAt([x, x], level))),
    ])
    return { points: points.mean, gap: Math.max(...chances.map(({ mean }, i) => Math.abs(mean - expected[i]))) }
  }

  test('the exact rule agrees with another sampler of it on 1,000 rows', () => {
    const { points, gap } = against(
      'exact',
      8000,
      [0.789, 0.579, 0.368, 0.177, 0.798, 0.604, 0.391, 0.19, 0.83, 0.672, 0.467, 0.219],
    )
    expectBetween('Points', points, 1, 4)
    expectAtMost('Largest gap in a chance', gap, 0.025)
  })

  test('the published rule agrees with monoreg on those rows', () => {
    const { points, gap } = against(
      'published',
      8000,
      [0.769, 0.546, 0.328, 0.16, 0.8, 0.61, 0.385, 0.193, 0.831, 0.664, 0.46, 0.22],
    )
    expectBetween('Points, of which monoreg keeps about 18', points, 10, 30)
    expectAtMost('Largest gap in a chance', gap, 0.025)
  })

  test('the error is no more than in Table 1, and falls with more rows', () => {
    const [few, many] = [1000, 5000].map((rows) => {
      const data = simulated(rows)
      const [x1, x2, y] = [...data.variables.covariates!, ...data.variables.response!].map(
        (column: any) => column.values,
      )
      const errorOf = ({ points }: Chain, i: number) => {
        const s = x1[i] + x2[i]
        const truth = [1, 0.7 + 0.1 * s, 0.4 + 0.2 * s, 0.2 + 0.2 * s, 0.1 + 0.1 * s, 0]
        const found = [1, ...[0, 1, 2, 3].map((level) => points.valueAt([x1[i], x2[i]], level)), 0]
        return Math.abs(found[y[i] - 1] - found[y[i]] - truth[y[i] - 1] + truth[y[i]])
      }
      const sample = [...Array(250).keys()]
      return averages(data, PLAIN, 1000, (chain) => [mean(sample.map((i) => errorOf(chain, i)))])[0].mean
    })
    expectAtMost('Mean absolute error per draw, 1,000 rows', few, 0.045)
    expectBelow('The same, 5,000 rows', many, few)
  })

  test('linear terms beside the surface agree with clm', async () => {
    const roles = { response: ['y_semi'], covariates: ['x1', 'x2'], adjusters: ['z1', 'z2', 'z3'] }
    const { estimates } = await fit(
      sharedTable('ordinal-linear-sim.csv', roles, 1000),
      { ...PLAIN, compare: false },
      { draws: 400 },
    )
    ;[0.283, -0.545, 0.114].forEach((value, j) =>
      expectNear(`z${j + 1}`, estimates[`beta[z${j + 1}]`].mean, value, 0.04),
    )
  })
})

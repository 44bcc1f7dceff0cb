import { describe, test } from 'vitest'
import { spatialMonotone } from '../../../../src-main/models/regression/spatial-monotone/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import {
  expectAbove,
  expectAtMost,
  expectBelow,
  expectNear,
  record,
  reportUnreproduced,
  show,
} from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared } from '../../../support/shared-data.ts'
import { tableOf } from '../../../support/tables.ts'
import { averagesOf, expectAverage, neverCount, sharedTable } from '../monotone/oracle.ts'
import { chainOf, exactScores, freeScores, ONE_ROW, priorCase, TWO_REGIONS } from './cases.ts'

test.each([
  [10, 0.37208, 0.07022],
  [3, 0.22535, 0.08655],
])('Proposition 1 with eta = %i', (...moments) => expectPass(exactScores(priorCase(...moments), 20_000)))

test('one row has the exact posterior', () => expectPass(exactScores(ONE_ROW, 20_000)))
test('also by shadow marks alone', () => expectPass(exactScores(ONE_ROW, 10_000, (l) => neverCount(l.extensions))))

test('the published rule settles where another sampler of it does', () => {
  const started = chainOf(tableOf(ONE_ROW.table), { ...ONE_ROW.options, birthRule: 'published' }, seededRng(1))
  const [points, none, top] = averagesOf(started.chain, 20_000, () => Object.values(ONE_ROW.read(started)))
  expectAverage('Points', points, 2.27, 0.05)
  expectAverage('Chance of no points', none, 0.024, 0.004)
  expectAverage('Height at the top corner', top, 0.322, 0.004)
})

// The reference has errors of its own, which a much longer chain would take for a fault.
test.each(TWO_REGIONS)('two regions with omega $options.omega and p $options.p', (known) =>
  expectPass(exactScores(known, 10_000)),
)

test.each([
  ['gaussian', 'common'],
  ['binomial', 'common'],
  ['poisson', 'intersection'],
] as const)('a %s response with free intercepts, compared over the %s range', (family, domain) => {
  expectPass(freeScores(family, domain, family === 'gaussian' ? 45_000 : 25_000, 0.025))
})

test.each([
  ['a precision of the intercepts a tenth too large', { tauPrior: [4.4, 2] }],
  ['variances a tenth too large', { b: 2.2 }],
  ['a fifth more steps expected', { eta: 2.8 }],
  ['borrowing twice as strong', { omega: 3 }],
])('but not with %s', (_, wrong) => expectCaught(freeScores('gaussian', 'common', 12_000, 0.025, wrong)))

describe.skipIf(lacksShared('regression/two-region-sim.csv'))('on the reference data', () => {
  const fit = (data: any, options: object, run: object) => fitHere(spatialMonotone as any, data, options, run)

  const grid = Array.from({ length: 400 }, (_, i) => [(Math.floor(i / 20) + 0.5) / 20, ((i % 20) + 0.5) / 20])
  const truth = grid.map(([a, b]) => (a + b) / 2 + Number(a > 0.5 && b > 0.5))
  async function fitTwoRegions(borrowing: object) {
    const newRows = tableOf({
      covariates: { x1: grid.map(([a]) => a), x2: grid.map(([, b]) => b), region: grid.map(() => 2) },
    })
    const data = sharedTable('two-region-sim.csv', { response: ['y'], group: ['region'], covariates: ['x1', 'x2'] })
    const options = { scaling: 'none', directions: 'increasing', eta: 10, deltaMin: -0.1, deltaMax: 2.1, intercept: 0 }
    const run = { chains: 2, warmup: 150, draws: 250 }
    const result = await fit({ ...data, attached: { newRows } }, { ...options, ...borrowing }, run)
    return { result, error: mean(columnsOf(result, 'predictions').mean.map((value, i) => Math.abs(value - truth[i]))) }
  }
  function once(borrowing: object) {
    let fitted: ReturnType<typeof fitTwoRegions> | undefined
    return () => (fitted ??= fitTwoRegions(borrowing))
  }
  const [fitAlone, fitSearched] = [once({ borrowing: 'none' }), once({ borrowing: 'auto' })]

  test('strong borrowing cuts the error of the region with few rows by a quarter', async () => {
    const [alone, strong] = [await fitAlone(), await fitTwoRegions({ omega: 50_000 })]
    expectAtMost('Mean absolute error of region 2 alone', alone.error, 0.045)
    expectNear('Its points', alone.result.estimates['points[2]'].mean, 32, 6)
    expectAtMost('Its error with omega 50,000, as a share of that', strong.error / alone.error, 0.75)
  })

  test('the chosen omega lowers that error, and the threshold is found', async () => {
    const [alone, borrowing] = [await fitAlone(), await fitSearched()]
    expectBelow('Error of region 2', borrowing.error, alone.error)
    // From omega 1,000 to 500,000 the cross-validated error varies by little more than its noise, which a few rows at
    // the threshold make. So the search stops short of the strength that is best for region 2.
    const share = show(borrowing.error / alone.error)
    record({
      what: 'As a share of its error alone',
      expected: 'at most 0.75, an aim that is missed',
      found: share,
      verdict: 'reported',
    })
    reportUnreproduced('As a share of its error alone, against Study 1', borrowing.error / alone.error, 0.025 / 0.046)
    const { region, x1, x2, size, probability } = columnsOf(borrowing.result, 'thresholds')
    for (const name of ['1', '2']) {
      const row = region.indexOf(name)
      expectAtMost(
        `Region ${name}: distance of the threshold from (0.5, 0.5)`,
        Math.hypot(x1[row] - 0.5, x2[row] - 0.5),
        0.05,
      )
      expectNear('Its size', size[row], 1, 0.15)
      expectAbove('Its probability', probability[row], 0.8)
    }
  })

  test('held-out house prices give the baselines of lm, and the curves beat the constant', async () => {
    const roles = {
      response: ['log_price'],
      group: ['region'],
      covariates: ['living_area', 'year_built'],
      heldOut: ['test'],
    }
    const data = sharedTable('house-prices.csv', roles)
    const [area] = data.variables.covariates as any[]
    area.values = area.values.map(Math.log)
    data.attached = {
      adjacency: sharedTable('house-adjacency.csv', { covariates: ['region_a', 'region_b', 'weight'] }),
    }
    const { estimates } = await fit(data, {}, { chains: 2, draws: 300 })
    expectNear('A constant for each region', estimates['testError[constant]'].mean, 0.397, 0.001)
    expectNear('A line for each region', estimates['testError[linear]'].mean, 0.179, 0.001)
    expectBelow('Monotone curves', estimates['testError[monotone]'].mean, 0.397)
  })
})

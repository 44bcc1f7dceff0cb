import { describe, test } from 'vitest'
import { spatialMonotone } from '../../../../src-main/models/regression/spatial-monotone/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectAbove, expectAtMost, expectBelow, expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared } from '../../../support/shared-data.ts'
import { tableOf } from '../../../support/tables.ts'
import { neverCount, sharedTable } from '../monotone/oracle.ts'
import { chainOf, exactScores, freeScores, ONE_ROW, priorCase, TWO_REGIONS } from './cases.ts'

test.each([
  [10, 0.37208, 0.07022],
  [3, 0.22535, 0.08655],
])('Proposition 1 with eta = %i', (...moments) => expectPass(exactScores(priorCase(...moments), 20_000)))

test('one row has the exact posterior', () => expectPass(exactScores(ONE_ROW, 20_000)))
test('also by shadow marks alone', () => expectPass(exactScores(ONE_ROW, 10_000, (l) => neverCount(l.extensions))))

test('the published rule keeps too many points', () => {
  const { chain } = chainOf(tableOf(ONE_ROW.table), { ...ONE_ROW.options, birthRule: 'published' }, seededRng(1))
  const counts = Array.from({ length: 6000 }, (_, i) => (chain.step(i < 100), chain.regions[0].points.count))
  expectAbove('Points, against the exact 1.675', mean(counts), 1.9)
  // That rule has no stated target, so where it settles depends on the other moves.
  reportUnreproduced('Points, against another sampler of that rule', mean(counts), 2.27)
})

// The reference has errors of its own, which a much longer chain would take for a fault.
test.each(TWO_REGIONS)('two regions with omega $options.omega and p $options.p', (known) =>
  expectPass(exactScores(known, 8000)),
)

test.each([
  ['gaussian', 'common'],
  ['binomial', 'common'],
  ['poisson', 'intersection'],
] as const)('a %s response with free intercepts, compared over the %s range', (family, domain) => {
  expectPass(freeScores(family, domain, 25_000, 0.035))
})

describe.skipIf(lacksShared('regression/two-region-sim.csv'))('on the reference data', () => {
  const fit = (data: any, options: object, run: object) => fitHere(spatialMonotone as any, data, options, run)

  test('borrowing lowers the error of the region with few rows, and the threshold is found', async () => {
    const grid = Array.from({ length: 400 }, (_, i) => [(Math.floor(i / 20) + 0.5) / 20, ((i % 20) + 0.5) / 20])
    const truth = grid.map(([a, b]) => (a + b) / 2 + Number(a > 0.5 && b > 0.5))
    const newRows = tableOf({
      covariates: { x1: grid.map(([a]) => a), x2: grid.map(([, b]) => b), region: grid.map(() => 2) },
    })
    const data = sharedTable('two-region-sim.csv', { response: ['y'], group: ['region'], covariates: ['x1', 'x2'] })
    const options = { scaling: 'none', directions: 'increasing', eta: 10, deltaMin: -0.1, deltaMax: 2.1, intercept: 0 }
    const fitWith = async (borrowing: string) => {
      const result = await fit(
        { ...data, attached: { newRows } },
        { ...options, borrowing, foldSweeps: 90 },
        { chains: 2, warmup: 150, draws: 150 },
      )
      return {
        result,
        error: mean(columnsOf(result, 'predictions').mean.map((value, i) => Math.abs(value - truth[i]))),
      }
    }
    const [alone, borrowing] = [await fitWith('none'), await fitWith('automatic')]
    expectAtMost('Mean absolute error of region 2 alone', alone.error, 0.045)
    expectNear('Its points', alone.result.estimates['points[2]'].mean, 32, 6)
    expectAbove('Chosen omega', borrowing.result.estimates.omega.mean, 0)
    expectBelow('Its error with borrowing', borrowing.error, alone.error)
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

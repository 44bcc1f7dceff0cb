import { expect, test } from 'vitest'
import { hazardMixture } from '../../../../src-main/models/survival/hazard-mixture/model.ts'
import { pairedHazardMixture } from '../../../../src-main/models/survival/paired-hazard-mixture/model.ts'
import { drawGamma } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { curveAt, readSurvival, survivalOf, timesOf } from '../../../support/survival.ts'
import { expectAllInRatio, expectAllNear } from '../table-checks.ts'
import { LONG } from './support.ts'

const LAWLESS = 'survival/leukaemia-lawless.csv'

test.skipIf(lacksShared(LAWLESS))(
  "Lawless's two treatments are almost wholly pooled, as the exact values say",
  async () => {
    const data = await readSurvival(sharedPath(LAWLESS), { time: ['weeks'], event: ['event'], group: ['group'] })
    const result = await fitHere(pairedHazardMixture, data, { at: [10, 20, 30] }, LONG)
    const exact = [
      ['A', 10, 0.6336, 0.0596],
      ['A', 20, 0.3755, 0.0697],
      ['A', 30, 0.2144, 0.061],
      ['B', 10, 0.622, 0.0589],
      ['B', 20, 0.3583, 0.0694],
      ['B', 30, 0.1988, 0.0608],
    ] as const
    const found = exact.map(([group, time]) => curveAt(result, 'survival', time, group))
    expectAllNear(
      'Mean survival',
      found.map(({ mean }) => mean),
      exact.map((row) => row[2]),
      0.006,
    )
    expectAllNear(
      'Sd of survival',
      found.map(({ sd }) => sd),
      exact.map((row) => row[3]),
      0.006,
    )
    expectNear('z', result.estimates.z.mean, 0.313, 0.02)
    expectAllInRatio('c', [result.estimates.c.mean], [2.56], 0.1)
    const [together, alone] = ['distance', 'stratifiedDistance'].map((name) => result.estimates[`${name}[B - A]`].mean)
    expectNear('Kolmogorov distance, fitted together', together, 0.017, 0.005)
    expectNear('Kolmogorov distance, fitted alone', alone, 0.172, 0.01)
    reportUnreproduced('Table 3: distance, fitted together', together, 0.005)
    reportUnreproduced('Table 3: distance, fitted alone', alone, 0.113)
  },
)

test('three groups with delayed entry agree with prior draws weighted by their likelihood', async () => {
  // Entry, exit, event and group. Every time is an edge of the cells below.
  const subjects = [
    [0.2, 0.4, 1, 0],
    [0.6, 1, 1, 0],
    [0.2, 0.6, 1, 1],
    [0.4, 1.2, 0, 1],
    [0.2, 0.8, 1, 2],
    [0.8, 1.2, 1, 2],
  ]
  const [cells, length, width] = [24, 2, 0.05]
  const rng = seededRng(1)
  const totals = { weight: 0, z: 0, survival: [0, 0, 0], hazard: [0, 0, 0] }
  for (let draw = 0; draw < 150_000; draw++) {
    const [c, beta, z] = [drawGamma(rng, 4) / 2, drawGamma(rng, 3) / 2, rng()]
    const process = (share: number) =>
      Array.from({ length: cells }, () => beta * drawGamma(rng, (c * share * width) / length))
    const shared = process(1 - z)
    const rises = [0, 1, 2].map(() => process(z).map((rise, k) => rise + shared[k]))
    const sumOf = (group: number, time: number, power: number) =>
      rises[group].reduce(
        (total, rise, k) => total + (time > (k + 0.5) * width ? rise * (time - (k + 0.5) * width) ** power : 0),
        0,
      )
    let weight = 1
    for (const [entry, exit, event, group] of subjects)
      weight *= sumOf(group, exit, 0) ** event * Math.exp(sumOf(group, entry, 1) - sumOf(group, exit, 1))
    totals.weight += weight
    totals.z += weight * z
    for (const group of [0, 1, 2]) {
      totals.survival[group] += weight * Math.exp(sumOf(group, 0.2, 1) - sumOf(group, 1, 1))
      totals.hazard[group] += weight * sumOf(group, 1, 0)
    }
  }
  const data = await survivalOf(
    'entry,time,event,group',
    ...subjects.map((row) => `${row.slice(0, 3)},${'abc'[row[3]]}`),
  )
  const prior = { timeScale: 1, baseLength: length, cPrior: [4, 2], betaPrior: [3, 2] }
  const result = await fitHere(pairedHazardMixture, data, { ...prior, at: [1], compare: false }, LONG)
  expectNear('z', result.estimates.z.mean, totals.z / totals.weight, 0.02)
  const meansOf = (id: string) => ['a', 'b', 'c'].map((name) => curveAt(result, id, 1, name).mean)
  const [survival, hazard] = [totals.survival, totals.hazard].map((sums) => sums.map((total) => total / totals.weight))
  expectAllNear('Mean survival, from whole curves', meansOf('survival'), survival, 0.012)
  expectAllNear('Mean survival, in closed form', meansOf('survival-moments'), survival, 0.012)
  expectAllInRatio('Mean hazard', meansOf('hazard'), hazard, 0.03)
})

test('with 400 Weibull times the posterior is narrow, and moments still agree with whole curves', async () => {
  const times = Array.from({ length: 400 }, (_, i) => 2 * Math.sqrt(-Math.log((i + 0.5) / 400)))
  const at = [0.3, 1, 2, 4]
  const result = await fitHere(hazardMixture, await timesOf(times.join(' ')), { at }, { ...LONG, draws: 1500 })
  expect(result.convergence.status).toBe('converged')
  expect(curveAt(result, 'survival-table', 1).moments).toBeLessThan(10)
  for (const time of at) {
    const [byMoments, drawn] = [curveAt(result, 'survival-table', time), result.estimates[`survival[${time}]`]]
    expectNear(`Median of survival at ${time}`, byMoments.median, drawn.median!, 0.1 * drawn.sd!)
    expectAllInRatio(
      `Width of its interval at ${time}`,
      [byMoments.upper - byMoments.lower],
      [drawn.upper! - drawn.lower!],
      0.07,
    )
  }
  const { medianByMoments, medianLifetime, meanLifetime } = result.estimates
  for (const limit of ['lower', 'upper'] as const)
    expectNear(`The ${limit} limit of the median lifetime`, medianByMoments[limit]!, medianLifetime[limit]!, 0.02)
  expectNear('Median lifetime', medianByMoments.mean, 2 * Math.sqrt(Math.LN2), 0.05)
  expectNear('Mean lifetime', meanLifetime.mean, Math.sqrt(Math.PI), 0.03)
})

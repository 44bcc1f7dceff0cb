/** Reference values are those of R's survival 3.5-3. */
import { describe, expect, test } from 'vitest'
import { survivalSummaries } from '../../../src-main/models/survival/survival-summaries/model.ts'
import { expectNear } from '../../support/checks.ts'
import { columnsOf, fitHere } from '../../support/fit.ts'
import { fixturePath } from '../../support/shared-data.ts'
import { curveAt, examplePath, readSurvival, survivalOf, timesOf } from '../../support/survival.ts'
import { expectAllNear } from './table-checks.ts'

const fit = async (file: string, columns = {}, options = {}, reading = {}) =>
  fitHere(survivalSummaries, await readSurvival(examplePath(file), columns, reading), options)
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits))

test.each([
  ['lung.csv', 180, [0.721671, 0.029812, 0.665542, 0.782533, 0.324828, 0.041137]],
  ['lung.csv', 365, [0.409242, 0.035824, 0.344722, 0.485838, 0.888325, 0.086965]],
  ['lung.csv', 730, [0.115693, 0.028298, 0.071632, 0.186857, 2.125043, 0.239136]],
  ['veteran.csv', 30, [0.700435, 0.039162, 0.627735, 0.781555, 0.352658, 0.055376]],
  ['veteran.csv', 100, [0.417995, 0.042477, 0.342509, 0.510117, 0.863316, 0.100543]],
  ['veteran.csv', 365, [0.090045, 0.026475, 0.050605, 0.160223, 2.359199, 0.285773]],
])('Kaplan-Meier and Nelson-Aalen on %s at %i', async (file, time, expected) => {
  const result = await fit(file, {}, { at: [time] })
  const [s, h] = ['survival', 'cumulative-hazard'].map((id) => curveAt(result, id, time))
  expectAllNear('Estimate, error or limit in R', [s.mean, s.se, s.lower, s.upper, h.mean, h.se], expected, 5e-7)
})

test.each([
  ['lung.csv', [310, 285, 363], [263.2219, 7.7989]],
  ['veteran.csv', [80, 52, 105], [115.6592, 9.8832]],
])('the median and restricted mean of %s', async (file, limits, restricted) => {
  const { median, restrictedMean } = (await fit(file, {}, { horizon: 365 })).estimates
  expect([median.mean, median.lower, median.upper]).toEqual(limits)
  expectAllNear('Restricted mean or its error in R', [restrictedMean.mean, restrictedMean.sd], restricted, 5e-5)
})

test('log-rank tests', async () => {
  const bySex = await fit('lung.csv', { group: ['sex'] })
  expectNear('Statistic in R, lung by sex', bySex.estimates.logRank.mean, 10.32674, 5e-6)
  expectNear('Its p-value', bySex.estimates.logRankP.mean, 0.001311, 5e-7)
  expect(columnsOf(bySex, 'log-rank')).toMatchObject({ observed: [112, 53], expected: near([91.5817, 73.4183], 4) })
  expect((await fit('veteran.csv', { group: ['trt'] })).estimates.logRank.mean).toBeCloseTo(0.008227, 6)
  expect((await fit('veteran.csv', { group: ['celltype'] })).findings[0]).toMatch(
    /^Survival differs.*25.4 on 3 degrees/,
  )
})

test("Cox on lung has Efron's ties, and names the row that it drops", async () => {
  const result = await fit('lung.csv', { covariates: ['age', 'sex', 'ph.ecog'] })
  const { coefficient, se } = columnsOf(result, 'cox')
  expectAllNear('Coefficient in R', coefficient, [0.011067, -0.552612, 0.463728], 5e-7)
  expectAllNear('Standard error in R', se, [0.009267, 0.167739, 0.113577], 5e-7)
  expect([result.estimates.coxNullLogLikelihood.mean, result.estimates.coxLogLikelihood.mean]).toEqual(
    near([-744.480456, -729.230121]),
  )
  expect(result.notices.at(-1)).toMatchObject({ text: expect.stringContaining('without 1 row'), rows: [14] })
})

test('Cox on veteran, with a category', async () => {
  const { estimates } = await fit('veteran.csv', { covariates: ['trt', 'karno', 'celltype'] })
  const of = (name: string) => estimates[`cox[${name}]`]
  // Ours are against adeno, the first in the alphabet; R's are against squamous.
  const squamous = of('celltype=squamous')
  expect([
    of('trt').mean,
    of('karno').mean,
    of('celltype=smallcell').mean - squamous.mean,
    -squamous.mean,
    squamous.sd,
  ]).toEqual(near([0.261744, -0.031271, 0.82498, 1.153994, 0.295038]))
  expect(estimates.coxLogLikelihood.mean).toBeCloseTo(-474.914509, 6)
})

test('delayed entry on Channing House, where an early death among the men is warned of', async () => {
  const all = await fit('channing.csv', { covariates: ['sex'] }, { at: [900, 1000, 1100] })
  expect(all.data.used).toBe(457)
  expect([900, 1000, 1100].map((time) => curveAt(all, 'survival', time).mean)).toEqual(
    near([0.669754, 0.459489, 0.15573]),
  )
  expect([all.estimates['cox[sex=Male]'].mean, all.estimates['cox[sex=Male]'].sd]).toEqual(near([0.321904, 0.173316]))
  const men = { where: [{ column: 'sex', values: ['Male'] }] }
  expect((await fit('channing.csv', {}, {}, men)).notices.at(-1)!.text).toMatch(/781.*to 0.*"startTime"/)
  expect(
    (await fit('channing.csv', {}, { startTime: 782, at: [900] }, men)).estimates['survival[900]'].mean,
  ).toBeGreaterThan(0.5)
})

test('events at time 0 count, with everyone at risk', async () => {
  const result = await fitHere(survivalSummaries, await readSurvival(fixturePath('inputs/v05-zero-negative.csv')), {
    at: [5],
  })
  expect(result.estimates['survival[5]'].mean).toBeCloseTo(5 / 12, 12)
})

test('a unit of time that the analyst names labels the result, and a chosen event value is not warned of', async () => {
  const result = await fit('lung.csv', {}, {}, { timeUnit: 'days', event: ['2'] })
  expect(result.findings[0]).toContain('310 days')
  expect(result.notices.filter(({ level }) => level === 'warning')).toEqual([])
})

test('a curve that rests at one half has its median in the middle of the stretch', async () => {
  expect((await fitHere(survivalSummaries, await timesOf('1 2 4 9'))).estimates.median.mean).toBe(3)
})

describe('awkward data', () => {
  test.each(['3+ 4+', '5', '2 2 2 2', '0 0+ 1e-9', '1e12 2e12+'])('%s gives a finite result', async (times) => {
    expect((await fitHere(survivalSummaries, await timesOf(times))).findings[0]).toContain('had the event')
  })

  test('a group with no events has an infinite Cox estimate, which is not printed', async () => {
    const result = await fitHere(
      survivalSummaries,
      await survivalOf('time,event,group', '1,1,a', '2,1,a', '3,1,a', '2.5,0,b', '4,0,b', '5,1,'),
    )
    expect(columnsOf(result, 'cox').coefficient).toEqual([null])
    expect(result.notices.map(({ text }) => text).join(' ')).toMatch(/Left out 1 row.*"b" has no events.*infinite/)
  })

  test.each([
    [['time,event,a', '1,1,5', '2,1,5'], /"a" is the same in every row/],
    [['time,event,a,b', '1,1,1,2', '2,1,2,4', '3,1,4,8'], /"b" is determined by "a"/],
    [['left,right', '1,2', '3,3'], /row 1 the event is known only/],
    [['time,event', '0,1', '0,0'], /Every follow-up time is 0/],
  ])('%j is refused', async ([header, ...lines], message) => {
    await expect(fitHere(survivalSummaries, await survivalOf(header, ...lines))).rejects.toThrow(message)
  })
})

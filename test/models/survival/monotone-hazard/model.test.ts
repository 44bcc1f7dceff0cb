import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { monotoneHazard } from '../../../../src-main/models/survival/monotone-hazard/model.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { curveAt, examplePath, readSurvival, survivalOf, timesOf } from '../../../support/survival.ts'
import { expectAllInRatio } from '../table-checks.ts'
import { expectNear, SMALL_CASES, SMALL_TIMES } from './cases.ts'

const fit = async (data: Dataset | Promise<Dataset>, options = {}, draws = 100) =>
  fitHere(monotoneHazard, await data, options, { draws })
const prepare = (data: Dataset, options = {}) => monotoneHazard.prepare(data, monotoneHazard.options.parse(options))
const said = ({ notices }: Pick<Result, 'notices'>) => notices.map(({ text }) => text).join('\n')
const pbc = (group: string[] = []) => readSurvival(examplePath('pbc.csv'), { time: ['months'], event: ['died'], group })
const PBC = { knots: [0, 32, 48, 70, 95], alpha: 1, at: [120] }
const PBC_MEANS = [4.99637, 5.83492, 6.43002, 7.78895, 10.59929].map((level) => level / 1000)
const knots = [0, 1, 3]

test.each(SMALL_CASES)('the exact answer for $options', async ({ options, logZ, mean, sd, survival, alpha }) => {
  const result = await fit(timesOf(SMALL_TIMES), { ...options, knots, at: [2.5] })
  const { estimates } = result
  expectAllInRatio('Mean level', columnsOf(result, 'intervals').mean, mean, 1e-5)
  expectAllInRatio('Sd of a level', columnsOf(result, 'intervals').sd, sd, 1e-5)
  expectNear([estimates[`logMarginalLikelihood[${result.options.shape}]`].mean], [logZ], 1e-7)
  expectNear([estimates['survival[2.5]'].mean, curveAt(result, 'hazard', 1).mean], [survival, mean[1]])
  if (alpha) expectNear([estimates.alpha.mean], [alpha])
})

test('a constant risk has its closed-form evidence, and sensitivity is the fit at other alphas', async () => {
  const result = await fit(timesOf(SMALL_TIMES), { knots, alpha: 8, at: [2.5] })
  expect(result.estimates['logMarginalLikelihood[constant]'].mean).toBeCloseTo(Math.log((8 * 5040) / 26.5 ** 8), 9)
  const quarter = (id: string) => curveAt(result, id, 2.5, 'Larger steps (alpha / 4)').mean
  expectNear([quarter('sensitivity-hazard'), quarter('sensitivity-survival')], [0.459833, 0.397032])
})

describe('primary biliary cirrhosis', () => {
  test('has the exact values, and its first two intervals overlap', async () => {
    const result = await fit(pbc(), PBC, 10_000)
    const { events, mean, sd, lower, upper } = columnsOf(result, 'intervals')
    expect(events).toEqual([49, 25, 17, 17, 17])
    expectAllInRatio(
      'Mean level or survival',
      [...mean, result.estimates['survival[120]'].mean],
      [...PBC_MEANS, 0.426976],
      1e-5,
    )
    expectNear(sd, [0.0006, 0.000684, 0.000772, 0.001143, 0.002012], 1e-3)
    expect(result.estimates['logMarginalLikelihood[increasing]'].mean).toBeCloseTo(-794.34273, 4)
    expectAllInRatio(
      'Limit of one of the first two levels',
      [lower[0], upper[0], lower[1], upper[1]],
      [0.00386, 0.00622, 0.00459, 0.00727],
      0.02,
    )
    expectNear([curveAt(result, 'hazard', 32).lower], [lower[1]], 0.02)
    expect(said(result)).toContain('far from the scale of these data')
  })

  test('the Gibbs sampler agrees', async () => {
    const { estimates, convergence } = await fit(pbc(), { ...PBC, method: 'gibbs' }, 1000)
    expect(convergence.status).toBe('converged')
    PBC_MEANS.forEach((exact, i) => {
      const { mean, mcse } = estimates[`level[${i + 1}]`]
      expect(Math.abs(mean - exact)).toBeLessThan(4 * mcse!)
    })
  })

  test('the importance sampler collapses, is labelled, and changes no other figure', async () => {
    const result = await fit(pbc(), { ...PBC, method: 'importance' }, 2000)
    expect(result.estimates.importanceEss.mean).toBeLessThan(30)
    expect(said(result)).toMatch(/unsound.*effective sample size/)
    expectNear(columnsOf(result, 'intervals').mean, PBC_MEANS)
  })

  test('Laplace answers on two periods, and says why it cannot on five', async () => {
    const result = await fit(pbc(), { knots: [0, 95], method: 'laplace' })
    const { reference, mean } = columnsOf(result, 'laplace')
    expectNear(mean, reference, 0.03)
    expect(columnsOf(result, 'intervals').mean).toEqual(mean)
    await expect(fit(pbc(), { ...PBC, method: 'laplace' })).rejects.toThrow(
      /does not exist.*from 48 to 70 months is no higher/,
    )
  })

  test('groups share knots and a prior, and are otherwise fitted alone', async () => {
    const data = await pbc(['sex'])
    const both = await fit(data)
    const { group, mean } = columnsOf(both, 'intervals')
    const men = readSurvival(
      examplePath('pbc.csv'),
      { time: ['months'], event: ['died'], group: [] },
      { where: [{ column: 'sex', values: ['m'] }] },
    )
    const alone = await fit(men, { knots: both.options.knots, a: both.options.a })
    expectNear(
      mean.filter((_, i) => group[i] === 'm'),
      columnsOf(alone, 'intervals').mean,
      1e-9,
    )
  })
})

test('air conditioners fail at a falling rate, and assuming a rise draws a warning', async () => {
  const result = await fit(readSurvival(examplePath('aircon.csv'), { time: ['hours'], event: ['failed'] }))
  expect(result.estimates['shapeProbability[increasing]'].mean).toBeLessThan(0.01)
  expect(said(result)).toContain('much better than the rising one assumed')
})

test('an event on a knot belongs to the interval that starts there, however heavy the tie', async () => {
  const ready = prepare(await timesOf('0.5 1 1 1 1 1 1 1 2+'), { knots: [1] })
  expect(ready.groups[0]).toMatchObject({ events: [1, 7], exposure: [8.5, 1] })
  expect(said(ready)).toContain('7 events fall exactly where a period starts')
})

test('rounded times are spread under default knots, and the resolved options repeat the fit', async () => {
  const data = await timesOf('1 1 1 1 1 1 1 2 2 2 2 2 3 3 3 4+')
  const ready = prepare(data)
  expect(ready.groups[0].events[0]).toBeGreaterThan(0)
  expect(prepare(data, ready.options).groups).toEqual(ready.groups)
})

test('very many events switch to the Gibbs sampler', async () => {
  const data = await survivalOf(
    'time',
    ...Array.from({ length: 6000 }, (_, i) => `${Math.sqrt(-Math.log((i + 0.5) / 6000))}`),
  )
  expect(prepare(data).options.method).toBe('gibbs')
  expect(said(prepare(data))).toContain('the Gibbs sampler drew from the same posterior')
})

test.each([1e-9, 1e12])('units of %d give the same answer', async (unit) => {
  const scaled = SMALL_TIMES.replace(/[\d.]+/g, (time) => `${Number(time) * unit}`)
  const [plain, other] = [await fit(timesOf(SMALL_TIMES)), await fit(timesOf(scaled))]
  for (const column of ['mean', 'upper'])
    expectNear(
      columnsOf(other, 'intervals')[column].map((level) => level * unit),
      columnsOf(plain, 'intervals')[column],
      1e-8,
    )
})

describe.each([{}, { shape: 'decreasing', prior: 'uniform', method: 'gibbs' }])('awkward input with %o', (options) => {
  test.each([
    ['no events', () => timesOf('1+ 2+ 3+')],
    ['one row', () => timesOf('2')],
    ['all times tied', () => timesOf('2 2 2 2 2 2 2')],
    ['zero times', () => timesOf('0 0 0+ 1 2')],
    ['a short group with no events', () => survivalOf('time,event,group', '1,1,a', '2,1,a', '3,1,a', '0.5,0,b')],
    ['a group that ends on a quantile', () => survivalOf('time,event,group', '1,1,a', '2,1,b', '3,1,a')],
    ['a gap', () => survivalOf('entry,time,event', '1,2,1', '1,3,0', '7,8,1', '7,9,1')],
  ])('%s', async (_, data) => {
    const result = await fit(data(), options, 20)
    expect(columnsOf(result, 'intervals').mean.every((level) => level > 0)).toBe(true)
    expect(JSON.stringify(result)).not.toMatch(/NaN|Infinity|undefined/)
  })
})

test('what cannot be fitted is refused with its cause', async () => {
  const data = await timesOf('1 2 3')
  expect(() => prepare(data, { knots: [3] })).toThrow('no time at risk')
  expect(() => prepare(data, { alpha: 1, a: 1 })).toThrow('Set only one')
  expect(() => prepare(data, { alpha: 1e200 })).toThrow('too extreme')
  await expect(fit(survivalOf('time,event,group', '1,1,a', '0,0,b'))).rejects.toThrow('"b" has no time at risk')
})

test('a risk that turns gets a warning in place of a verdict', async () => {
  const block = (from: number, count: number) =>
    Array.from({ length: count }, (_, i) => `${from + (i + 0.5) / count},1`)
  const lines = [...block(0, 5), ...block(1, 80), ...block(2, 5), ...new Array(200).fill('3,0')]
  const result = await fit(survivalOf('time,event', ...lines), { knots: [1, 2] })
  expect(said(result)).toContain('both rising and falling')
  expect(result.findings.join()).not.toContain('favour')
})

test('resolved options, stored as JSON, prepare the same fit', async () => {
  const data = await pbc(['sex'])
  const first = prepare(data)
  const again = prepare(data, JSON.parse(JSON.stringify(first.options)))
  expect({ ...again, notices: [] }).toEqual({ ...first, notices: [] })
})

import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { InputError } from '../../../../src-main/contract/errors.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { HOUR } from '../../../../src-main/contract/wall-clock.ts'
import { aoristicCurve } from '../../../../src-main/models/intervals/aoristic-curve/model.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { expectAtLeast, expectAtMost, expectBelow, expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { datesOf, DC, EXAMPLE, readBurglaries } from '../burglaries.ts'
import { DESIGNS, errorOf, settlement, simulate, study, trueShares } from './designs.ts'

const fit = (data: Dataset, options = {}, run = {}) => fitHere(aoristicCurve, data, options, run)
const BRIEF = { chains: 1, warmup: 150, draws: 200 }
const noticesOf = (result: Result) => result.notices.map(({ text }) => text).join('\n')

test('the example converges, and shows its known rhythm', async () => {
  const result = await fit(readBurglaries(EXAMPLE), { shift: [22, 6] })
  expect(result.convergence.status).toBe('converged')
  const { x, mean } = columnsOf(result, 'share')
  expect(x).toEqual([...Array(24).keys()])
  expect(sum(mean)).toBeCloseTo(1, 9)
  expect(sum(columnsOf(result, 'weights').value)).toBeCloseTo(1, 9)
  expect(sum(columnsOf(result, 'peak').value)).toBeCloseTo(1, 9)
  expect(errorOf(mean, trueShares(DESIGNS.A))).toBeLessThan(0.1)
  expect(result.blocks[0]).toMatchObject({ id: 'share', over: ['weights'] })
  expect(result.findings[0]).toMatch(/^The busiest 4-hour window is estimated to be 12:00 to 16:00/)
  expect(result.findings.at(-1)).toMatch(/^This assumes/)
  expect(result.convergence.monitors!.filter(({ name }) => /^share\d/.test(name))).toHaveLength(24)

  const { shiftShare } = result.estimates
  expect(shiftShare.mean).toBeCloseTo(sum([...mean.slice(22), ...mean.slice(0, 6)]), 9)
  // The records' own probabilities add up to the same share, but for the prior's slight pull.
  expect(Math.abs(sum(columnsOf(result, 'map').value) / 600 - shiftShare.mean)).toBeLessThan(0.01)
  const { start, lower, median, upper, end } = columnsOf(result, 'events')
  start.forEach((_, i) => {
    const times = [start[i], lower[i], median[i], upper[i], end[i]]
    expect(times).toEqual(times.toSorted())
  })
})

test.skipIf(lacksShared(DC))('the Washington burglaries give the reference shares', async () => {
  const result = await fit(readBurglaries(sharedPath(DC)), { exactUpTo: 0, level: 0.9 })
  const { mean, lower, upper } = columnsOf(result, 'share')
  const found = [8, 14].flatMap((hour) => [mean[hour], lower[hour], upper[hour]])
  const expected = [0.0265, 0.018, 0.036, 0.0518, 0.043, 0.062]
  const gaps = found.map((value, i) => Math.abs(value - expected[i]))
  expectBelow('The worst of the shares and 90% limits at 08:00 and 14:00', Math.max(...gaps), 0.002)
  expectNear('Strength of the daily rhythm', result.estimates.sigmaDaily.mean, 0.29, 0.05)
  expect(result.convergence.status).toBe('converged')
})

test('on two peaks under renewal censoring it has about half the error of weights and midpoints', async () => {
  const { model, weights, midpoints, cover } = await study(DESIGNS.A, 20, { chains: 2, draws: 400 })
  expectAtMost('Error of the curve', model, 0.09)
  expectAtMost('Its error over that of the weights', model / weights, 0.55)
  expectAtMost('Its error over that of midpoints', model / midpoints, 0.55)
  expectAtLeast('Cover of the 90% band', cover, 0.85)
})

test('flat data are given no peak', async () => {
  const { data, options } = simulate(DESIGNS.C, 1)
  const result = await fit(data, options)
  expect(result.findings).toHaveLength(2)
  expect(result.findings[0]).toMatch(/^No time of day stands out/)
  expect(result.blocks[0].guides).toEqual([])
})

test('a week shows weekday afternoons and weekend nights', async () => {
  const { data, options } = simulate(DESIGNS.W, 1)
  const result = await fit(data, { ...options, shift: [22, 6] }, { ...BRIEF, draws: 1000 })
  expect(result.findings[0]).toMatch(/^The busiest 4-hour window of the week/)
  const { day, hour, share } = columnsOf(result, 'week')
  expect([day[38], hour[38]]).toEqual(['Tue', 14])
  expect(share).toEqual(columnsOf(result, 'share').mean)
  const truth = trueShares(DESIGNS.W)
  expect(errorOf(share, truth)).toBeLessThan(0.7 * errorOf(columnsOf(result, 'weights').value, truth))
  expect(result.estimates.shiftShare.mean).toBeCloseTo(sum(share.filter((_, i) => hour[i] >= 22 || hour[i] < 6)), 9)
  expect(columnsOf(result, 'weekdays').value[6]).toBeCloseTo(sum(share.slice(144)), 9)
})

test('days that are alike are not singled out', async () => {
  const result = await fit(readBurglaries(EXAMPLE), { cycle: 'week' }, { ...BRIEF, draws: 1000 })
  expect(result.findings[0]).toMatch(/^The days of the week do not clearly differ/)
  expect(result.findings[1]).toContain('12:00 to 16:00')
  expect(result.findings.join()).not.toMatch(/Mon|Tue|Wed|Thu|Fri|Sat|Sun/)
})

test('times of day without dates, with a window across midnight', async () => {
  const nights = Array.from({ length: 80 }, (_, i) => [(22 + (i % 4) / 2) * HOUR, (24.5 + (i % 3) / 2) * HOUR])
  const exact = Array.from({ length: 80 }, (_, i) => [((22.5 + (i % 4)) % 24) * HOUR])
  const result = await fit(intervalsOf([...nights, ...exact], 'clock'), {}, BRIEF)
  expect(result.findings[0]).toContain('22:00 to 02:00')
  expect(result.blocks[0].guides).toMatchObject([
    { from: 22, to: 24 },
    { from: 0, to: 2 },
  ])
  expect(result.notices).toEqual([])
})

test('hours that the period covers twice are not taken to be busier', async () => {
  const times = Array.from({ length: 1440 }, (_, i) => [((i + 0.5) / 40) * HOUR])
  const result = await fit(intervalsOf(times, 'date-time'), { period: ['1970-01-01', '1970-01-02 12:00'] }, BRIEF)
  for (const share of columnsOf(result, 'share').mean) expect(Math.abs(share - 1 / 24)).toBeLessThan(0.003)
  expect(noticesOf(result)).toMatch(/date of the report[^]*some hours of the day more often/)
})

describe('with no cycle', () => {
  test.each([10, 3000])('%i records converge in the first run, to the same answer in other units', async (count) => {
    const records = settlement(count)
    const result = await fit(intervalsOf(records))
    const other = await fit(intervalsOf(records.map((pair) => pair.map((time) => 7 + time / 365_250))))
    expect(result.convergence).toMatchObject({ status: 'converged', run: { draws: 700 } })
    const [ours, theirs] = [result, other].map((each) => columnsOf(each, 'share'))
    expect(theirs.x).toHaveLength(50)
    ours.mean.forEach((share, bin) => {
      const error = Math.hypot(...[result, other].map(({ convergence }) => convergence.monitors![bin].mcse!))
      expect(Math.abs(share - theirs.mean[bin])).toBeLessThan(4.5 * error)
      expect((theirs.x[bin] - 7) * 365_250).toBeCloseTo(ours.x[bin], 4)
    })
  })

  test('years are named as historians name them', async () => {
    const ranges = [...Array(40).fill([-149, -100]), [-299, 100], [1, 50]]
    const result = await fit(intervalsOf(ranges, 'year'), { blockWidth: 50 }, BRIEF)
    expect(result.findings[0]).toContain('150 BCE to 101 BCE')
    expect(result.findings.join()).toContain('Events became less frequent')
  })

  test('the times of single events are limited, with a notice', async () => {
    const result = await fit(intervalsOf(Array.from({ length: 10_001 }, (_, i) => [i])), {}, BRIEF)
    expect(columnsOf(result, 'events').row).toHaveLength(10_000)
    expect(noticesOf(result)).toContain('all 10,001 records')
  })
})

const NIGHT = ['2024-03-04 22:00', '2024-03-05 07:00']

test.each<[string, Dataset, object]>([
  ['one row', datesOf([NIGHT]), {}],
  ['identical intervals', datesOf(Array(500).fill(['2024-03-04 09:00', '2024-03-04 17:00'])), {}],
  ['identical exact times', datesOf(Array(500).fill(['2024-03-04 09:00'])), {}],
  ['an end centuries late', datesOf([NIGHT, ['2024-03-09 10:00', '9999-12-31 23:59']]), {}],
  ['dates over time', datesOf([NIGHT, ['2024-11-09 10:00']]), { cycle: 'none' }],
  ['times of day', intervalsOf([[23 * HOUR, 30 * HOUR]], 'clock'), {}],
  ['one interval of numbers', intervalsOf([[3, 8]]), {}],
  ['huge numbers', intervalsOf([[-1e200, 1e200], [0, 1], [5e199]]), {}],
  ['tiny numbers', intervalsOf([[1e-200, 3e-200], [2e-200]]), {}],
  [
    'millions of years',
    intervalsOf(
      [
        [-3_000_000, -1_000_000],
        [100, 200],
      ],
      'year',
    ),
    {},
  ],
])('%s: it converges, and its resolved options repeat the fit', async (_, data, options) => {
  const result = await fit(data, options)
  expect(result.convergence.status).toBe('converged')
  expect(sum(columnsOf(result, 'share').mean)).toBeCloseTo(1, 9)
  const [first, again] = await Promise.all([options, result.options].map((each) => fit(data, each, BRIEF)))
  expect(again.blocks).toEqual(first.blocks)
})

test('what is not used, or says nothing, is named', async () => {
  const data = datesOf([['2024-03-04 09:00', '2024-03-06 09:00']])
  data.variables.group = [{ name: 'Beat', type: 'category', codes: Int32Array.of(0), levels: ['A'] }]
  const result = await fit(data, { blockWidth: 2, period: ['2024-01-01', '2025-01-01'] }, BRIEF)
  expect(noticesOf(result)).toMatch(/"blockWidth" was not used[^]*groups of "Beat"[^]*rests largely on the prior/)
})

const wholeDays = datesOf([['2024-03-04', '2024-04-05']])
wholeDays.times!.wholeDays = true

test.each<[Dataset, object, RegExp]>([
  [intervalsOf([[1, 5]]), { cycle: 'day' }, /plain numbers.*"cycle" to none/],
  [intervalsOf([[1, 5]], 'year'), { cycle: 'week' }, /hold years/],
  [wholeDays, { cycle: 'day' }, /dates without times of day/],
  [intervalsOf([[0, HOUR]], 'clock'), { cycle: 'week' }, /without dates.*"cycle" to day/],
  [intervalsOf([[0, HOUR]], 'clock'), { period: [0, 12] }, /no study period/],
  [datesOf([NIGHT]), { cycle: 'week' }, /only 24 of the 168 hours/],
  [datesOf([NIGHT]), { shift: [6, 6] }, /"shift" must end at another hour/],
  [intervalsOf([[4], [4]]), {}, /same time/],
  [intervalsOf([[1, 5]]), { blockWidth: 1e-6 }, /"blockWidth"/],
  [intervalsOf([[1, 5]]), { blockWidth: 4 }, /only one block/],
  [intervalsOf([[-1e308, 1e308]]), {}, /"period"/],
])('bad input %# gets a clear message', async (data, options, message) => {
  const failure = fit(data, options)
  await expect(failure).rejects.toThrow(InputError)
  await expect(failure).rejects.toThrow(message)
})

import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { HOUR } from '../../../../src-main/contract/wall-clock.ts'
import { aoristicWeights } from '../../../../src-main/models/intervals/aoristic-weights/model.ts'
import { expectBelow } from '../../../support/checks.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'
import { lacksShared, readCsv, sharedPath } from '../../../support/shared-data.ts'
import { datesOf, DC, EXAMPLE, readBurglaries } from '../burglaries.ts'

const fit = (data: Dataset, options = {}) => fitHere(aoristicWeights, data, options)
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 9))

function cellsOf(result: Result) {
  const { day, hour, weight } = columnsOf(result, 'week')
  return Object.fromEntries(
    weight.flatMap((value, i) => (value > 0 ? [[`${day[i]} ${hour[i]}`, +value.toFixed(8)]] : [])),
  )
}

function seriesOf(result: Result, id: string, name: string) {
  const { series, mean } = columnsOf(result, id)
  return mean.filter((_, i) => series[i] === name)
}

test.skipIf(lacksShared(DC))("all 168 cells match the R package's table for Washington", async () => {
  const result = await fit(readBurglaries(sharedPath(DC)))
  const table = readCsv(sharedPath('patterns/dc-burglaries-2016h1-aoristic-table.csv'))
  const { day, hour, weight } = columnsOf(result, 'week')
  expect(weight).toHaveLength(168)
  const gaps = weight.map((value, i) => Math.abs(value - Number(table[hour[i]][day[i]])))
  expectBelow('The worst cell, against the published table', Math.max(...gaps), 0.0006)
  expect(result.findings[0]).toContain('Thu 14:00 to 15:00')
})

test('the example is exact, and its weights add up to its records', async () => {
  const result = await fit(readBurglaries(EXAMPLE))
  expect(result.convergence.status).toBe('exact')
  expect(result.estimates.total.mean).toBeCloseTo(600, 8)
})

describe('by the hour', () => {
  test.each([
    ['2024-03-03 23:30', '2024-03-04 01:30', { 'Sun 23': 0.25, 'Mon 0': 0.5, 'Mon 1': 0.25 }],
    ['1924-03-04 12:00', '1924-03-04 14:00', { 'Tue 12': 0.5, 'Tue 13': 0.5 }],
    ['2024-03-04 09:59:10', '2024-03-04 10:00:50', { 'Mon 9': 1 }],
    ['2024-03-04 09:50', '2024-03-04 10:10', { 'Mon 9': 0.5, 'Mon 10': 0.5 }],
  ])('%s to %s', async (start, end, cells) => expect(cellsOf(await fit(datesOf([[start, end]])))).toEqual(cells))

  test('each kind of special row is counted', async () => {
    const start = '2024-03-04 09:00'
    const result = await fit(datesOf([[start], [start, '2024-03-04 09:01'], [start, '2024-03-12 09:00']]), {
      weighted: false,
    })
    expect(result.notices.map(({ rows }) => rows)).toEqual([undefined, [1], [2], [3]])
    expect(result.notices[0].text).toContain('"weighted" was not used')
    expect(columnsOf(result, 'week').weight.slice(8, 11)).toEqual(close([1 / 168, 2 + 1 / 168, 1 / 168]))
  })

  test('times of day fold into one day, with their starts, midpoints and ends', async () => {
    const result = await fit(intervalsOf([[22 * HOUR, 26 * HOUR]], 'clock'))
    const { weight } = columnsOf(result, 'day')
    expect([21, 22, 23, 0, 1, 2].map((hour) => weight[hour])).toEqual([0, 0.25, 0.25, 0.25, 0.25, 0])
    const names = ['Earliest times', 'Midpoints', 'Latest times']
    expect(names.map((name) => seriesOf(result, 'comparison', name).indexOf(1))).toEqual([22, 0, 2])
  })
})

describe('in blocks', () => {
  // 150-51 BCE, 25 BCE to 25 CE, and the year 50.
  const years = intervalsOf([[-149, -50], [-24, 25], [50]], 'year')

  test('year ranges include both ends', async () => {
    const result = await fit(years, { blockWidth: 50 })
    expect(columnsOf(result, 'blocks')).toMatchObject({ x: [-149, -99, -49, 1], weight: close([0.5, 0.5, 0.5, 1.5]) })
    expect(seriesOf(result, 'comparison', 'Latest times')).toEqual([0, 1, 0, 2])
    expect(result.findings[0]).toContain('1 CE to 50 CE')
  })

  test('unweighted, a record counts in every block that it touches', async () => {
    expect(columnsOf(await fit(years, { blockWidth: 50, weighted: false }), 'blocks').weight).toEqual([1, 1, 1, 2])
  })

  test('weight outside a chosen period is left out, with notices', async () => {
    const result = await fit(intervalsOf([[0, 10], [20, 30], [8]]), { period: [5, 8], blockWidth: 2 })
    expect(columnsOf(result, 'blocks').weight).toEqual(close([0.2, 1.1]))
    expect(result.notices.map(({ rows }) => rows)).toEqual([[2], [1]])
  })

  test('rounding moves no time off an edge, in any units', async () => {
    for (const unit of [1, 0.1, 7e-9]) {
      const data = intervalsOf([[0], [3 * unit], [6 * unit, 7 * unit]])
      const result = await fit(data, { blockWidth: unit, weighted: false })
      expect(columnsOf(result, 'blocks').weight).toEqual([1, 0, 0, 1, 0, 0, 1])
    }
  })

  test('groups add up, whatever their names', async () => {
    const group = { name: 'Ware', type: 'category' as const, codes: Int32Array.of(0, -1, 0), levels: ['__proto__'] }
    const result = await fit({ ...years, variables: { group: [group] } }, { blockWidth: 50 })
    expect(seriesOf(result, 'groups', '__proto__')).toEqual(close([0.5, 0.5, 0, 1]))
    expect(seriesOf(result, 'groups', '(no group)')).toEqual(close([0, 0, 0.5, 0.5]))
  })

  test.each<[string, Dataset]>([
    ['one exact number', intervalsOf([[4]])],
    ['huge numbers', intervalsOf([[-1e200, 1e200], [1]])],
    ['fractions', intervalsOf([[0.1 + 0.2, 0.7], [0.35]])],
    ['one year', intervalsOf([[1066]], 'year')],
    ['dates', datesOf([['2024-03-04 22:00', '2024-06-05 07:00'], ['2024-07-01']])],
    ['an end of 9999', datesOf([['2024-03-04 22:00', '9999-12-31 23:59']])],
  ])('%s: no weight is lost, and the resolved options repeat the result', async (_, data) => {
    const result = await fit(data, { cycle: 'none' })
    expect(result.estimates.total.mean).toBeCloseTo(data.rows, 5)
    expect((await fit(data, result.options)).blocks).toEqual(result.blocks)
  })

  test('years have no hours', () =>
    expect(fit(years, { cycle: 'week' })).rejects.toThrow(/hold years.*"cycle" to none/))
})

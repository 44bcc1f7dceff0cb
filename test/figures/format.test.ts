import { afterEach, describe, expect, test, vi } from 'vitest'
import { formatBin, formatterFor, formatValue, intervalName, positionOf } from '../../src-figures/format.ts'
import { logTicksOf, ticksOf } from '../../src-figures/ticks.ts'

const labels = (ticks: { label: string }[]) => ticks.map(({ label }) => label)
const at = positionOf

afterEach(() => vi.unstubAllEnvs())

describe('values', () => {
  test.each([
    [0.04166, 'percent', '4.17%'],
    [1234.5678, 'number', '1,235'],
    [-1234567, 'integer', '-1,234,567'],
    [14.5, 'hour-of-day', '14:30'],
    [24, 'hour-of-day', '24:00'],
    [38, 'hour-of-week', 'Tue 14:00'],
    [-1, 'hour-of-week', 'Sun 23:00'],
    [0, 'year', '1 BCE'],
    [-499, 'year', '500 BCE'],
    [1, 'probability', 'over 99%'],
    [0, 'probability', 'under 1%'],
    [NaN, 'percent', '–'],
  ] as const)('%d as %s is %s', (value, format, text) => expect(formatValue(value, format)).toBe(text))

  test('a bin of whole years or days is named by the last one that it holds', () => {
    expect(formatBin(-99, 1, 'year')).toBe('100 BCE to 1 BCE')
    expect(formatBin(at('2016-02-01'), at('2016-02-08'), 'date-time')).toBe('2016-02-01 to 2016-02-07')
    expect(formatBin(at('2016-02-01'), at('2016-02-02'), 'date-time')).toBe('2016-02-01')
    expect(formatBin(at('2016-02-01'), at('2016-02-01T06:00'), 'date-time')).toBe(
      '2016-02-01 00:00 to 2016-02-01 06:00',
    )
  })

  test.each([
    [[1.5, 12.25, 0], 'number', ['1.5', '12.3', '0.0']],
    [[3, 1200], 'number', ['3', '1,200']],
    [[1000.01, 1000.02], 'number', ['1,000.0100', '1,000.0200']],
    [[0.5, 0.00001], 'percent', ['50.0%', '<0.1%']],
    [[2500.5, 0.2, -0.2], 'number', ['2,501', '0.2', '-0.2']],
  ] as const)('%j share a precision', (values, format, texts) => {
    expect(values.map(formatterFor(values, format))).toEqual(texts)
  })

  test('intervals are named by their level', () => {
    expect([0.9, 0.995].map(intervalName)).toEqual(['90% interval', '99.5% interval'])
  })
})

describe('ticks', () => {
  test('numbers are round, with no floating-point dust', () => {
    expect(labels(ticksOf(0.05, 0.42, 4))).toEqual(['0.1', '0.2', '0.3', '0.4'])
    expect(labels(ticksOf(0, 0.08, 4, 'percent'))).toEqual(['0%', '2%', '4%', '6%', '8%'])
    expect(labels(ticksOf(0, 2, 10, 'integer'))).toEqual(['0', '1', '2'])
    expect(labels(ticksOf(0, 4e-7, 2))).toEqual(['0', '2e-7', '4e-7'])
  })

  test('a day ends at 24:00, and a week names each day at its noon', () => {
    expect(labels(ticksOf(0, 24, 4, 'hour-of-day'))).toEqual(['00:00', '06:00', '12:00', '18:00', '24:00'])
    const days = ticksOf(0, 168, 10, 'hour-of-week').filter(({ between }) => between)
    expect(labels(days)).toEqual(['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'])
    expect(days[1].value).toBe(36)
  })

  test('years are round as historians count them', () => {
    expect(ticksOf(-450, 450, 5, 'year').map(({ value, label }) => [value, label])).toEqual([
      [-399, '400 BCE'],
      [-199, '200 BCE'],
      [1, '1 CE'],
      [200, '200 CE'],
      [400, '400 CE'],
    ])
  })

  test.each(['UTC', 'America/New_York', 'Pacific/Kiritimati'])('dates read the same in the zone %s', (zone) => {
    vi.stubEnv('TZ', zone)
    // 02:30 on this day does not exist in New York.
    expect(formatValue(at('2016-03-13T02:30:00'), 'date-time')).toBe('2016-03-13 02:30')
    expect(labels(ticksOf(at('2015-11-15'), at('2016-02-10'), 4, 'date-time'))).toEqual([
      'Dec\n2015',
      'Jan\n2016',
      'Feb',
    ])
    expect(labels(ticksOf(at('2016-02-02'), at('2016-02-29'), 5, 'date-time'))).toEqual([
      '8 Feb\n2016',
      '15 Feb',
      '22 Feb',
      '29 Feb',
    ])
    expect(labels(ticksOf(at('2016-02-28T17:00'), at('2016-02-29T07:00'), 3, 'date-time'))).toEqual([
      '18:00\n28 Feb 2016',
      '00:00\n29 Feb 2016',
      '06:00',
    ])
    expect(labels(ticksOf(at('1025-06-01'), at('2025-06-01'), 3, 'date-time'))).toEqual(['1500', '2000'])
  })

  test('a log axis marks decades, and 2 and 5 where there is room', () => {
    expect(labels(logTicksOf(0.01, 2000, 6))).toEqual(['0.01', '0.1', '1', '10', '100', '1,000'])
    expect(labels(logTicksOf(1e-6, 1e-4, 3))).toEqual(['1e-6', '1e-5', '0.0001'])
    expect(labels(logTicksOf(1, 60, 8))).toEqual(['1', '2', '5', '10', '20', '50'])
  })
})

import { expect, test } from 'vitest'
import { describeProgress } from '../../src-renderer/common/progress.ts'
import { describeLocation, describeTime } from '../../src-renderer/data/describe-record.ts'
import { rowsOf } from '../../src-renderer/data/row-sets.ts'
import { firstRowAt, ROW_HEIGHT, scrollingOf } from '../../src-renderer/data/scrolling.ts'
import { withChange } from '../../src-renderer/import/change-reading.ts'
import { searchZones } from '../../src-renderer/import/zones.ts'

test.each([5, 1000, 2_000_000, 5_000_000])(
  'every one of %i rows can be scrolled to, within what browsers allow',
  (rows) => {
    const scrolling = scrollingOf(rows, 20 * ROW_HEIGHT)
    const travel = scrolling.lastFirst * scrolling.pixelsPerRow
    expect(travel).toBeLessThan(17_000_000)
    expect(firstRowAt(travel, scrolling) + Math.min(rows, scrolling.visible)).toBe(rows)
    for (const row of [0, 1, 777, 1_234_567].filter((row) => row <= scrolling.lastFirst)) {
      expect(firstRowAt(Math.round(row * scrolling.pixelsPerRow), scrolling)).toBe(row)
    }
  },
)

test.each([
  [
    { start: '2022-04-03T18:00:00', end: '2022-04-04T07:30:00', hours: 13.5 },
    '3 Apr 2022 18:00 to 4 Apr 2022 07:30, 13.5 h',
  ],
  [{ start: '2022-04-03T08:00:00', end: '2022-04-03T09:00:30', hours: 1.008 }, '3 Apr 2022 08:00 to 09:00:30, 1.01 h'],
  [{ start: '22:00:00', end: '22:00:00', hours: 0 }, '22:00'],

  [{ time: 12, event: 0 as const, entry: 2 }, 'Entered at 2 · Censored at 12'],
  [{ left: 3, right: 5 }, 'Event between 3 and 5'],
  [{ left: null, right: 5 }, 'Event by 5'],
])('a row’s time is described as it was read: %j', (record, words) => {
  expect(describeTime([{ row: 1, ...record }])).toBe(words)
})

test.each([
  [{ lon: -77.03, lat: 38.9 }, '38.9000°N 77.0300°W'],
  [{ x: 1.25, y: 8.5, inside: false }, 'x 1.25, y 8.5, outside the window'],
  [{ areaKm2: 0.96, neighbours: ['02'] }, '0.96 km² · 1 neighbour'],
  [{}, 'No location'],
])('a row’s location is described as it was read: %j', (record, words) => {
  expect(describeLocation([{ row: 1, ...record }])).toBe(words)
})

test('the rows used and set aside make up the table, each once', () => {
  const used = Int32Array.of(1, 1, 3, 5)
  expect([...rowsOf('used', used, 5)]).toEqual([1, 3, 5])
  expect([...rowsOf('unused', used, 5)]).toEqual([2, 4])
})

test('years are written as historians write them', () => {
  expect(describeTime([{ row: 1, start: -26, end: 14 }], 'year')).toBe('27 BCE to 14 CE')
})

test('time left is rounded as an estimate should be', () => {
  const waits = [0.2, 23, 58, 6000].map((secondsLeft) => describeProgress({ stage: 'Sampling', secondsLeft }))
  expect(waits).toEqual(['1 s', '25 s', '1 min', '1.5 h'].map((wait) => `Sampling · about ${wait} left`))
})

test('a change keeps other choices, merges roles, and drops what it makes meaningless', () => {
  const reading = { zone: 'UTC', columns: { start: ['a'] }, where: [{ column: 'a', values: ['1'] }] }
  expect(withChange(reading, { columns: { end: [] } })).toEqual({ ...reading, columns: { start: ['a'], end: [] } })
  expect(withChange({ ...reading, rows: '1-3' }, { sheet: 'Other' })).toEqual({ zone: 'UTC', sheet: 'Other' })
  expect(withChange(reading, { as: 'points', columns: { x: ['b'] } }).columns).toEqual({ x: ['b'] })
  expect(Object.keys(withChange(reading, { zone: undefined, columns: undefined }))).toEqual(['where'])
})

test('zones are found by city, by common name and by a newer spelling', () => {
  expect(searchZones('new york').map(({ value }) => value)).toEqual(['America/New_York'])
  expect(searchZones('eastern')[0].value).toBe('America/New_York')
  expect(searchZones('kolkata')[0].value).toMatch(/^Asia\/(Calcutta|Kolkata)$/)
  expect(searchZones('nowhere at all')).toEqual([])
})

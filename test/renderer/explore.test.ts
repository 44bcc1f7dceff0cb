import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { globeFrame, planeFrame, type Position } from '../../src-figures/map/frame.ts'
import type { Range } from '../../src-figures/timeline/layout.ts'
import type { MultiPolygon } from '../../src-main/contract/reading.ts'
import { DAY, fromLocalIso, HOUR } from '../../src-main/contract/wall-clock.ts'
import { rectangleRing } from '../../src-main/geometry/rings.ts'
import { rowsOf } from '../../src-renderer/data/row-sets.ts'
import { boxArea, drawnArea, recordsIn } from '../../src-renderer/explore/area.ts'
import { describePeriod, periodTexts, readPeriod } from '../../src-renderer/explore/period-text.ts'
import { describeSlots, slotsBetween, slotsOf } from '../../src-renderer/explore/slots.ts'
import { type EventTimes, reachesOf, slotCounts } from '../../src-renderer/explore/time-brush.ts'
import { draggedPeriod, stepOf } from '../../src-renderer/timeline/period.ts'
import { datasetOf, timesOf } from './samples.ts'

const WEEK = slotsOf(timesOf('date-time', []))!
const chosenOf = (slots: number[], count = 168) => new Uint8Array(count).map((_, slot) => Number(slots.includes(slot)))
const eventsOf = (spans: number[][], rest: Partial<EventTimes> = {}): EventTimes => ({
  from: Float64Array.from(spans, ([from]) => from),
  to: Float64Array.from(spans, ([, to]) => to),
  ...rest,
})

describe('brushes in time', () => {
  test('reaches and the week grid agree with a count of quarter hours by the calendar, before 1970 too', async () => {
    const QUARTER = HOUR / 4
    const span = fc.tuple(fc.integer({ min: -900, max: 900 }), fc.oneof(fc.nat(12), fc.nat(1500)))
    const slotAt = (time: number) => 24 * ((new Date(time).getUTCDay() + 6) % 7) + new Date(time).getUTCHours()
    await fc.assert(
      fc.asyncProperty(span, span, fc.array(fc.nat(167), { minLength: 60 }), async (event, brushed, slots) => {
        const [[from, to], period] = [event, brushed].map(([a, b]): Range => [a * QUARTER, (a + b) * QUARTER])
        const times = eventsOf([[from, to]], { format: 'date-time', slots: WEEK })
        const quarters = Array.from({ length: event[1] || 1 }, (_, i) => from + i * QUARTER)
        const inPeriod = quarters.filter((time) => time >= period[0] && time < period[1])
        const share = inPeriod.filter((time) => slots.includes(slotAt(time))).length / quarters.length
        expect(reachesOf(times, period, chosenOf(slots))[0]).toBe(share === 1 ? 3 : share >= 0.5 ? 2 : Math.ceil(share))
        const counts = slotCounts(times, WEEK, period)
        for (const time of inPeriod) counts[slotAt(time)] -= 1 / quarters.length
        expect(Math.max(...counts.map(Math.abs))).toBeLessThan(1e-9)
      }),
      { seed: 1, numRuns: 300 },
    )
  })

  test('an interval must reach the period and the hours at the same moment', () => {
    const monday = fromLocalIso('2024-01-01')
    const times = eventsOf([[monday + 20 * HOUR, monday + 30 * HOUR]], { format: 'date-time', slots: WEEK })
    const tuesday: Range = [monday + DAY, monday + 2 * DAY]
    const evening = chosenOf([21])
    expect(
      [reachesOf(times, tuesday), reachesOf(times, undefined, evening), reachesOf(times, tuesday, evening)].join(),
    ).toBe('2,1,0')
  })

  test('among times of day a period comes round daily, and among numbers it holds both its ends', () => {
    const night = [
      [22, 30],
      [2, 2],
      [3, 3],
      [NaN, NaN],
    ]
    expect([...reachesOf(eventsOf(night, { format: 'hour-of-day' }), [1, 3])]).toEqual([1, 3, 0, 0])
    expect([...reachesOf(eventsOf(night, { format: 'hour-of-day' }), [25, 27])]).toEqual([1, 3, 0, 0])
    expect([...reachesOf(eventsOf(night), [1, 3])]).toEqual([0, 3, 3, 0])
  })

  test.each([
    [{ column: 5, row: 9 }, { column: 6, row: 16 }, 'Sat–Sun 09:00–17:00'],
    [{ column: -1, row: 23 }, { column: -1, row: 22 }, '22:00–24:00'],
    [{ column: 2, row: -1 }, { column: 2, row: 4 }, 'Wed'],
    [{ column: -1, row: -1 }, { column: -1, row: -1 }, 'Every hour'],
  ])('the block from %j to %j is "%s"', (a, b, words) => {
    expect(describeSlots(WEEK, chosenOf(slotsBetween(WEEK, a, b)))).toBe(words)
  })

  test('hours round midnight, scattered hours and whole days are described', () => {
    const days = slotsOf({ ...timesOf('date-time', []), wholeDays: true })!
    expect(describeSlots(slotsOf(timesOf('clock', []))!, chosenOf([23, 0, 1], 24))).toBe('23:00–02:00')
    expect(describeSlots(WEEK, chosenOf([0, 25]))).toBe('2 hours of the week')
    expect(describeSlots(days, chosenOf([6, 0, 3], 7))).toBe('Thu, Sun–Mon')
  })

  test.each([
    ['date-time', ['2025-02-04', '2025-05-27'], ['2025-02-04', '2025-05-28'].map(fromLocalIso), '4 Feb to 27 May 2025'],
    ['year', ['100 BCE', '1 BCE'], [-99, 1], '100 BCE to 1 BCE'],
    ['hour-of-day', ['22:30', '06:00'], [22.5, 30], '22:30 to 06:00'],
    [undefined, ['-1.5', '2'], [-1.5, 2], '-1.5 to 2'],
  ] as const)('a period of %s is read as it is written', (format, texts, period, words) => {
    expect(readPeriod([...texts], format)).toEqual(period)
    expect(periodTexts([...period] as Range, format)).toEqual(texts)
    expect(describePeriod([...period] as Range, format)).toBe(words)
    expect(readPeriod([texts[0], ''], format)).toMatch(/^Give two/)
  })

  test('a drag draws a period with round ends, moves it, or moves one end', () => {
    const viewport = { range: [0, 100] as Range, width: 1000, height: 100 }
    const step = stepOf(viewport)
    const drags = [
      draggedPeriod(303.3, 101, undefined, viewport, step),
      ...[200, 299].map((x) => draggedPeriod(x, 50, [10, 30], viewport, step)),
    ]
    expect(drags).toEqual([
      [10.1, 30.3],
      [-5, 15],
      [5, 10],
    ])
  })
})

describe('areas', () => {
  test('a polygon across the antimeridian holds the points that the map shows inside it', () => {
    const [lon, lat] = [Float64Array.of(179, -179, -179, 170, NaN), Float64Array.of(61, 65.4, 65.6, 61, NaN)]
    const frame = globeFrame([170, 179, -179])
    const corners = [
      [172, 60],
      [-170, 60],
      [-170, 70],
    ].map(([x, y]): Position => [frame.u(x), frame.v(y)])
    // Halfway across, the long side is at 65.47 degrees on the map, not at 65.
    expect([...recordsIn(drawnArea(corners, frame), datasetOf(5, { places: { x: lon, y: lat, lon, lat } }))]).toEqual([
      1, 1, 0, 0, 0,
    ])
  })

  test('a rectangle selects the regions that it crosses, holds or lies in, and not one whose hole it lies in', () => {
    const shapes: MultiPolygon[] = [
      [[rectangleRing([4.4, 0, 4.6, 10])]],
      [[rectangleRing([4.1, 4.1, 4.2, 4.2])]],
      [[rectangleRing([0, 0, 10, 10])]],
      [[rectangleRing([0, 0, 10, 10]), rectangleRing([3, 3, 7, 7])]],
      [[rectangleRing([8, 8, 9, 9])]],
    ]
    const regions = { ids: [], neighbours: [], shapes: shapes.map((polygons) => ({ polygons, area: 1 })) }
    const frame = planeFrame([0, 10], [0, 10], 'units')
    const area = boxArea({ left: frame.u(4), right: frame.u(6), top: frame.v(6), bottom: frame.v(4) }, frame)
    expect([...recordsIn(area, datasetOf(5, { regions }))]).toEqual([1, 1, 1, 0, 0])
  })
})

test('the table shows the selected rows of a set in the sorted order', () => {
  const arrangement = { among: Uint8Array.of(0, 1, 1, 0, 1), order: Int32Array.of(4, 3, 2, 1) }
  expect([...rowsOf('used', Int32Array.of(1, 3, 4), 4, arrangement)]).toEqual([4, 1])
})

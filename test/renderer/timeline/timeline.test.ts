import { describe, expect, test } from 'vitest'
import { fromLocalIso, HOUR } from '../../../src-main/contract/wall-clock.ts'
import { selectionAfter, selectionMask } from '../../../src-renderer/blocks/canvas.ts'
import { binCounts, layoutOf, movedRange, openingRange, type Viewport } from '../../../src-figures/timeline/layout.ts'
import { probeTimeline } from '../../../src-renderer/timeline/probe.ts'
import { datasetRecords } from '../../../src-figures/timeline/records.ts'
import { datasetOf, timesOf } from '../samples.ts'

const recordsOf = (scale, spans) => datasetRecords(datasetOf(spans.length, { times: timesOf(scale, spans) }))!
const values = (lines) => lines.map(({ value }) => value)
const viewport: Viewport = { range: [0, 100], width: 1000, height: 200 }

describe('records', () => {
  test('a range of years includes its last', () => {
    const records = recordsOf('year', [[-99, 0]])
    expect(records.to[0]).toBe(1)
    expect(values(records.describe(0))).toEqual(['100 BCE', '1 BCE', '100 years'])
  })

  test('times of day are in hours, and run on past midnight', () => {
    const records = recordsOf('clock', [[22 * HOUR, 30 * HOUR]])
    expect([records.from[0], records.to[0]]).toEqual([22, 30])
    expect(values(records.describe(0))).toEqual(['22:00', '06:00', '8 hours'])
  })

  test('an interval across the autumn clock change keeps its true length', () => {
    const [start, end] = ['2016-11-06T01:45', '2016-11-06T01:15'].map(fromLocalIso)
    const times = { ...timesOf('date-time', [[start, end]]), endInstant: Float64Array.of(end + HOUR) }
    const records = datasetRecords(datasetOf(1, { times }))!
    expect(records.to[0] - records.from[0]).toBe(HOUR / 2)
    expect(values(records.describe(0)).at(-1)).toBe('30 minutes')
  })

  test('follow-up shows entry, events and each kind of censoring', () => {
    const [left, right, entry] = [
      [5, 7, 2, 0],
      [5, Infinity, 4, 3],
      [0, 1, 0, 0],
    ].map((list) => Float64Array.from(list))
    const records = datasetRecords(datasetOf(4, { survival: { left, right, entry, unit: 'days', statuses: [] } }))!
    expect([...records.to]).toEqual([5, 7, 4, 3])
    expect(Object.fromEntries(records.parts.map(({ label, at }) => [label, [...at]]))).toEqual({
      Followed: [0, 1, 0, NaN],
      'Event within this interval': [NaN, NaN, 2, 0],
      'Late entry': [NaN, 1, NaN, NaN],
      Event: [5, NaN, NaN, NaN],
      Censored: [NaN, 7, NaN, NaN],
    })
    expect([...binCounts(records, 0, 1, 8)]).toEqual([3, 4, 4, 3, 2, 1, 1, 0])
  })
})

describe('layout', () => {
  const records = recordsOf('number', [
    [20, 60],
    [10, 30],
    [40, 40],
    [NaN, NaN],
  ])

  test('records that overlap get different lanes, and a lane is used again when room is short', () => {
    expect(layoutOf(records, { ...viewport, height: 30 })).toMatchObject({ indices: [1, 0, 2], lanes: [1, 0, 1] })
    expect(layoutOf(records, viewport)).toMatchObject({ lanes: [0, 1, 2] })
  })

  test('the pointer finds the record in its lane, and a brush all that it touches', () => {
    const layout = layoutOf(records, viewport)
    const rowsAt = (x, y) => probeTimeline(records, layout, viewport, x, y)?.rows()
    expect([rowsAt(250, 186), rowsAt(250, 162), rowsAt(403, 138), rowsAt(800, 186)]).toEqual([
      [12],
      [11],
      [13],
      undefined,
    ])
  })

  test('a density spreads each record over its interval, the part out of view included', () => {
    const spread = recordsOf('number', [
      [0.5, 2.5],
      [1.2, 1.2],
      [-3, 1],
      [3.1, 3.2],
    ])
    expect([...binCounts(spread, 0, 1, 4)]).toEqual([0.5, 1.5, 0.25, 1].map((count) => expect.closeTo(count, 12)))
  })

  test('a crowd becomes a density, and records again when the view narrows', () => {
    const crowd = recordsOf(
      'number',
      Array.from({ length: 20_000 }, (_, i) => [i / 200, i / 200]),
    )
    expect(layoutOf(crowd, viewport)).toMatchObject({
      kind: 'density',
      step: 0.5,
      counts: new Float64Array(200).fill(100),
    })
    expect(layoutOf(crowd, { ...viewport, range: [0, 1] }).kind).toBe('lanes')
  })

  test('one mistyped year does not squeeze the rest', () => {
    const [from, to] = openingRange(
      recordsOf('number', [[-5000, 50], ...Array.from({ length: 99 }, (_, i) => [i, i + 1])]),
    )
    expect([from, to]).toEqual([-1.65, 100.65])
  })

  test('zooming keeps the point under the pointer still, and the view within the data', () => {
    expect(movedRange([0, 100], [0, 100], 1, { factor: 0.5, centre: 20 })).toEqual([10, 60])
    expect(movedRange([10, 60], [0, 100], 1, { shift: 500 })).toEqual([50, 100])
    expect(movedRange([10, 60], [0, 100], 1, { factor: 9 })).toEqual([0, 100])
  })
})

test('a selection is by data row, and Ctrl adds to it or takes from it', () => {
  expect([...selectionMask(Int32Array.of(11, 14, 12), [12, 13, 99])!]).toEqual([0, 0, 1])
  const ctrl = { ctrlKey: true, metaKey: false }
  expect([selectionAfter(ctrl, [2, 3], [1, 2]), selectionAfter(ctrl, [2], [1, 2])]).toEqual([[1, 2, 3], [1]])
})

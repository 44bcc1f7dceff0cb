import { expect, test } from 'vitest'
import { DAY, HOUR } from '../../../src-main/contract/wall-clock.ts'
import { chanceWithin } from '../../../src-main/models/patterns/near-repeat/close-in-time.ts'
import { adjustedPs } from '../../../src-main/models/patterns/near-repeat/inference.ts'
import { nearRepeat } from '../../../src-main/models/patterns/near-repeat/model.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../support/checks.ts'
import { columnsOf, fitHere } from '../../support/fit.ts'
import { pointsOf, readPoints } from '../../support/patterns.ts'
import { lacksShared, sharedPath } from '../../support/shared-data.ts'
import { timedEvents, unlinkedEvents } from './timed-events.ts'

const pairsOf = <Item>(items: Item[]) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]))
const apart = (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1])
const chance = (gap: number, a: number[], b: number[]) => chanceWithin(gap, a[2], a[3], b[2], b[3])

test('the chance of being close in time matches quadrature', () => {
  const intervals = [
    [0, 0],
    [2, 2],
    [0, 1],
    [0.5, 4],
    [3, 3.2],
    [-6, 9],
    [8, 9],
  ]
  for (const [start1, end1] of intervals) {
    for (const [start2, end2] of intervals) {
      for (const gap of [0, 0.3, 2, 5.5]) {
        const given = (t: number) =>
          end2 === start2
            ? Number(Math.abs(t - start2) <= gap)
            : Math.max(0, Math.min(end2, t + gap) - Math.max(start2, t - gap)) / (end2 - start2)
        const expected = mean(
          new Float64Array(6000).map((_, k) => given(start1 + ((k + 0.5) / 6000) * (end1 - start1))),
        )
        expect(Math.abs(chanceWithin(gap, start1, end1, start2, end2) - expected)).toBeLessThan(2e-4)
      }
    }
  }
})

test.each([
  [
    'exact times',
    [
      [0, 0],
      [1, 1],
      [3, 3],
      [3, 3],
      [6, 6],
      [9, 9],
    ],
  ],
  [
    'intervals',
    [
      [0, 2],
      [1, 1],
      [0, 7],
      [3, 3.5],
      [3, 3.5],
      [5, 9],
    ],
  ],
])('the Knox mean, variance and p match all 720 permutations of %s, on a line', async (_, times) => {
  const places = [0, 0, 1, 2, 5, 5.5]
  const orders = (items: number[][]): number[][][] =>
    items.length === 0 ? [[]] : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]))
  const eventsWith = (order: number[][]) => order.map((interval, i) => [places[i], 0, ...interval])
  const counts = orders(times).map((order) =>
    sum(pairsOf(eventsWith(order)).map(([a, b]) => (apart(a, b) <= 1 ? chance(2, a, b) : 0))),
  )
  const { estimates } = await fitHere(nearRepeat, timedEvents(eventsWith(times)), {
    closeDistance: 1,
    closeTime: 2,
    simulations: 9999,
  })
  expectNear('Close pairs', estimates.knoxObserved.mean, counts[0], 5e-10)
  expectNear('Their mean', estimates.knoxExpected.mean, mean(counts), 5e-10)
  expectNear(
    'Their variance',
    estimates.knoxVariance.mean,
    mean(counts.map((count) => count ** 2)) - mean(counts) ** 2,
    5e-10,
  )
  const p = mean(counts.map((count) => Number(count >= counts[0] - 1e-9)))
  expectNear('p', estimates.knoxP.mean, p, 4 * Math.sqrt((p * (1 - p)) / 9999))
})

test('every cell matches a sum over all pairs, in any units and from any origin', async () => {
  const events = unlinkedEvents(seededRng(1), 150)
  const pairs = pairsOf(events)
  const cells = [
    [-1, 0],
    [0, 2],
    [2, 5],
  ].flatMap(([near, far]) =>
    [
      [undefined, 1],
      [1, 6],
      [6, 30],
    ].map(([from, to]) => {
      const inTime = ([a, b]: number[][]) => chance(to!, a, b) - (from === undefined ? 0 : chance(from, a, b))
      const close = pairs.filter(([a, b]) => apart(a, b) > near && apart(a, b) <= far)
      return [sum(close.map(inTime)), close.length * mean(pairs.map(inTime))]
    }),
  )
  const moved = events.map(([x, y, start, end]) => [
    0.1 * x + 5e6,
    0.1 * y + 5e6,
    1.7e12 + start * DAY,
    1.7e12 + end * DAY,
  ])
  const options = { timeBands: [6, 1, 30], closeTime: 3, simulations: 99 }
  const tables = [
    await fitHere(nearRepeat, timedEvents(events), { ...options, distanceBands: [2, 5], closeDistance: 3 }),
    await fitHere(nearRepeat, timedEvents(moved, 'date-time'), { ...options, distanceBands: [0.2, 0.5] }),
  ].map((result) => columnsOf(result, 'cells'))
  for (const { observed, expected } of tables)
    expect(observed.map((count, i) => [count, expected[i]])).toEqual(
      cells.map((cell) => cell.map((value) => expect.closeTo(value, 6))),
    )
  expect(tables[1].adjustedP).toEqual(tables[0].adjustedP)
  expect(tables[1].time.slice(0, 2)).toEqual(['0 to 1 day', '1 to 6 days'])
})

test('the adjustment charges for cells that differ, and nothing for copies or for cells that cannot vary', () => {
  const peakAt = (table: number) => new Float64Array(20).map((_, i) => (i === table ? 9 : 1))
  expect(adjustedPs([peakAt(0), peakAt(0), new Float64Array(20)])).toEqual([0.05, 0.05, 1])
  expect(adjustedPs([peakAt(0), peakAt(1), peakAt(2)])).toEqual([0.15, 1, 1])
})

test('planted repeats are found in their own cell', async () => {
  const events = unlinkedEvents(seededRng(2), 200)
  const repeats = events.slice(0, 40).map(([x, y, start, end]) => [x, y, start + 0.5, end + 0.5])
  const result = await fitHere(nearRepeat, timedEvents([...events, ...repeats]), { timeBands: [2, 10, 20] })
  expect(columnsOf(result, 'cells').raised[0]).toBe('Yes')
  expect(result.findings[0]).toContain('at the same place and within 2 time units')
})

test('a date alone covers a day, a year covers a year, and gaps go by the instants', async () => {
  const observed = async (data: ReturnType<typeof timedEvents>, options: object) =>
    (await fitHere(nearRepeat, data, { closeDistance: 0, closeTime: 7, simulations: 19, ...options })).estimates
      .knoxObserved.mean
  const stamps = [
    [0, 0],
    [0, 7],
    [5, 50],
    [9, 90],
  ]
  const dates = timedEvents(
    stamps.map(([x, day]) => [x, 0, day * DAY, (day + 1) * DAY]),
    'date-time',
  )
  expect(await observed(dates, {})).toBeCloseTo(0.5, 9)
  expect(await observed(dates, { timing: 'start' })).toBe(1)
  expect(await observed(dates, { timing: 'middle' })).toBe(1)
  expect(
    await observed(
      timedEvents(
        stamps.map(([x, year]) => [x, 0, year]),
        'year',
      ),
      {},
    ),
  ).toBeCloseTo(0.5, 9)
  const exact = timedEvents(
    stamps.map(([x, day]) => [x, 0, day * DAY]),
    'date-time',
  )
  const instants = exact.times!.start.map((time, i) => (i > 0 ? time + HOUR : time))
  expect(await observed(exact, {})).toBe(1)
  expect(
    await observed({ ...exact, times: { ...exact.times!, startInstant: instants, endInstant: instants } }, {}),
  ).toBe(0)
})

test('records with no time are reported, and only a chosen window leaves any out', async () => {
  const data = timedEvents([
    [0, 0, 1],
    [0.2, 0, 2],
    [0.5, 1, 4],
    [1, 1, 9],
    [3, 3, 5],
    [0.5, 0.5, NaN],
  ])
  const window = pointsOf([]).window!
  const chosen = await fitHere(nearRepeat, { ...data, window })
  expect(chosen.data.used).toBe(4)
  expect(chosen.notices).toMatchObject([{ text: 'Left out 1 event with no time.', rows: [6] }])
  expect((await fitHere(nearRepeat, { ...data, window: { ...window, origin: 'assumed' } })).data.used).toBe(5)
})

test('bands that hold no pairs say so', async () => {
  const { findings } = await fitHere(nearRepeat, timedEvents([0, 1, 2, 3].map((i) => [i, 0, i])), {
    distanceBands: [0.1],
  })
  expect(findings[0]).toContain('Widen the bands')
})

const many = (count: number, event: (i: number) => number[]) => Array.from({ length: count }, (_, i) => event(i))

test.each([
  ['the time of each event', pointsOf(many(5, (i) => [i / 5, 0])), {}],
  ['at least 4 events', timedEvents(many(3, (i) => [i, 0, i])), {}],
  ['the same time', timedEvents(many(5, (i) => [i, 0, 1])), {}],
  ['the same place', timedEvents(many(5, (i) => [1, 0, i])), {}],
  [
    'Times of day',
    timedEvents(
      many(5, (i) => [i, 0, i]),
      'clock',
    ),
    {},
  ],
  ['at least 99 simulations', timedEvents(many(5, (i) => [i, 0, i])), { level: 0.99, simulations: 19 }],
  ['Shorten the distance bands', timedEvents(many(9000, (i) => [i, 0, i])), { distanceBands: [1e4] }],
  ['unknown address', timedEvents(many(9000, (i) => [Number(i === 0), 0, i])), {}],
])('refuses with "%s"', async (message, data, options) => {
  await expect(fitHere(nearRepeat, data, options)).rejects.toThrow(message)
})

test.skipIf(lacksShared('clusters/burkitt.csv')).each([
  [10, 180, [1162, 1338, 138, 88.44897, 83.06421], 0, 0.0005],
  [5, 60, [360, 436, 12, 8.929343, 8.607402], 0.188, 0.015],
])("Knox on Burkitt's lymphoma within %d km and %d days", async (closeDistance, closeTime, expected, p, tolerance) => {
  const data = await readPoints(sharedPath('clusters/burkitt.csv'))
  const { estimates } = await fitHere(nearRepeat, data, {
    closeDistance,
    closeTime,
    distanceBands: [10],
    simulations: 9999,
  })
  for (const [i, name] of ['spacePairs', 'timePairs', 'knoxObserved', 'knoxExpected', 'knoxVariance'].entries())
    expectNear(estimates[name].label!, estimates[name].mean, expected[i], 5e-6)
  expectNear('p', estimates.knoxP.mean, p, tolerance)
})

test.skipIf(lacksShared('patterns/dc-burglaries-2016h1.csv'))(
  'the DC burglaries get bands of metres and weeks',
  async () => {
    const result = await fitHere(nearRepeat, await readPoints(sharedPath('patterns/dc-burglaries-2016h1.csv')))
    const { distance, time } = columnsOf(result, 'cells')
    expect([result.data.used, distance[0], distance[4], time[0]]).toEqual([
      1025,
      'Same place',
      '0 to 200 m',
      '0 to 7 days',
    ])
  },
)

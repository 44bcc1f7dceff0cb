import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { HotSpots, HotSpotSettings } from '../../../../src-main/contract/hot-spots.ts'
import { fromLocalIso, HOUR, MINUTE } from '../../../../src-main/contract/wall-clock.ts'
import { cyclicBins } from '../../../../src-main/models/intervals/bins.ts'
import { hotSpotsOf } from '../../../../src-main/models/intervals/hot-spots/hot-spots.ts'
import { type FittedCurve, posteriorWeights } from '../../../../src-main/models/intervals/hot-spots/hour-weights.ts'
import { spansOf } from '../../../../src-main/models/intervals/time-axis.ts'
import { drawGamma, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../../src-main/numerics/statistics.ts'
import { intervalsOf } from '../../../support/fit.ts'

const MONDAY = fromLocalIso('2024-01-01')
const OPTIONS = { period: ['2024-01-01', '2024-03-01'], exactUpTo: 0 }
const HOURLY: HotSpotSettings = { cycle: 'day', hours: 1, smoothing: 1 }

/** Each event is its first and last hour from Monday 00:00, then x and y. */
function eventsOf(events: number[][]): Dataset {
  const column = (index: number) => Float64Array.from(events, (event) => event[index] ?? 0)
  const spans = events.map(([from, to]) => [MONDAY + from * HOUR, MONDAY + to * HOUR])
  return { ...intervalsOf(spans, 'date-time'), places: { x: column(2), y: column(3) }, plane: { unit: 'm' } }
}

/** Draws of independent gamma rates, so that the shares are Dirichlet. */
function dirichletCurve(shapes: number[], draws: number): FittedCurve {
  const rng = seededRng(1, 'curve')
  const shares = shapes.map((shape) => new Float64Array(draws).map(() => drawGamma(rng, shape)))
  for (let draw = 0; draw < draws; draw++) {
    const total = sum(shares.map((column) => column[draw]))
    for (const column of shares) column[draw] /= total
  }
  return { options: { ...OPTIONS, cycle: shapes.length === 24 ? 'day' : 'week' }, shares }
}

function weightsOf(data: Dataset, cycle: 'day' | 'week', curve: FittedCurve, index = 0) {
  const bins = cyclicBins(cycle)
  const weights = new Float64Array(bins.count)
  posteriorWeights(bins, spansOf(data), curve).write(index, weights)
  return weights
}

describe('posterior weights', () => {
  // With exponential rates a and b, E[w a / (w a + b)] = w (w - 1 - log w) / (w - 1)^2.
  const [DRAWS, w] = [4000, 0.1]
  const exact = (w * (w - 1 - Math.log(w))) / (w - 1) ** 2
  const curve = dirichletCurve(Array(24).fill(1), DRAWS)
  const data = eventsOf([[24 - w, 25]])
  /** A probability with mean p has a variance of at most p (1 - p). */
  const score = (found: number) => Math.abs(found - exact) / Math.sqrt((exact * (1 - exact)) / DRAWS)

  test('match the exact mean of the ratio, across midnight', () => {
    const weights = weightsOf(data, 'day', curve)
    expect(score(weights[23])).toBeLessThan(4)
    expect(weights[23] + weights[0]).toBeCloseTo(1, 12)
  })

  test('and the same check catches the ratio of the means', () => {
    const ofMeans = { ...curve, shares: curve.shares.map((column) => Float64Array.of(mean(column))) }
    expect(score(weightsOf(data, 'day', ofMeans)[23])).toBeGreaterThan(4)
  })

  test.each([
    [24, 'day'],
    [24, 'week'],
    [168, 'day'],
    [168, 'week'],
  ] as const)('from a curve of %i hours, by hour of the %s, match a count minute by minute', (count, cycle) => {
    const events = [
      [3.25, 3.75],
      [9.5, 17.25],
      [165.5, 171],
      [20, 75.5],
      [100.75, 460.25],
    ]
    const curve = dirichletCurve(Array(count).fill(0.7), 5)
    events.forEach(([from, to], index) => {
      const expected = Array(cycle === 'day' ? 24 : 168).fill(0)
      const hours = Array.from({ length: 60 * (to - from) }, (_, minute) => Math.floor(from + (minute + 0.5) / 60))
      for (let draw = 0; draw < 5; draw++) {
        const rates = hours.map((hour) => curve.shares[hour % count][draw])
        const total = sum(rates)
        hours.forEach((hour, minute) => (expected[hour % expected.length] += rates[minute] / total / 5))
      }
      expect([...weightsOf(eventsOf(events), cycle, curve, index)]).toEqual(expected.map((p) => expect.closeTo(p, 9)))
    })
  })

  test("follow the fit's period and its rule for short intervals", () => {
    const { shares } = dirichletCurve(Array(24).fill(1), 5)
    const curve = { shares, options: { ...OPTIONS, cycle: 'day', exactUpTo: 30 } }
    const data = eventsOf([
      [-5, 1],
      [5.9, 6.3],
      [-9, -8],
    ])
    const { expected, leftOut, uncertain } = hotSpotsOf(data, HOURLY, curve)
    expect([expected[0], expected[6], sum(expected), leftOut.outsidePeriod, uncertain]).toEqual([1, 1, 2, 1, 0])
  })
})

describe('the maps', () => {
  const frameOf = ({ frames, grid }: HotSpots, index: number) =>
    frames.subarray(index * grid.across * grid.up, (index + 1) * grid.across * grid.up)
  const rng = seededRng(1, 'events')
  const events = Array.from({ length: 60 }, () => {
    const from = Math.floor(96 * rng()) / 4
    return [from, from + Math.floor(1 + 40 * rng()) / 4, 500 * drawNormal(rng), 200 * drawNormal(rng)]
  })

  test('match a direct sum of Gaussian kernels, and add up to the expected number', () => {
    const spots = hotSpotsOf(eventsOf(events), { ...HOURLY, hours: 3 })
    const { grid, bandwidth } = spots
    const overlap = (from: number, to: number, start: number) =>
      Math.max(0, Math.min(to, start + 3) - Math.max(from, start))
    const weights = events.map(([from, to]) => (overlap(from, to, -1) + overlap(from, to, 23)) / (to - from))
    const direct = Array.from(frameOf(spots, 23), (_, cell) => {
      const x = grid.x0 + ((cell % grid.across) + 0.5) * grid.dx
      const y = grid.y0 + (Math.floor(cell / grid.across) + 0.5) * grid.dy
      const kernels = events.map((event) =>
        Math.exp(-((event[2] - x) ** 2 + (event[3] - y) ** 2) / (2 * bandwidth ** 2)),
      )
      return (sum(kernels.map((kernel, i) => kernel * weights[i])) * grid.dx * grid.dy) / (2 * Math.PI * bandwidth ** 2)
    })
    const errors = direct.map((value, cell) => Math.abs(value - frameOf(spots, 23)[cell]))
    expect(Math.max(...errors) / Math.max(...direct)).toBeLessThan(0.01)
    expect(spots.expected[23]).toBeCloseTo(sum(weights), 9)
    expect(sum(frameOf(spots, 23))).toBeCloseTo(sum(weights), 2)
    expect(spots.contributing[23]).toBe(weights.filter((weight) => weight > 0).length)
  })

  test('are the same in other units', () => {
    const inKilometres = events.map(([from, to, x, y]) => [from, to, x / 1000, y / 1000])
    const [a, b] = [events, inKilometres].map((each) => hotSpotsOf(eventsOf(each), HOURLY))
    expect(b.bandwidth).toBeCloseTo(a.bandwidth / 1000, 12)
    expect(Math.max(...frameOf(a, 12).map((value, cell) => Math.abs(value - frameOf(b, 12)[cell])))).toBeLessThan(1e-7)
  })

  test('count what they leave out, and show only the rows asked for', () => {
    const data = eventsOf([...events, [1, 2, 9e6, 0], [1, 2, NaN, NaN], [NaN, NaN, 0, 0]])
    expect(hotSpotsOf(data, HOURLY)).toMatchObject({ events: 60, leftOut: { farOff: 1, incomplete: 2 } })
    expect(hotSpotsOf(data, { ...HOURLY, rows: '7' })).toMatchObject({ events: 1, bandwidth: 100 })
    expect(() => hotSpotsOf(data, { ...HOURLY, rows: '62-63' })).toThrow(/both a time and a location/)
  })

  test('take times of day without dates by the day alone', () => {
    const data = { ...eventsOf([[0, 0]]), ...intervalsOf([[23 * HOUR + 30 * MINUTE, 25 * HOUR]], 'clock') }
    const { expected } = hotSpotsOf(data, HOURLY)
    expect([expected[23], expected[0]]).toEqual([expect.closeTo(1 / 3, 9), expect.closeTo(2 / 3, 9)])
    expect(() => hotSpotsOf(data, { ...HOURLY, cycle: 'week' })).toThrow(/need dates and times of day/)
  })
})

import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { Window } from '../../../../src-main/geometry/window.ts'
import { localRateSize } from '../../../../src-main/models/patterns/local-rate-size/model.ts'
import { simulateEvents } from '../../../../src-main/models/patterns/local-rate-size/simulate.ts'
import { drawExponential } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'
import { pointsOf, readPoints } from '../../../support/patterns.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { expectWithin, HOLED, inOtherUnits, markedData, onGlobe, readExample } from '../marked-support.ts'
import { relativeErrors, SQUARE } from './tables.ts'

const fit = (data: Dataset, options = {}) => fitHere(localRateSize, data, { resolution: 16, ...options })
const textOf = ({ notices }: { notices: { text: string }[] }) => notices.map(({ text }) => text).join('\n')
const withTimes = (data: Dataset, times: number[], scale: 'number' | 'year' = 'number') => ({
  ...data,
  times: intervalsOf(
    times.map((time) => [time]),
    scale,
  ).times,
})
const design = (simulatedEvents: number, window = SQUARE, seed = 1) =>
  simulateEvents(window, { simulatedEvents, concentration: 1, clusterSpread: 0 }, seededRng(seed))

// prettier-ignore
const FIVE = [[0.1, 0.2, 0.5], [0.3, 0.7, 1.2], [0.5, 0.5, 2], [0.8, 0.4, 0.3], [0.9, 0.9, 0.8]]

describe('reference values', () => {
  test('five events in the unit square', async () => {
    const at = [
      [0.5, 0.5],
      [0.1, 0.1],
    ]
    const result = await fit(pointsOf(FIVE), { threshold: 0, duration: 2, bandwidth: 0.25, largeSize: 1.5, at })
    const places = columnsOf(result, 'places')
    expectWithin(places.theta, [0.755684, 1.573149], 1e-5, 'Theta')
    expectWithin(places.rate, [3.05954, 3.116241], 1e-5, 'Rate')
    expectWithin(places.kernelMass, [0.91107, 0.429369], 1e-5, 'Mass of the kernel in the window')
    expectWithin(places.effectiveEvents, [3.186268, 1.284306], 1e-5, 'Effective number of events')
    expect(places.thetaSe[0]).toBeCloseTo(0.755684 / Math.sqrt(3.186268), 5)
    expect(places.rateSe[0]).toBeCloseTo(3.05954 / Math.sqrt(3.186268), 5)
    expect(places.largeRate[0]).toBeCloseTo(3.05954 * Math.exp(-0.755684 * 1.5), 5)
    expect(columnsOf(result, 'size').mean.every((value) => value === null)).toBe(true)
    expect(textOf(result)).toContain('sizes are not mapped')
  })

  test('the fires: theta, the scores of six bandwidths, and the spread of the yearly counts', async () => {
    const fires = await readExample(localRateSize.example)
    const result = await fit(fires, { ...localRateSize.example.options, candidates: [5, 10, 15, 20, 30, 50] })
    expect(result.data.used).toBe(3863)
    expectNear('Theta', result.estimates.theta.mean, 0.66896, 5e-6)
    const expected = [-5474.24, -5386.28, -5383.14, -5384.15, -5388.8, -5402.75, -5416.87]
    expectWithin(columnsOf(result, 'bandwidth-scores').score, expected, 2e-6, 'Leave-one-out score')
    expect(result.estimates.bandwidth.mean).toBe(15)
    expect(result.options).toMatchObject({ duration: 10, timeBlocks: 10 })

    const [area] = fires.variables.mark!
    const counts = new Float64Array(10)
    fires.times!.start.forEach((time, i) => {
      if (area.type === 'number' && area.values[i] >= 1) counts[new Date(time).getUTCFullYear() - 1998]++
    })
    const { rate } = result.estimates
    expectWithin([rate.mean, rate.sd!], [mean(counts), Math.sqrt(variance(counts) / 10)], 1e-9)
    expect(Math.log(rate.upper! / rate.mean) / (rate.sd! / rate.mean)).toBeCloseTo(2.262157, 5) // qt(0.975, 9)
  })

  test.skipIf(lacksShared('clusters/japan-quakes.csv'))('the earthquakes, along great circles', async () => {
    const quakes = await readPoints(sharedPath('clusters/japan-quakes.csv'), undefined, {
      columns: { mark: ['mag'] },
      window: { kind: 'rectangle', bounds: [128, 27, 145, 45] },
    })
    const at = [
      [142.4, 38.3],
      [144.5, 43],
      [135, 34.6],
    ]
    const result = await fit(quakes, { candidates: [1e5], at })
    expect(result.options).toMatchObject({ rounding: 0.1, duration: 82, timeBlocks: 82, distance: 'great-circle' })
    const places = columnsOf(result, 'places')
    expectWithin(places.theta, [1.6873, 1.6077, 2.07], 1e-4, 'Theta')
    expectWithin(places.rate, [2.7178e-4, 1.3764e-4, 0.734e-4], 0.001, 'Events per km² a year')
    expect(places.kernelMass[1]).toBeCloseTo(0.6494, 3)
    expectWithin([result.estimates.theta.mean, result.estimates.b.mean], [1.885, 1.885 / Math.LN10], 1e-3)
  })

  test.each([
    [1, 0.75, 0, [0.1761, 0.1311], 0.04],
    [1, 0.75, 0.02, [0.1834, 0.287], 0.07],
    [2, 0.75, 0, [0.2472, 0.1819], 0.04],
  ])('Tables 4.1 and 4.2 with 1,000 events: a = %d, w = %d, clusters of %d', (a, w, spread, printed, tolerance) => {
    expectWithin(
      relativeErrors(a, 1000, w, spread, 200).map((error) => error.mean),
      printed,
      tolerance,
    )
  })
})

describe('against direct sums', () => {
  const window = new Window({ polygons: HOLED })
  const events = design(600, window)
  const { x, y, mark } = events
  const years = x.map((_, i) => 2000 + (Math.floor(Math.sqrt(i)) % 6))
  const data = withTimes(markedData(events, HOLED), years, 'year')

  test('the maps and their jackknife errors, in a window with a hole and an island', async () => {
    const h = 0.12
    const result = await fit(data, { threshold: 0, bandwidth: h, resolution: 14 })
    const [rate, size] = [columnsOf(result, 'rate'), columnsOf(result, 'size')]
    const cells = [...rate.x.keys()].filter((cell) => cell % 9 === 0 && size.mean[cell] !== null)
    expect(cells.length).toBeGreaterThan(8)
    for (const cell of cells) {
      const kernel = (u: number, v: number) =>
        Math.exp(-((u - rate.x[cell]) ** 2 + (v - rate.y[cell]) ** 2) / (2 * h * h)) / (2 * Math.PI * h * h)
      let mass = 0
      for (let u = 0.0025; u < 1.4; u += 0.005)
        for (let v = 0.0025; v < 1; v += 0.005) if (window.contains(u, v)) mass += kernel(u, v) * 0.005 ** 2
      const without = (year: number) => {
        const weights = x.map((u, i) => (years[i] === year ? 0 : kernel(u, y[i])))
        return [sum(weights) / mass / (year ? 5 : 6), sum(weights.map((w, i) => w * mark[i])) / sum(weights)]
      }
      const whole = without(0)
      const parts = [2000, 2001, 2002, 2003, 2004, 2005].map(without)
      const errors = whole.map((value, k) => Math.sqrt((5 / 6) * sum(parts.map((part) => (part[k] - value) ** 2))))
      expectWithin([rate.mean[cell], size.mean[cell], rate.se[cell], size.se[cell]], [...whole, ...errors], 2e-4)
    }
  })

  test.each([50, 100, 300])('great circles on a window of 80 by 50 degrees, with a bandwidth of %d km', async (h) => {
    const places = design(300)
    const [lon, lat] = [places.x.map((u) => 80 * u), places.y.map((v) => 25 + 50 * v)]
    const data = await onGlobe({ x: lon, y: lat, mark: places.mark }, [0, 25, 80, 75])
    const radians = Math.PI / 180
    const at = [
      [h / 150, 25 + h / 150],
      [78, 73],
      [40, 50],
    ]
    const found = columnsOf(await fit(data, { threshold: 0, bandwidth: 1000 * h, at }), 'places')
    at.forEach(([lon0, lat0], place) => {
      const kernel = (u: number, v: number) => {
        const cosine =
          Math.sin(v * radians) * Math.sin(lat0 * radians) +
          Math.cos(v * radians) * Math.cos(lat0 * radians) * Math.cos((u - lon0) * radians)
        return Math.exp(-((6371 * Math.acos(cosine)) ** 2) / (2 * h * h)) / (2 * Math.PI * h * h)
      }
      // The midpoint rule, over as much of the window as the kernel reaches.
      const [west, east] = [Math.max(0, lon0 - h / 4), Math.min(80, lon0 + h / 4)]
      const [south, north] = [Math.max(25, lat0 - h / 18), Math.min(75, lat0 + h / 18)]
      const [du, dv] = [(east - west) / 600, (north - south) / 300]
      let mass = 0
      for (let u = west + du / 2; u < east; u += du)
        for (let v = south + dv / 2; v < north; v += dv)
          mass += kernel(u, v) * Math.cos(v * radians) * (6371 * radians) ** 2 * du * dv
      const weights = lon.map((u, i) => kernel(u, lat[i]))
      expectWithin([found.theta[place]], [sum(weights) / sum(weights.map((w, i) => w * places.mark[i]))], 1e-5)
      // The projection's metric changes across the kernel. That is an error of the first order in h / radius, which
      // cancels between the two sides of a whole kernel but not where an edge cuts one off.
      const isInside = place === 2
      const share = isInside ? 1e-5 : (0.25 * h) / 6371
      expectWithin(
        [found.rate[place]],
        [sum(weights) / mass],
        share,
        `Rate ${isInside ? 'in the middle' : 'at a corner'}`,
      )
    })
  })

  test('other units and a far origin change nothing', async () => {
    for (const bandwidthRule of ['leave-one-out', 'plug-in']) {
      const one = await fit(markedData(events, HOLED), { bandwidthRule })
      const other = await fit(inOtherUnits(events, HOLED), { bandwidthRule })
      expectWithin([other.estimates.bandwidth.mean], [100 * one.estimates.bandwidth.mean], 1e-6)
      expectWithin(
        columnsOf(other, 'rate').upper,
        columnsOf(one, 'rate').upper.map((value) => value / 1e4),
        2e-5,
      )
      expectWithin(
        columnsOf(other, 'size').mean.map(Number),
        columnsOf(one, 'size').mean.map((value) => 2.54 * value),
        2e-5,
      )
    }
  })
})

test('both rules choose a bandwidth near the best in Table 4.1, which is 0.06 to 0.08 for 2,000 events', async () => {
  for (const bandwidthRule of ['leave-one-out', 'plug-in']) {
    const result = await fit(markedData(design(2000)), { bandwidthRule })
    expect(result.estimates.bandwidth.mean).toBeGreaterThan(0.05)
    expect(result.estimates.bandwidth.mean).toBeLessThan(0.11)
    expect(result.findings[1]).toContain('Sizes vary from place to place')
  }
})

test('when neighbours mislead, sizes are the same everywhere and the rate keeps a bandwidth', async () => {
  const board = Array.from({ length: 100 }, (_, i) => [i % 10, Math.floor(i / 10)])
  const result = await fit(pointsOf(board.map(([u, v]) => [(u + 0.5) / 10, (v + 0.5) / 10, 1 + 2 * ((u + v) % 2)])))
  expect(new Set(columnsOf(result, 'size').mean)).toEqual(new Set([2]))
  expect(result.estimates.bandwidth.mean).toBeCloseTo(0.134, 3)
  expect(result.findings[1]).toContain('their map is flat')
})

test('rounded sizes start half a step down, whether or not the threshold is a recorded size', async () => {
  const events = design(200)
  const data = markedData({ ...events, mark: events.mark.map((size) => Math.round(10 * size) / 10) })
  const kept = events.mark.map((size) => Math.round(10 * size) / 10).filter((size) => size >= 0.3)
  for (const threshold of [0.21, 0.25, 0.3]) {
    const { estimates } = await fit(data, { threshold })
    expect(estimates.theta.mean).toBeCloseTo(1 / (mean(kept) - 0.25), 9)
  }
})

test('a simulation can be kept, and stays in the window', async () => {
  const options = { simulate: true, simulatedEvents: 400, clusterSpread: 0.02 }
  const result = await fit(markedData(design(50), HOLED), options)
  const block = result.blocks.find(({ keepAs }) => keepAs === 'points')!
  const { x, y } = columnsOf(result, block.id)
  const window = new Window({ polygons: HOLED })
  expect(Object.keys(block.columns)).toEqual(['x', 'y', 'mark'])
  expect(x.length).toBeGreaterThan(200)
  expect(x.every((u, i) => window.contains(u, y[i]))).toBe(true)
})

describe('awkward input', () => {
  const rng = seededRng(3)
  const sized = (places: number[][]) => pointsOf(places.map((place) => [...place, drawExponential(rng)]))
  const thirty = (place: (i: number) => number[]) => sized(Array.from({ length: 30 }, (_, i) => place(i)))

  test.each([
    ['at one place', thirty(() => [0.5, 0.5])],
    ['on a line', thirty((i) => [i / 30, 0.5])],
    ['in a corner', thirty(() => [rng() / 1000, rng() / 1000])],
    ['with one size above the least', pointsOf(FIVE.map(([x, y], i) => [x, y, i === 0 ? 2 : 1]))],
    [
      'nearly all in one block',
      withTimes(
        thirty(() => [rng(), rng()]),
        [NaN, 9, ...new Array(28).fill(0)],
      ),
    ],
  ])('events %s get an answer', async (_, data) => {
    for (const options of [
      {},
      { rounding: 0 },
      { bandwidthRule: 'plug-in' },
      { bandwidth: 0.001 },
      { transform: 'log' },
    ]) {
      const result = await fit(data, options)
      expect(result.estimates.theta.mean).toBeGreaterThan(0)
      expect(result.findings.join(' ')).not.toContain('Infinity')
    }
  })

  test.each([
    [{ threshold: 1 }, 'Lower the option "threshold"'],
    [{ threshold: 0, transform: 'log' }, 'no logarithm'],
    [{ largeSize: 0.1 }, 'at least the threshold'],
    [{ timeBlocks: 10 }, 'Choose a time column'],
    [{ timeBlocks: 2 }, 'at least 5'],
    [{ distance: 'great-circle' }, 'placed on the globe'],
    [{ bandwidth: 1e-9 }, 'does not suit a window'],
    [{ at: [[2, 2]] }, 'outside the study window'],
  ])('%j is refused', async (options, message) => {
    await expect(fit(pointsOf(FIVE), options)).rejects.toThrow(message)
  })

  test('a map that would take too long is refused', async () => {
    await expect(fit(markedData(design(15_000)), { resolution: 512 })).rejects.toThrow('Lower the option "resolution"')
  })
})

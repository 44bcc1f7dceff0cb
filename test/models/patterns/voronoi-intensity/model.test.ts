import { beforeAll, describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { MultiPolygon } from '../../../../src-main/contract/reading.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { areaOf, type Bounds, mapRings, rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { Chain } from '../../../../src-main/inference/chain.ts'
import { Draws } from '../../../../src-main/inference/draws.ts'
import { voronoiIntensity as model } from '../../../../src-main/models/patterns/voronoi-intensity/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { HOLED } from './reference.ts'

const SHORT = { chains: 2, warmup: 50, draws: 200 }
const rng = seededRng(1)
/** 30 events in the west half and 150 in the east. */
const STEP = Array.from({ length: 180 }, (_, i) => [(rng() + Number(i >= 30)) / 2, rng()])
const fit = (data: Dataset, options = {}, run = SHORT) => fitHere(model, data, { resolution: 20, ...options }, run)
const prepare = (data: Dataset, options = {}) => model.prepare(data, model.options.parse(options))

function withRegions(data: Dataset, boxes: Record<string, Bounds>): Dataset {
  const shapes = Object.values(boxes).map((box) => {
    const polygons: MultiPolygon = [[rectangleRing(box)]]
    return { polygons, area: areaOf(polygons) }
  })
  const regions = { ids: Object.keys(boxes), shapes, neighbours: shapes.map(() => []) }
  return { ...data, attached: { regions: { ...data, kind: 'regions', regions } } }
}

function withCovariate(data: Dataset, valueAt: (x: number) => number, shift = 0): Dataset {
  const grid = pointsOf(
    Array.from({ length: 100 }, (_, i) => [shift + ((i % 10) + 0.5) / 10, (Math.floor(i / 10) + 0.5) / 10]),
  )
  const covariates = [{ name: 'soil', type: 'number' as const, values: grid.places!.x.map(valueAt) }]
  return { ...data, attached: { covariates: { ...grid, variables: { covariates } } } }
}

describe('a step in intensity, with regions and places', () => {
  let result: Result
  beforeAll(async () => {
    const boxes = { west: [0, 0, 0.5, 1], east: [0.5, 0, 1, 1], astride: [0.9, 0, 1.3, 1], beyond: [1.1, 0, 1.3, 1] }
    const data = withRegions(pointsOf(STEP), boxes as Record<string, any>)
    result = await fit(data, {
      tiles: 10,
      at: [
        [0.225, 0.525],
        [0.775, 0.525],
      ],
    })
  })

  test('the maps find both levels, and agree with the total and the places', () => {
    const map = columnsOf(result, 'intensity')
    const [west, east] = [204, 215]
    expect(map.lower[west] < 60 && 60 < map.upper[west] && map.lower[east] < 300 && 300 < map.upper[east]).toBe(true)
    expect(map.exceedance[west]).toBeLessThan(0.05)
    expect(map.exceedance[east]).toBeGreaterThan(0.9)
    expect(mean(map.mean) / result.estimates.total.mean).toBeCloseTo(1, 1.8)
    expect(mean(columnsOf(result, 'density').mean)).toBeCloseTo(1, 1.8)
    const { mean: at, sd, median, lower, upper } = result.estimates.place2
    for (const [layer, value] of Object.entries({ mean: at, sd, median, lower, upper }))
      expect(map[layer][east] / value!, layer).toBeCloseTo(1, 4)
    expect(columnsOf(result, 'place-running-mean').mean.at(-1)).toBeCloseTo(at, 8)
  })

  test('regions that split the window add up to it, and chance widens the predictions', () => {
    const { observed, expected, inWindow, lower, upper, predictedLower, predictedUpper } = columnsOf(result, 'regions')
    expect(observed).toEqual([30, 150, STEP.filter(([x]) => x >= 0.9).length, null])
    expect(inWindow).toEqual([1, 1, 0.25, 0])
    expect(expected[0] + expected[1]).toBeCloseTo(result.estimates.total.mean, 6)
    // The count's variance is the mean, plus the variance of the mean.
    const width = Math.hypot(upper[1] - lower[1], 3.92 * Math.sqrt(expected[1]))
    expect(Math.abs((predictedUpper[1] - predictedLower[1]) / width - 1)).toBeLessThan(0.1)
    expect(sum(columnsOf(result, 'region-prediction-4').value)).toBeCloseTo(1, 2)
  })
})

test("chi-square is Pearson's over 50 by 50 cells, and tile sizes fit their number", async () => {
  const result = await fit(pointsOf(STEP), { resolution: 50, tiles: 1, roughness: 1e-6 })
  const counts = new Array(2500).fill(0)
  for (const [x, y] of STEP) counts[50 * Math.floor(50 * y) + Math.floor(50 * x)]++
  const pearson = (map: number[]) => sum(map.map((value, i) => (counts[i] - value / 2500) ** 2 / (value / 2500)))
  const maps = [columnsOf(result, 'intensity').mean, columnsOf(result, 'kernel').intensity]
  expect(columnsOf(result, 'fit').chiSquare).toEqual(maps.map((map) => expect.closeTo(pearson(map), 1)))
  // The mean over places of 1 / size would be the number of tiles, so the mean size is at least its inverse.
  const size = mean(columnsOf(result, 'tile-size').mean)
  expect(size > 1 / result.estimates.tiles.mean && size < 1).toBe(true)
})

test('a click gives what the same place gives as an option', () => {
  const prepared = prepare(pointsOf(STEP), { tiles: 5, resolution: 8, at: [[0.3, 0.6]] })
  const sampler = model.sampler!(prepared, [])!
  const chain = new Chain(sampler, seededRng(1), 20)
  chain.advance({ iterations: 220, discard: 20, thin: 1 })
  const answers = model.tasks!(prepared).map((task) => task(rng, () => {}))
  const draws = new Draws(sampler.quantities, [chain.draws()])
  const { memo, blocks, findings } = model.summarise(prepared, { draws, answers, rng })
  const probed = model.probe!(memo!, prepared.options, 0.3, 0.6)
  expect(probed.blocks).toEqual(blocks.filter(({ id }) => id.startsWith('place-')))
  expect(probed.findings).toEqual([findings.at(-1)!.replace('Place 1 (0.3, 0.6)', 'This place')])
  const { x, mean: density } = probed.blocks[0].columns as Record<string, number[]>
  expect(sum(x.slice(1).map((to, i) => ((to - x[i]) * (density[i] + density[i + 1])) / 2))).toBeCloseTo(1, 1.8)
  expect(model.probe!(memo!, prepared.options, 3, 0.6).blocks).toEqual([])
})

test('metres far from the origin give the same map per km², holes and all', async () => {
  const events = STEP.filter(([x, y]) => x < 0.4 || x > 0.7 || y < 0.3 || y > 0.6)
  const move = ([x, y]: number[]): [number, number] => [5e6 + 100 * x, 5e6 + 100 * y]
  const far = pointsOf(
    events.map(move),
    mapRings(HOLED, (ring) => ring.map(move)),
  )
  const run = { chains: 1, warmup: 0, draws: 10 }
  const plain = await fit(pointsOf(events, HOLED), {}, run)
  const metres = await fit({ ...far, plane: { unit: 'm' } }, {}, run)
  for (const [id, column, factor] of [
    ['intensity', 'mean', 100],
    ['kernel', 'intensity', 100],
    ['density', 'mean', 100],
    ['tile-size', 'mean', 0.01],
  ] as const) {
    const expected = columnsOf(plain, id)[column]
    const ratios = columnsOf(metres, id)[column].map((value, i) => value / expected[i] / factor)
    expect(ratios, id).toEqual(expected.map(() => expect.closeTo(1, 2)))
  }
})

test('a covariate that marks the step is found', async () => {
  const { estimates, findings } = await fit(
    withCovariate(pointsOf(STEP), (x) => Number(x > 0.5)),
    { tiles: 8 },
  )
  // The step is log 5, over two standard deviations of the covariate.
  expect(estimates.effect1.lower).toBeGreaterThan(0)
  expect(estimates.effect1.lower! < Math.log(5) / 2 && Math.log(5) / 2 < estimates.effect1.upper!).toBe(true)
  expect(findings.join(' ')).toContain('higher with a rise of 0.503 in soil')
})

test('with a dispersion of 4, four copies of each event say no more than one', async () => {
  const copies = pointsOf(STEP.flatMap((event) => [event, event, event, event]))
  const once = (await fit(pointsOf(STEP), { tiles: 5 })).estimates.total
  const fourfold = (await fit(copies, { tiles: 5, dispersion: 4 })).estimates.total
  expect(fourfold.mean / once.mean / 4).toBeCloseTo(1, 1.5)
  expect(Math.abs(fourfold.sd! / once.sd! / 4 - 1)).toBeLessThan(0.2)
})

test.each([
  ['one event', [[0.5, 0.5]]],
  [
    'events on a line and on the boundary',
    [
      [0, 0],
      [0.5, 0.5],
      [1, 1],
    ],
  ],
  ['one place repeated', new Array(40).fill([0.3, 0.3])],
])('%s can be mapped', async (_, events) => {
  const { estimates } = await fit(pointsOf(events))
  expect(estimates.total.lower! < events.length && events.length < estimates.total.upper!).toBe(true)
})

test('repeated places are counted, with the dispersion that allows for them', () => {
  const [notice] = prepare(pointsOf([...STEP, ...STEP, ...STEP])).notices
  expect(notice.text).toMatch(/^360 events lie exactly.*A dispersion of 3(\.\d+)? counts/)
  expect(prepare(pointsOf(STEP)).notices).toEqual([])
})

test.each([
  ['at one place', 5, () => [0.3, 0.3], 3],
  ['in a level row', 8, (i: number) => [0.3 + i / 1000, 0.3], 4],
  ['in an upright row', 8, (i: number) => [0.3, 0.3 + i / 1000], 4],
])('events piled %s are named from %i on, with a dispersion that leaves no pile', (_, least, placeOf, dispersion) => {
  const textOf = (length: number, options = {}) =>
    prepare(pointsOf([...STEP, ...Array.from({ length }, (_, i) => placeOf(i))]), options)
      .notices.map(({ text }) => text)
      .join(' ')
  expect(textOf(least)).toMatch(new RegExp(`${least} events are piled up.*A dispersion of ${dispersion} prevents`))
  expect(textOf(least - 1)).not.toContain('piled')
  expect(textOf(least, { dispersion })).not.toContain('piled')
})

test.each([
  ['lies beyond the study window', pointsOf(STEP), { at: [[2, 2]] }],
  ['give a bandwidth from', pointsOf(STEP), { bandwidth: 1e-9 }],
  ['prior intensity is far', pointsOf(STEP), { priorIntensity: 1e300 }],
  ['so far from the study window', withRegions(pointsOf(STEP), { far: [50, 50, 51, 51] }), {}],
  ['"soil" is the same everywhere', withCovariate(pointsOf(STEP), () => 1), {}],
  ['have every value', withCovariate(pointsOf(STEP), () => NaN), {}],
  ['covers the window', withCovariate(pointsOf(STEP), (x) => x, 10), {}],
])('bad input is refused: %s', (message, data, options) => {
  expect(() => prepare(data, options)).toThrow(message)
})

import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { mapRings } from '../../../../src-main/geometry/rings.ts'
import { Importer } from '../../../../src-main/import/importer.ts'
import { settled } from '../../../../src-main/contract/preview.ts'
import { aroundMeanDirection } from '../../../../src-main/models/patterns/anisotropic-cluster/estimates.ts'
import { anisotropicCluster } from '../../../../src-main/models/patterns/anisotropic-cluster/model.ts'
import { clusterOptions } from '../../../../src-main/models/patterns/anisotropic-cluster/options.ts'
import { prepareFit } from '../../../../src-main/models/patterns/anisotropic-cluster/prepare.ts'
import { memoOf, probeEvent } from '../../../../src-main/models/patterns/anisotropic-cluster/probe.ts'
import { sectorK, strongestDirection } from '../../../../src-main/models/patterns/anisotropic-cluster/sector-k.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf, UNIT_SQUARE } from '../../../support/patterns.ts'
import { holedWindow } from '../../../support/windows.ts'
import { readReference, referencePattern, worstRelativeError } from '../reference-patterns.ts'
import { centresOfBigClusters, simulator, SLOPE_DESIGN } from './designs.ts'
import { knownStart, SIX_EVENTS, sixEvents } from './six-events.ts'

const SMALL = { resolution: 16, simulations: 19 }
const fitBriefly = (data: Dataset, options = {}) =>
  fitHere(anisotropicCluster, data, { ...SMALL, ...options }, { chains: 1, warmup: 25, draws: 100 })
const noticesOf = ({ notices }: Result) => notices.map(({ text }) => text).join('\n')
const prepare = (data: Dataset, options = {}) => prepareFit(data, clusterOptions.parse(options))

function withGrid(data: Dataset, name: string, value: (x: number, y: number) => number, width = 1): Dataset {
  const places = Array.from({ length: 41 * 41 }, (_, at) => [(width * (at % 41)) / 40, Math.floor(at / 41) / 40])
  const values = Float64Array.from(places, ([x, y]) => value(x, y))
  return {
    ...data,
    attached: { covariates: { ...pointsOf(places), variables: { covariates: [{ name, type: 'number', values }] } } },
  }
}

describe('published and reference figures', () => {
  test('Table 4.3 of Pavlovičová (2024)', async () => {
    const result = await fitHere(anisotropicCluster, await readReference('redwood-rotated'), {
      preset: 'thesis',
      resolution: 48,
    })
    expect(result.convergence.status).toBe('converged')
    const table = {
      kappa: [87.1, 55.7, 158.1],
      alpha: [3.88, 2.14, 6.07],
      sigma1: [0.011, 0.008, 0.016],
      sigma2: [0.025, 0.014, 0.039],
    }
    for (const [name, [median, lower, upper]] of Object.entries(table)) {
      const found = result.estimates[name]
      expectNear(`Median of ${name}`, found.median!, median, 0.08 * median)
      expectNear(`Lower 95% limit of ${name}`, found.lower!, lower, 0.15 * lower)
      expectNear(`Upper 95% limit of ${name}`, found.upper!, upper, 0.15 * upper)
    }
    // The maps hold the 49 events and the centres, less the little that smoothing moves past the edge.
    const total = (id: string) => mean(columnsOf(result, id).mean) * 0.29 * 0.5
    expect(
      worstRelativeError([total('intensity'), total('centres')], [49, result.estimates.clusters.mean]),
    ).toBeLessThan(0.08)
    expect(mean(columnsOf(result, 'ellipses').angle.map(Math.abs))).toBe(90)
    expect(result.findings.join()).not.toContain('does not reproduce')
  })

  test('the sector K in a polygon', async () => {
    const K = sectorK(await referencePattern('redwood-region2'), 0.1, 15)
    expect(worstRelativeError([K[50], K[140]], [0.013417, 0.005823])).toBeLessThan(1e-4)
    expect(strongestDirection(K)).toBe(61)
  })

  test('minimum contrast is near that of spatstat, which sums over other distances', async () => {
    const { pilot } = prepare(await readReference('redwood'))
    expect(worstRelativeError([pilot.clusters, pilot.sigma], [23.55, 0.04705])).toBeLessThan(0.03)
  })

  test('surplus centres on large clusters are merged away from every seed', async () => {
    expect(await centresOfBigClusters(300)).toEqual(new Array(10).fill(3))
  })

  test('the ceiling of the thesis on alpha is reported', async () => {
    const result = await fitBriefly(await readReference('thomas-big-clusters'), { preset: 'thesis' })
    expectNear('Median of alpha in Table 4.4', result.estimates.alpha.median!, 29.6, 0.5)
    expect(noticesOf(result)).toContain('presses against the greatest value that the prior allows, 30')
  })
})

describe('direction', () => {
  // Standard deviations 0.04 and 0.0133 along the diagonals.
  const sigma = Math.sqrt((0.04 ** 2 * 10) / 18)
  const { points } = simulator({ kappa: 12, sigma1: sigma, sigma2: sigma, rho: -0.8 }, holedWindow())(seededRng(1))

  test('is found in a window with a hole, in any units and far from the origin', async () => {
    const moved = ([x, y]: readonly number[]): [number, number] => [5e6 + 100 * x, 4e6 + 100 * y]
    const near = await fitBriefly(pointsOf(points, holedWindow()))
    const far = await fitBriefly(
      pointsOf(
        points.map(moved),
        mapRings(holedWindow(), (ring) => ring.map(moved)),
      ),
    )
    for (const [{ estimates, findings }, scale] of [
      [near, 1],
      [far, 100],
    ] as const) {
      for (const [name, truth] of Object.entries({
        direction: 135,
        longAxis: 0.04 * scale,
        axisRatio: 3,
        kappa: 12 / scale ** 2,
        alpha: 10,
      })) {
        expect(Math.abs(estimates[name].mean - truth), name).toBeLessThan(3.5 * estimates[name].sd!)
      }
      expect(findings.join()).toContain('The clusters are stretched')
    }
    expect(far.estimates.longAxis.mean / near.estimates.longAxis.mean / 100).toBeCloseTo(1, 1)
  })

  test('the axes turn to the largest sector K', async () => {
    const { estimates } = await fitBriefly(pointsOf(points, holedWindow()), { shape: 'axes', rotation: 'sector-k' })
    expect(Math.abs(estimates.sectorDirection.mean - 135)).toBeLessThan(15)
    expect(estimates.sigmaRatio.lower).toBeGreaterThan(1.7)
  })

  test('is summarised across the half turn', () => {
    expect([...aroundMeanDirection(Float64Array.of(88, -88, -84))]).toEqual([88, 92, 96])
  })
})

describe('covariates', () => {
  const data = pointsOf(simulator(SLOPE_DESIGN)(seededRng(1)).points)

  test('a slope on a grid is recovered in the units of the grid', async () => {
    const { estimates, findings } = await fitBriefly(
      withGrid(data, 'height', (x) => 300 + 50 * x),
      { shape: 'axes' },
    )
    const [first, second] = [estimates['slope[sigma1, height]'], estimates['slope[sigma2, height]']]
    expect(Math.abs(first.mean - 2 / 50)).toBeLessThan(3.5 * first.sd!)
    expect(Math.abs(second.mean)).toBeLessThan(3.5 * second.sd!)
    expect(findings.join()).toContain('first axis grows with "height"')
  })

  test('must be known, varied and cover the window', () => {
    expect(() => prepare(data, { covariates: ['soil'] })).toThrow('known everywhere')
    expect(() => prepare(withGrid(data, 'soil', () => 1))).toThrow('the same all over')
    expect(() => prepare(withGrid(data, 'soil', (x) => x, 0.5))).toThrow('no value of "soil" near')
    expect(prepare(withGrid(data, 'soil', (x, y) => (x + y > 1.7 ? NaN : x))).notices[0].text).toContain(
      'is missing at',
    )
  })
})

test('a click gives the chance of sharing a cluster, averaged over draws', () => {
  const { shape } = knownStart()
  const places = [
    [
      [0.3, 0.3],
      [0.8, 0.7],
    ],
    [
      [0.2, 0.3],
      [0.4, 0.3],
      [0.8, 0.7],
    ],
  ]
  const draws = places.map((centres) => ({
    ...{ kappa: 2, alpha: 3, shape, tally: new Float64Array(0) },
    centres: { x: Float64Array.from(centres, ([x]) => x), y: Float64Array.from(centres, ([, y]) => y) },
  }))
  const chances = (centres: number[][], [x, y]: number[]) => {
    const weights = centres.map(([atX, atY]) => Math.exp(-(((x - atX) / 0.1) ** 2 + ((y - atY) / 0.05) ** 2) / 2))
    return weights.map((weight) => weight / weights.reduce((a, b) => a + b))
  }
  const { blocks, findings } = probeEvent(memoOf(sixEvents({}), draws), 0.19, 0.31)
  SIX_EVENTS.slice(1).forEach((event, i) => {
    const shared = places.map((centres) =>
      chances(centres, event).reduce((total, chance, j) => total + chance * chances(centres, SIX_EVENTS[0])[j], 0),
    )
    expect(blocks[0].columns.value[i + 1]).toBeCloseTo(mean(shared), 8)
  })
  expect(findings[0]).toContain('row 1,')
})

test('longitude and latitude give metres and km², and take starting centres in degrees', async () => {
  const { points, centres } = simulator({ kappa: 8, sigma1: 0.02, sigma2: 0.02, margin: 0 })(seededRng(2))
  const inDegrees = ([x, y]: readonly number[]) => [10 + 0.02 * x, 60 + 0.01 * y]
  const text = ['lon,lat', ...points.map((point) => inDegrees(point).join())].join('\n')
  const { dataset } = settled(
    await new Importer([{ name: 'trees.csv', bytes: Buffer.from(text) }]).read({ as: 'points' }),
  )
  const result = await fitBriefly(dataset, { shape: 'round', centres: centres.map(inDegrees) })
  const { sigma1, kappa } = result.estimates
  expect(Math.abs(sigma1.mean - 0.02 * 1115)).toBeLessThan(3.5 * sigma1.sd!)
  expect(Math.abs(kappa.mean - 8 / 1.243)).toBeLessThan(3.5 * kappa.sd!)
  expect(columnsOf(result, 'ellipses').lat[0]).toBeCloseTo(60, 1)
})

describe('awkward patterns', () => {
  const line = Array.from({ length: 12 }, (_, i) => [0.1 + 0.07 * i, 0.5])

  test('evenly spaced events get a warning and fail the check of fit', async () => {
    const result = await fitBriefly(await readReference('cells'), { simulations: 99 })
    expect(noticesOf(result)).toContain('no clustering to speak of')
    expect(result.findings.join()).toContain('does not reproduce')
  })

  test('collinear events give an answer', async () => {
    expect((await fitBriefly(pointsOf(line))).estimates.stretch.mean).toBeGreaterThan(0)
  })

  test('repeated places are reported, and the spread stays above their spacing', async () => {
    const result = await fitBriefly(pointsOf([...line, ...line, ...line]))
    expect(noticesOf(result)).toContain('24 events lie exactly where another does')
    expect(result.estimates.shortAxis.lower).toBeGreaterThan(0.06)
  })

  const rng = seededRng(1)
  const scattered = (count: number) => Array.from({ length: count }, () => [rng(), rng()])
  test.each([
    ['at least 5 events', line.slice(0, 4), {}],
    ['at only 2 places', line.map((_, i) => line[i % 2]), {}],
    ['at most 5,000 events', scattered(5001), {}],
    ['would take hours', scattered(3000), { sigmaRange: [0.1, 0.2] }],
    ['outside the study window and its margin', line, { centres: [[9, 9]] }],
    ['Give the least value first', line, { alphaRange: [5, 2] }],
    ['over twice the width', line, { margin: 50 }],
    ['first and a second axis', line, { rotation: 20 }],
    ['more centres than there are events', line, { preset: 'thesis', alphaRange: [1e-6, 1e-5] }],
  ])('refuses with "%s"', async (message, points, options) => {
    await expect(fitBriefly(pointsOf(points, UNIT_SQUARE), options)).rejects.toThrow(message)
  })
})

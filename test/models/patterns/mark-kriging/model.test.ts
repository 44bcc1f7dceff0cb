import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { Window } from '../../../../src-main/geometry/window.ts'
import { CORRELATIONS, MarkCovariance } from '../../../../src-main/models/patterns/mark-covariance.ts'
import { markKriging } from '../../../../src-main/models/patterns/mark-kriging/model.ts'
import { covarianceOfDesign, simulateAdditive } from '../../../../src-main/models/patterns/mark-kriging/simulate.ts'
import { fitCovariances } from '../../../../src-main/models/patterns/variogram.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import {
  expectWithin,
  HOLED,
  inOtherUnits,
  LONGLEAF_COVARIANCE,
  markedData,
  onGlobe,
  readExample,
} from '../marked-support.ts'

const fit = (data: Dataset, options = {}) => fitHere(markKriging, data, { resolution: 8, ...options })
const longleaf = await readExample(markKriging.example)
const holed = new Window({ polygons: HOLED })
const DESIGN = {
  simulatedEvents: 150,
  simulatedWeight: 0.4,
  simulatedVariance: 8,
  simulatedRange: 0.2,
  simulatedRadius: 0.1,
}

describe('reference values', () => {
  test('the overlap of two discs', () => {
    expectWithin([0, 0.5, 1, 1.5, 2].map(CORRELATIONS.disc), [1, 0.685038, 0.391002, 0.144294, 0], 1e-5, 'Correlation')
  })

  test('kriging from four events', async () => {
    const data = pointsOf(
      [
        [0, 0, 10],
        [2, 0, 12],
        [0, 3, 9],
        [4, 4, 15],
      ],
      [[rectangleRing([-1, -1, 5, 5])]],
    )
    const given = { fieldVariance: 2, fieldRange: 3, discVariance: 1, discRadius: 1.5, nuggetVariance: 0.25 }
    const result = await fit(data, { covariance: 'given', ...given, at: [[1, 1]] })
    const { mean, se, upper } = columnsOf(result, 'places')
    expectWithin(
      [result.estimates.mean.mean, mean[0], se[0] ** 2],
      [11.694498, 10.850428, 1.89417],
      1e-6,
      'Mean, prediction and its variance',
    )
    expect(upper[0]).toBeCloseTo(10.850428 + 1.959964 * Math.sqrt(1.89417), 5)
  })

  test('cross-validation of a given covariance on the longleaf pines', async () => {
    const { estimates } = await fit(longleaf, { ...LONGLEAF_COVARIANCE, foldRule: 'rows' })
    expectNear('Mean squared error', estimates.mse.mean, 138.2275, 5e-4)
  })

  test('the fits to the longleaf pines', async () => {
    const result = await fit(longleaf, { foldRule: 'rows' })
    const { x, mean, pairs } = columnsOf(result, 'variogram-observed')
    expectWithin([pairs[0], x[0], mean[0]], [469, 2.0448, 37.045], 1e-4, 'First bin of the variogram')
    const fits = columnsOf(result, 'covariances')
    const rowOf = (row: number, columns: string[]) => [...columns, 'misfit', 'mse'].map((column) => fits[column][row])
    expectWithin(
      rowOf(0, ['fieldVariance', 'fieldRange', 'nuggetVariance']),
      [328, 16.36, 0, 267.6, 143.4],
      5e-4,
      'Exponential fit and its errors',
    )
    for (const row of [1, 2]) {
      expectWithin(
        rowOf(row, ['discVariance', 'discRadius']),
        [284.1, 13.63, 61.46, 142.6],
        5e-4,
        `${row === 1 ? 'Disc' : 'Additive'} fit and its errors`,
      )
      expect(fits.nuggetVariance[row]).toBeCloseTo(6.6, 1)
    }
    expect(fits.fieldVariance[2]).toBe(0)
    expect(fits.misfit[2]).toBeLessThanOrEqual(Math.min(fits.misfit[0], fits.misfit[1]))
    expect(result.findings[2]).toContain('"Disc overlap"')
  })
})

test.each([
  ['exponential', [{ shape: 'exponential', variance: 3, range: 2 }], 1],
  ['disc', [{ shape: 'disc', variance: 3, range: 1.3 }], 0],
  ['spherical', [{ shape: 'spherical', variance: 3, range: 6 }], 0.5],
  [
    'additive',
    [
      { shape: 'exponential', variance: 3, range: 5 },
      { shape: 'disc', variance: 2, range: 1.5 },
    ],
    0.4,
  ],
] as const)('an exact %s variogram gives back its covariance', (family, parts, nugget) => {
  const truth = new MarkCovariance([...parts], nugget)
  const bins = Array.from({ length: 20 }, (_, k) => (k + 0.5) / 2).map((distance) => {
    return { distance, semivariance: truth.semivariance(distance), pairs: 100 * distance }
  })
  const numbersOf = ({ parts, nugget }: MarkCovariance) => [
    nugget,
    ...parts.flatMap((part) => [part.variance, part.range]),
  ]
  expectWithin(numbersOf(fitCovariances({ reach: 10, bins }, nugget > 0)[family]), numbersOf(truth), 2e-3)
})

test('simulated marks have the mean and the variogram of the additive model, up to the edge of the window', () => {
  const rng = seededRng(1)
  const truth = covarianceOfDesign(holed, DESIGN)
  const withoutDisc = new MarkCovariance(truth.parts.slice(0, 1), truth.parts[1].variance)
  const neighbours = (150 / holed.area) * Math.PI * 0.1 ** 2
  // For each pattern, sums whose expectation is 0: the count, the marks, then four bands of distance, and a wrong model.
  const sums = Array.from({ length: 400 }, () => {
    const { x, y, mark } = simulateAdditive(holed, DESIGN, rng)
    const bands = [0, 0, 0, 0, 0]
    for (let i = 0; i < x.length; i++) {
      for (let j = 0; j < i; j++) {
        const distance = Math.hypot(x[i] - x[j], y[i] - y[j])
        if (distance >= 0.28) continue
        bands[Math.floor(distance / 0.07)] += (mark[i] - mark[j]) ** 2 / 2 - truth.semivariance(distance)
        bands[4] += (mark[i] - mark[j]) ** 2 / 2 - withoutDisc.semivariance(distance)
      }
    }
    return [x.length - 150, x.length * (mean(mark) - 0.6 * (1 + neighbours)), ...bands]
  })
  const scores = sums[0]
    .map((_, k) => sums.map((row) => row[k]))
    .map((v) => Math.abs(mean(v)) / Math.sqrt(variance(v) / 400))
  expect(Math.max(...scores.slice(0, 6))).toBeLessThan(4)
  expect(scores[6]).toBeGreaterThan(4)
})

test('other units and a far origin change nothing, and the simulation can be kept', async () => {
  const events = simulateAdditive(holed, DESIGN, seededRng(2))
  const one = await fit(markedData(events, HOLED), { simulate: true })
  const other = await fit(inOtherUnits(events, HOLED))
  for (const column of ['mean', 'se'])
    expectWithin(
      columnsOf(other, 'prediction')[column],
      columnsOf(one, 'prediction')[column].map((v) => 2.54 * v),
      1e-3,
    )
  expect(Object.keys(one.blocks.find(({ keepAs }) => keepAs === 'points')!.columns)).toEqual(['x', 'y', 'mark'])
})

test('on the globe, places are longitude and latitude, and distances are metres', async () => {
  const events = { x: [10, 10.01, 10.02], y: [60, 60.01, 60.02], mark: [1, 5, 2] }
  const data = await onGlobe(events, [9.9, 59.9, 10.1, 60.1])
  const result = await fit(data, {
    covariance: 'given',
    fieldVariance: 1,
    fieldRange: 1000,
    maxDistance: 2000,
    at: [[10.01, 60.01]],
  })
  expect(columnsOf(result, 'places').mean[0]).toBeCloseTo(5, 6)
  expectWithin(columnsOf(result, 'variogram-observed').x, [Math.hypot(558, 1114)], 1e-3)
})

describe('awkward input', () => {
  const rng = seededRng(3)
  const noise = Array.from({ length: 120 }, () => [rng(), rng(), drawNormal(rng)])
  const smooth = noise.map(([x, y]) => [x, y, x + y])

  test('unrelated marks are said to be so', async () => {
    expect((await fit(pointsOf(noise))).findings).toEqual([expect.stringContaining('do not clearly help')])
  })

  test.each([
    ['on a line', noise.map(([x]) => [x, 0.5, Math.sin(9 * x)])],
    ['with a steady trend', smooth],
    ['that are repeated exactly', [...smooth, ...smooth]],
    ['that share places but not marks', [...smooth, ...smooth.map(([x, y, mark]) => [x, y, mark + 0.01])]],
  ])('events %s are predicted well', async (_, points) => {
    const { estimates } = await fit(pointsOf(points))
    expect(estimates.mse.mean).toBeLessThan(0.05 * estimates.mseOfMean.mean)
  })

  test.each([
    [noise.slice(0, 5), {}, 'at least 10 events'],
    [noise.map(([x, y]) => [x, y, 1]), {}, 'Every event has the same'],
    [noise.map(([, , mark]) => [0.5, 0.5, mark]), {}, 'Too few pairs'],
    [[...noise, noise[0]], { nugget: false }, 'Set the option "nugget"'],
    [noise, { covariance: 'given' }, 'to be above 0'],
    [noise, { covariance: 'given', discVariance: 1 }, '"discRadius"'],
    [noise, { simulate: true, simulatedRadius: 1000 }, '"simulatedRadius"'],
  ])('case %# is refused', async (points, options, message) => {
    await expect(fit(pointsOf(points), options)).rejects.toThrow(message)
  })
})

import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { Window } from '../../../../src-main/geometry/window.ts'
import { EDGE_CORRECTIONS, edgeWeights } from '../../../../src-main/models/patterns/edge-weights.ts'
import { markDependence } from '../../../../src-main/models/patterns/mark-dependence/model.ts'
import { simulateAdditive } from '../../../../src-main/models/patterns/mark-kriging/simulate.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf, readPoints } from '../../../support/patterns.ts'
import { fixturePath } from '../../../support/shared-data.ts'
import { expectWithin, HOLED, inOtherUnits, LONGLEAF_COVARIANCE, markedData, readExample } from '../marked-support.ts'

const fit = (data: Dataset, options = {}) => fitHere(markDependence, data, { simulations: 99, ...options })
const curvesAt = (result: Result, r: number) =>
  ['E', 'V', 'kmm'].map((id) => columnsOf(result, id)).map(({ x, mean }) => mean[x.indexOf(r)])

describe('reference values', () => {
  test('the longleaf pines', async () => {
    const options = { ...LONGLEAF_COVARIANCE, radius: 10, halfWidth: 1.5, at: [2, 10, 30] }
    const result = await fit(await readExample(markDependence.example), options)
    expectWithin(curvesAt(result, 2), [12.5156, 181.801, 0.4201], 2e-5, 'E, V and kmm at 2 m')
    expectWithin(curvesAt(result, 10), [20.9325, 270.407, 0.82014], 2e-5, 'E, V and kmm at 10 m')
    expectWithin(curvesAt(result, 30), [24.9693, 319.12, 0.90198], 2e-5, 'E, V and kmm at 30 m')
    const { variance, statistic, p } = columnsOf(result, 'tests')
    expectWithin(
      [result.estimates.mean.mean, result.estimates.crowdedMean.mean],
      [26.843664, 15.690009],
      1e-6,
      'Plain and weighted means',
    )
    expectWithin(
      [variance[0], statistic[0], variance[1], statistic[1]],
      [6.11945, 20.329, 0.572654, 217.24],
      1e-4,
      'Variances and statistics of both tests',
    )
    expectWithin([p[0], p[2]], [6.5e-6, 0.01], 0.01)
    expect(result.findings[0]).toContain('Crowded events have smaller "dbh_cm"')
  })

  test('the Finnish pines', async () => {
    const [file, window] = ['csv', 'window.wkt'].map((ending) => fixturePath(`patterns/finpines.${ending}`))
    const pines = await readPoints(file, window, { crs: 'planar', columns: { mark: ['height_m'] } })
    const result = await fit(pines, { radius: 1, simulations: 9999, maxDistance: 0.01 })
    const { statistic, p } = columnsOf(result, 'tests')
    expectWithin(
      [result.estimates.crowdedMean.mean, statistic[1], p[1]],
      [2.919149, 1.10724, 0.2927],
      1e-4,
      'Weighted mean, statistic and p',
    )
    expect(Math.abs(p[2] - 0.296)).toBeLessThan(4 * Math.sqrt(0.296 * 0.704 * (1 / 9999 + 1 / 19_999)))
    expect(result.findings[0]).toContain('no clear sign')
  })
})

describe('marks that count their neighbours, in a window with a hole and an island', () => {
  const window = new Window({ polygons: HOLED })
  const design = {
    simulatedEvents: 200,
    simulatedWeight: 0.1,
    simulatedVariance: 1,
    simulatedRange: 0.2,
    simulatedRadius: 0.06,
  }
  const events = simulateAdditive(window, design, seededRng(1))
  const { x, y, mark } = events

  test.each(EDGE_CORRECTIONS)('match direct sums with the %s correction', async (correction) => {
    const result = await fit(markedData(events, HOLED), { correction, radius: 0.1, halfWidth: 0.03, at: [0.01, 0.137] })
    const edges = edgeWeights(window, correction, 0.2)
    const pairs = [...x.keys()]
      .flatMap((i) => [...x.keys()].map((j) => ({ i, j, d: Math.hypot(x[i] - x[j], y[i] - y[j]) })))
      .filter(({ i, j, d }) => i !== j && d < 0.2)
      .map(({ i, j, d }) => ({ own: mark[i], other: mark[j], d, e: edges.of(x[i], y[i], x[j] - x[i], y[j] - y[i]) }))
    const average = (kernel: (d: number) => number, value: (pair: (typeof pairs)[0]) => number) =>
      sum(pairs.map((pair) => pair.e * Math.max(0, kernel(pair.d)) * value(pair))) /
      sum(pairs.map((pair) => pair.e * Math.max(0, kernel(pair.d))))
    for (const r of [0.01, 0.137]) {
      const kernel = (d: number) => 1 - ((d - r) / 0.03) ** 2
      const E = average(kernel, ({ own }) => own)
      const V = average(kernel, ({ own }) => (own - E) ** 2)
      expectWithin(
        curvesAt(result, r),
        [E, V, average(kernel, ({ own, other }) => own * other) / mean(mark) ** 2],
        1e-9,
      )
    }
    expect(result.estimates.crowdedMean.mean).toBeCloseTo(
      average(
        (d) => 0.1 - d,
        ({ own }) => own,
      ),
      9,
    )
    expect(result.findings[0]).toContain('Crowded events have larger')
  })

  test('give the same tests in other units and far from the origin', async () => {
    const [one, other] = [await fit(markedData(events, HOLED)), await fit(inOtherUnits(events, HOLED))]
    expectWithin(columnsOf(other, 'tests').p, columnsOf(one, 'tests').p, 1e-3)
    expectWithin(
      columnsOf(other, 'E').mean,
      columnsOf(one, 'E').mean.map((value) => 2.54 * value),
      1e-6,
    )
  })
})

describe('awkward input', () => {
  const rng = seededRng(3)
  const noise = Array.from({ length: 60 }, () => [rng(), rng(), drawNormal(rng)])

  test.each([
    ['on a line', noise.map(([x, , mark]) => [x, 0.5, mark])],
    ['at repeated places', [...noise, ...noise.slice(30).map(([x, y]) => [x, y, drawNormal(rng)])]],
    ['with missing marks', [...noise, [0.5, 0.5, NaN]]],
  ])('unrelated marks %s show no dependence, and have no kmm as some are negative', async (_, points) => {
    const result = await fit(pointsOf(points))
    expect(result.estimates.p.mean).toBeGreaterThan(0.001)
    expect(result.blocks.map(({ id }) => id)).not.toContain('kmm')
  })

  test.each([
    [noise, { radius: 1e-6 }, 'Raise the option "radius"'],
    [noise, { radius: 500 }, 'Give shorter distances'],
    [noise.map(([, , mark]) => [0.5, 0.5, mark]), {}, 'no event is more crowded'],
    [Array.from({ length: 5000 }, (_, i) => [0.5, 0.5, i]), {}, 'would take too long'],
    [noise, { covariance: 'given', fieldVariance: 1, fieldRange: 1e20 }, 'could hardly differ'],
  ])('case %# is refused', async (points, options, message) => {
    await expect(fit(pointsOf(points), options)).rejects.toThrow(message)
  })
})

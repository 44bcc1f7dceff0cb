import { describe, expect, test } from 'vitest'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { datasetWithoutFile } from '../../../../src-main/import/without-file.ts'
import { intensityMarks } from '../../../../src-main/models/patterns/intensity-marks/model.ts'
import { marksOptions } from '../../../../src-main/models/patterns/intensity-marks/options.ts'
import { marginalCovariance, predictMarks } from '../../../../src-main/models/patterns/intensity-marks/predict.ts'
import { simulate } from '../../../../src-main/models/patterns/intensity-marks/simulate.ts'
import { prepareSimulation } from '../../../../src-main/models/patterns/intensity-marks/without-data.ts'
import { choleskyOf, dot } from '../../../../src-main/numerics/cholesky.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { exactAnswer, expectPass } from '../../../support/sampler-kit.ts'
import { square } from './design.ts'
import { EVENTS, markedData, ONE_MARK, TINY_FIELD, tinyProblem, TWO_MARKS } from './tiny.ts'

const SHORT = { warmup: 40, draws: 40, chains: 2 }
const windowOf = (polygons) =>
  datasetWithoutFile({ window: { kind: 'polygon', name: '', coordinates: 'data', polygons } })
const HOLED = [
  [rectangleRing([0, 0, 60, 100]), rectangleRing([20, 30, 40, 60]).toReversed()],
  [rectangleRing([70, 0, 100, 45])],
]

test('a whole fit gives the exact Bayes factor', async () => {
  const result = await fitHere(intensityMarks, markedData(EVENTS, 1), ONE_MARK)
  expect(result.convergence.status).toBe('converged')
  const { probability, log10BayesFactor } = columnsOf(result, 'ranges')
  expectNear('Probability of the shorter range', probability[0], 0.588, 0.02)
  expectNear('Bayes factor', 10 ** -log10BayesFactor[1], 1.43, 0.12)
})

test('a prediction is the conditional normal of the whole covariance matrix', () => {
  const problem = tinyProblem(2, { ...TWO_MARKS, nuggets: [0.2] })
  const [coefficients, sds, intensity] = [
    [12, -1.5, 5, -0.7],
    [1, 0.5],
    [3, 2, 1, 0.5],
  ].map((v) => Float64Array.from(v))
  const draw = { coefficients, sds, intensity, rho: 0.6, choice: 0, logProbabilities: Float64Array.of(0) }
  const [x, y] = [
    [...problem.events.x, 1.2],
    [...problem.events.y, 1.1],
  ]
  const covariance = (i, k, j, l) =>
    sds[k] *
    sds[l] *
    (k === l ? 1 : 0.6) *
    (i === j ? 1 : 0.8 * Math.exp(-Math.hypot(x[i] - x[j], y[i] - y[j]) / (k === l ? [0.5, 1][k] : 0.8)))
  const factor = choleskyOf(16, (s, t) => covariance(s % 8, s >> 3, t % 8, t >> 3))!
  const meanAt = (k, site) => coefficients[2 * k] + coefficients[2 * k + 1] * intensity[site]
  const residuals = Float64Array.from(
    problem.marks.flatMap(({ values }, k) => [...values].map((m, i) => m - meanAt(k, problem.sites[i]))),
  )
  predictMarks(problem, [draw], { x: Float64Array.of(1.2), y: Float64Array.of(1.1) }, Int32Array.of(3)).forEach(
    (found, k) => {
      const towards = residuals.map((_, t) => covariance(8, k, t % 8, t >> 3))
      const weights = factor.solve(towards.slice())
      expect(found.mean[0]).toBeCloseTo(meanAt(k, 3) + dot(weights, residuals), 9)
      expect(found.sd[0] ** 2).toBeCloseTo(sds[k] ** 2 - dot(weights, towards), 9)
    },
  )
  // At distance 0 the marginal variance is the residual's plus b² times that of a lognormal.
  const marginal = marginalCovariance(problem, [draw], 0)
  expect(marginal.at(0) + marginal.nugget).toBeCloseTo(1 + 1.5 ** 2 * (Math.exp(2) - Math.exp(1.5)), 9)
})

test("the simulator has the model's moments, in a window with a hole", () => {
  const options = { resolution: 8, fieldMean: -6, fieldRange: 30, simulatedSlopes: [500, -500], residualSds: [2, 3] }
  const { pattern, raster, truth } = prepareSimulation(
    windowOf(HOLED),
    marksOptions.parse({ ...options, ranges: [10], secondRanges: [20], crossRanges: [15] }),
  )
  const area = 6750
  const start = (rng) => () => {
    const { x, y, marks, intensity, atEvents } = simulate(pattern, raster, truth, rng)!
    const [u, v] = marks.map((values, k) => values.map((m, i) => m - 80 - options.simulatedSlopes[k] * atEvents[i]))
    const distance = Math.hypot(x[0] - x[1], y[0] - y[1])
    const last = intensity.length - 1
    const apart = Math.hypot(raster.x[0] - raster.x[last], raster.y[0] - raster.y[last])
    const fieldAt = (cell) => Math.log(intensity[cell]) + 6
    return {
      count: x.length,
      // Events favour cells of high intensity, so their marks total a E[Lambda] + b E[Lambda²] per unit of area.
      markTotal: marks[0].reduce((total, m) => total + m - 80, 0),
      near: fieldAt(0) * fieldAt(1),
      far: fieldAt(0) * fieldAt(last) - 0.5 * Math.exp(-apart / 30),
      own: x.length > 0 ? u[0] * v[0] : 3,
      second: x.length > 1 ? v[0] * v[1] - 9 * Math.exp(-distance / 20) : 0,
    }
  }
  const expected = {
    count: area * Math.exp(-5.75),
    markTotal: area * 500 * Math.exp(-11),
    near: 0.5 * Math.exp(-12.5 / 30),
    far: 0,
    own: 3,
    second: 0,
  }
  expectPass(
    exactAnswer({
      start,
      iterations: 4000,
      expected,
      maxError: { markTotal: 2, near: 0.02, far: 0.02, own: 0.2, second: 0.25 },
    }),
  )
})

describe('a pattern simulated with no data', async () => {
  const options = { resolution: 12, fieldMean: -4.3, fieldVariance: 1, fieldRange: 20 }
  const simulated = await fitHere(intensityMarks, windowOf(HOLED), { ...options, simulatedSlopes: [500, -300] })
  const { x, y, mark, secondMark } = columnsOf(simulated, 'simulated')
  const events = x.map((_, i) => [x[i], y[i], mark[i], secondMark[i]])

  test('can be kept, and its fit finds both slopes and beats kriging', async () => {
    expect(simulated.blocks[0].keepAs).toBe('points')
    const gapped = events.with(2, [x[2], y[2], NaN, 80])
    const result = await fitHere(
      intensityMarks,
      markedData(gapped, 2, HOLED),
      { ...options, ranges: [8], nuggets: [0], at: [[10, 10]] },
      { warmup: 150, draws: 200, chains: 2 },
    )
    const { b, b2, rho } = result.estimates
    for (const [{ mean, sd }, truth] of [
      [b, 500],
      [b2, -300],
      [rho, 0.5],
    ] as any)
      expect(Math.abs(mean - truth)).toBeLessThan(4 * sd)
    expect(result.findings[0]).toMatch(/mark is larger/)
    expect(result.findings[1]).toMatch(/second is smaller/)
    const { method, mae } = columnsOf(result, 'cross-validation')
    expect(method.slice(0, 3)).toEqual(['This model', 'This model, each mark alone', 'Kriging'])
    expect(mae[0]).toBeLessThan(mae[2])
    expect(columnsOf(result, 'separate-fits').mean).toHaveLength(8)
    expect(columnsOf(result, 'predicted-missing').row).toEqual([3])
    expect(columnsOf(result, 'predicted-at').mean2).toHaveLength(1)
    expect(mean(columnsOf(result, 'prediction').sd)).toBeGreaterThan(2)
  })

  test('gives the same fit in other units, far from the origin', async () => {
    const move = ([x, y]) => [5e6 + 3 * x, 4e6 + 3 * y]
    const moved = events.map((event) => [...move(event), 1000 + 10 * event[2]])
    const window = HOLED.map((rings) => rings.map((ring) => ring.map(move))) as any
    const run = { warmup: 10, draws: 10, chains: 1 }
    const here = await fitHere(intensityMarks, markedData(events, 1, HOLED), { resolution: 12, compare: false }, run)
    const there = await fitHere(intensityMarks, markedData(moved, 1, window), { resolution: 12, compare: false }, run)
    expect(there.estimates.b.mean / here.estimates.b.mean / 90).toBeCloseTo(1, 3)
    expect(there.estimates.fieldRange.mean / here.estimates.fieldRange.mean / 3).toBeCloseTo(1, 4)
  })

  test('takes repeated places, and says when it approximates', async () => {
    const data = markedData([...events, [x[0], y[0], 70, 70]], 1, HOLED)
    const result = await fitHere(
      intensityMarks,
      data,
      { ...options, approximateAbove: 50, refitFieldVariance: true, compare: false },
      SHORT,
    )
    expect(result.estimates.fieldVariance.sd).toBeGreaterThan(0)
    expect(result.options.nuggets).toEqual([0.1, 0.5, 0.9])
    expect(result.notices.map(({ text }) => text).join()).toMatch(/nearest-neighbour approximation/)
    await expect(fitHere(intensityMarks, data, { nuggets: [0] })).rejects.toThrow(/share a place/)
  })
})

test('collinear events fit, given the field', async () => {
  const line = EVENTS.map(([, , mark], i) => [i / 4, 1, mark])
  const result = await fitHere(intensityMarks, markedData(line, 1), TINY_FIELD, SHORT)
  expect(result.estimates.b.sd).toBeGreaterThan(0)
})

test('random and regular patterns are refused, as b cannot be estimated', () => {
  const rng = seededRng(1)
  const random = (length) => Array.from({ length }, () => [rng(), rng(), rng()])
  const lattice = Array.from({ length: 100 }, (_, i) => [0.05 + (i % 10) / 10, 0.05 + Math.floor(i / 10) / 10, rng()])
  for (const events of [random(30), random(200), random(1000), lattice]) {
    expect(() => intensityMarks.prepare(pointsOf(events), marksOptions.parse({}))).toThrow(/not clearly more clustered/)
  }
})

test.each([
  [EVENTS.slice(0, 5), 1, {}, /at least 8 events/],
  [EVENTS.map(([, , mark]) => [1, 1, mark]), 1, {}, /one place/],
  [EVENTS.map(([x, y, mark]) => [x, y, mark, 32 + 1.8 * mark]), 2, {}, /repeats the first/],
  [EVENTS, 2, { slopePriors: [[0, 1]] }, /one entry for each mark/],
  [EVENTS, 1, { secondRanges: [1] }, /needs a second mark/],
  [EVENTS, 1, { at: [[3, 3]] }, /outside the study window/],
  [EVENTS, 1, { ranges: [1e9] }, /out of scale/],
  [EVENTS, 1, { fieldMean: 60 }, /far from/],
  [EVENTS, 1, { contrastDistances: [0.4, 0.2] }, /must rise/],
  [EVENTS, 2, { ...TWO_MARKS, approximateAbove: 0 }, /Separate ranges/],
  [EVENTS, 2, { ...TWO_MARKS, simulatedRho: 0.9 }, /between -0.781 and 0.781/],
])('bad input %# is explained', (events, marks, options, message) => {
  const data = markedData(events, marks, square(2))
  expect(() => intensityMarks.prepare(data, marksOptions.parse({ ...TINY_FIELD, ...options }))).toThrow(message)
})

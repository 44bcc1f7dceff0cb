import { describe, expect, test } from 'vitest'
import { minimumContrast } from '../../../../src-main/models/patterns/intensity-marks/contrast.ts'
import { rhoMax } from '../../../../src-main/models/patterns/intensity-marks/correlation.ts'
import { factorCandidates } from '../../../../src-main/models/patterns/intensity-marks/problem.ts'
import { Regression } from '../../../../src-main/models/patterns/intensity-marks/regression.ts'
import { residualLogDensity } from '../../../../src-main/models/patterns/intensity-marks/residuals.ts'
import { patternOf } from '../../../../src-main/models/patterns/pattern.ts'
import { choleskyOf, dot } from '../../../../src-main/numerics/cholesky.ts'
import { expectNear } from '../../../support/checks.ts'
import { readPoints } from '../../../support/patterns.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { chainOf, ONE_MARK, tinyProblem, TWO_MARKS, WARMUP } from './tiny.ts'

test.each([
  [10, 10, 10, 1],
  [10, 10, 20, 0.25],
  [10, 10, 5, 0.5],
  [10, 20, 15, 0.870305],
  [5, 30, 10, 0.628402],
  [0.5, 1, 0.8, 0.78125],
])('ranges %d, %d and %d allow a correlation of %d', (first, second, crossRange, bound) => {
  expect(rhoMax({ ranges: [first, second], crossRange, nugget: 0 })).toBeCloseTo(bound, 6)
})

test('the minimum contrast on the longleaf pines', async () => {
  const file = 'resources/examples/patterns/longleaf'
  const pattern = patternOf(await readPoints(`${file}.csv`, `${file}.window.wkt`), { atLeast: 1 })
  const { variance, range, isClustered } = minimumContrast(pattern, [2, 50])
  expectNear('Variance of the log intensity', variance, 1.1023, 0.005 * 1.1023)
  expectNear('Its range', range, 9.899, 0.005 * 9.899)
  expect(isClustered).toBe(true)
})

describe.each([
  ['separate ranges', { ...TWO_MARKS, nuggets: [0.2] }],
  ['a common range', { ...TWO_MARKS, secondRanges: undefined, crossRanges: undefined }],
  ['nearest neighbours', { ...TWO_MARKS, secondRanges: undefined, crossRanges: undefined, approximateAbove: 0 }],
])('with %s', (_, options) => {
  const problem = tinyProblem(2, { ...options, slopePriors: [1, -1].map((mean) => [mean, 2]) })
  const [residuals] = factorCandidates(problem)
  const { events, marks } = problem
  const { ranges, crossRange, nugget } = residuals.candidate
  const state = { sds: Float64Array.of(1.3, 0.6), rho: 0.6, choice: 0, coefficients: new Float64Array(4) }
  const intensity = events.x.map((x, i) => 1 + x + Math.sin(i))
  const covariance = (s, t) => {
    const [i, k, j, l] = [s % 8, s >> 3, t % 8, t >> 3]
    const distance = Math.hypot(events.x[i] - events.x[j], events.y[i] - events.y[j])
    const spatial = (1 - nugget) * Math.exp(-distance / (k === l ? ranges[k] : crossRange))
    return state.sds[k] * state.sds[l] * (k === l ? 1 : state.rho) * (spatial + (i === j ? nugget : 0))
  }
  const logNormal = (values, entry) => {
    const factor = choleskyOf(16, entry)!
    const white = factor.solveLower(Float64Array.from(values))
    return -0.5 * (dot(white, white) + factor.logDeterminant())
  }

  test("the residuals' density is that of the whole covariance matrix", () => {
    const whitened = marks.map(({ values }, k) => residuals.whiteners[k].solveLower(values.slice()))
    const direct = logNormal([...marks[0].values, ...marks[1].values], covariance)
    expect(residualLogDensity(residuals, whitened, state.sds, state.rho)).toBeCloseTo(direct, 8)
  })

  test('the gradient, with a and b integrated out, is that of the whole matrix', () => {
    const direct = (at) =>
      logNormal(
        marks.flatMap(({ values, intercept, slope }) => [...values].map((m, i) => m - intercept[0] - slope[0] * at[i])),
        (s, t) => covariance(s, t) + (s >> 3 === t >> 3 ? 25 + 4 * at[s % 8] * at[t % 8] : 0),
      )
    const regression = new Regression(marks)
    regression.condition(residuals, state)
    const elsewhere = intensity.map(Math.sqrt)
    const change = -regression.logLikelihood(elsewhere) + regression.logLikelihood(intensity)
    expect(change).toBeCloseTo(direct(intensity) - direct(elsewhere), 8)
    const gradient = new Float64Array(8)
    regression.gradient(gradient)
    gradient.forEach((value, i) => {
      const [up, down] = [1e-5, -1e-5].map((step) => direct(intensity.with(i, intensity[i] + step)))
      expect(value).toBeCloseTo((up - down) / 2e-5, 5)
    })
  })
})

// The errors allowed are 0.02 posterior standard deviations or less. The answers come from quadrature.
describe('one mark', () => {
  const check = (plant?, iterations = 40_000) =>
    exactAnswer({
      ...{ start: chainOf(tinyProblem(1, ONE_MARK), plant), warmup: WARMUP, iterations },
      expected: {
        a: 12.93,
        b: -1.64,
        bb: 1.64 ** 2 + 0.81 ** 2,
        tauSquared: 0.942,
        first: 0.588,
        z0: 1.287,
        z1: 0.566,
        z2: 0.045,
        z3: -0.026,
      },
      maxError: {
        a: 0.033,
        b: 0.016,
        bb: 0.08,
        tauSquared: 0.01,
        first: 0.005,
        z0: 0.01,
        z1: 0.01,
        z2: 0.01,
        z3: 0.01,
      },
    })

  test('has the exact posterior', () => expectPass(check()))
  test('a variance of tau² for tau² phi is caught', () =>
    expectCaught(check(({ problem }) => (problem.isPriorOnTau = false), 3000)))
  test("a marks' likelihood that is halved in the field's move is caught", () => {
    const halve = ({ fieldMove, regression }) => {
      fieldMove.regression = {
        logLikelihood: (at) => regression.logLikelihood(at) / 2,
        gradient: (out) => (regression.gradient(out), out.forEach((value, i) => (out[i] = value / 2))),
      }
    }
    expectCaught(check(halve, 12_000))
  })
})

describe('a choice among the contenders alone', () => {
  // Listing each range twice leaves the posterior as it was. A fifth of it lies outside the contenders.
  const once = tinyProblem(1, ONE_MARK)
  const problem = { ...once, candidates: [...once.candidates, ...once.candidates] }
  const check = (contenders, iterations) => {
    const useContenders = ({ covarianceMove }) => {
      covarianceMove.allEvery = 4
      Object.defineProperty(covarianceMove, 'contenders', { get: () => contenders, set() {} })
    }
    return exactAnswer({
      ...{ start: chainOf(problem, useContenders), warmup: WARMUP, iterations },
      expected: { b: -1.64, tauSquared: 0.942, phi: 0.588 * 0.5 + 0.412 * 2 },
      maxError: { b: 0.016, tauSquared: 0.01, phi: 0.015 },
    })
  }

  test('keeps the exact posterior', () => expectPass(check([0, 1, 2], 15_000)))
  test('is caught if it is also made from outside them', () =>
    expectCaught(check(Object.assign([0, 1, 2], { includes: () => true }), 3000)))
})

describe('two marks', () => {
  const check = (plant?, iterations = 15_000) =>
    exactAnswer({
      ...{ start: chainOf(tinyProblem(2, TWO_MARKS), plant), warmup: WARMUP, iterations },
      expected: { a: 12.89, b: -1.745, a2: 5.674, b2: -0.777, rho: 0.541, rhoRho: 0.541 ** 2 + 0.235 ** 2 },
      maxError: { a: 0.035, b: 0.018, a2: 0.017, b2: 0.0085, rho: 0.005, rhoRho: 0.005 },
    })

  test('have the exact posterior', () => expectPass(check()))
  test('a rho that is bounded only by the matrix at the data is caught', () =>
    expectCaught(check(({ residuals }) => (residuals[0].rhoMax = 1), 3000)))
})

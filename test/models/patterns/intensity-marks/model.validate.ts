import { expect, test } from 'vitest'
import { MIN_ESS } from '../../../../src-main/contract/result.ts'
import { summarise } from '../../../../src-main/inference/draws.ts'
import { rhoMax } from '../../../../src-main/models/patterns/intensity-marks/correlation.ts'
import { intensityMarks } from '../../../../src-main/models/patterns/intensity-marks/model.ts'
import { marksOptions } from '../../../../src-main/models/patterns/intensity-marks/options.ts'
import { prepareFit } from '../../../../src-main/models/patterns/intensity-marks/prepare.ts'
import { factorCandidates } from '../../../../src-main/models/patterns/intensity-marks/problem.ts'
import { MarksKernel } from '../../../../src-main/models/patterns/intensity-marks/sampler.ts'
import { choleskyOf, dot } from '../../../../src-main/numerics/cholesky.ts'
import { drawIndex, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectAtLeast, expectBelow, expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { readPoints } from '../../../support/patterns.ts'
import { expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'
import { CELLS, drawDesign, FIELD, TRUTH } from './design.ts'
import { chainOf, EVENTS, tinyProblem, TWO_MARKS, WARMUP } from './tiny.ts'

test('two marks with free variances, ranges and nuggets match a plain random walk on the whole matrix', () => {
  const variancePriors = [2, 0.5].map((scale) => [3, scale])
  const free = { residualSds: undefined, variancePriors, secondRanges: [0.5, 1], crossRanges: [0.5], nuggets: [0, 0.3] }
  const problem = tinyProblem(2, { ...TWO_MARKS, ...free, refitFieldVariance: true })
  const field = choleskyOf(4, (i, j) => 0.5 * Math.exp(-Math.hypot((i % 2) - (j % 2), (i >> 1) - (j >> 1))))!
  const cells = EVENTS.map(([x, y]) => Math.floor(x) + 2 * Math.floor(y))
  const gaps = EVENTS.map(([x, y]) => EVENTS.map(([u, v]) => Math.hypot(x - u, y - v)))
  const centred = Float64Array.from([2, 3].flatMap((column, k) => EVENTS.map((event) => event[column] - [10, 4][k])))
  const correlations = problem.candidates.map(({ ranges, crossRange, nugget }) =>
    [...ranges, crossRange].map((range) =>
      gaps.map((row) => row.map((d) => (d === 0 ? 1 : (1 - nugget) * Math.exp(-d / range)))),
    ),
  )
  /** The state is the candidate, rho, the two log variances, the field's log spread and the field. */
  const logPosterior = ([choice, rho, logFirst, logSecond, logSpread, ...z]: number[]) => {
    if (Math.abs(rho) >= rhoMax(problem.candidates[choice])) return -Infinity
    const intensity = z.map(Math.exp)
    const sds = [logFirst, logSecond].map((value) => Math.exp(value / 2))
    const factor = choleskyOf(16, (s, t) => {
      const i = s % 8
      const j = t % 8
      if (s >> 3 !== t >> 3) return rho * sds[0] * sds[1] * correlations[choice][2][i][j]
      return sds[s >> 3] ** 2 * correlations[choice][s >> 3][i][j] + 25 + 4 * intensity[cells[i]] * intensity[cells[j]]
    })!
    const white = factor.solveLower(centred.slice())
    const whiteField = field.solveLower(Float64Array.from(z, (value) => (value - 0.5) / Math.exp(logSpread)))
    const places = cells.reduce((sum, cell) => sum + z[cell], 0) - 4 * mean(intensity)
    const variances = -3 * (logFirst + logSecond) - 2 / sds[0] ** 2 - 0.5 / sds[1] ** 2
    const spread = -4 * logSpread - 0.5 * (logSpread / 0.35) ** 2
    return (
      places + variances + spread - 0.5 * (dot(white, white) + factor.logDeterminant() + dot(whiteField, whiteField))
    )
  }
  let state = [0, 0.7, -0.5, -1.5, 0, 1.2, 0.5, 0, 0]
  let height = logPosterior(state)
  const walk = (rng) => {
    for (let step = 0; step < 12; step++) {
      const next =
        step % 4 === 0
          ? state.with(0, drawIndex(rng, problem.candidates.length))
          : state.map((value, i) => value + [0, 0.1, 0.25, 0.25, 0.15, 0.15, 0.15, 0.15, 0.15][i] * drawNormal(rng))
      const nextHeight = logPosterior(next)
      if (Math.log(rng()) < nextHeight - height) [state, height] = [next, nextHeight]
    }
    const [choice, rho, logFirst, logSecond, logSpread, z0] = state
    const { ranges, nugget } = problem.candidates[choice]
    const [sd, sd2] = [logFirst, logSecond].map((value) => Math.exp(value / 2))
    return { sd, sd2, rho, phi2: ranges[1], nugget, first: +(choice === 0), z0, spread: Math.exp(logSpread) }
  }
  const check = (iterations, plant?) =>
    priorRecovery({ start: chainOf(problem, plant), drawPrior: walk, warmup: WARMUP, iterations, maxError: 0.01 })
  expectPass(check(80_000))
  expectCaught(check(10_000, ({ residuals }) => (residuals[0].logDeterminant += 1)))
})

test("the field's sparse prior is close to the exact one", () => {
  const { problem, raster } = prepareFit(drawDesign(seededRng(1)), marksOptions.parse({ ...FIELD, resolution: CELLS }))
  const { x, y } = raster
  const exact = choleskyOf(x.length, (i, j) => 0.5 * Math.exp(-Math.hypot(x[i] - x[j], y[i] - y[j]) / 10))!
  // For Vecchia's approximation the trace term of the Kullback-Leibler divergence vanishes.
  const divergence = (problem.field.prior.logDeterminant() - exact.logDeterminant()) / 2
  expect(divergence).toBeGreaterThan(0)
  expectBelow('Kullback-Leibler divergence for each cell', divergence / x.length, 0.002)
})

test('two marks of the Finnish pines converge with the defaults', async () => {
  const file = 'test/fixtures/patterns/finpines'
  const columns = { x: ['x'], y: ['y'], mark: ['height_m'], secondMark: ['diameter_cm'] }
  const data = await readPoints(`${file}.csv`, `${file}.window.wkt`, { columns })
  const { convergence } = await fitHere(intensityMarks, data, { compare: false })
  expect(convergence.status).toBe('converged')
  expectAtLeast('Fewest effective draws', convergence.minEss!, MIN_ESS)
})

const REPLICATES = 30

// Of 30 right 95% intervals, fewer than 24 cover with probability 0.0006. Plugging in an estimate of the clustering
// is known to cover b far less often, as the result warns, and the shortfall is checked too.
test.each([
  ['known', FIELD, true],
  ['plugged in', {}, false],
  ['refitted', { refitFieldVariance: true }, true],
])('intervals on the design, with the clustering %s', (_, field, shouldCover) => {
  const options = marksOptions.parse({ ...field, resolution: CELLS, ranges: [5, 10, 20], nuggets: [0] })
  const fits = Array.from({ length: REPLICATES }, (_, replicate) => {
    const rng = seededRng(replicate, 'design')
    const { problem } = prepareFit(drawDesign(rng), options)
    const kernel = new MarksKernel(problem, factorCandidates(problem), rng, 100)
    for (let step = 0; step < 100; step++) kernel.step(true)
    const draws = Array.from({ length: 300 }, () => {
      kernel.step(false)
      const { coefficients, sds, choice } = kernel.state
      return { a: coefficients[0], b: coefficients[1], tauSquared: sds[0] ** 2 / problem.candidates[choice].ranges[0] }
    })
    return (quantity) =>
      summarise(
        draws.map((draw) => draw[quantity]),
        0.95,
      )
  })
  for (const quantity of ['a', 'b', 'tauSquared']) {
    const found = fits.map((fit) => fit(quantity))
    const covered = found.filter(({ lower, upper }) => lower <= TRUTH[quantity] && TRUTH[quantity] <= upper).length
    const what = `95% intervals of ${quantity}, among ${REPLICATES}, that cover the truth`
    const average = mean(found.map((fit) => fit.mean))
    expectNear(`Mean estimate of ${quantity}`, average, TRUTH[quantity], 0.15 * TRUTH[quantity])
    if (shouldCover) expectAtLeast(what, covered, 24)
    else if (quantity === 'b') expectBelow(`${what} (too few, as the result warns)`, covered, 24)
  }
})

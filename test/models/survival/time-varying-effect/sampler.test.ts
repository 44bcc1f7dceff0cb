import { afterEach, expect, test, vi } from 'vitest'
import { FieldPrior } from '../../../../src-main/models/survival/time-varying-effect/field-prior.ts'
import { State } from '../../../../src-main/models/survival/time-varying-effect/state.ts'
import { drawExponential, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, type Statistics } from '../../../support/sampler-kit.ts'
import { survivalOf } from '../../../support/survival.ts'
import { chainOf, type Describe, drawField, prepared, simulated, tiny, TINY_PRIOR, valueAt } from './cases.ts'

afterEach(() => vi.restoreAllMocks())

test.each([
  ['ring', [0, 0.5, 2, 3], [1.75, 2.25, 2], [-0.8, -1, -0.6], 1.123305],
  ['open', [0, 0.5, 2, 3], [1.1, 2.25, 1.45], [-0.8, -1, 0], 0.445166],
  ['ring', [0, 1, 3], [3, 3], [-2.4, 0], Math.log(9 - 2.4 ** 2)],
  ['ring', [0, 3], [1.2], [0], Math.log(1.2)],
  ['open', [0, 3], [1.2], [0], Math.log(1.2)],
])('the precision matrix with %s ends and knots %j', async (ends, knots, diagonal, couplings, logDeterminant) => {
  const fields = new FieldPrior(prepared(await tiny(), { ...TINY_PRIOR, ends }).prior)
  fields.load({ count: knots.length - 1, knots: Float64Array.from(knots) })
  diagonal.forEach((value, k) => expect(fields.diagonal(1, k)).toBeCloseTo(value, 12))
  couplings.forEach((value, k) => expect(fields.coupling(1, k)).toBeCloseTo(value, 12))
  expect(fields.logDeterminant(1)).toBeCloseTo(logDeterminant, 6)
})

test('merging rows into patterns leaves the likelihood and its slope unchanged', async () => {
  const data = await simulated(60, 2, (rng) => Math.floor(3 * rng() ** 2))
  const { likelihood, design } = prepared(data, { standardise: false })
  const state = new State(3)
  state.knots.set([0.2, 0.9])
  state.levels.set([-0.3, 0.5, -0.2])
  const gradient = new Float64Array(3)
  likelihood.update(state, 0, gradient)
  let [value, slope] = [0, 0]
  design.subjects.exit.forEach((exit, i) => {
    const [a, b] = design.terms.map(({ values }) => values[i])
    const [log, event] = [-0.3 + 0.5 * a - 0.2 * b, Number(exit > 0.2 && exit <= 0.9)]
    const expected = Math.max(0, Math.min(exit, 0.9) - 0.2) * Math.exp(log)
    value += event * log - expected
    slope += (event - expected) * a
  })
  expect(likelihood.lastExits.length).toBeLessThan(10)
  expect(state.logLikelihoods[0]).toBeCloseTo(value, 9)
  expect(gradient[1]).toBeCloseTo(slope, 9)
})

test('with no likelihood the jumps are Poisson, and are not without the determinant', async () => {
  const ready = prepared(await tiny(), { ...TINY_PRIOR, ends: 'ring' })
  ready.likelihood.update = (state, k, gradient) => {
    state.logLikelihoods[k] = 0
    gradient?.fill(0, 2 * k, 2 * k + 2)
  }
  const start = chainOf(ready, ({ length }) => ({ jumps: length - 1, none: Number(length === 1) }))
  const check = { start, expected: { jumps: 2, none: Math.exp(-2) }, maxError: { jumps: 0.03, none: 0.006 } }
  expectPass(exactAnswer({ ...check, iterations: 7000, warmup: 100 }))
  vi.spyOn(FieldPrior.prototype, 'logDeterminant').mockReturnValue(0)
  expectCaught(exactAnswer({ ...check, iterations: 1000, warmup: 100 }))
})

/** entry, time, event, z, w */
const ROWS = [
  [0, 0.3, 1, 1, 0.5],
  [0, 0.8, 1, 1, -1],
  [0.5, 1.6, 1, 0, 1],
  [1, 2.5, 1, 0, 0],
  [0, 2, 0, 1, -1],
  [1.5, 3, 0, 1, 0.5],
]
const describe: Describe = (starts, [lambda, beta, constant]) => ({
  jumps: starts.length - 1,
  earlyJumps: starts.filter((start) => start > 0 && start < 1).length,
  lambda: valueAt(starts, lambda, 1.5),
  early: valueAt(starts, beta, 0.3),
  late: valueAt(starts, beta, 2.7),
  lateSquared: valueAt(starts, beta, 2.7) ** 2,
  constant: constant[0],
  constantSquared: constant[0] ** 2,
})

/** Prior draws weighted by the likelihood, with a bathtub trend in the baseline and a falling one in the effect. */
function weightedPrior(isRing: boolean): Statistics {
  const rng = seededRng(1, 'weighted prior')
  const totals: Statistics = {}
  let weights = 0
  for (let draw = 0; draw < 200_000; draw++) {
    const starts = []
    for (let time = 0; time < 3; time += 1.5 * drawExponential(rng)) starts.push(time)
    const ends = [...starts.slice(1), 3]
    const widths = starts.map((start, k) => ends[k] - start)
    const middles = starts.map((start, k) => start + widths[k] / 2)
    const lambda = drawField(rng, widths, 0.7, 0.8, isRing).map((y, k) => y - 1 + Math.abs(middles[k] - 1.5) / 1.5)
    const beta = drawField(rng, widths, 1, 0.8, isRing).map((y, k) => y + 0.5 - middles[k] / 3)
    const constant = drawNormal(rng)
    let log = 0
    for (const [entry, exit, event, z, w] of ROWS) {
      for (let k = 0; k < starts.length; k++) {
        const predictor = lambda[k] + beta[k] * z + constant * w
        if (exit > starts[k] && exit <= ends[k]) log += event * predictor
        log -= Math.max(0, Math.min(exit, ends[k]) - Math.max(entry, starts[k])) * Math.exp(predictor)
      }
    }
    weights += Math.exp(log)
    const statistics = describe(starts, [lambda, beta, [constant]])
    for (const name in statistics) totals[name] = (totals[name] ?? 0) + Math.exp(log) * statistics[name]
  }
  return Object.fromEntries(Object.entries(totals).map(([name, total]) => [name, total / weights]))
}

test.each(['open', 'ring'])('trends, a constant effect and late entry with %s ends, by both methods', async (ends) => {
  const data = await survivalOf('entry,time,event,z,w', ...ROWS.map(String))
  const options = { ...TINY_PRIOR, ends, constant: ['w'], baselineTrend: [1, 0, 1], effectTrend: [0.5, -0.5] }
  const check = { expected: weightedPrior(ends === 'ring'), iterations: 7000, warmup: 100, maxError: 0.05 }
  const scores = (changed: object) =>
    exactAnswer({ ...check, start: chainOf(prepared(data, { ...options, ...changed }), describe) })
  expectPass(scores({ method: 'joint' }))
  expectPass(scores({ method: 'single' }))
  // The same as a birth ratio that is a fifth too large.
  if (ends === 'open') expectCaught(scores({ changes: 2.4 }))
})

test('with almost no jumps expected it is the exponential regression found by quadrature', async () => {
  const start = chainOf(prepared(await tiny(), { ...TINY_PRIOR, changes: 1e-9 }), (_, [[lambda], [beta]]) => ({
    lambda,
    beta,
    lambdaVariance: (lambda + 0.9705) ** 2,
    betaVariance: (beta - 0.0083) ** 2,
  }))
  const expected = { lambda: -0.9705, beta: 0.0083, lambdaVariance: 0.376 ** 2, betaVariance: 0.5673 ** 2 }
  expectPass(exactAnswer({ start, expected, iterations: 10_000, warmup: 100, maxError: 0.01 }))
})

test('the number of jumps keeps moving with ten covariates', async () => {
  const sweep = chainOf(prepared(await simulated(100, 10), {}), ({ length }) => ({ length }))(seededRng(1))
  const counts = Array.from({ length: 250 }, (_, i) => sweep(i < 50).length).slice(50)
  expect(counts.filter((count, i) => i > 0 && count !== counts[i - 1]).length).toBeGreaterThan(100)
  expect(new Set(counts).size).toBeGreaterThan(7)
})

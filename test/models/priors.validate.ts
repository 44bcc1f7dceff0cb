/** The priors that results report, against each model's own sampler when the data say nothing. */
import { describe, expect, test } from 'vitest'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import type { Result } from '../../src-main/contract/result.ts'
import { Parameters } from '../../src-main/models/intervals/aoristic/parameters.ts'
import { logNormaliser } from '../../src-main/models/intervals/aoristic/normaliser.ts'
import type { Model } from '../../src-main/models/model.ts'
import { parseOptions } from '../../src-main/models/options.ts'
import { CovarianceMove } from '../../src-main/models/patterns/intensity-marks/covariance-move.ts'
import { priorsOf } from '../../src-main/models/patterns/intensity-marks/prior-report.ts'
import { factorCandidates, withMarksAt } from '../../src-main/models/patterns/intensity-marks/problem.ts'
import { findModel } from '../../src-main/models/registry.ts'
import { Likelihood } from '../../src-main/models/survival/time-varying-effect/likelihood.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { fitHere, intervalsOf } from '../support/fit.ts'
import { pointsOf } from '../support/patterns.ts'
import { survivalOf } from '../support/survival.ts'

const LEVEL = 0.8
/** Their limits lie 0.05 in probability to each side of LEVEL's: 3.7 standard errors of two samples of 1,000. */
const BRACKET = [0.7, 0.9]
/** In widths of the interval, which for a normal law is 4.6 such standard errors. */
const MEDIAN_TOLERANCE = 0.1

interface Case {
  model: Model | string
  data: Dataset
  options: object
  draws?: number
}

function fit({ model, data, options, draws = 1000 }: Case, level = LEVEL): Promise<Result> {
  const run = { warmup: Math.min(200, draws), draws, chains: 2 }
  return fitHere(typeof model === 'string' ? findModel(model) : model, data, { ...options, level }, run)
}

/** The estimates that have a prior, and those whose sampled median or limits lie far from it. */
async function check(sampled: Case, stated = sampled) {
  const { estimates } = await fit(sampled)
  const [inner, outer] = await Promise.all(BRACKET.map((level) => fit({ ...stated, draws: 10 }, level)))
  const names = Object.keys(estimates).filter((name) => inner.estimates[name]?.prior)
  const strays = names.filter((name) => {
    const [narrow, wide] = [inner, outer].map((result) => result.estimates[name].prior!)
    const { median = NaN, lower = NaN, upper } = estimates[name]
    const isBetween = (value = Infinity, from = Infinity, to = Infinity) => from <= value && value <= to
    const nextCount = Number.isInteger(narrow.median) && narrow.median > 0 ? 1 : 0
    return !(
      isBetween(lower, wide.lower, narrow.lower) &&
      isBetween(upper, narrow.upper, wide.upper) &&
      Math.abs(median - narrow.median) <= Math.max(nextCount, MEDIAN_TOLERANCE * ((upper ?? 2 * median) - lower))
    )
  })
  const describe = (name: string) => [name, estimates[name], inner.estimates[name].prior, outer.estimates[name].prior]
  return { names, strays: strays.map((name) => JSON.stringify(describe(name))) }
}

async function expectPriorRecovered(given: Case, expected: string[]) {
  const { names, strays } = await check(given)
  expect(names).toEqual(expect.arrayContaining(expected))
  expect(strays).toEqual([])
}

/** Follow-up runs from 0 to 10, with next to no time at risk. */
const silent = (column: string) =>
  survivalOf(
    `entry,time,event,${column}`,
    ...[0, 1].flatMap((value) => [`0,1e-7,0,${value}`, `9.9999999,10,0,${value}`]),
  )

/** The model with its likelihood taken out of what it has prepared. */
function deafened(id: string, change: (prepared: any) => object): Model {
  const model = findModel(id)
  return {
    ...model,
    prepare: (...given) => ((prepared) => ({ ...prepared, ...change(prepared) }))(model.prepare(...given)),
  }
}

describe('survival models', () => {
  const at = [2, 7]
  test.each([
    [
      'step-hazard',
      { b0: 10, changes: 5, hyperpriors: 'both' },
      ['jumps', 'jumps[0]', 'mu[0]', 'alpha[1]', 'riskRatioLateToEarly[0]'],
    ],
    ['step-hazard', { b0: 20, changes: 4, shape: 'decreasing', nu: 30 }, ['riskRatioLateToEarly[0]']],
    [
      'ordered-survival',
      { b0: 10, cells: 10, shorterLived: '0' },
      ['restrictedMeanDifference[1 - 0]', 'unconstrainedSurvival[2, 0]'],
    ],
    [
      'monotone-hazard',
      { knots: [0, 5], alphaMax: 60, shape: 'decreasing', method: 'gibbs' },
      ['alpha[0]', 'level[1, 0]'],
    ],
    ['bathtub-hazard', { b: 15, method: 'gibbs' }, ['changePoint[0]', 'lowestHazard[1]']],
    ['hazard-mixture', { cPrior: [3, 1], betaPrior: [1, 1] }, ['c[0]', 'beta[0]']],
    ['paired-hazard-mixture', { cPrior: [3, 1], betaPrior: [1, 1], compare: false }, ['z', 'sharedFraction']],
    ['beta-stacy', { priorMedian: 5, c: 3 }, ['restrictedMean[0]']],
  ])('%s %j', async (id, options, names) => {
    // With no data, alpha and the levels of a monotone hazard move slowly.
    const draws = id === 'monotone-hazard' ? 4000 : 1000
    await expectPriorRecovered({ model: id, data: await silent('group'), options: { ...options, at }, draws }, [
      ...names,
      'survival[7, 1]',
    ])
  })

  test('the same check catches a prior that is twice as wide as the one sampled', async () => {
    const sampled = { model: 'step-hazard', data: await silent('group'), options: { b0: 10, at } }
    const { strays } = await check(sampled, { ...sampled, options: { b0: 20, at } })
    expect(strays.length).toBeGreaterThan(3)
  })

  test('bathtub-hazard with a covariate', async () => {
    const given = {
      model: 'bathtub-hazard',
      data: await silent('dose'),
      options: { b: 15, effectSd: 1, at },
      draws: 4000,
    }
    await expectPriorRecovered(given, ['logHazardRatio[dose]', 'survival[7, dose 1]'])
  })

  const spoken = () => survivalOf('time,event,dose,age', '3,1,0,1', '5,1,1,2', '8,1,0,4', '10,0,1,3')

  test.each([{}, { ends: 'ring', constant: ['age'], shape: 'increasing' }])(
    'time-varying-effect %j',
    async (options) => {
      const model = deafened('time-varying-effect', ({ design: { subjects }, prior }) => ({
        likelihood: new Likelihood(
          { ...subjects, entry: subjects.exit, event: subjects.event.map(() => 0) },
          prior.fields.slice(1).map(({ term }: any) => term.values),
        ),
      }))
      const given = { model, data: await spoken(), options: { ...options, changes: 4, at } }
      await expectPriorRecovered(given, ['jumps', 'effect[7, dose]', 'earlyMinusLate[dose]', 'survival[7, dose 1]'])
    },
  )

  test.each(['interaction', 'additive'])('gp-survival, %s', async (kernel) => {
    const model = deafened('gp-survival', ({ problem }) => ({
      problem: { ...problem, cases: problem.cases.map((one: any) => ({ ...one, entry: one.left, right: Infinity })) },
    }))
    await expectPriorRecovered({ model, data: await spoken(), options: { kernel, m: 20, at } }, [
      'b',
      'alpha',
      'survival[7, dose 1]',
    ])
  })

  test.each([
    { prior: 'normal', priorMean: [0.5], priorSd: [0.7] },
    { prior: 'table', knots: [-1, 0, 3], density: [0, 2, 1] },
  ])('logistic-risk %j', async (options) => {
    const model = findModel('logistic-risk')
    const data = await survivalOf('time,event,dose', '3,1,0', '5,1,4', '8,1,2', '10,0,1')
    const { prior, design } = model.prepare(data, parseOptions(model, options)) as any
    const { estimates } = await fit({ model, data, options, draws: 20 })
    const logDensity = (gamma: number) => prior.logDensity(Float64Array.of(gamma * design.terms[0].scale))
    expectQuantiles(logDensity, estimates['gamma[dose]'].prior!)
  })
})

/** By summing the sampler's own density on a fine grid. */
function expectQuantiles(logDensity: (value: number) => number, { lower, median, upper }: any, digits = 2) {
  const grid = Array.from({ length: 8000 }, (_, i) => -20 + (i + 0.5) / 200)
  const densities = grid.map((value) => Math.exp(logDensity(value)))
  const massBelow = (limit: number) =>
    densities.reduce((total, density, i) => total + (grid[i] < limit ? density : 0), 0)
  const shares = [lower, median, upper].map((limit) => massBelow(limit) / massBelow(Infinity))
  expect(shares).toEqual([0.1, 0.5, 0.9].map((share) => expect.closeTo(share, digits)))
}

test('aoristic', async () => {
  const data = intervalsOf(Array.from({ length: 12 }, (_, i) => [i * i, i * i + 3]))
  const { estimates } = await fit({ model: 'aoristic', data, options: { compareRanges: false }, draws: 20 })
  const parameters = new Parameters(0, 0.01, seededRng(1))
  expectQuantiles((eta) => parameters.logPosterior(0, eta, 0) + logNormaliser(0, eta, 0.01), estimates.eta.prior)
})

describe('point patterns', () => {
  const rng = seededRng(1)
  const points = pointsOf(Array.from({ length: 60 }, () => [rng(), rng(), rng()]))

  test.each([1.5, 12])('voronoi-intensity with %d tiles', async (tiles) => {
    const model = deafened('voronoi-intensity', ({ target }) => ({ target: { ...target, power: 1e-12 } }))
    await expectPriorRecovered({ model, data: points, options: { tiles, resolution: 20 } }, ['tiles', 'roughness'])
  })

  test.each(['log-normal', 'uniform'])('anisotropic-cluster, with %s priors', async (form) => {
    const model = findModel('anisotropic-cluster')
    const options = { prior: form, shape: 'round', resolution: 16, simulations: 39 }
    const { prior } = (model.prepare(points, parseOptions(model, options)) as any).problem
    const { estimates } = await fit({ model, data: points, options, draws: 10 })
    const logsOf = (name: string) =>
      Object.fromEntries(Object.entries(estimates[name].prior!).map(([key, value]) => [key, Math.log(value)]))
    expectQuantiles((logAlpha) => prior.ofLogAlpha(logAlpha), logsOf('alpha'), 1.5)
    expectQuantiles((size) => prior.ofShape(Float64Array.of(size, 0, 0)), logsOf('sigma1'), 1.5)
  })

  test.each(['variance', 'tauSquared'])("intensity-marks, with the variance's prior on %s", (variancePriorOn) => {
    const model = findModel('intensity-marks')
    const { problem } = model.prepare(
      points,
      parseOptions(model, { variancePriorOn, fieldVariance: 1, fieldRange: 0.2 }),
    ) as any
    const unmarked = withMarksAt(problem, new Int32Array(0))
    const move = new CovarianceMove(unmarked, factorCandidates(unmarked), rng) as any
    const logDensity = (logSd: number) =>
      Math.log(
        unmarked.candidates.reduce(
          (total, _, choice) => total + Math.exp(move.logPosterior(choice, Float64Array.of(Math.exp(logSd)), 0)),
          0,
        ),
      )
    const logs = Object.entries(priorsOf(problem, LEVEL).residualSd!).map(([key, value]) => [key, Math.log(value)])
    // The summary comes from 10,000 draws.
    expectQuantiles(logDensity, Object.fromEntries(logs), 1.5)
  })
})

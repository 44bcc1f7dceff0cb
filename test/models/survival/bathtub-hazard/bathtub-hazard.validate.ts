/** The methods against one another at real sizes, and the exact one against its own prior. */
import { test } from 'vitest'
import { Effects } from '../../../../src-main/models/survival/bathtub-hazard/effects.ts'
import { fitExactly } from '../../../../src-main/models/survival/bathtub-hazard/exact.ts'
import { Exposure } from '../../../../src-main/models/survival/bathtub-hazard/exposure.ts'
import { pathOf } from '../../../../src-main/models/survival/bathtub-hazard/hazard.ts'
import { bathtubHazard } from '../../../../src-main/models/survival/bathtub-hazard/model.ts'
import { Recursion } from '../../../../src-main/models/survival/bathtub-hazard/recursion.ts'
import { drawBeta, drawGamma } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { findRoot } from '../../../../src-main/numerics/roots.ts'
import { logSumExp } from '../../../../src-main/numerics/special.ts'
import { dot } from '../../../../src-main/numerics/cholesky.ts'
import { expectNear } from '../../../support/checks.ts'
import { calibration, CALIBRATION_DRAWS, exactAnswer, expectPass } from '../../../support/sampler-kit.ts'
import { curveAt, examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'
import { expectAllInRatio } from '../table-checks.ts'
import { chainOf, fit, FLOORED, problemOf, quantileLines } from './cases.ts'

const NO_CURVES = { times: new Float64Array(0) }

test.each([
  ['gibbs', 150, 12_000],
  ['approximate', 1100, 20_000],
])('%s agrees with the recursion on %i simulated rows', async (method, rows, iterations) => {
  const data = await survivalOf('time,event', ...quantileLines(rows))
  const at = [0.25, 1, 2.5, 3.5]
  const exact = await fit(data, { at }, { draws: 10 })
  const expected = {
    ...at.map((time) => curveAt(exact, 'hazard', time).mean),
    theta: exact.estimates.changePoint.mean,
  } as any
  expectPass(exactAnswer({ start: chainOf(data, { method }, at), expected, iterations, warmup: 500, maxError: 0.03 }))
})

test('importance sampling agrees with the recursion on 60 simulated rows', async () => {
  const data = await survivalOf('time,event', ...quantileLines(60))
  const exact = await fit(data, {}, { draws: 10 })
  const { estimates } = await fit(data, { method: 'importance' }, { draws: 10_000 })
  for (const name of ['changePoint', 'logEvidence[bathtub]', 'logEvidence[increasing]', 'logEvidence[decreasing]']) {
    const { label = name, mean, mcse = 0 } = estimates[name]
    expectNear(label, mean, exact.estimates[name].mean, 4 * mcse)
  }
})

test('the chain with a covariate agrees with the recursion on a grid of effects', async () => {
  const data = await readSurvival(examplePath('veteran.csv'), { group: [], covariates: ['karno'] })
  const { problems, covariates } = bathtubHazard.prepare(data, bathtubHazard.options.parse({}))
  const [{ rows, prior }] = problems
  const nodes = new Map(Array.from({ length: 1000 }, (_, i) => [((i + 0.5) * prior.tau) / 1000, 0.001]))
  const grid = Array.from({ length: 15 }, (_, i) => {
    const beta = -1.35 + i / 10
    const exposure = new Exposure(rows, prior)
    new Effects(seededRng(1), exposure, rows, { ...covariates!, guess: [beta], spread: [0] })
    const recursion = new Recursion(exposure, nodes, [])
    const shift = beta * dot(covariates!.columns[0], Float64Array.from(rows.event)) - beta ** 2 / 8 + 700
    const weights = recursion.logJoint('bathtub').map((log) => Math.exp(log + shift))
    const total = weights.reduce((sum, weight) => sum + weight)
    const rising = Math.exp(logSumExp(recursion.logJoint('increasing')) + shift)
    return {
      total,
      beta: beta * total,
      betaSquared: beta ** 2 * total,
      theta: dot(weights, recursion.stations),
      rising,
    }
  })
  const sumOf = (name) => grid.reduce((sum, point) => sum + point[name], 0)
  const expected = Object.fromEntries(
    ['beta', 'betaSquared', 'theta', 'rising'].map((name) => [name, sumOf(name) / sumOf('total')]),
  )
  const maxError = { beta: 0.003, betaSquared: 0.004, theta: 12, rising: 0.05 }
  for (const method of ['gibbs', 'approximate'])
    expectPass(
      exactAnswer({ start: chainOf(data, { method }, []), expected, iterations: 10_000, warmup: 500, maxError }),
    )
})

test('the mean hazard is Z with one more event, over Z, with 100 events tied', () => {
  const text = `${'1 '.repeat(100)}0.3 2 2.5 ${'3.5 '.repeat(30)}4+`
  const problem = problemOf(FLOORED, text)
  const { logEvidence, exact } = fitExactly(seededRng(1), problem, { times: Float64Array.of(1.7), draws: 1 })
  const more = problemOf(FLOORED, `1.7 ${text}`)
  more.rows.entry[0] = 1.7
  const times = new Float64Array(400).map((_, i) => i / 100)
  const finer = fitExactly(seededRng(1), more, { times, draws: 1 }).logEvidence!
  const ratio = Math.exp(finer.bathtub.mean - logEvidence!.bathtub.mean)
  expectAllInRatio('Ratio of the marginal likelihoods', [ratio], [exact!.hazard.get(1.7)!], 5e-6)
})

test('exact draws are calibrated', () => {
  const prior = { tau: 4, c: 0.5, b: 4, a0: 0.5 }
  const scores = calibration({
    drawPrior(rng) {
      const [theta, floor] = [4 * rng(), drawGamma(rng, prior.a0) / prior.b]
      const atoms: number[][] = []
      for (let left = drawGamma(rng, 2) / prior.b; left > 1e-9; left -= atoms[atoms.length - 1][1])
        atoms.push([4 * rng(), left * drawBeta(rng, 1, 2)])
      const area = (time) =>
        atoms.reduce(
          (sum, [y, mass]) => sum + mass * (y < theta ? Math.min(time, y) : Math.max(0, time - y)),
          floor * time,
        )
      return { theta, floor, area }
    },
    drawData: ({ area }, rng) =>
      Array.from({ length: 15 }, () => {
        const reach = -Math.log(rng())
        return area(4) < reach ? '4+' : findRoot((time) => area(time) - reach, 0, 4)
      }).join(' '),
    fit: (text, rng) =>
      fitExactly(rng, problemOf(prior, text), { ...NO_CURVES, draws: CALIBRATION_DRAWS }).hazards.map((packed) => ({
        theta: packed[0],
        floor: packed[1],
        area: (time) => -Math.log(pathOf(packed).survival(time)),
      })),
    statistics: ({ theta, floor, area }) => ({ theta, floor, early: area(0.5), late: area(4) - area(3) }),
  })
  expectPass(scores)
})

import { expect, test } from 'vitest'
import { timeVaryingEffect } from '../../../../src-main/models/survival/time-varying-effect/model.ts'
import { expectBelow, expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { curveAt } from '../../../support/survival.ts'
import { expectAllNear } from '../table-checks.ts'
import { simulated, tiny, TINY_PRIOR } from './cases.ts'

/** From 1,500,000 independent prior draws weighted by the likelihood. */
const TINY_POSTERIOR = {
  ring: {
    lambda: [-1.085, -0.99, -0.834],
    beta: [0.233, -0.172, -0.292],
    sd: [0.703, 0.739, 0.794],
    survival: [0.894, 0.58, 0.355, 0.862, 0.53, 0.358],
    jumps: [1.965],
  },
  open: {
    lambda: [-1.22, -0.986, -0.688],
    beta: [0.425, -0.236, -0.577],
    sd: [0.794, 0.816, 0.971],
    survival: [0.905, 0.602, 0.348, 0.852, 0.518, 0.355],
    jumps: [2.059],
  },
}
const TOLERANCES = { lambda: 0.025, beta: 0.025, sd: 0.025, survival: 0.005, jumps: 0.04 }
const LABELS = {
  lambda: 'Log baseline',
  beta: 'Effect',
  sd: 'Sd of the effect',
  survival: 'Survival',
  jumps: 'Number of changes',
}

test.each(['ring', 'open'] as const)('the tiny case with %s ends, through the whole fit', async (ends) => {
  const at = [0.3, 1.5, 2.7]
  const result = await fitHere(timeVaryingEffect, await tiny(), { ...TINY_PRIOR, ends, at }, { draws: 10_000 })
  const read = (id: string, column: string, series?: string) => at.map((x) => curveAt(result, id, x, series)[column])
  const found = {
    lambda: read('log-baseline', 'mean'),
    beta: read('coefficient[z]', 'mean'),
    sd: read('coefficient[z]', 'sd'),
    survival: [...read('survival', 'mean', 'z 0'), ...read('survival', 'mean', 'z 1')],
    jumps: [result.estimates.jumps.mean],
  }
  for (const [name, values] of Object.entries(found))
    expectAllNear(LABELS[name], values, TINY_POSTERIOR[ends][name], TOLERANCES[name])
  expect(columnsOf(result, 'predictive-hazard').mean).not.toContain(null)
})

test('a model of ten covariates converges, with the right number of jumps', async () => {
  const result = await fitHere(timeVaryingEffect, await simulated(200, 10))
  expect(result.convergence.status).toBe('converged')
  // Laplace's approximation in R, averaged over 250 sets of jump times for each count, gives about 2.98.
  expectNear('Number of changes', result.estimates.jumps.mean, 2.98, 0.3)
  expect(result.findings[0]).toMatch(/effect of "z0".* for 1 more in "z0".* lower later/)
})

test('a large study recovers a simulated effect that stops', async () => {
  const data = await simulated(20_000, 1, (rng) => Math.round(rng()))
  const result = await fitHere(timeVaryingEffect, data, { at: [0.25, 1] })
  const [early, late] = [0.25, 1].map((time) => result.estimates[`effect[${time}, z0]`])
  expect(result.convergence.status).toBe('converged')
  expectNear('Early effect', early.mean, 1, 4 * early.sd!)
  expectNear('Late effect', late.mean, 0, 4 * late.sd!)
  expectBelow('Its sd', late.sd!, 0.1)
})

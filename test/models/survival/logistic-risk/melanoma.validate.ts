import { expect, it } from 'vitest'
import { logisticRisk } from '../../../../src-main/models/survival/logistic-risk/model.ts'
import { fitHere } from '../../../support/fit.ts'
import { melanoma } from './cases.ts'

const near = (value, expected, tolerance) =>
  expect(Math.abs(value! - expected), `${value} for ${expected}`).toBeLessThan(tolerance)
/** A 97.5% point of gamma then has a Monte Carlo error of about 0.005, a quarter of its tolerance. */
const RUN = { draws: 4000 }
const OPTIONS = { centreAt: [2.92], profiles: [{ thickness: 3.92 }], t0: [0, 1, 2], at: [2, 5, 10] }

it("matches quadrature and independent draws under the paper's prior", async () => {
  const { estimates } = await fitHere(
    logisticRisk,
    await melanoma(),
    { ...OPTIONS, a0: 0.0475, k: 10, level: 0.9 },
    RUN,
  )
  for (const [name, value] of Object.entries({ mean: 0.951, sd: 0.192, lower: 0.642, upper: 1.274 }))
    near(estimates['gamma[thickness]'][name], value, 0.02)
  for (const [time, baseline, survival] of [
    [2, 0.1863, 0.8739],
    [5, 0.6541, 0.623],
    [10, 1.0797, 0.4577],
  ]) {
    near(estimates[`baseline[${time}]`].mean, baseline, 0.01)
    near(estimates[`survival[${time}, thickness 3.92]`].mean, survival, 0.01)
  }
  near(estimates['baseline[5]'].lower, 0.499, 0.01)
  near(estimates['baseline[5]'].upper, 0.825, 0.01)
  for (const [t0, lower, beyond] of [
    [0, 5.76, 0.088],
    [1, 5.18, 0.16],
    [2, 5.02, 0.33],
  ]) {
    near(estimates[`remainingLife[${t0}, thickness 3.92]`].lower, lower, 0.4)
    near(estimates[`remainingBeyondFollowUp[${t0}, thickness 3.92]`].mean, beyond, 0.02)
  }
})

it('matches quadrature with the defaults', async () => {
  const { estimates, convergence } = await fitHere(logisticRisk, await melanoma(), OPTIONS, RUN)
  expect(convergence.status).toBe('converged')
  for (const [name, value] of Object.entries({ mean: 1.001, lower: 0.633, upper: 1.391 }))
    near(estimates['gamma[thickness]'][name], value, 0.02)
  near(estimates['survival[5, thickness 3.92]'].mean, 0.5891, 0.01)
  near(estimates['survival[10, thickness 3.92]'].mean, 0.4116, 0.01)
})

import { expect, it } from 'vitest'
import { logisticRisk } from '../../../../src-main/models/survival/logistic-risk/model.ts'
import { reportUnreproduced } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { expectAllNear } from '../table-checks.ts'
import { melanoma } from './cases.ts'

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
  const { mean, sd, lower, upper } = estimates['gamma[thickness]']
  expectAllNear('Mean, sd or 90% limit of gamma', [mean, sd, lower, upper], [0.951, 0.192, 0.642, 1.274], 0.02)
  const baseline = OPTIONS.at.map((time) => estimates[`baseline[${time}]`])
  expectAllNear(
    'Mean baseline',
    baseline.map(({ mean }) => mean),
    [0.1863, 0.6541, 1.0797],
    0.01,
  )
  expectAllNear('Limit of the baseline at 5 years', [baseline[1].lower, baseline[1].upper], [0.499, 0.825], 0.01)
  const ofProfile = (name: string, times: number[], part = 'mean') =>
    times.map((time) => estimates[`${name}[${time}, thickness 3.92]`][part])
  expectAllNear('Mean survival', ofProfile('survival', OPTIONS.at), [0.8739, 0.623, 0.4577], 0.01)
  expectAllNear(
    'Lower limit of the remaining life',
    ofProfile('remainingLife', OPTIONS.t0, 'lower'),
    [5.76, 5.18, 5.02],
    0.4,
  )
  expectAllNear(
    'Probability that it ends beyond follow-up',
    ofProfile('remainingBeyondFollowUp', OPTIONS.t0),
    [0.088, 0.16, 0.33],
    0.02,
  )
})

it("gives another interval for gamma than the paper, as the paper's own Theorem 2 does", async () => {
  const { estimates } = await fitHere(logisticRisk, await melanoma(), { ...OPTIONS, a0: 0.0475, k: 10 }, RUN)
  const { lower = NaN, upper = NaN } = estimates['gamma[thickness]']
  expectAllNear('95% limit of gamma, by quadrature', [lower, upper], [0.584, 1.34], 0.02)
  reportUnreproduced('Lower 95% limit of gamma', lower, 0.787)
  reportUnreproduced('Upper 95% limit of gamma', upper, 1.639)
})

it('matches quadrature with the defaults', async () => {
  const { estimates, convergence } = await fitHere(logisticRisk, await melanoma(), OPTIONS, RUN)
  expect(convergence.status).toBe('converged')
  const { mean, lower, upper } = estimates['gamma[thickness]']
  expectAllNear('Mean or 95% limit of gamma', [mean, lower, upper], [1.001, 0.633, 1.391], 0.02)
  const survival = [5, 10].map((time) => estimates[`survival[${time}, thickness 3.92]`].mean)
  expectAllNear('Mean survival', survival, [0.5891, 0.4116], 0.01)
})

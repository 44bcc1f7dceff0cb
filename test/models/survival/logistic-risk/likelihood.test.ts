import { describe, expect, it } from 'vitest'
import { fitCox } from '../../../../src-main/models/survival/cox.ts'
import { likelihoodsOf } from '../../../../src-main/models/survival/logistic-risk/bridge.ts'
import { Marginal } from '../../../../src-main/models/survival/logistic-risk/marginal.ts'
import { breslowOf } from '../../../../src-main/models/survival/logistic-risk/partial-likelihood.ts'
import { logGamma } from '../../../../src-main/numerics/special.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { survivalOf } from '../../../support/survival.ts'
import { expectAllNear } from '../table-checks.ts'
import { FIVE_OPTIONS, fiveSubjects, melanoma, prepared, simulatedLines } from './cases.ts'

function marginalOf({ cohort, grid, design }) {
  const marginal = new Marginal(cohort, grid)
  return (gamma) => marginal.logLikelihood(Float64Array.of(gamma * design.terms[0].scale))
}

describe('the partial likelihood', () => {
  it('gives the published melanoma figures', async () => {
    const { cohort, design } = prepared(await melanoma(), { centreAt: [2.92] })
    const { cox, bounded, bridge } = likelihoodsOf(cohort, 0.95)
    const [{ scale }] = design.terms
    expectNear('Gamma', bounded.gamma[0] / scale, 0.98088, 5e-5)
    expectNear('Its standard error', bounded.standardErrors![0] / scale, 0.19095, 5e-5)
    expect(bounded.logLikelihood).toBeCloseTo(-266.9377, 3)
    expect(cox.gamma[0] / scale).toBeCloseTo(0.16025, 4)
    expect(cox.logLikelihood).toBeCloseTo(-273.6061, 3)
    expectAllNear(
      'Kappa or a limit of it',
      [bridge!.best.kappa, bridge!.lower, bridge!.upper],
      [1.0079, 0.8734, 1.1184],
      5e-4,
    )
    const { baseline, residuals } = breslowOf(cohort, bounded)
    const steps = [2, 5, 10].map((at) => baseline[cohort.exits.findIndex(({ time }) => time <= at)])
    expect(steps).toEqual([0.1985, 0.7183, 1.1982].map((x) => expect.closeTo(x, 3)))
    expect(sum(residuals)).toBeCloseTo(57, 9)
  })

  it("is Cox's when kappa is 0", async () => {
    const [header, ...lines] = simulatedLines(80, 3)
    const { cohort, design } = prepared(await survivalOf(header, ...lines))
    const [{ cox }, expected] = [likelihoodsOf(cohort, 0.95), fitCox(design)!]
    design.terms.forEach(({ scale }, a) => {
      expect(cox.gamma[a] / scale).toBeCloseTo(expected.coefficients[a], 6)
      expect(cox.standardErrors![a] / scale).toBeCloseTo(expected.standardErrors[a], 6)
    })
  })
})

describe('the marginal likelihood', () => {
  it('matches quadrature on five subjects', async () => {
    const values = [0, 1, -1].map(marginalOf(prepared(await fiveSubjects(), FIVE_OPTIONS)))
    expectAllNear('Log marginal likelihood', values, [-7.345546, -7.336618, -7.985577], 5e-5)
  })

  it('is a beta function when 900 events are tied and every risk is 1', async () => {
    const lines = Array.from({ length: 2000 }, (_, i) => `1,${Number(i < 900)},${1 + (i % 2)}`)
    const options = { a0: 1e-6, k: 3, centreAt: [0], prior: 'normal' }
    const expected = Math.log(3) + logGamma(900) + logGamma(1103) - logGamma(2003)
    expect(marginalOf(prepared(await survivalOf('time,event,x', ...lines), options))(300)).toBeCloseTo(expected, 3)
  })

  it("is one subject's density where the concentration has all but vanished", async () => {
    // The second subject leaves at once. The first has density r a0 exp(-r a0 t), and a0 is a constant factor.
    const fit = prepared(await survivalOf('time,event,x', '100,1,1', '0,0,0'), {
      a0: 1,
      centreAt: [0],
      prior: 'normal',
    })
    const risk = 1 / (1 + Math.exp(-0.7))
    expect(marginalOf(fit)(0.7)).toBeCloseTo(Math.log(risk) - 100 * risk, 4)
  })

  it.each([
    [{ a0: 0.0475, k: 10 }, 0.951],
    [{}, 1.001],
  ])("gives the melanoma posterior mean under Jeffreys' prior with %j", async (options, expected) => {
    const fit = prepared(await melanoma(), options)
    const logLikelihood = marginalOf(fit)
    const grid = Array.from({ length: 100 }, (_, i) => 0.03 * i)
    const weights = grid.map((gamma) =>
      Math.exp(logLikelihood(gamma) + fit.prior.logDensity(Float64Array.of(gamma * fit.design.terms[0].scale))),
    )
    expect(sum(grid.map((gamma, i) => gamma * weights[i])) / sum(weights)).toBeCloseTo(expected, 2.7)
  })
})

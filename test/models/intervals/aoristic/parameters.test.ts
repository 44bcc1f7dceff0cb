import { test } from 'vitest'
import { Parameters } from '../../../../src-main/models/intervals/aoristic/parameters.ts'
import { timesSampler } from '../../../../src-main/models/intervals/aoristic/sampler.ts'
import { State } from '../../../../src-main/models/intervals/aoristic/snapshot.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, geweke } from '../../../support/sampler-kit.ts'
import { coveredBy, drawPriorPattern, EIGHT, recordsOf } from './reference.ts'

function checkJointPosterior() {
  return exactAnswer({
    iterations: 12_000,
    warmup: 50,
    expected: { eta: 0.4, variance: 1.347 ** 2, kappa: 2.151, first: 0.172, second: 0.5921 },
    maxError: { eta: 0.02, variance: 0.04 },
    start(rng) {
      const kernel = timesSampler(recordsOf(EIGHT), 0.05).init(rng, 0)
      const values = new Float64Array(4)
      return () => {
        kernel.step(false)
        kernel.record(values)
        const state = new State(recordsOf(EIGHT), kernel.snapshot!())
        const [first, second] = [state.timeOf(0), state.timeOf(1)]
        return { eta: values[0], variance: (values[0] - 0.4) ** 2, kappa: values[1], first, second }
      }
    },
  })
}

test('the joint posterior of beta, eta and the times matches quadrature', () => {
  expectPass(checkJointPosterior())
})

test('the check catches an A that is 5% too large', () => {
  const { update } = Parameters.prototype
  Parameters.prototype.update = function (covered) {
    update.call(this, 1.05 * covered)
  }
  try {
    expectCaught(checkJointPosterior())
  } finally {
    Parameters.prototype.update = update
  }
})

/** With kappa ~ N(1, 0.5^2) and eta ~ N(0, 1), given that there is an event, as there always is in data. */
function checkJointly(extraCount: number) {
  const r = 0.2
  class ProperPriors extends Parameters {
    override logPosterior(kappa: number, eta: number, covered: number) {
      return super.logPosterior(kappa, eta, covered) - 2 * (kappa - 1) ** 2 - (3 / 8) * eta ** 2 + extraCount * kappa
    }
  }
  const byCount: Parameters[] = []
  const patternAt = ([kappa, eta]: number[], rng: Rng) => drawPriorPattern(Math.exp(kappa), eta, r, rng)
  return geweke<number[], number[]>({
    iterations: 8000,
    maxError: 0.05,
    drawPrior(rng) {
      for (;;) {
        const state = [1 + 0.5 * drawNormal(rng), drawNormal(rng)]
        if (patternAt(state, rng).length > 0) return state
      }
    },
    drawData(state, rng) {
      for (;;) {
        const times = patternAt(state, rng)
        if (times.length > 0) return times
      }
    },
    sweep([kappa, eta], times, rng) {
      const parameters = (byCount[times.length] ??= new ProperPriors(times.length, r, rng))
      parameters.eta = eta
      parameters['offset'] += kappa - parameters.kappa
      parameters.update(coveredBy(times, r))
      return [parameters.kappa, parameters.eta]
    },
    statistics: ([kappa, eta], times) => ({ kappa, eta, square: eta ** 2, joined: eta * coveredBy(times, r) }),
  })
}

test("the update of beta and eta passes Geweke's test, which catches a count that is off by one", () => {
  expectPass(checkJointly(0))
  expectCaught(checkJointly(1))
})

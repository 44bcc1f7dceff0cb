import { expect, test } from 'vitest'
import { globalPrior, localPrior } from '../../../../src-main/models/groups/ordered-densities/prior.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { prepared, samplesOf } from './cases.ts'

const priorOf = (groups: number, options = {}) =>
  prepared(samplesOf(...Array.from({ length: groups }, (_, g) => [g])), options).prior
/** 4.5 standard errors of a share near a half, from 20,000 simulations. */
const SIMULATION_ERROR = 0.016

test("the paper's even odds hold for fixed alpha and pi0", () => {
  expect(localPrior(priorOf(2, { alpha: 1, pi0: 0.792 }), [0.05])[0]).toBeCloseTo(0.4998, 4)
})

test.each([
  [2, 0.688],
  [4, 0.738],
  [15, 0.777],
])('with the default hyperpriors and %d groups, no difference at a step has probability %d', (groups, expected) => {
  expect(Math.abs(localPrior(priorOf(groups), [0.05])[0] - expected)).toBeLessThan(0.001)
})

test('two steps are alike together more often than equation (13) says', () => {
  const [both] = globalPrior(seededRng(1), priorOf(3, { alpha: 1, pi0: 0.792 }), 2, [0.05])
  expect(Math.abs(both - 0.27)).toBeLessThan(SIMULATION_ERROR)
  expect(both).toBeGreaterThan(0.26)
})

test('with one component, the steps are independent', () => {
  const [all] = globalPrior(seededRng(1), priorOf(4, { alphaPrior: [1, 10_000] }), 3, [0.05])
  expect(Math.abs(all - 0.792 ** 3)).toBeLessThan(SIMULATION_ERROR)
})

test("calibration finds the paper's pi0", () => {
  expect(priorOf(2, { alpha: 1, priorNoDifference: 0.5 }).pi0.fixed).toBeCloseTo(0.792, 3)
})

test('calibration gives the probability asked for, at each step or at all', () => {
  expect(localPrior(priorOf(5, { priorNoDifference: 0.3, epsilon: 0.2 }), [0.2])[0]).toBeCloseTo(0.3, 6)
  const prior = priorOf(5, { priorNoDifference: 0.4, priorAppliesTo: 'all', alphaPrior: [1, 1] })
  expect(Math.abs(globalPrior(seededRng(1), prior, 4, [0.05])[0] - 0.4)).toBeLessThan(Math.SQRT2 * SIMULATION_ERROR)
})

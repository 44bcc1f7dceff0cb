import { describe, expect, test } from 'vitest'
import type { State } from '../../../../src-main/models/survival/step-hazard/state.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { CASES, scoresOf } from './cases.ts'
import { exactPosterior, exactWithHyperpriors } from './forward-backward.ts'

const ITERATIONS = { sweep: 25_000, large: 40_000, cycle: 70_000 }
const FAMILIES = ['sweep', 'large', 'cycle'] as const

describe.each(Object.entries(CASES))('case %s', (_, one) => {
  test('the forward-backward pass gives the tabulated values', () => {
    const { means } = exactPosterior(one.rows, one.prior, one.at, one.at)
    for (const [name, value] of Object.entries(one.expected))
      expect(Math.abs(means[name] / value - 1), name).toBeLessThan(0.002)
  })

  test.each(FAMILIES)('so does the %s', async (moves) => {
    expectPass(await scoresOf(moves, one, { iterations: ITERATIONS[moves] }))
  })
})

test('the forward-backward pass gives the marginal likelihood of case A', () => {
  expect(Math.log(exactPosterior(CASES.A.rows, CASES.A.prior, []).evidence)).toBeCloseTo(-15.0666, 2)
})

describe('planted errors are caught', () => {
  test.each(FAMILIES)('a jump rate a tenth too high in the %s', async (moves) => {
    const tamper = (state: State) => void (state.mu *= 1.1)
    expectCaught(await scoresOf(moves, CASES.A, { iterations: 25_000, tamper }))
  })

  test('the proposal density left out of a monotone birth', async () => {
    const tamper = (state: State) => void (state.levels.logProposal = () => 0)
    expectCaught(await scoresOf('sweep', CASES.increasing, { iterations: 5000, tamper }))
  })
})

test.each([
  ['number', 'mu', 'A'],
  ['size', 'alpha', 'A'],
  ['size', 'nu', 'decreasing'],
] as const)('learning the %s of changes (%s) matches quadrature', async (hyperpriors, name, id) => {
  const { rows, prior } = CASES[id]
  const at = [1, 3.8]
  const one = { rows, prior, at, expected: exactWithHyperpriors(rows, prior, [name], 4, at).means }
  expectPass(await scoresOf('sweep', one, { iterations: 50_000, options: { hyperpriors } }))
  if (name !== 'nu') return
  expectCaught(await scoresOf('sweep', one, { iterations: 20_000, options: { hyperpriors, c: 2 } }))
})

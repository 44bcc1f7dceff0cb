import { describe, expect, test } from 'vitest'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { neverCount } from '../monotone/oracle.ts'
import { allTermScores, CASES, exactScores, withBirthsTimes } from './cases.ts'

describe.each(Object.entries(CASES))('%s', (_, known) => {
  test('has the exact posterior', () => expectPass(exactScores(known, 8000)))
  test('is missed by the published rule', () => {
    expectCaught(exactScores(known, 8000, { options: { birthRule: 'published' } }))
  })
})

test('shadow marks alone give the exact posterior', () => {
  const known = CASES['four grades against the grain']
  expectPass(exactScores(known, 6000, { shared: ({ extensions }) => neverCount(extensions) }))
})

test('a birth ratio that is a fifth too large is caught', () => {
  expectCaught(exactScores(CASES['no effect'], 8000, withBirthsTimes(1.2)))
})

test('so is a split of the origin whose proposal counts double', () => {
  const chain = ({ originSplit }: any) => {
    const right = originSplit.split.bind(originSplit)
    originSplit.split = (...given: unknown[]) => right(...given) + Math.LN2
  }
  expectCaught(exactScores(CASES['no effect'], 8000, { chain }))
})

test('the guard against a dip draws the origin towards the steps above it', () => {
  const originWith = (d: number) => {
    const heights: number[] = []
    const chain = (own: any) => {
      const step = own.step.bind(own)
      own.step = (adapting: boolean) => (step(adapting), heights.push(own.points.marks[0]))
    }
    exactScores(CASES['a strong effect'], 2000, { options: { d }, chain })
    return mean(heights)
  }
  // With ten rows of the lower grade, a Beta(3, 1) proposal would give a mean of 3/14 against 1/12 if nothing bounded it.
  expect(originWith(2)).toBeGreaterThan(1.5 * originWith(0))
})

describe('unknown directions with linear, smooth and cluster terms', () => {
  test('match weighed draws from the prior', () => expectPass(allTermScores(8000, 0.06)))
  test('but not when the clusters have the wrong prior', () => {
    expectCaught(allTermScores(3000, 0.06, { options: { variancePrior: [4, 2.2] } }))
  })
})

import { describe, expect, test } from 'vitest'
import { DRAFT } from '../../../../src-main/models/regression/monotone/points.ts'
import { SpatialChain } from '../../../../src-main/models/regression/spatial-monotone/chain.ts'
import { layoutOf } from '../../../../src-main/models/regression/spatial-monotone/layout.ts'
import { spatialMonotoneOptions } from '../../../../src-main/models/regression/spatial-monotone/options.ts'
import { prepare } from '../../../../src-main/models/regression/spatial-monotone/prepare.ts'
import { nextShare, type Trial } from '../../../../src-main/models/regression/spatial-monotone/search.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'
import { neverCount } from '../monotone/oracle.ts'
import { chainOf, exactScores, freeScores, ONE_ROW, priorCase, TWO_REGIONS } from './cases.ts'

test('without data the function has the moments of Proposition 1', () => {
  expectPass(exactScores(priorCase(3, 0.22535, 0.08655), 4000))
})

test.each([
  [1, 0.171875],
  [0.5, 0.15625],
])('the discrepancy with p = %f is that worked by hand', (p, expected) => {
  const { table, options } = TWO_REGIONS[1]
  const { chain } = chainOf(tableOf(table), { ...options, p, noiseSd: 1e6 }, seededRng(1))
  const drafts = [
    [0.5, 0.5, 1],
    [0.25, 0, 0.25],
  ]
  chain.regions.forEach((region, k) => {
    const change = { slot: 1, isBirth: true, isDeath: false, moves: true, floor: Float64Array.of(0) }
    region.points.places.set(drafts[k].slice(0, 2), 2 * DRAFT)
    region.points.marks[DRAFT] = drafts[k][2]
    region.logGain(change)
    region.accept(change)
    region.points.apply(change)
    region.publish()
  })
  expect(chain.discrepancy()).toBeCloseTo(expected, 12)
})

describe('one row', () => {
  test('has the exact posterior', () => expectPass(exactScores(ONE_ROW, 4000)))
  test('also by shadow marks alone', () => expectPass(exactScores(ONE_ROW, 3000, (l) => neverCount(l.extensions))))
  test('but not by the published rule', () => {
    expectCaught(exactScores({ ...ONE_ROW, options: { ...ONE_ROW.options, birthRule: 'published' } }, 1500))
  })
})

describe('two regions that borrow', () => {
  const known = TWO_REGIONS[1]
  test('have the exact posterior', () => expectPass(exactScores(known, 6000)))
  test('but not if their border counts twice', () => {
    expectCaught(exactScores(known, 2000, ({ links }) => (links[0].weight = 2)))
  })
})

test('a chain goes on from the state of another', () => {
  const { table, options } = TWO_REGIONS[1]
  const prepared = prepare(tableOf(table), spatialMonotoneOptions.parse(options))
  const start = (state?: Float64Array) =>
    new SpatialChain(layoutOf(prepared.problem), { omega: 10, eta: 20 }, seededRng(1), 0, state)
  const first = start()
  for (let sweep = 0; sweep < 30; sweep++) first.step(true)
  const second = start(first.pack())
  const stateOf = (chain: SpatialChain) => [
    ...[chain.pack(), chain.discrepancy(), chain.logLikelihood.toPrecision(10)],
    chain.regions.map(({ points }) => points.countOnFace),
  ]
  expect(first.regions[0].points.count).toBeGreaterThan(2)
  expect(stateOf(second)).toEqual(stateOf(first))
})

describe('free intercepts', () => {
  test('match weighed draws from the prior', () => expectPass(freeScores('binomial', 'common', 5000, 0.06)))
  test('but not with the wrong prior for their precision', () => {
    expectCaught(freeScores('binomial', 'common', 2000, 0.06, { tauPrior: [4, 2.6] }))
  })
})

test('1/eta keeps its uniform prior when the data say nothing', () => {
  const { table, options } = priorCase(3, 0, 0)
  // Cut off at 20 points, where a chain can cross the range, P(1/eta > 1/2) is a sum of beta tails.
  const tails = Array.from({ length: 21 }, (_, n) =>
    [1, 0.5 ** (n + 1) * (1 + (n + 1) / 2)].map((part) => part / ((n + 1) * (n + 2))),
  )
  const [all, above] = [0, 1].map((i) => tails.reduce((total, tail) => total + tail[i], 0))
  const start = (rng: () => number) => {
    const { chain } = chainOf(tableOf(table), options, rng)
    const { intensity } = chain.settings[0]
    chain.settings[0].intensity = (onFace, total) => (total < 20 ? intensity(onFace, total) : 0)
    return (adapting: boolean) => (chain.step(adapting), chain.drawEta(), { above: Number(chain.eta < 2) })
  }
  expectPass(exactAnswer({ start, iterations: 4000, expected: { above: above / all }, maxError: 0.025 }))
})

describe('the search for omega', () => {
  function search(errorAt: (share: number) => number, most: number) {
    const trials: Trial[] = []
    for (let share; (share = nextShare(trials, most)) !== undefined;)
      trials.push({ share, error: errorAt(share), noise: 1e-6 })
    return trials
  }

  test('raises the bound until the error doubles, halves it, and then closes in on the least error', () => {
    const trials = search((share) => 1 + 3 * share - 0.5 * Math.exp(-((Math.log10(share) + 1.5) ** 2)), 30)
    expect(trials.slice(0, 5).map(({ share }) => share)).toEqual([0, 0.01, 0.1, 1, 0.5])
    expect(trials.length).toBeLessThan(30)
    // The least of that function is at 10^-1.66.
    expect(Math.abs(Math.log10(trials.sort((a, b) => a.error - b.error)[0].share) + 1.66)).toBeLessThan(0.15)
  })

  test('ends when regions are so alike that the error never rises', () => {
    const trials = search((share) => 1 + 1 / (1 + share), 8)
    expect(trials.length).toBeLessThanOrEqual(8)
    expect(Math.max(...trials.map(({ share }) => share))).toBe(10)
  })
})

import { expect, test } from 'vitest'
import { aoristicCurve } from '../../../../src-main/models/intervals/aoristic-curve/model.ts'
import { cyclicPrior, randomWalkPrior } from '../../../../src-main/models/intervals/aoristic-curve/prior.ts'
import { expectAbove, expectAtLeast, expectAtMost, expectBelow } from '../../../support/checks.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'
import { expectPass } from '../../../support/sampler-kit.ts'
import { DESIGNS, errorOf, settlement, simulate, study, trueShares } from './designs.ts'
import { calibrate, drawTwoDays, drawWalk } from './tiny-model.ts'

async function run(name: keyof typeof DESIGNS, sets: number) {
  const scores = await study(DESIGNS[name], sets)
  expect(scores.converged).toBeCloseTo(1, 9)
  return scores
}

test.each([
  ['A', 40, 0.09],
  ['B', 40, 0.15],
  ['E', 40, 0.17],
  ['W', 12, 0.11],
] as const)('design %s: the curve beats weights and midpoints, and its bands cover', async (name, sets, limit) => {
  const { model, weights, midpoints, cover } = await run(name, sets)
  expectBelow('Error of the curve', model, limit)
  expectAbove('Error of the weights', weights, model)
  expectAbove('Error of midpoints', midpoints, model)
  expectAtLeast('Cover of the 90% band', cover, 0.85)
})

test('design C: a flat rate is found flat, and seldom given a peak', async () => {
  const { model, weights, peakClaimed } = await run('C', 40)
  expectBelow('Error of the curve, against that of the weights', model, weights)
  expectAtMost('Share of data sets given a peak', peakClaimed, 0.05)
})

test('design D: with the assumption broken, the classical weights win', async () => {
  const { model, weights } = await run('D', 40)
  expectBelow('Error of the weights, against half that of the curve', weights, model / 2)
})

test.each([
  { cycle: 'day' as const, prior: cyclicPrior(6, 2), drawPrior: drawTwoDays },
  { cycle: 'none' as const, prior: randomWalkPrior(6), drawPrior: drawWalk },
])('calibration, cycle $cycle', (model) => expectPass(calibrate({ ...model, replicates: 4000 })))

test.each(['A', 'W'] as const)('100,000 records of design %s converge, near the truth', async (name) => {
  const { data, options } = simulate({ ...DESIGNS[name], records: 100_000 }, 1)
  const result = await fitHere(aoristicCurve, data, options)
  expect(result.convergence.status).toBe('converged')
  expectBelow('Error of the curve', errorOf(columnsOf(result, 'share').mean, trueShares(DESIGNS[name])), 0.03)
})

test('100,000 records with no cycle and a long empty stretch converge', async () => {
  expect((await fitHere(aoristicCurve, intervalsOf(settlement(100_000)))).convergence.status).toBe('converged')
})

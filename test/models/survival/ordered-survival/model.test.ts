import { expect, test } from 'vitest'
import { resultSchema } from '../../../../src-main/contract/result.ts'
import { orderedSurvival } from '../../../../src-main/models/survival/ordered-survival/model.ts'
import { fitHere } from '../../../support/fit.ts'
import { curveAt, survivalOf, timesOf } from '../../../support/survival.ts'
import { quantileLines, tiny, TINY_PRIOR, twoGroups } from './cases.ts'

const BRIEF = { chains: 1, warmup: 50, draws: 100 }
const fit = (data, options, run: object = BRIEF) => fitHere(orderedSurvival, data, options, run)
const warningsOf = ({ notices }) => notices.flatMap(({ level, text }) => (level === 'warning' ? [text] : [])).join('\n')

test('one result holds both fits and the agreement check', async () => {
  const result = await fit(await tiny(), { ...TINY_PRIOR, cells: 1 }, {})
  const { orderProbability, priorOrderProbability, orderBayesFactor } = result.estimates
  const expectNear = ({ mean, mcse }: any, truth: number) => expect(Math.abs(mean - truth)).toBeLessThan(4 * mcse)
  expect(result.convergence.status).toBe('converged')
  expectNear(orderProbability, 0.348691)
  expectNear(priorOrderProbability, 0.5)
  expectNear(orderBayesFactor, 0.697382)
  expectNear(result.estimates['unconstrainedSurvival[2, one]'], (15.4 / 17.4) ** 5)
  expect(curveAt(result, 'hazard', 2, 'one').mean).toBeCloseTo(0.436281, 1)
  expect(Math.abs(curveAt(result, 'unconstrained-predictive-hazard', 2, 'two').mean - 6 / 16.7)).toBeLessThan(0.01)
  expect(curveAt(result, 'survival-difference', 2).lower).toBeGreaterThan(0)
  expect(curveAt(result, 'unconstrained-survival-difference', 2).lower).toBeLessThan(0)
  expect(result.findings[0]).toMatch(/neither clearly support nor dispute/)
  expect(warningsOf(result)).toBe('')
})

test('each group can have its own prior', async () => {
  const { estimates } = await fit(await tiny(), { shorterLived: 'one', cells: 1, b0: 1, b0Longer: 3 })
  expect(estimates.priorOrderProbability.mean).toBeCloseTo(0.75, 2)
})

test('warns when the data dispute the order, and not when they support it', async () => {
  const data = await survivalOf('time,event,group', ...quantileLines(150))
  const run = { ...BRIEF, draws: 300 }
  const wrong = await fit(data, { shorterLived: 'low', cells: 5 }, run)
  expect(warningsOf(wrong)).toMatch(/The data dispute the order \(Bayes factor less than/)
  const right = await fit(data, { shorterLived: 'high', cells: 5 }, run)
  expect(right.findings[0]).toMatch(/^The data support/)
  expect(warningsOf(right)).toBe('')
})

test('other units, and the resolved options, give the same answer', async () => {
  const base = await fit(await tiny(), { shorterLived: 'one', cells: 5 })
  expect((await fit(await tiny(), base.options)).estimates).toEqual(base.estimates)
  for (const scale of [1e-9, 1e9]) {
    const { estimates } = await fit(await tiny(scale), { shorterLived: 'one', cells: 5 })
    expect(estimates['restrictedMean[one]'].mean / scale).toBeCloseTo(base.estimates['restrictedMean[one]'].mean, 6)
  }
})

test('refuses to guess the order or the groups', async () => {
  await expect(fit(await tiny(), {})).rejects.toThrow(/Set the option "shorterLived" to "(one|two)" or "(one|two)"/)
  await expect(fit(await tiny(), { shorterLived: 'three' })).rejects.toThrow(/has no group "three"/)
  await expect(fit(await timesOf('1 2 3'), {})).rejects.toThrow(/group/)
  const three = await survivalOf('time,event,group', '1,1,a', '2,1,b', '3,0,c')
  await expect(fit(three, { shorterLived: 'a' })).rejects.toThrow(/exactly two groups.*step-hazard/)
  await expect(fit(await tiny(), { shorterLived: 'one', at: [100] })).rejects.toThrow(/only as far as 15/)
})

test.each([
  ['no events', '1+ 2+', '3+', {}],
  ['one row each', '1', '2', { method: 'coupled' }],
  ['all times tied', '2 2 2 2 2 2 2', '2 2 2', {}],
  ['a group with no time at risk', '0+', '0 1 2+', {}],
  ['times beyond follow-up', '1 2', '3', { at: [9] }],
  ['the roughest prior', '1 2', '3+', { alpha: 0.5, a0: 0.1, cells: 50 }],
])('answers with %s', async (_, one, two, options) => {
  const result = await fit(await twoGroups(one, two), { shorterLived: 'one', cells: 4, ...options })
  resultSchema.parse(result)
  expect(JSON.stringify([result.findings, result.notices])).not.toMatch(/NaN|undefined|Infinity/)
})

test('a group coded as a number can be named by that number', async () => {
  const data = await survivalOf('time,event,group', '1,1,0', '2,1,1')
  expect((await fit(data, { shorterLived: 1, cells: 1 })).findings[0]).toMatch(/in "1" is never above that in "0"/)
})

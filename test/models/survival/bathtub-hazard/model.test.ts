import { describe, expect, test } from 'vitest'
import { bathtubHazard } from '../../../../src-main/models/survival/bathtub-hazard/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { columnsOf } from '../../../support/fit.ts'
import { curveAt, survivalOf, timesOf } from '../../../support/survival.ts'
import { CASES, fit, PAPER, quantileLines, simulatedLines, TINY } from './cases.ts'

const BRIEF = { warmup: 10, draws: 10, chains: 2 }
const METHODS = ['exact', 'gibbs', 'importance', 'approximate']
const prepare = (data, options = {}) => bathtubHazard.prepare(data, bathtubHazard.options.parse(options))
const noticesOf = ({ notices }) => notices.map(({ text }) => text).join('\n')

test.each([1e-9, 1e12])('times multiplied by %d give the same answer', async (unit) => {
  const scaled = TINY.replace(/[\d.]+/g, (time) => String(Number(time) * unit))
  const plain = await fit(await timesOf(TINY), { at: [1] }, BRIEF)
  const other = await fit(await timesOf(scaled), { at: [unit] }, BRIEF)
  expect(other.estimates['probability[bathtub]'].mean).toBeCloseTo(plain.estimates['probability[bathtub]'].mean, 8)
  expect(other.estimates.changePoint.mean / unit).toBeCloseTo(plain.estimates.changePoint.mean, 8)
  expect(curveAt(other, 'hazard', unit).mean * unit).toBeCloseTo(curveAt(plain, 'hazard', 1).mean, 8)
})

test('follow-up that starts late is the same problem, shifted', async () => {
  const lines = TINY.split(' ').map((time) => `10,${10 + parseFloat(time)},${Number(!time.endsWith('+'))}`)
  const { estimates } = await fit(await survivalOf('entry,time,event', ...lines), { ...PAPER, tau: 14 }, BRIEF)
  expect(estimates.changePoint.mean).toBeCloseTo(11.580812, 5)
})

test.each(['exact', 'gibbs', 'importance'])('%s fits each group by itself', async (method) => {
  const lines = TINY.split(' ').map((time) => `${parseFloat(time)},${Number(!time.endsWith('+'))},b`)
  const data = await survivalOf('time,event,group', '3.6,1,a', '3.7,1,a', '3.9,1,a', ...lines)
  const { estimates } = await fit(data, { ...PAPER, method, at: [1] }, { warmup: 50, draws: 400, chains: 2 })
  const { mean, mcse } = estimates['changePoint[b]']
  expect(Math.abs(mean - CASES["the paper's prior, unknown change point"].theta[0])).toBeLessThan(4 * mcse! + 1e-5)
  expect(estimates['survival[1, a]'].mean).toBeGreaterThan(0.95)
})

test('importance sampling reports its weights, and warns when they are worth little', async () => {
  const result = await fit(await timesOf(TINY), { method: 'importance' }, { draws: 100 })
  const { effectiveSize, largestWeight } = result.estimates
  expect(effectiveSize.mean).toBeGreaterThanOrEqual(1 / largestWeight.mean)
  expect(effectiveSize.mean).toBeLessThan(1 / largestWeight.mean ** 2)
  expect(noticesOf(result)).toMatch(/do not rely on this result/)
})

test('large data get the approximation, labelled, with hazard ratios beside Cox', async () => {
  const data = await survivalOf('time,event,x', ...simulatedLines(seededRng(1), 600))
  const result = await fit(data, { at: [1] }, { warmup: 100, draws: 200, chains: 2 })
  expect(result.options.method).toBe('approximate')
  expect(noticesOf(result)).toMatch(/This result is approximate/)
  const { hazardRatio, cox, lower, upper } = columnsOf(result, 'effects')
  expect(hazardRatio[0] / cox[0]).toBeCloseTo(1, 1)
  expect([lower[0] < 2, upper[0] > 2]).toEqual([true, true])
  const [base, raised] = ['x 0', 'x 1'].map((profile) => curveAt(result, 'hazard', 1, profile).mean)
  expect(raised / base / hazardRatio[0]).toBeCloseTo(1, 1)

  const many = await survivalOf('time,event', ...quantileLines(2000))
  expect(prepare(many).options.method).toBe('approximate')
  expect(() => prepare(many, { method: 'exact' })).toThrow(/1,711 it would need roughly \d+ minute/)
})

test('a shape that the data dispute gets a warning, and a thin side a notice', async () => {
  const data = await timesOf('0.01 0.02 0.02 0.03 0.04 0.05 0.07 0.1 9.9 10')
  expect(noticesOf(await fit(data, { shape: 'increasing' }, BRIEF))).toMatch(/only rises, which the data dispute/)
  expect(noticesOf(await fit(data, {}, BRIEF))).toMatch(/late rise in risk rests on only about 2 events/)
})

describe.each(METHODS)('awkward input, by %s', (method) => {
  test.each([
    ['no events', ['time,event', '1,0', '2,0']],
    ['one row', ['time,event', '3,1']],
    ['all times tied', ['time,event', ...Array(8).fill('2,1')]],
    ['zero times', ['time,event', '0,1', '0,0', '1,1', '2,0']],
    ['a group with no time at risk', ['time,event,group', '0,0,a', '1,1,b', '2,1,b']],
    ['gaps in follow-up', ['entry,time,event', '1,2,1', '5,6,1', '5,7,0']],
  ])('%s', async (_, [header, ...lines]) => {
    const a0 = lines.length % 2 === 0 || method === 'approximate' ? 0.5 : 0
    const result = await fit(await survivalOf(header, ...lines), { method, a0, at: [1, 9] }, BRIEF)
    expect(columnsOf(result, 'hazard').mean.every((hazard) => hazard !== null && hazard >= 0)).toBe(true)
    expect(
      columnsOf(result, 'shapes')
        .value.slice(0, 3)
        .reduce((total, chance) => total + chance),
    ).toBeCloseTo(1, 9)
    expect(noticesOf(result)).toMatch(/stay at its last level/)
  })
})

test('with no events the hazard has its closed form', async () => {
  const result = await fit(await timesOf('2+'), { shape: 'increasing', tau: 2, c: 1, b: 1, a0: 1, at: [1] }, BRIEF)
  expect(curveAt(result, 'hazard', 1).mean).toBeCloseTo(1 / 3 + Math.log(3 / 2), 9)
})

test('a missing covariate leaves its row out, and one that sorts the events keeps a finite effect', async () => {
  const result = await fit(await survivalOf('time,event,x', '1,1,1', '2,1,1', '3,0,0', '4,0,0', '9,1,'), {}, BRIEF)
  expect(result.data.used).toBe(4)
  expect(result.options.tau).toBeCloseTo(4.08, 9)
  expect(columnsOf(result, 'effects')).toMatchObject({ cox: [null], hazardRatio: [expect.any(Number)] })
})

test('what cannot be fitted is refused with its cause', async () => {
  const tiny = await timesOf(TINY)
  expect(() => prepare(tiny, { a0: 0, theta: 2.2 })).toThrow('the hazard is 0 at 2.2')
  expect(() => prepare(tiny, { theta: 5 })).toThrow('between 0 and 4.08')
  expect(() => prepare(tiny, { theta: 1, shape: 'increasing' })).toThrow('no change point')
  expect(() => prepare(tiny, { tau: 3 })).toThrow('Follow-up runs to 4')
  expect(() => prepare(tiny, { c: 1e6 })).toThrow('per unit of time')
  expect(() => prepare(tiny, { profiles: [{ x: 1 }] })).toThrow('needs covariates')
  const covariate = await survivalOf('time,event,x', '1,1,1', '2,1,0')
  expect(() => prepare(covariate, { method: 'exact' })).toThrow('cannot take covariates')
  const both = await survivalOf('time,event,group,x', '1,1,a,1', '2,1,b,0')
  expect(() => prepare(both)).toThrow('not both')
})

test('a risk that only falls is not called a bathtub, though the Bayes factor leans that way', async () => {
  const times = Array.from({ length: 120 }, (_, i) => (-Math.log(1 - (i + 0.5) / 120)) ** (1 / 0.6))
  const { estimates, findings } = await fit(await timesOf(times.join(' ')), { at: [1] }, { draws: 200 })
  expect(estimates['probability[bathtub]'].mean).toBeGreaterThan(0.5)
  expect(findings[0]).toMatch(/^The data do not settle/)
  expect(findings[1]).toMatch(/a clear early fall and no clear late rise/)
})

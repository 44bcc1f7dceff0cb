import { expect, test } from 'vitest'
import { followUpOf } from '../../../../src-main/models/survival/follow-up.ts'
import {
  concordance,
  concordanceReport,
  rankingOf,
} from '../../../../src-main/models/survival/gp-survival/cross-validation.ts'
import { gpSurvival } from '../../../../src-main/models/survival/gp-survival/model.ts'
import { gpOptions } from '../../../../src-main/models/survival/gp-survival/options.ts'
import { prepare } from '../../../../src-main/models/survival/gp-survival/prepare.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { curveAt, survivalOf, timesOf } from '../../../support/survival.ts'
import { BRACKETED, coarsenedVeteran } from './cases.ts'

const SHORT = { chains: 1, warmup: 30, draws: 20 }

test("interval-censored groups are drawn over Turnbull's estimates, as R's survival package gives them", async () => {
  const at = [30, 90, 180]
  const result = await fitHere(gpSurvival, await coarsenedVeteran(), { at }, { chains: 1, warmup: 100, draws: 100 })
  const inR = { 'arm 1': [0.764693, 0.58818, 0.224757], 'arm 2': [0.770126, 0.408088, 0.243312] }
  for (const [arm, values] of Object.entries(inR)) {
    at.forEach((time, i) => {
      expect(curveAt(result, 'turnbull', time, arm).mean).toBeCloseTo(values[i], 3)
      const { lower, upper } = curveAt(result, 'survival', time, arm)
      expect([lower < values[i], values[i] < upper]).toEqual([true, true])
    })
  }
  expect(result.blocks[0]).toMatchObject({ id: 'survival', over: ['turnbull'] })
  expect(result.blocks.filter(({ id }) => /kaplan|nelson|observed/.test(id))).toEqual([])
})

test('the other models send interval censoring here', () => {
  expect(() => followUpOf(BRACKETED.data)).toThrow('"gp-survival"')
})

test('other units of time and of the covariates lead to the same problem', async () => {
  const [one, other] = await Promise.all(
    [1, 1e6].map(async (k) => {
      const rows = [
        [0, 2, 5],
        [3, 3, 1],
        [1, 7, 2],
        [4, 9, 8],
      ].map(([left, right, x]) => `${left * k},${right * k},${x / k + 3}`)
      const { problem, view } = prepare(await survivalOf('left,right,x', ...rows), gpOptions.parse({}))
      return JSON.stringify([problem, view.points, view.subjects], (_, value) =>
        typeof value === 'number' ? Number(value.toFixed(5)) : value,
      )
    }),
  )
  expect(other).toBe(one)
})

test('concordance counts only pairs whose order is known', () => {
  const cases = [
    [1, 1],
    [1, Infinity],
    [0, 3],
    [4, 4],
    [4, 4],
  ].map(([left, right]) => ({ entry: 0, left, right, x: [] }))
  // The pairs are 0-1, 0-3, 0-4, 2-3 and 2-4.
  expect(concordance(cases, [5, 5, 2, 3, 1])).toBe(3.5 / 5)
})

test('a fold whose chains disagree is named in a warning', () => {
  const prepared = prepare(BRACKETED.data, gpOptions.parse({}))
  const tested = prepared.problem.cases
  const scoreOf = (gap: number) => {
    const times = tested.map((_, row) =>
      Float64Array.from({ length: 200 }, (_, i) => Math.sin(i * i) + (row === 1 && i < 100 ? gap : 0)),
    )
    return { rows: tested.length, cox: 0.5, ...rankingOf(tested, times) }
  }
  expect(concordanceReport(prepared, [0, 0].map(scoreOf)).notices).toEqual([])
  expect(concordanceReport(prepared, [0, 1, 0].map(scoreOf)).notices).toEqual([
    { level: 'warning', text: expect.stringMatching(/^In fold 2 .* the chains disagree/) },
  ])
})

test('cross-validation finds a covariate that orders the events, with a curved effect too', async () => {
  const data = await survivalOf(
    'time,event,x',
    ...Array.from({ length: 16 }, (_, i) => `${1.4 ** i},1,${-i + (i % 3 ? 0 : 3.5)}`),
  )
  const result = await fitHere(
    gpSurvival,
    data,
    { compare: true, folds: 2, kernel: 'additive', cells: 10, m: 20 },
    SHORT,
  )
  expect(result.estimates.concordance.mean).toBeGreaterThan(0.8)
  expect(result.estimates.coxConcordance.mean).toBeGreaterThan(0.8)
  expect(columnsOf(result, 'effect[x]').x.at(-1)).toBeCloseTo(3.5)
})

test.each([
  ['one row', () => timesOf('3')],
  ['tied times', () => timesOf('2 2 2 2 2+')],
  ['times of 0', () => timesOf('0 0+ 1 2e-3 4')],
  ['tiny units', () => timesOf('1e-12 3e-12 4e-12+')],
  ['left censoring alone', () => survivalOf('left,right', '0,1', '0,2', '0,2')],
  ['a very narrow interval', () => survivalOf('left,right', '1,1.0000000000001', '2,2.00001', '0,3')],
  ['a gap in entry', () => survivalOf('entry,time,event', '1,2,1', '5,6,1', '5,9,0')],
  ['a group with no events', () => survivalOf('time,event,group', '1,1,a', '2,1,a', '3,0,b')],
  ['a missing covariate', () => survivalOf('left,right,x', '1,2,1', '2,4,', '0,3,5', '3,Inf,2')],
])('%s gives a falling curve', async (_, read) => {
  for (const method of ['quadrature', 'thinning']) {
    const result = await fitHere(gpSurvival, await read(), { method, cells: 10, m: 20 }, SHORT)
    const survival = columnsOf(result, 'survival').mean.slice(0, 100)
    expect(survival.every((value, i) => (i === 0 ? value === 1 : value > 0 && value < survival[i - 1]))).toBe(true)
    expect(result.findings.join()).not.toMatch(/NaN|undefined/)
  }
})

test('what cannot be fitted is refused with the cause', async () => {
  const refusal = (data: Parameters<typeof prepare>[0], options = {}) =>
    expect(() => prepare(data, gpOptions.parse(options)))
  const plain = await timesOf('1 2 3')
  refusal(await timesOf('1+ 2+')).toThrow('no events')
  refusal(plain, { compare: true }).toThrow('needs covariates')
  refusal(plain, { profiles: [{ x: 1 }] }).toThrow('needs covariates')
  refusal(plain, { baseline: 'exponential', alpha: 2 }).toThrow('shape 1')
  refusal(plain, { s2: [1, 2] }).toThrow('"s2" has 2 values')
  refusal(BRACKETED.data, { compare: true }).toThrow('"folds"')
  refusal(BRACKETED.data, { startTime: 0.7 }).toThrow('row 3')
  refusal(await coarsenedVeteran(), { method: 'thinning-exact' }).toThrow('limited to 40')
  const many = await survivalOf('time,event,x', ...Array.from({ length: 24_000 }, (_, i) => `${1 + (i % 97)},1,${i}`))
  refusal(many).toThrow('minutes of processor time')
})

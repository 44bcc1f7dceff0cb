import { expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { timeVaryingEffect } from '../../../../src-main/models/survival/time-varying-effect/model.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { curveAt, examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'
import { prepared, tiny } from './cases.ts'

const brief = (data: Dataset, options = {}) =>
  fitHere(timeVaryingEffect, data, options, { chains: 1, warmup: 30, draws: 60 })
const veteran = (covariates: string[], group: string[] = []) =>
  readSurvival(examplePath('veteran.csv'), { covariates, group })
const rows = (text: string, header = 'time,event,z') => survivalOf(header, ...text.split(' '))

test('the effect of the performance score fades in the veterans', async () => {
  const at = [20, 60, 150, 300]
  const result = await fitHere(timeVaryingEffect, await veteran(['karno']), { ties: 'exact', at }, { draws: 400 })
  const [means, sds] = [
    [-0.9, -0.79, -0.21, -0.27],
    [0.14, 0.22, 0.23, 0.24],
  ]
  at.forEach((time, i) => {
    const { mean, sd } = curveAt(result, 'coefficient[karno]', time)
    expect(Math.abs(20.04 * mean - means[i])).toBeLessThan(0.06)
    expect(Math.abs(20.04 * sd - sds[i])).toBeLessThan(0.06)
    expect(curveAt(result, 'effect[karno]', time).mean).toBeCloseTo(Math.exp(10 * mean), 9)
  })
  expect(result.findings[0]).toMatch(/^The effect of "karno" fades with time: the hazard ratio for 10 more in "karno"/)
  expect(result.estimates['earlyMinusLate[karno]'].upper).toBeLessThan(0)
  expect(curveAt(result, 'probability-raised', 20).mean).toBeLessThan(0.01)
  // R's coxph gives -0.033424 a point.
  expect(result.blocks[0].guides?.[1].from).toBeCloseTo(Math.exp(-0.33424), 4)
})

test('other units, and the resolved options, give the same answer', async () => {
  const inUnits = (time: number, z: number) =>
    survivalOf('time,event,z', ...[3, 1, 4, 1, 5, 9, 2, 6].map((t, i) => `${t * time},1,${((i * 5) % 8) * z}`))
  const usual = await brief(await inUnits(1, 1))
  const other = await brief(await inUnits(2 ** 30, 2 ** -10))
  const name = 'earlyMinusLate[z]'
  expect(other.estimates[name].mean * 2 ** -10).toBeCloseTo(usual.estimates[name].mean, 4)
  expect(usual.notices.map(({ text }) => text).join()).toMatch(/look rounded/)
  expect((await brief(await inUnits(1, 1), usual.options)).estimates).toEqual(usual.estimates)
})

test('a group stands in for covariates, or joins them', async () => {
  const alone = await brief(await veteran([], ['trt']))
  expect(alone.blocks[0].id).toBe('effect[trt=2]')
  expect(new Set(columnsOf(alone, 'survival').series)).toEqual(new Set(columnsOf(alone, 'kaplan-meier').series))
  const joined = await brief(await veteran(['karno'], ['trt']), { constant: ['trt'], profiles: [{ karno: 50 }] })
  expect(joined.findings[1]).toMatch(/^Held constant, the hazard ratio for "2" against "1" in "trt"/)
  expect(joined.notices.map(({ text }) => text)).toContain('The group "trt" is used as a covariate.')
  expect(joined.options.profiles).toEqual([{ trt: '1', karno: 50 }])
})

test('profiles meet the right effects when a constant one comes first', async () => {
  const options = { constant: ['age'], profiles: [{ karno: 50 }, { karno: 60 }], at: [20] }
  const result = await brief(await veteran(['age', 'karno']), options)
  expect(curveAt(result, 'hazard-ratio', 20).mean).toBeCloseTo(curveAt(result, 'effect[karno]', 20).mean, 9)
})

test('trends follow their shape, their knots and their covariates', async () => {
  const data = await rows('1,1,0,2 2,1,1,1 3,1,0,5 6,0,1,3', 'time,event,z,w')
  const bathtub = prepared(data, { mu: [0], shape: 'bathtub' }).prior.fields[0]
  expect([0, 3, 6].map(bathtub.meanAt)).toEqual([1, -0.5, 1])
  const [, z, w] = prepared(data, { effectTrend: [2, 0], knots: [1, 3], trendFor: ['w'] }).prior.fields
  expect([z.meanAt(2), ...[0, 2, 5].map(w.meanAt)]).toEqual([0, 2, 1, 0])
})

test.each([
  ['all times tied', '5,1,0 5,1,1 5,1,0 5,1,1 5,1,0 5,1,1', {}],
  ['zero times', '0,1,0 0,0,1 0,1,1 2,1,1 3,1,0', {}],
  ['one event, at the end', '1,0,0 2,0,0 3,0,1 3,1,0', {}],
  ['a category with no events', '1,1,a 2,1,a 3,0,b 4,0,b', {}],
  ['a missing value', '1,1,0 2,1,1 3,1,0 9,1,', {}],
  ['only constant effects', '1,1,0 2,1,1 3,1,0', { constant: ['z'] }],
  ['huge covariates as given', '1,1,1000 2,1,3000 3,1,2000 4,0,9000', { standardise: false }],
  ['a far profile', '1,1,0 2,1,1 3,1,0', { profiles: [{ z: 1e6 }] }],
])('%s gives a result', async (_, text, options) => {
  expect(columnsOf(await brief(await rows(text), options), 'survival').mean).not.toContain(null)
})

test('a gap in the risk set is shaded on the effect', async () => {
  const result = await brief(await rows('1,2,1,0 1,3,1,1 6,8,1,0 6,9,0,1', 'entry,time,event,z'))
  expect(result.blocks[0].guides).toContainEqual(expect.objectContaining({ axis: 'x', from: 3, to: 6 }))
})

test('what cannot be fitted is refused by name', async () => {
  const data = await tiny()
  const refuses = (given: Dataset, options: object, text: RegExp) =>
    expect(() => prepared(given, options)).toThrow(text)
  refuses(await rows('1,1 2,1', 'time,event'), {}, /needs a covariate or a group/)
  refuses(await rows('1,0,0 2,0,1 3,1,'), {}, /no events/)
  refuses(await rows('1,1,0'), {}, /the same in every row/)
  refuses(await rows('1,1,0 1,1,1 1,1,0 1,1,1 1,1,0 2,0,1'), { ties: 'exact' }, /5 events share time 1/)
  refuses(await rows('1,1,0 2,1,1 2,1,0 2,1,1'), { ties: 'exact' }, /3 events share time 2/)
  refuses(data, { constant: ['age'] }, /"constant" names "age"/)
  refuses(data, { mu: [0, 0, 0] }, /"mu" has 3 values/)
  refuses(data, { sigma: [1e9] }, /out of scale/)
  refuses(data, { effectTrend: [1, 0], knots: [2, 1] }, /rising order/)
  refuses(data, { at: [4] }, /Follow-up ends at 3/)
})

import { expect, test } from 'vitest'
import { resultSchema } from '../../../../src-main/contract/result.ts'
import { betaStacy } from '../../../../src-main/models/survival/beta-stacy/model.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { curveAt, survivalOf, timesOf } from '../../../support/survival.ts'
import { PBC_OPTIONS, prepared, readPbc } from './support.ts'

const FEW = { draws: 100 }

test('the pbc trial has its exact means, and the bootstrap reports its distance', async () => {
  const options = { ...PBC_OPTIONS, at: [2, 5, 10, 20], m: 10 }
  const result = await fitHere(betaStacy, await readPbc(), options, { draws: 1000 })
  const expected = {
    'survival[2, placebo]': 0.876584,
    'survival[5, D-penicillamine]': 0.707703,
    'survival[10, D-penicillamine]': 0.426263,
    'survival[20, placebo]': 0.213012,
    'restrictedMean[placebo]': 7.283208,
    'restrictedMean[D-penicillamine]': 7.147942,
    'mean[placebo]': 13.40353,
    'mean[D-penicillamine]': 12.71665,
    'meanDifference[placebo - D-penicillamine]': 0.68688,
  }
  for (const [name, value] of Object.entries(expected))
    expect(result.estimates[name].mean, name).toBeCloseTo(value, 4.7)
  expect(result.estimates['meanShareBeyondData[placebo]'].mean).toBeCloseTo(5.21 / 13.4, 2)
  expect(result.estimates['restrictedMeanDistance[placebo]'].mean).toBeCloseTo(0.32, 0.8)
  expect(result.notices.some(({ text }) => text.includes('times as wide'))).toBe(true)
  // The band comes from exact paths, however small m is.
  const { sd, lower, upper } = curveAt(result, 'survival', 10, 'placebo')
  expect(sd).toBeCloseTo(0.059916, 5.7)
  expect(lower).toBeCloseTo(0.338, 1.4)
  expect(upper).toBeCloseTo(0.573, 1.4)
  expect(curveAt(result, 'prior-guess', 10).mean).toBeCloseTo(0.5, 10)
})

test('a ratio of two uniform survival probabilities has its quantiles', async () => {
  const data = await survivalOf('time,group', '1,a', '3,a', '1,b', '3,b')
  const { estimates } = await fitHere(betaStacy, data, { preset: 'rubin', at: [2], level: 0.5 })
  const { median, lower, upper } = estimates['survivalRatio[2, b / a]']
  expect(median).toBeCloseTo(1, 1)
  expect(lower).toBeCloseTo(0.5, 1)
  expect(1 / upper!).toBeCloseTo(0.5, 1)
})

test.each([1e-9, 1e9])('units %d times as large give the same answer', async (scale) => {
  const [plain, scaled] = await Promise.all(
    [1, scale].map(async (unit) => {
      const data = await timesOf(`${unit} ${2 * unit}+ ${3 * unit} ${5 * unit}+`)
      return (await fitHere(betaStacy, data, { at: [2.5 * unit] }, { draws: 2000 })).estimates
    }),
  )
  expect(scaled.mean.mean / scale).toBeCloseTo(plain.mean.mean, 8)
  expect(scaled.restrictedMean.sd! / scale / plain.restrictedMean.sd!).toBeCloseTo(1, 0.7)
})

test.each([
  ['3', {}],
  ['3', { preset: 'rubin' }],
  ['2 2 2 2+', {}],
  ['0 0+ 1 2', { at: [0, 1] }],
  ['1+ 2+', { priorMedian: 5 }],
  ['1 2 3+', { preset: 'lo', at: [10] }],
  ['1 2 3+', { priorMedian: 1e-4, guess: 'weibull', weibullShape: 10, at: [1e6] }],
  ['1 2 3+', { c: 1000, priorMedian: 1e6 }],
  ['1 2 3+', { guess: 'discrete', support: [1, 2, 4], at: [9] }],
])('"%s" with %j gives finite numbers', async (times, options) => {
  const result = await fitHere(betaStacy, await timesOf(times), { ...options, method: 'bootstrap' }, { draws: 20 })
  resultSchema.parse(result)
  expect(result.findings.join()).not.toMatch(/NaN|Infinity|undefined/)
  expect(columnsOf(result, 'survival').sd).not.toContain(null)
})

test('a group with no time at risk or no events is fitted', async () => {
  const data = await survivalOf('time,event,group', '0,1,a', '0,0,b', '1,1,c', '2,0,c', '2,0,d')
  for (const preset of ['beta-stacy', 'lo']) resultSchema.parse(await fitHere(betaStacy, data, { preset }, FEW))
})

test('a weightless prior gives no mean when the last time is censored', async () => {
  const { estimates, notices } = await fitHere(betaStacy, await timesOf('1 2 3+'), { preset: 'lo' }, FEW)
  expect(estimates.mean).toBeUndefined()
  expect(notices.some(({ text }) => text.includes('mean and variance are undefined'))).toBe(true)
})

test.each([
  ['1+ 2+', {}, 'no events'],
  ['1 2+', { preset: 'rubin' }, 'Use the preset "lo"'],
  ['1 2+', { preset: 'proper' }, 'Use the preset "beta-stacy"'],
  ['1 2', { preset: 'lo', c: 1 }, 'no weight'],
  ['1 2', { method: 'exact', m: 10 }, 'no bootstrap size'],
  ['1 2', { guess: 'weibull' }, 'needs its shape'],
  ['1 2', { support: [1, 2] }, 'does not apply'],
  ['1 2+', { guess: 'discrete', support: [1, 2] }, 'nobody outlast 2'],
  ['1 2', { knots: [1] }, 'one weight for each'],
])('"%s" with %j is refused', async (times, options, message) => {
  const data = await timesOf(times)
  expect(() => prepared(data, options)).toThrow(message)
})

import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { describeModel } from '../../../../src-main/models/options.ts'
import { ordinalMonotone } from '../../../../src-main/models/regression/ordinal-monotone/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { tableOf } from '../../../support/tables.ts'

const rng = seededRng(1)
const column = (read: (row: number) => any) => Array.from({ length: 160 }, (_, row) => read(row))
const [dose, noise] = [column(() => Math.round(20 * rng())), column(() => Math.round(3 * rng()))]
const WORDS = ['mild', 'moderate', 'severe']
/** Mostly severe below a dose of 10, and mostly mild from there. */
const grade = column((row) => (rng() < 0.2 ? 1 : rng() < 0.9 === dose[row] < 10 ? 2 : 0))
const RUN = { warmup: 100, draws: 100, chains: 2 }
const fit = (table: object, options = {}, attached?: object) =>
  fitHere(ordinalMonotone as any, { ...tableOf(table), attached } as any, { compare: false, ...options }, RUN)

test('finds the predictor that matters and its direction, and predicts for profiles and new rows', async () => {
  const newRows = tableOf({ covariates: { dose: [2, null, 1000], noise: [1, 1, 1] } })
  const options = { order: WORDS, compare: true, profiles: [{ dose: 2, noise: 1 }] }
  const result = await fit({ response: grade.map((k) => WORDS[k]), covariates: { noise, dose } }, options, { newRows })
  const predictors = columnsOf(result, 'predictors')
  expect(predictors.predictor).toEqual(['dose', 'noise'])
  expect(predictors.decreasing[0]).toBeGreaterThan(0.99)
  expect(predictors.prior[0]).toBeCloseTo(0.381, 3)
  expect(result.findings[0]).toMatch(/"dose".* falls from/)
  expect(result.estimates.logLikelihood.mean).toBeGreaterThan(result.estimates['logLikelihood[proportionalOdds]'].mean)

  const [profile, predicted] = [columnsOf(result, 'profiles'), columnsOf(result, 'predictions')]
  expect(sum(profile.mean)).toBeCloseTo(1, 12)
  expect(Math.abs(profile.mean[2] - 0.72)).toBeLessThan(0.15)
  expect(predicted.newRow).toEqual([1, 3])
  expect(predicted.p3[0]).toBeCloseTo(profile.mean[2], 12)
  expect(predicted.likeliest).toEqual(['severe', 'mild'])
  expect(result.notices.map(({ text }) => text).join()).toContain('row 2 of that file')
})

test('a standardised curve is the average of the predictions for all rows at that value', async () => {
  const others = { noise, z: column((row) => row % 2), cluster: column((row) => row % 3) }
  const newRows = tableOf({ covariates: { dose: column(() => 20), ...others } })
  const table = { response: grade, covariates: { dose, noise }, adjusters: { z: others.z }, cluster: others.cluster }
  const result = await fit(table, {}, { newRows })
  expect(columnsOf(result, 'curve[dose]').mean.at(-1)).toBeCloseTo(sum(columnsOf(result, 'predictions').p3) / 160, 10)
})

test('a surface is grey outside the rows', async () => {
  const covariates = { dose, twin: dose.map((value, row) => value + (row % 3)) }
  const { x, y, value } = columnsOf(await fit({ response: grade, covariates }), 'surface[dose, twin]')
  expect(value.filter((_, cell) => Math.abs(y[cell] - x[cell] - 1) > 9).every((chance) => chance === null)).toBe(true)
  expect(value.filter((_, cell) => Math.abs(y[cell] - x[cell] - 1) < 1)).not.toContain(null)
})

test('the form starts on the default direction', () => {
  const { directions } = describeModel(ordinalMonotone as any).options.properties as any
  expect(ordinalMonotone.options.parse({}).directions).toEqual([directions.default?.[0] ?? directions.items.enum[0]])
})

test('other units give the same answer', async () => {
  const [plain, scaled] = await Promise.all(
    [1, 2 ** -40].map((unit) => {
      const inUnits = (values: number[]) => values.map((value) => value * unit)
      const smoothAdjusters = { w: inUnits(column((row) => row % 7)) }
      return fit({
        response: grade,
        covariates: { dose: inUnits(dose) },
        adjusters: { z: inUnits(noise) },
        smoothAdjusters,
      })
    }),
  )
  expect(columnsOf(scaled, 'fitted').p1).toEqual(columnsOf(plain, 'fitted').p1)
  expect(scaled.estimates['beta[z]'].mean * 2 ** -40).toBe(plain.estimates['beta[z]'].mean)
})

test.each<[string, object, object?]>([
  ['an empty grade', { response: grade.map((k) => 2 * Math.sign(k)), covariates: { dose } }, { order: [0, 1, 2] }],
  ['two rows', { response: [1, 2], covariates: { dose: [1, 2] } }],
  ['separated grades', { response: dose.map((x) => Number(x > 9)), adjusters: { dose } }],
  ['a cluster for each row', { response: grade, covariates: { dose }, cluster: column((row) => row) }],
  ['missing values', { response: grade, covariates: { dose: dose.map((x, row) => (row % 9 ? x : null)) } }],
  [
    'awkward names',
    {
      response: grade,
      covariates: Object.fromEntries([['__proto__', dose]]),
      cluster: column((row) => ['__proto__', 'constructor'][row % 2]),
    },
  ],
  [
    'words in order',
    { response: grade, covariates: { size: column((row) => WORDS[row % 3]) } },
    { predictorOrder: WORDS },
  ],
  [
    'a smooth adjuster that is nearly all ties',
    { response: grade, smoothAdjusters: { w: column((row) => Math.max(0, row - 157)) } },
  ],
  [
    'five predictors',
    {
      response: grade.slice(0, 30),
      covariates: Object.fromEntries([2, 3, 4, 5, 6].map((m) => [`x${m}`, column((row) => row % m).slice(0, 30)])),
    },
    { a: 0.02 },
  ],
])('gives a result for %s', async (_, table, options) => {
  const result = await fit(table, { compare: true, ...options })
  expect(Object.values(result.estimates).every(({ mean }) => Number.isFinite(mean))).toBe(true)
  expect(result.blocks.some(({ kind, placement = 'main' }) => kind !== 'table' && placement === 'main')).toBe(true)
})

describe('refuses', () => {
  const usual = { response: grade, covariates: { dose } }
  test.each<[RegExp, object, object?, object?]>([
    [/order is not known/, { ...usual, response: grade.map((k) => WORDS[k]) }],
    [/same "response"/, { response: [1], covariates: { dose: [1] } }],
    [/at most 20 grades/, { ...usual, response: column((row) => row) }],
    [/at most 5/, { ...usual, covariates: Object.fromEntries([...'abcdef'].map((name) => [name, dose])) }],
    [/at least one predictor/, { response: grade }],
    [/"dose" is the same in every row/, { ...usual, covariates: { dose: column(() => 1) } }],
    [/"predictorOrder"/, { ...usual, covariates: { size: column((row) => WORDS[row % 3]) } }],
    [/no clusters to compare/, { ...usual, cluster: column(() => 'a') }],
    [/cannot be "identity"/, { ...usual, adjusters: { noise } }, { link: 'identity' }],
    [/2 entries for 1 predictor/, usual, { directions: ['increasing', 'unknown'] }],
    [/lies between 0 and 1/, usual, { scaling: 'none' }],
    [/from a lower to a higher/, usual, { logitRange: [2, -2] }],
    [/no column "dose"/, usual, {}, { newRows: tableOf({ covariates: { noise } }) }],
    [/holds "lots"/, usual, {}, { newRows: tableOf({ covariates: { dose: ['lots'] } }) }],
  ])('%s', async (message, table, options, attached) => {
    const error = await fit(table, options, attached).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
  })
})

import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { runSchema } from '../../../../src-main/contract/analysis.ts'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { readAttachment } from '../../../../src-main/import/attachment.ts'
import { FitSession } from '../../../../src-main/jobs/fit-session.ts'
import { runFit } from '../../../../src-main/jobs/fit.ts'
import { probeRegion } from '../../../../src-main/models/regression/spatial-monotone/memo.ts'
import { spatialMonotone } from '../../../../src-main/models/regression/spatial-monotone/model.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { columnsOf } from '../../../support/fit.ts'
import { importerOf } from '../../../support/patterns.ts'
import { tableOf } from '../../../support/tables.ts'

const COUNTIES = new URL('../../../../resources/examples/regression/nine-counties.geojson', import.meta.url).pathname
const rng = seededRng(1)
const column = (read: (row: number) => any) => Array.from({ length: 80 }, (_, row) => read(row))
const x = column(() => 100 * rng())
const group = column((row) => ['Ashe', 'Wilkes'][row % 2])
/** Falls by 2 at 40. */
const response = column((row) => 10 + (row % 2) + 2 * Number(x[row] < 40) + 0.2 * drawNormal(rng))
const usual = { response, group, covariates: { x } }
const RUN = runSchema.parse({ warmup: 60, draws: 60, chains: 2 })

async function fit(table: object, options = {}, attached?: object, workers = 1) {
  const data: any = { ...tableOf(table), attached }
  const sessions = Array.from(
    { length: workers },
    () => new FitSession(spatialMonotone as any, data, { foldSweeps: 21, ...options }, RUN),
  )
  return runFit(spatialMonotone.id, RUN, sessions, () => {})
}
const edges = (...rows: any[][]) => ({
  adjacency: tableOf({ covariates: Object.fromEntries(rows[0].map((_, j) => [`c${j}`, rows.map((row) => row[j])])) }),
})
const counties = async () => ({
  regions: (await readAttachment(importerOf(COUNTIES), { as: 'regions' }, { title: 'Map' })).dataset,
})
const noticesOf = ({ result }: any) => result.notices.map(({ text }: any) => text).join(' ')

test('finds a threshold and its direction, and beats lines on held-out rows', async () => {
  const newRows = tableOf({ covariates: { x: [10, 90], group: ['Wilkes', 'Ashe'] } })
  const { result } = await fit(
    { ...usual, heldOut: column((row) => Number(row >= 60)) },
    { borrowing: 'none' },
    { newRows },
  )
  const thresholds = columnsOf(result, 'thresholds')
  expect(result.options.directions).toEqual(['decreasing'])
  expect(Math.abs(thresholds.x1[0] - 40)).toBeLessThan(6)
  expect(Math.abs(thresholds.size[0] - 2)).toBeLessThan(0.3)
  expect(result.findings.join()).toContain('"x" is at most about')
  expect(result.estimates['testError[monotone]'].mean).toBeLessThan(result.estimates['testError[linear]'].mean)
  columnsOf(result, 'predictions').mean.forEach((mean, i) => expect(Math.abs(mean - [13, 10][i])).toBeLessThan(0.3))
})

test('reports no threshold on a straight line', async () => {
  const { result } = await fit(
    { ...usual, response: x.map((value) => value + 10 * drawNormal(rng)) },
    { borrowing: 'none' },
  )
  expect(result.findings).toContain('No region shows a clear threshold.')
})

test('rounds of tasks give the same numbers on any number of workers', async () => {
  const [one, three] = await Promise.all([1, 3].map((workers) => fit(usual, { estimateEta: true }, undefined, workers)))
  expect(columnsOf(one.result, 'cross-validation').x.length).toBeGreaterThan(2)
  expect({ ...three.result, seconds: 0 }).toEqual({ ...one.result, seconds: 0 })
})

test('other units give the same answer', async () => {
  const unit = 2 ** 40
  const plain = await fit(usual)
  const scaled = await fit({
    group,
    response: response.map((y) => y * unit),
    covariates: { x: x.map((value) => value / unit) },
  })
  const [before, after] = [plain, scaled].map(({ result }) => columnsOf(result, 'fitted').mean)
  after.forEach((mean, row) => expect(mean / unit).toBeCloseTo(before[row], 6))
})

describe('on a map', () => {
  test('finds the column of names, fits regions without rows, and answers a click', async () => {
    const attached = await counties()
    const fitted = await fit(
      { ...usual, group: group.map((name) => ({ Ashe: 37009, Wilkes: 37193 })[name as string]) },
      { omega: 5 },
      attached,
    )
    expect(noticesOf(fitted)).toMatch(/by its column "FIPS".*7 regions have no rows/)
    const map = fitted.result.blocks.find(({ id }) => id === 'map')!
    expect(map.shapes).toHaveLength(JSON.parse(readFileSync(COUNTIES, 'utf8')).features.length)
    const ring = map.shapes![map.columns.name.indexOf('37193')][0][0]
    const [middleX, middleY] = [0, 1].map(
      (axis) => ring.reduce((total, corner) => total + corner[axis], 0) / ring.length,
    )
    const probed = probeRegion(fitted.memo!, middleX, middleY)
    expect(probed.findings[0]).toContain('"37193" has 40 rows')
    expect(Math.abs(Number(probed.blocks[0].columns.mean[0]) - 13)).toBeLessThan(0.4)
    expect(probeRegion(fitted.memo!, 1e9, 0).blocks).toEqual([])
    expect(() => probeRegion(Float64Array.of(1, 2), 0, 0)).toThrow(InputError)
  })

  test('names a region that it lacks', async () => {
    const table = { ...usual, group: column((row) => ['ASHE', 'Atlantis'][row % 2]) }
    await expect(fit(table, {}, await counties())).rejects.toThrow(/no region "Atlantis".*"NAME"/)
  })
})

test.each<[string, object, object?, object?]>([
  ['a region of one row', { ...usual, group: column((row) => (row === 0 ? '__proto__' : 'rest')) }],
  ['one region', { ...usual, group: column(() => 'all') }],
  ['two rows', { response: [1, 2], group: ['a', 'b'], covariates: { x: [1, 2] } }],
  ['yes and no', { ...usual, response: x.map((value) => (value > 50 ? 'yes' : 'no')) }],
  [
    'counts with a region of zeros',
    { ...usual, response: column((row) => (row % 2) * (row % 5)), exposure: column(() => 1e9) },
  ],
  ['no scatter', { ...usual, response: x.map((value) => 2 + Number(value > 50)) }],
  [
    'an island and regions out of reach',
    { ...usual, group: column((row) => 'abc'[row % 3]) },
    { omega: 1 },
    edges(['a', 'b'], ['y', 'z']),
  ],
  [
    'three predictors on their own ranges',
    { ...usual, covariates: { x, u: column((row) => row % 2), v: column((row) => row % 7) } },
    { omega: 1, domain: 'union' },
  ],
])('gives a result for %s', async (_, table, options, attached) => {
  const { result } = await fit(table, options, attached)
  expect(columnsOf(result, 'fitted').mean.every(Number.isFinite)).toBe(true)
})

describe('refuses', () => {
  const counts = { ...usual, response: column((row) => row % 4) }
  test.each<[RegExp, object, object?, object?]>([
    [/same "response"/, { ...usual, response: column(() => 3) }],
    [/at most 5/, { ...usual, covariates: Object.fromEntries([...'abcdef'].map((name) => [name, x])) }],
    [/whole number, 0 or more/, usual, { family: 'poisson' }],
    [/at most "trials", which fails in rows 4, 8/, { ...counts, trials: column(() => 2) }],
    [/"exposure" must be above 0/, { ...counts, exposure: column((row) => row) }],
    [/no use for "exposure"/, { ...counts, trials: column(() => 4), exposure: x }],
    [/is 0 in every row/, { ...usual, response: column(() => 0) }],
    [/holds out every row/, { ...usual, heldOut: column(() => 'test') }],
    [/only 1 and 0/, { ...usual, heldOut: x }],
    [/Attach a map/, { ...usual, group: column((row) => row) }],
    [/"deltaMax" must be above/, usual, { deltaMax: -1 }],
    [/names none of the regions/, usual, {}, edges(['a', 'b'])],
    [/to itself/, usual, {}, edges(['Ashe', 'Ashe'])],
    [/weight in row 1/, usual, {}, edges(['Ashe', 'Wilkes', -1])],
    [/different weights/, usual, {}, edges(['Ashe', 'Wilkes', 1], ['Wilkes', 'Ashe', 2])],
    [/holds "Surry"/, usual, {}, { newRows: tableOf({ covariates: { x: [1], group: ['Surry'] } }) }],
  ])('%s', async (message, table, options, attached) => {
    const error = await fit(table, options, attached).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
  })
})

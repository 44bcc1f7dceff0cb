import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { isRowLevel } from '../../../../src-main/contract/result.ts'
import { sharedMixture } from '../../../../src-main/models/groups/shared-mixture/model.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { tableOf } from '../../../support/tables.ts'
import { total } from '../partition/enumeration.ts'

const BRIEF = { warmup: 20, draws: 30, chains: 1 }
const fit = (response: (number | string | null)[], group: (number | string)[], options = {}, run: object = BRIEF) =>
  fitHere(sharedMixture, tableOf({ response, group }), options, run)

// Both groups have a cluster at 0; "a" has its own at -10, and "b" at 10.
const rng = seededRng(1)
const GROUP = Array.from({ length: 120 }, (_, row) => (row < 60 ? 'a' : 'b'))
const CENTRES = GROUP.map((group, row) => (row % 3 > 0 ? 0 : group === 'a' ? -10 : 10))
const RESPONSE = CENTRES.map((centre) => centre + drawNormal(rng))

test('finds the shared cluster and the own ones, and says so', async () => {
  const result = await fit(RESPONSE, GROUP, { at: [0] }, { warmup: 100, draws: 300, chains: 2 })
  expect(result.findings[0]).toMatch(/^The groups of "group" probably have a cluster in common/)
  const { cluster } = columnsOf(result, 'membership')
  expect(new Set(cluster.map((label, row) => `${label} at ${CENTRES[row]}`)).size).toBe(3)
  expect(columnsOf(result, 'clusters').otherGroups).toEqual([1, 1, 0, 0])

  const { x, mean, lower, upper } = columnsOf(result, 'density-1')
  expect(total(mean.slice(1).map((height, i) => height * (x[i + 1] - x[i])))).toBeCloseTo(1, 1)
  const truth = 2 / 3 / Math.sqrt(2 * Math.PI)
  expect(lower[x.indexOf(0)]).toBeLessThan(truth)
  expect(upper[x.indexOf(0)]).toBeGreaterThan(truth)
  const parts = columnsOf(result, 'parts-1').mean
  mean.forEach((height, i) => expect(parts[i] + parts[i + x.length]).toBeCloseTo(height, 10))
  expect(result.estimates.lpml.mean).toBeCloseTo(total(columnsOf(result, 'membership').logCpo), 8)
  expect(result.blocks.filter(isRowLevel).map(({ id }) => id)).toEqual(['membership'])
})

test.each([2 ** -300, 2 ** 300])('gives the same answer in units of %d', async (unit) => {
  const [plain, scaled] = [
    await fit(RESPONSE, GROUP),
    await fit(
      RESPONSE.map((value) => value * unit),
      GROUP,
    ),
  ]
  expect(scaled.estimates.clusters).toEqual(plain.estimates.clusters)
  expect(columnsOf(scaled, 'density').mean[60] * unit).toBeCloseTo(columnsOf(plain, 'density').mean[60], 10)
  expect(scaled.estimates.lpml.mean + 120 * Math.log(unit)).toBeCloseTo(plain.estimates.lpml.mean, 6)
})

test('names peaks to a useful precision far from 0', async () => {
  const { findings } = await fit(
    RESPONSE.map((value) => value + 1e6),
    GROUP,
  )
  expect(findings.join(' ')).toMatch(/a lower peak near 9999(89|90)\b/)
})

describe('awkward input', () => {
  test('a group of one, a missing value and a name like __proto__', async () => {
    const result = await fit([1, 2, 3, 4, 5, null, 9], [...'aaaaaa', '__proto__'])
    expect(result.notices.map(({ text }) => text).join(' ')).toMatch(/Left out 1 row.*fewer than 5 rows in "__proto__"/)
    expect(result.estimates['clusters[__proto__]'].mean).toBe(1)
  })

  test('heavy ties bring a warning', async () => {
    const { notices } = await fit(
      GROUP.map((_, row) => row % 2),
      GROUP,
    )
    expect(notices[0].text).toMatch(/exactly 0 in 60 rows.*raise the smoothness/)
  })

  test.each([
    {},
    { z: 0 },
    { z: 1, c: 1000 },
    { c: 0.001 },
    { cPrior: [0.5, 1e6], zPrior: [0.5, 1e6] },
    { process: 'stable', sigma: 0.001 },
    { process: 'stable', sigma: 0.999, z: 1 },
    { process: 'stable', sigmaPrior: [0.5, 1e6], smoothness: 1e-6, tau: 1e6, s: 0.5 },
    { transform: 'log', mVariance: 1, tauPrior: [1, 100] },
  ])('two rows, or an outlier, with %j', async (options) => {
    expect((await fit([1, 2], ['a', 'b'], options)).data.used).toBe(2)
    expect((await fit([1, 1, 2, 3, 2, 1e9], [...'aabbcc'], options)).data.used).toBe(6)
  })

  const many = Array.from({ length: 50_001 }, (_, row) => row)
  test.each([
    [[1, 2], ['a', 'a'], {}, /compares two groups or more/],
    [[1], ['a'], {}, /no distribution to estimate/],
    [['1', 'x'], ['a', 'b'], {}, /holds text such as "x"/],
    [many.slice(0, 51), many.slice(0, 51), {}, /at most 50 groups/],
    [many, many.map((row) => row % 2), {}, /at most 50,000 rows/],
    [[1, 2], ['a', 'b'], { sigma: 0.5 }, /"sigma" has no part in the dirichlet/],
    [[1, 2], ['a', 'b'], { S: 1, smoothness: 0.1 }, /Set only one/],
    [[1, 2], ['a', 'b'], { S: 1e9 }, /far from the scale of the data/],
    [[1, 2], ['a', 'b'], { m: 1e200 }, /"m" lies more than/],
  ])('refusal %#', async (response, group, options, message) => {
    await expect(fit(response, group, options)).rejects.toSatisfy(
      (error) => error instanceof InputError && message.test(error.message),
    )
  })
})

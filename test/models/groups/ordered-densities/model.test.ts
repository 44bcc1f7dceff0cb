import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { orderedDensities } from '../../../../src-main/models/groups/ordered-densities/model.ts'
import { normalQuantile } from '../../../../src-main/numerics/special.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { readCsv } from '../../../support/shared-data.ts'
import { tableOf } from '../../../support/tables.ts'
import { EXACT, prepared, samplesOf } from './cases.ts'

const teeth = readCsv(
  fileURLToPath(new URL('../../../../resources/examples/ordered/tooth-growth.csv', import.meta.url)),
)
const lengths = teeth.map((row) => Number(row.length))
const doses = { dose: teeth.map((row) => row.dose_mg) }
const byDose = (values = lengths) => tableOf({ response: { length: values }, group: doses })
const BRIEF = { chains: 2, warmup: 50, draws: 40 }
const range = (count: number) => Array.from({ length: count }, (_, i) => i)

function stepsOf(data: ReturnType<typeof tableOf>, options = {}) {
  const { steps, data: used } = prepared(data, options)
  return steps.map(
    ({ from, to, sign }) => `${used.groups.levels[from]} ${sign > 0 ? '<' : '>'} ${used.groups.levels[to]}`,
  )
}
const noticesOf = (data: ReturnType<typeof tableOf>, options = {}) =>
  prepared(data, options)
    .notices.map(({ text }) => text)
    .join('\n')

describe('orders', () => {
  const four = samplesOf([1], [2], [3], [4])
  const words = tableOf({ response: [1, 2, 3], group: ['low', 'high', 'none'] })

  test('simple, tree and umbrella', () => {
    expect(stepsOf(four, { direction: 'decreasing' })).toEqual(['1 > 2', '2 > 3', '3 > 4'])
    expect(stepsOf(words, { order: ['none', 'low', 'high'] })).toEqual(['none < low', 'low < high'])
    expect(stepsOf(words, { shape: 'tree', control: 'none' })).toEqual(['none < high', 'none < low'])
    expect(stepsOf(four, { shape: 'tree' })).toEqual(['1 < 2', '1 < 3', '1 < 4'])
    expect(stepsOf(four, { shape: 'umbrella', turningPoint: 3 })).toEqual(['1 < 2', '2 < 3', '3 > 4'])
    expect(stepsOf(four, { shape: 'umbrella', turningPoint: 2, direction: 'decreasing' })).toEqual([
      '1 > 2',
      '2 < 3',
      '3 < 4',
    ])
  })

  test("two factors give the 14 steps of the paper's section 6", () => {
    const levels = [0, 5, 20, 50, 100]
    const data = tableOf({
      response: range(15),
      group: range(15).map((i) => levels[i % 5]),
      secondGroup: range(15).map((i) => [0, 60, 90][Math.floor(i / 5)]),
    })
    expect(stepsOf(data, { secondDirection: 'decreasing' })).toEqual([
      ...range(4).map((i) => `${levels[i]}, 0 < ${levels[i + 1]}, 0`),
      ...levels.flatMap((dose) => [`${dose}, 0 > ${dose}, 60`, `${dose}, 60 > ${dose}, 90`]),
    ])
    expect(prepared(data).samples.map(([value]) => value)).toEqual([0, 1, 2, 3, 4, 5, 10, 6, 11, 7, 12, 8, 13, 9, 14])
    expect(noticesOf(data)).toContain('cannot impose both orders everywhere')
  })

  test('a group with no rows is stepped over, with a notice', () => {
    const options = { order: ['none', 'low', 'middle', 'high'] }
    expect(stepsOf(words, options)).toEqual(['none < low', 'low < high'])
    expect(noticesOf(words, options)).toContain('No row used has "middle"')
    const gappy = tableOf({ response: range(5), group: [1, 2, 1, 1, 2], secondGroup: [1, 1, 2, 3, 3] })
    expect(stepsOf(gappy).at(-1)).toBe('2, 1 < 2, 3')
    expect(noticesOf(gappy)).toContain('No row has "2, 2"')
  })

  test.each([
    [words, {}, 'their order is not known'],
    [words, { shape: 'tree' }, 'Name the control group'],
    [words, { shape: 'tree', control: 'placebo' }, 'names "placebo"'],
    [four, { shape: 'umbrella' }, 'Name the group at which the response turns'],
    [four, { turningPoint: 2 }, 'to be "umbrella"'],
    [four, { control: 2 }, 'to be "tree"'],
    [four, { secondOrder: [1, 2] }, 'needs a column for the second factor'],
    [four, { pi0: 0.5, priorNoDifference: 0.5 }, 'both fix pi0'],
    [four, { alphaPrior: [500, 3] }, 'prior mean of alpha'],
    [samplesOf([1, 2, 3]), {}, 'no groups to compare'],
    [samplesOf([1]), {}, 'no distribution to estimate'],
    [samplesOf([0, 1], [2]), { transform: 'log' }, 'has no logarithm'],
    [samplesOf([1e9], [2e9]), { standardise: false }, 'Scale the priors to the data'],
    [samplesOf(...range(31).map((i) => [i])), {}, 'at most 30'],
    [samplesOf(range(50_000), [1]), {}, 'at most 50,000 rows'],
    [tableOf({ response: range(3), group: [1, 1, 2], secondGroup: [1, 2, 2] }), {}, 'no row there has "2"'],
  ])('bad input %# is refused', (data, options, message) => {
    expect(() => prepared(data, options)).toThrow(InputError)
    expect(() => prepared(data, options)).toThrow(message)
  })
})

test('data that go against the order, few values and small groups get warnings', () => {
  expect(noticesOf(byDose())).toBe('')
  expect(noticesOf(byDose(), { direction: 'decreasing' })).toContain(
    'contradict the order: the mean of "length" rises from 10.6',
  )
  expect(noticesOf(byDose(lengths.map((length) => Math.round(length / 10))))).toContain('only 4 different values')
  expect(noticesOf(samplesOf(range(6), [7]))).toContain('the results for "2" rest mostly on the prior')
})

test('the example converges, and tooth length rises at both steps', async () => {
  const result = await fitHere(orderedDensities, byDose())
  expect(result.convergence.status).toBe('converged')
  const steps = { ...columnsOf(result, 'steps'), ...columnsOf(result, 'shifts') }
  expect(Math.max(...steps.noDifference)).toBeLessThan(0.005)
  expect(steps.bayesFactorIs).toEqual(['at least', 'at least'])
  expect(Math.abs(steps.distance[0] - 0.98)).toBeLessThan(0.015)
  expect(Math.abs(steps.distance[1] - 0.96)).toBeLessThan(0.015)
  expect(result.findings[1]).toMatch(/^"length" rises from group "0.5" to group "1"/)
  expect(columnsOf(result, 'pairs').meanShift[1]).toBeCloseTo(steps.meanShift[0] + steps.meanShift[1], 6)
})

test('the result of exact case A holds its densities, test and Bayes factor', async () => {
  const result = await fitHere(orderedDensities, EXACT.A.data, { ...EXACT.A.options, at: [0, 2] }, { draws: 2500 })
  const { series, x, mean } = columnsOf(result, 'density')
  for (const [name, expected] of Object.entries(EXACT.A.expected)) {
    const found = name.startsWith('f')
      ? mean[x.findIndex((value, i) => name === `f${series[i]}(${value})`)]
      : result.estimates[name.replace('alike', 'noDifference')].mean
    expect(Math.abs(found - expected), name).toBeLessThan(name === 'components' ? 0.04 : 0.015)
  }
  const exactFactor = (0.7943 / 0.2057) * (0.4998 / 0.5002)
  expect(Math.abs(result.estimates.bayesFactor.mean / exactFactor - 1)).toBeLessThan(0.1)
  expect(columnsOf(result, 'pairs').noDifference[0]).toBeCloseTo(result.estimates.noDifference.mean, 9)
})

test('a few values that shift a long way move the mean, and the findings say so', async () => {
  const common = range(300).map((i) => Math.round(10 * normalQuantile((i + 0.5) / 300)))
  const data = samplesOf([...common, ...range(6).map((i) => 40 + i)], [...common, ...range(6).map((i) => 120 + i)])
  const { findings } = await fitHere(orderedDensities, data, {}, { ...BRIEF, draws: 100 })
  expect(findings[1]).toMatch(/^The mean of "response" rises .* more than 5% of the population shifts is only/)
})

test('pi0 = 1 gives identical densities, and no Bayes factor', async () => {
  const result = await fitHere(orderedDensities, byDose(), { pi0: 1 }, BRIEF)
  expect(columnsOf(result, 'density-3').mean).toEqual(columnsOf(result, 'density-1').mean)
  expect(columnsOf(result, 'steps').bayesFactor).toEqual([null, null])
  expect(result.findings[0]).toContain('The prior alone decides')
})

// A power of two leaves every rounding as it was, so the chains stay in step.
test.each([2 ** -100, 2 ** 100])('units of %d give the same answer', async (unit) => {
  const plain = await fitHere(orderedDensities, byDose(), {}, BRIEF)
  const scaled = await fitHere(orderedDensities, byDose(lengths.map((length) => length * unit)), {}, BRIEF)
  expect(scaled.estimates['distance[2]'].mean).toBeCloseTo(plain.estimates['distance[2]'].mean, 9)
  expect(scaled.estimates['meanShift[2]'].mean / unit).toBeCloseTo(plain.estimates['meanShift[2]'].mean, 9)
  expect(columnsOf(scaled, 'density').mean[40] * unit).toBeCloseTo(columnsOf(plain, 'density').mean[40], 9)
})

test('another origin gives the sampler the same data', () => {
  const [plain, moved] = [lengths, lengths.map((length) => 1.8 * length + 1e4)].map(
    (values) => prepared(byDose(values)).cells,
  )
  plain.values.forEach((value, cell) => expect(moved.values[cell]).toBeCloseTo(value, 9))
})

test.each([
  ['groups of one', samplesOf([1], [2]), {}],
  ['a constant first group', samplesOf([3, 3, 3, 3, 3, 3], [3, 4, 9]), {}],
  [
    'two values only',
    samplesOf(
      range(200).map((i) => i % 2),
      range(200).map(() => 1),
    ),
    {},
  ],
  ['a wild value', byDose([...lengths.slice(0, -1), 1e7]), {}],
  ['the wrong direction', byDose(), { direction: 'decreasing', pi0: 0 }],
  ['very narrow components', byDose(), { tau: 1e6 }],
  [
    'vague priors',
    byDose(),
    { tauPrior: [0.001, 0.001], pi0Prior: [0.001, 0.001], kappaPrior: [0.1, 0.5], alphaPrior: [0.1, 2] },
  ],
  [
    'odd names and gaps',
    tableOf({ response: [1, 2, null, 4, 5], group: ['__proto__', 'constructor', 'a', null, '__proto__'] }),
    { shape: 'tree', control: '__proto__', transform: 'log' },
  ],
])('%s give finite answers', async (_, data, options) => {
  const { findings, estimates, blocks } = await fitHere(orderedDensities, data, options, BRIEF)
  const cells = [...Object.values(estimates), ...blocks.flatMap(({ columns }) => Object.values(columns))].flatMap(
    Object.values,
  )
  expect(cells.filter((cell) => typeof cell === 'number' && !Number.isFinite(cell))).toEqual([])
  expect(findings.join()).not.toMatch(/NaN|undefined|Infinity/)
})

import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { isRowLevel } from '../../../../src-main/contract/result.ts'
import { priorCorrelations } from '../../../../src-main/models/groups/full-range-mixture/association.ts'
import { randIndex } from '../../../../src-main/models/groups/full-range-mixture/cluster-report.ts'
import { fullRangeMixture } from '../../../../src-main/models/groups/full-range-mixture/model.ts'
import { indicatorCorrelation } from '../../../../src-main/models/groups/full-range-mixture/set-correlation.ts'
import { drawGamma, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { tableOf } from '../../../support/tables.ts'
import { posteriorOver, priorOver } from '../partition/enumeration.ts'
import { GAPPY, GAPPY_PATTERNS, gappyEntries, meanOfCentre, normalLikelihood, W_AND_V } from './normal-clusters.ts'

const BRIEF = { warmup: 15, draws: 15, chains: 1 }
const fit = (table: Parameters<typeof tableOf>[0], options = {}, run: object = BRIEF) =>
  fitHere(fullRangeMixture, tableOf(table), options, run)

describe('densities', () => {
  const rng = seededRng(1)
  const group = Array.from({ length: 40 }, (_, row) => (row < 10 ? 'w' : 'v'))
  const noise = group.map(() => drawNormal(rng))

  test.each([
    [-1, /move in opposite directions/],
    [1, /move in the same direction/],
  ])('borrows with sign %d, and predicts better than fitting apart', async (sign, finding) => {
    const response = group.map((name, row) => (name === 'w' ? 6 : 6 * sign) + noise[row])
    const options = { standardise: false, jumps: 'equal', variance: 1, theta: 1 }
    const result = await fit({ response, group }, options, { warmup: 50, draws: 150, chains: 1 })
    expect(result.findings[0]).toMatch(finding)
    expect(sign * result.estimates.rho.mean).toBeGreaterThan(0.7)
    expect(sign * result.estimates.correlation.mean).toBeGreaterThan(0.35)
    expect(result.estimates.gamma.mean).toBe(0.5)
    const [own, apart] = columnsOf(result, 'scores').alcpo
    expect(own).toBeGreaterThan(apart)
  })

  test('the score table matches exact leave-one-out ratios for all four models', async () => {
    const { response, group } = W_AND_V
    const score = (z: number, rho: number) => {
      const evidence = (rows: number[]) => {
        const law = { rho: () => rho, variances: [1, 1] }
        const likelihood = (block: number[]) =>
          normalLikelihood(
            block.map((i) => ({ d: group[rows[i]], x: response[rows[i]] })),
            law,
          )
        return posteriorOver(
          priorOver(
            rows.map((row) => group[row]),
            { process: 'dirichlet', c: 1, z },
            -8,
            16,
            0.6,
          ),
          [{ likelihood }],
        ).evidence
      }
      const all = [...group.keys()]
      const whole = evidence(all)
      return mean(all.map((row) => Math.log(whole / evidence(all.toSpliced(row, 1)))))
    }
    const result = await fit(
      W_AND_V,
      { standardise: false, variance: 1, theta: 1, z: 0.5, rho: -0.9 },
      { warmup: 20, draws: 1000, chains: 1 },
    )
    const expected = [score(0.5, -0.9), score(1, 0), score(0, 1), score(0.5, 1)]
    const gaps = expected.flatMap((one, i) => expected.slice(i + 1).map((two) => Math.abs(one - two)))
    expect(Math.min(...gaps), 'the models can be told apart').toBeGreaterThan(0.04)
    columnsOf(result, 'scores').alcpo.forEach((found, i) => expect(Math.abs(found - expected[i])).toBeLessThan(0.04))
  })

  test('gives the same answer in other units', async () => {
    const unit = 2 ** 300
    const plain = await fit({ response: noise, group }, { centres: [1, -1] })
    const scaled = await fit({ response: noise.map((value) => value * unit), group }, { centres: [unit, -unit] })
    expect(scaled.estimates.rho).toEqual(plain.estimates.rho)
    expect(scaled.estimates.setCorrelation.mean).toBe(plain.estimates.setCorrelation.mean)
    expect(scaled.estimates.alcpo.mean + Math.log(unit)).toBeCloseTo(plain.estimates.alcpo.mean, 8)
  })

  test.each([
    { association: 'negative' },
    { association: 'positive', jumps: 'inverse-gaussian' },
    { rho: -0.5, variance: 1e-4, spread: 100 },
    { rho: 1, z: 0, theta: 0.001, lambda: 1e-4, b: 1e-4 },
    { z: 1, centres: [1e4, 0, -1e4], below: 1e9 },
  ])('three tiny groups, one called __proto__, with %j', async (options) => {
    const result = await fit({ response: [1, 1, 2, 3, 900], group: ['a', 'a', 'b', 'b', '__proto__'] }, options)
    expect(columnsOf(result, 'dependence').measure).toHaveLength(8)
    const rho = result.estimates['rho[a, b]']
    if (options.association === 'negative') expect(rho.upper).toBeLessThan(0)
    if (options.association === 'positive') expect(rho.lower).toBeGreaterThan(0)
  })
})

describe('clusters of rows', () => {
  const rng = seededRng(1)
  const kinds = Array.from({ length: 60 }, (_, row) => Number(row >= 40))
  const column = (shift: number, blankEvery: number) =>
    kinds.map((kind, row) => (row % blankEvery === 1 ? null : shift * kind + drawNormal(rng)))
  const covariates = { a: column(12, 5), b: column(-12, 7), c: column(12, 9) }

  test('finds the clusters, fills the blanks from them, and leaves out a blank row', async () => {
    const result = await fit({ covariates, group: kinds }, {}, { warmup: 50, draws: 100, chains: 1 })
    expect(result.options).toMatchObject({ task: 'clusters', theta: 0.1, z: 0.5 })
    expect(result.notices[0]).toMatchObject({ rows: [2], text: expect.stringMatching(/Left out 1 row with no value/) })
    expect(columnsOf(result, 'clusters').rows).toEqual([39, 20])
    expect(result.estimates.bestRand.mean).toBe(1)
    expect(result.findings[2]).toBe('Cluster 2 (20 rows, 34%) is on average high in "a" and "c", and low in "b".')
    const filled = columnsOf(result, 'imputations')
    expect(filled.row).toHaveLength(11 + 8 + 6)
    filled.row.forEach((row, i) =>
      expect(Math.abs(filled.mean[i] - kinds[row - 1] * (filled.column[i] === 'b' ? -12 : 12))).toBeLessThan(1),
    )
    const shown = result.blocks.filter((block) => !isRowLevel(block)).map(({ id }) => id)
    expect(shown.join(' ')).not.toMatch(/scatter|membership|imputations/)
  })

  test('an imputed mean is the exact one', async () => {
    const law = { rho: () => -0.7, variances: [0.25, 0.25] }
    const { means } = posteriorOver(priorOver(GAPPY_PATTERNS, { process: 'dirichlet', c: 2, z: 0.5 }, -7, 9, 0.7), [
      {
        likelihood: (block) => normalLikelihood(gappyEntries(block), law),
        statistics: (blocks) => ({
          blank: meanOfCentre(1, gappyEntries(blocks.find((block) => block.includes(2))!), law),
        }),
      },
    ])
    const result = await fit(
      { covariates: GAPPY },
      { standardise: false, rho: -0.7, variance: 0.25, theta: 2 },
      { warmup: 20, draws: 2000, chains: 1 },
    )
    // The centre's sd is under 0.9, so this is about four standard errors.
    expect(Math.abs(columnsOf(result, 'imputations').mean[0] - means.blank)).toBeLessThan(0.08)
  })

  test('each column may have its own units', async () => {
    const scaled = { ...covariates, a: covariates.a.map((value) => value && value * 2 ** -300) }
    const [one, two] = [await fit({ covariates }), await fit({ covariates: scaled })]
    expect(columnsOf(two, 'membership')).toEqual(columnsOf(one, 'membership'))
    expect(columnsOf(two, 'imputations').upper[0] * 2 ** 300).toBe(columnsOf(one, 'imputations').upper[0])
  })

  test('a grain so fine that rows stand alone gives a result, and with over 1,000 rows a refusal', async () => {
    const noise = (rows: number) =>
      Object.fromEntries(thirteen.slice(1).map((d) => [`x${d}`, Array.from({ length: rows }, () => drawNormal(rng))]))
    const result = await fit({ covariates: noise(40) }, { variance: 1e-4 }, { warmup: 0, draws: 10, chains: 1 })
    expect(columnsOf(result, 'clusters').rows).toHaveLength(40)
    expect(result.blocks.filter(({ shape }) => shape === 'dots')).toHaveLength(15)
    await expect(fit({ covariates: noise(1100) }, { variance: 1e-4 })).rejects.toThrow('more than 1,000 clusters')
  })

  test('a column of two values brings a warning, and columns never seen together a result', async () => {
    const { notices } = await fit({ covariates: { kind: kinds, a: covariates.a } })
    expect(notices[0].text).toMatch(/5 or fewer different values in "kind"/)
    expect((await fit({ covariates: { a: [1, 2, null, null], b: [null, null, 3, 5] } })).data.used).toBe(4)
  })
})

const THREE = { response: [1, 2, 3], group: ['a', 'b', 'c'] }
const thirteen = Array.from({ length: 13 }, (_, i) => i)
test.each([
  [THREE, { rho: -0.6 }, /3 groups cannot all have a correlation of -0.6.*-0.5 or more/],
  [THREE, { association: 'fixed' }, /needs its correlation/],
  [THREE, { association: 'negative', rho: 0.5 }, /Clear one of them/],
  [THREE, { centres: [0, 0] }, /one number for each of the 3 groups, in the order "a", "b" and "c"/],
  [THREE, { jumps: 'equal', z: 0.5 }, /only the additive model/],
  [THREE, { task: 'clusters' }, /from 2 to 12 columns/],
  [{ response: [1, 2] }, {}, /needs a column for the group/],
  [{ response: thirteen, group: thirteen }, {}, /at most 12 groups/],
  [{ ...THREE, response: [1, 2, 1e9] }, { standardise: false }, /too large for the priors/],
  [{ covariates: { a: [1, 2], b: [3, 3] } }, {}, /"b" is 3 wherever/],
  [{ covariates: { a: [1, 2], b: [null, null] } }, {}, /"b" is blank in every row/],
  [{ covariates: { a: [1, 2], b: ['x', 'y'] } }, {}, /"b" holds text/],
  [{ covariates: { a: [1, 2], b: [3, 4] } }, { transform: 'log' }, /clustering has none/],
  [{ covariates: { a: [1, 2], b: [3, 4] }, group: ['x', null] }, {}, /blank in nearly every row/],
])('refusal %#', async (table, options, message) => {
  await expect(fit(table, options)).rejects.toSatisfy(
    (error) => error instanceof InputError && message.test(error.message),
  )
})

test('the Rand index counts pairs as by hand', () => {
  expect(randIndex([0, 0, 1, 1, 0], Int32Array.of(0, 0, 0, 1, -1))).toBe(3 / 6)
})

test('one entry of a uniform 4 by 4 correlation matrix has variance 1/5', () => {
  expect(variance(priorCorrelations({ centres: new Float64Array(4), rho: [-1, 1] }, seededRng(1)))).toBeCloseTo(
    0.2,
    1.5,
  )
})

test("the correlation on sets matches Sheppard's formula at the centre, and simulation away from it", () => {
  expect(indicatorCorrelation({ spread: 1, variance: 1 }, [0, 0])(-0.5)).toBeCloseTo(-1 / 3, 6)
  const rng = seededRng(1)
  const spread = () => Math.sqrt(0.25 / drawGamma(rng, 2) / 0.5)
  const events = Array.from({ length: 100_000 }, () => {
    const first = drawNormal(rng)
    return [Number(spread() * first < 0.5), Number(spread() * (-0.8 * first + 0.6 * drawNormal(rng)) < -0.3)]
  })
  const [p, q, both] = [
    mean(events.map(([a]) => a)),
    mean(events.map(([, b]) => b)),
    mean(events.map(([a, b]) => a * b)),
  ]
  const simulated = (both - p * q) / Math.sqrt(p * (1 - p) * q * (1 - q))
  expect(Math.abs(indicatorCorrelation({ lambda: 0.5, a: 2, b: 0.25 }, [0.5, -0.3])(-0.8) - simulated)).toBeLessThan(
    0.012,
  )
})

import { describe, expect, test } from 'vitest'
import { fullRangeMixture } from '../../../../src-main/models/groups/full-range-mixture/model.ts'
import { MixtureChain } from '../../../../src-main/models/groups/partition/mixture-chain.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, quantileOfSorted, sorted } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { tableOf } from '../../../support/tables.ts'
import { type Blocks, posteriorOver, priorOver, total } from '../partition/enumeration.ts'
import { checkChain, distort, readTable } from '../partition/support.ts'
import { mixtureFor, readChain } from './checks.ts'
import { GAPPY, GAPPY_PATTERNS, gappyEntries, midpoints, normalLikelihood, W_AND_V } from './normal-clusters.ts'

const LONG = { iterations: 60_000, maxError: 0.01 }

test('three groups with a uniform correlation matrix, against enumeration', () => {
  const group = [0, 0, 1, 1, 2]
  const response = [1.8, 2.4, -2.1, -1.5, 1.6]
  const axis = midpoints(-1, 1, 24)
  const matrices = axis
    .flatMap((a) => axis.flatMap((b) => axis.map((c) => [a, b, c])))
    .filter(([a, b, c]) => 1 + 2 * a * b * c > a * a + b * b + c * c)
  const settings = matrices.map((r) => ({
    likelihood: (block: number[]) =>
      normalLikelihood(
        block.map((row) => ({ d: group[row], x: response[row] })),
        { rho: (one, two) => r[one + two - 1], variances: [1, 1, 1] },
      ),
    statistics: (blocks: Blocks) => ({ rho: r[0], second: r[1], third: r[2], clusters: blocks.length }),
  }))
  const { means } = posteriorOver(priorOver(group, { process: 'dirichlet', c: 2, z: 0.2 }, -7, 11, 0.6), settings)
  const read = (chain: MixtureChain) => ({
    ...readChain(chain),
    second: chain.likelihood.parameters[2],
    third: chain.likelihood.parameters[5],
  })
  expectPass(checkChain(mixtureFor(tableOf({ response, group }), { variance: 1, theta: 2, z: 0.2 }), read, means, LONG))
})

test('learned variances of columns with blanks, against enumeration; a wrong lone-row likelihood is caught', () => {
  const variances = midpoints(-5, 2, 20).map(Math.exp)
  const settings = midpoints(-1, 1, 20).flatMap((rho) =>
    variances.flatMap((a) =>
      variances.map((b) => ({
        weight: (a * b) ** 3 * Math.exp(-3 * (a + b)),
        likelihood: (block: number[]) => normalLikelihood(gappyEntries(block), { rho: () => rho, variances: [a, b] }),
        statistics: (blocks: Blocks) => ({ rho, a, b, clusters: blocks.length }),
      })),
    ),
  )
  const { means } = posteriorOver(
    priorOver(GAPPY_PATTERNS, { process: 'dirichlet', c: 2, z: 0.5 }, -7, 11, 0.6),
    settings,
  )
  const mixture = mixtureFor(tableOf({ covariates: GAPPY }), { theta: 2 })
  const read = (chain: MixtureChain) => ({
    ...readChain(chain),
    a: chain.likelihood.parameters[4],
    b: chain.likelihood.parameters[5],
  })
  expectPass(checkChain(mixture, read, means, LONG))
  expectCaught(
    checkChain(mixture, read, means, { alter: ({ likelihood }) => Object.assign(likelihood, { aloneVaries: false }) }),
  )
})

test('a learned theta under inverse Gaussian jumps, against enumeration; a wrong exponent is caught', () => {
  const { response, group } = W_AND_V
  const likelihood = (block: number[]) =>
    normalLikelihood(
      block.map((row) => ({ d: group[row], x: response[row] })),
      { rho: () => -0.5, variances: [1, 1] },
    )
  const parts = midpoints(-5, 2.5, 25)
    .map(Math.exp)
    .map((c) => {
      const { evidence, means } = posteriorOver(priorOver([0, 0, 0, 0, 0], { process: 'inverse-gaussian', c, z: 0 }), [
        { likelihood, statistics: (blocks) => ({ clusters: blocks.length }) },
      ])
      return { weight: evidence * c * c * Math.exp(-2 * c), theta: c, clusters: means.clusters }
    })
  const average = (name: 'theta' | 'clusters') =>
    total(parts.map((part) => part.weight * part[name])) / total(parts.map(({ weight }) => weight))
  const expected = { theta: average('theta'), clusters: average('clusters') }
  const mixture = mixtureFor(tableOf(W_AND_V), { jumps: 'inverse-gaussian', variance: 1, rho: -0.5, theta: undefined })
  const read = (chain: MixtureChain) => ({ ...readChain(chain), theta: chain.prior.mass })
  expectPass(checkChain(mixture, read, expected, LONG))
  expectCaught(checkChain(mixture, read, expected, { alter: ({ prior }) => distort(prior, 'psi', (psi) => psi + 0.3) }))
})

test.each([
  [-16, 0.163],
  [-10, 0.189],
  [0, 0.489],
  [10, 0.338],
  [16, 0.435],
])("Table 1: with the second group at %d, the median error is at most the paper's %f", (centre, published) => {
  const rng = seededRng(1, centre)
  const grid = midpoints(-5, 15, 80)
  const group = Array.from({ length: 120 }, (_, row) => Number(row >= 20))
  const fits = Array.from({ length: 50 }, () => {
    const response = group.map((own) => (own === 0 ? 10 : centre) + drawNormal(rng))
    const chain = new MixtureChain(mixtureFor(tableOf({ response, group }), { jumps: 'equal', variance: 1 }), rng)
    for (let sweep = 0; sweep < 200; sweep++) chain.sweep(false)
    const draws = Array.from({ length: 200 }, () => {
      chain.sweep(false)
      return { rho: chain.likelihood.parameters[1], density: grid.map((x) => chain.predictive(0, x)) }
    })
    const gaps = grid.map(
      (x, i) => mean(draws.map(({ density }) => density[i])) - Math.exp(-((x - 10) ** 2) / 2) / Math.sqrt(2 * Math.PI),
    )
    return { error: 0.25 * total(gaps.map(Math.abs)), rho: mean(draws.map(({ rho }) => rho)) }
  })
  const [error, rho] = [
    quantileOfSorted(sorted(fits.map((each) => each.error)), 0.5),
    mean(fits.map((each) => each.rho)),
  ]
  console.log(`Table 1 at ${centre}: error ${error.toFixed(3)} against ${published}; rho ${rho.toFixed(2)}`)
  expect(error).toBeLessThanOrEqual(published)
  if (centre === -10) expect(rho).toBeLessThan(-0.85)
})

describe.skipIf(lacksShared('groups/returns-2021-01.csv'))('Table 2, against an independent sampler', () => {
  async function scores(options: object) {
    const data = await readTable(sharedPath('groups/returns-2021-01.csv'), {
      columns: { response: ['return_pct'], group: ['group'] },
    })
    const result = await fitHere(fullRangeMixture, data, options, { chains: 2, draws: 800 })
    const found = 'compare' in options ? [result.estimates.alcpo.mean] : columnsOf(result, 'scores').alcpo
    const standardised = found.map((score) => score + Math.log(5.7402))
    console.log(
      `Table 2 with ${JSON.stringify(options)}: ${standardised.map((score) => score.toFixed(3))}; rho ${result.estimates.rho?.mean}`,
    )
    return standardised
  }
  const PAPER = { centres: [3.9731, 5.8591], lambda: 1, a: 2, b: 4, thetaPrior: [3, 3] }
  test.each([
    [PAPER, [-1.319, -1.319, -1.435, -1.32]],
    [{ ...PAPER, rho: -0.95, compare: false }, [-1.322]],
    [{ ...PAPER, rho: 0.95, compare: false }, [-1.319]],
    [{ compare: false }, [-1.286]],
  ])('%j', async (options, expected) => {
    const found = await scores(options)
    expected.forEach((score, i) => expect(Math.abs(found[i] - score)).toBeLessThan(0.01))
  })
})

test.skipIf(lacksShared('groups/missing-simulated.csv')).each([
  [1, 0.7882, 0.01],
  [2, 0.7704, 0.01],
  [3, 0.7285, 0.01],
  [4, 0.7301, 0.02],
])('Table 3: the Rand index of scenario %d is %f', async (scenario, published, tolerance) => {
  const data = await readTable(sharedPath('groups/missing-simulated.csv'), {
    columns: { covariates: ['y1', 'y2', 'y3'], group: ['true_cluster'] },
    where: [{ column: 'scenario', values: [String(scenario)] }],
  })
  const { estimates, convergence } = await fitHere(
    fullRangeMixture,
    data,
    { standardise: false, variance: 1 },
    { chains: 4, warmup: 100, draws: 200 },
  )
  console.log(
    `Table 3, scenario ${scenario}: Rand ${estimates.rand.mean.toFixed(4)}, best ${estimates.bestRand.mean.toFixed(4)}, clusters ${estimates.clusters.mean.toFixed(2)}. ${convergence.verdict}`,
  )
  expect(Math.abs(estimates.rand.mean - published)).toBeLessThan(tolerance)
  expect(estimates.clusters.mean).toBeGreaterThan(3)
  expect(estimates.clusters.mean).toBeLessThan(5.5)
})

test.skipIf(lacksShared('groups/brandsma.csv'))(
  'the Dutch pupils have a small low cluster, and large ones in order',
  async () => {
    const data = await readTable(sharedPath('groups/brandsma.csv'), {
      columns: { covariates: ['iqv', 'iqp', 'lpr', 'apr'] },
    })
    const result = await fitHere(fullRangeMixture, data, { variance: 1 }, { chains: 2, warmup: 100, draws: 200 })
    const sizes = columnsOf(result, 'clusters').rows
    const { value } = columnsOf(result, 'profiles')
    const profiles = sizes.slice(0, 3).map((_, label) => value.slice(4 * label, 4 * label + 4))
    console.log(
      `Pupils: sizes ${sizes}; means ${profiles.map((each) => each.map((score) => score.toFixed(2))).join(' / ')}`,
    )
    expect(sizes[2] / result.data.used).toBeLessThan(0.1)
    const [low, middle, high] = [profiles[2], ...profiles.slice(0, 2).sort((a, b) => a[0] - b[0])]
    low.forEach((score, d) => expect(score < middle[d] && middle[d] < high[d]).toBe(true))
  },
)

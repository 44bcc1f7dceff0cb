import { describe, expect, test } from 'vitest'
import { randIndex } from '../../../../src-main/models/groups/full-range-mixture/cluster-report.ts'
import { fullRangeMixture } from '../../../../src-main/models/groups/full-range-mixture/model.ts'
import { MixtureChain } from '../../../../src-main/models/groups/partition/mixture-chain.ts'
import { drawNormal, drawWeighted } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, quantileOfSorted, sorted } from '../../../../src-main/numerics/statistics.ts'
import {
  expectAbove,
  expectAtLeast,
  expectAtMost,
  expectBelow,
  expectBetween,
  expectNear,
  reportUnreproduced,
} from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared, readCsv, sharedPath } from '../../../support/shared-data.ts'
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

test('learned variances of columns with blanks, against enumeration; a missing coupling is caught', () => {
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
  const alter = ({ likelihood }: any) => distort(likelihood.centres, 'logCoupling', () => 0)
  expectCaught(checkChain(mixture, read, means, { alter }))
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
  expectAtMost('Median integrated error', error, published)
  if (centre === -10) expectBelow('Mean of rho', rho, -0.85)
})

describe.skipIf(lacksShared('groups/returns-2021-01.csv'))('Table 2, against an independent sampler', () => {
  const PAPER = { centres: [3.9731, 5.8591], lambda: 1, a: 2, b: 4, thetaPrior: [3, 3] }
  test.each([
    ['rho unknown, and the rivals', PAPER, [-1.319, -1.319, -1.435, -1.32], [-1.235, -1.35, -1.502, -1.486]],
    ['rho = -0.95', { ...PAPER, rho: -0.95, compare: false }, [-1.322], [-1.293]],
    ['rho = 0.95', { ...PAPER, rho: 0.95, compare: false }, [-1.319], [-1.29]],
    ['our defaults', { compare: false }, [-1.286], []],
  ])('%s', async (_, options, expected, published) => {
    const data = await readTable(sharedPath('groups/returns-2021-01.csv'), {
      columns: { response: ['return_pct'], group: ['group'] },
    })
    const result = await fitHere(fullRangeMixture, data, options, { chains: 2, draws: 800 })
    const { model, alcpo } =
      'compare' in options
        ? { model: ['This model'], alcpo: [result.estimates.alcpo.mean] }
        : columnsOf(result, 'scores')
    expected.forEach((score, i) => {
      const standardised = alcpo[i] + Math.log(5.7402)
      expectNear(`ALCPO: ${model[i]}`, standardised, score, 0.01)
      if (published.length > 0) reportUnreproduced(`ALCPO: ${model[i]}`, standardised, published[i])
    })
  })
})

describe.skipIf(lacksShared('groups/missing-simulated.csv'))('Table 3', () => {
  const FILE = sharedPath('groups/missing-simulated.csv')
  const COLUMNS = ['y1', 'y2', 'y3']

  async function fitScenario(scenario: number, z: number) {
    const data = await readTable(FILE, {
      columns: { covariates: COLUMNS, group: ['true_cluster'] },
      where: [{ column: 'scenario', values: [String(scenario)] }],
    })
    const options = { standardise: false, variance: 1, z }
    return (await fitHere(fullRangeMixture, data, options, { chains: 2, warmup: 150, draws: 300 })).estimates
  }

  /** With no sampler: the true clusters' means, and their true shares overall or in each pattern of blanks. */
  function plugIn(scenario: number, isByPattern: boolean) {
    const rows = readCsv(FILE).filter((row) => Number(row.scenario) === scenario)
    const patternOf = (row: Record<string, string>) => String(COLUMNS.map((name) => isByPattern && row[name] === ''))
    const members = ['1', '2', '3', '4'].map((name) => rows.filter((row) => row.true_cluster === name))
    const centres = members.map((own) =>
      COLUMNS.map((name) => mean(own.flatMap((row) => (row[name] === '' ? [] : Number(row[name])))) || 0),
    )
    const countsIn = new Map(
      [...new Set(rows.map(patternOf))].map((pattern) => [
        pattern,
        members.map((own) => own.filter((row) => patternOf(row) === pattern).length),
      ]),
    )
    const weights = rows.map((row) => {
      const counts = countsIn.get(patternOf(row))!
      const squares = centres.map((centre) =>
        total(COLUMNS.map((name, d) => (row[name] === '' ? 0 : (Number(row[name]) - centre[d]) ** 2))),
      )
      return counts.map((count, k) => (count / total(counts)) * Math.exp(-squares[k] / 2))
    })
    const rng = seededRng(1)
    const classes = Int32Array.from(rows, (row) => Number(row.true_cluster))
    const indices = Array.from({ length: 50 }, () =>
      randIndex(
        weights.map((each) => drawWeighted(rng, each)),
        classes,
      ),
    )
    return { rand: mean(indices), logLikelihood: total(weights.map((each) => Math.log(total(each)))) }
  }

  test.each([
    [1, 0.5, 0.7882, 0.01],
    [3, 0.5, 0.7285, 0.01],
    [2, 0, 0.7704, 0.01],
    [4, 0, 0.7301, 0.02],
  ])('scenario %d with z = %f', async (scenario, z, published, tolerance) => {
    const { rand, clusters } = await fitScenario(scenario, z)
    expectNear('Rand index', rand.mean, published, tolerance)
    expectBetween('Clusters', clusters.mean, 3, 5.5)
  })

  // Here the pattern of blanks tells of the cluster. Clusters of a pattern's own use that, and the paper's figures do not.
  test.each([
    [2, 0.7704],
    [4, 0.7301],
  ])('scenario %d with z = 0.5 does better than published', async (scenario, published) => {
    const [pooled, byPattern] = [plugIn(scenario, false), plugIn(scenario, true)]
    expectAbove(
      'Log likelihood gained by weights for each pattern',
      byPattern.logLikelihood - pooled.logLikelihood,
      100,
    )
    const { rand } = await fitScenario(scenario, 0.5)
    expectBetween(
      'Rand index, nearer to that of weights for each pattern',
      rand.mean,
      (pooled.rand + byPattern.rand) / 2,
      byPattern.rand + 0.01,
    )
    reportUnreproduced('Rand index', rand.mean, published)
  })
})

test.skipIf(lacksShared('groups/brandsma.csv'))(
  'the Dutch pupils have a small low cluster, and large ones in order',
  async () => {
    const data = await readTable(sharedPath('groups/brandsma.csv'), {
      columns: { covariates: ['iqv', 'iqp', 'lpr', 'apr'] },
    })
    const result = await fitHere(
      fullRangeMixture,
      data,
      { variance: 1, separation: 2 },
      { chains: 2, warmup: 100, draws: 200 },
    )
    const sizes = columnsOf(result, 'clusters').rows
    const { series, value } = columnsOf(result, 'profiles')
    const clusters = sizes
      .map((size, label) => ({
        share: size / result.data.used,
        means: value.filter((_, i) => series[i] === `Cluster ${label + 1}`),
      }))
      .filter(({ share, means }) => share > 0.01 && means.length === 4)
      .sort((a, b) => a.means[0] - b.means[0])
    expectAtLeast('Clusters of over 1% that have all four scores', clusters.length, 3)
    expectBelow('Share of the lowest', clusters[0].share, 0.1)
    expectBelow('Its highest standardised mean', Math.max(...clusters[0].means), -1)
    clusters
      .slice(1)
      .forEach(({ means }, k) => means.forEach((score, d) => expect(score).toBeGreaterThan(clusters[k].means[d])))
  },
)

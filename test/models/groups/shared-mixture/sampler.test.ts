import { describe, expect, test } from 'vitest'
import { MIXED } from '../../../../src-main/models/groups/partition/cluster.ts'
import { DensityDrawer } from '../../../../src-main/models/groups/partition/measure.ts'
import type { MixtureChain } from '../../../../src-main/models/groups/partition/mixture-chain.ts'
import { packSnapshot, unpackSnapshot } from '../../../../src-main/models/groups/partition/snapshots.ts'
import { sharedMixtureOptions } from '../../../../src-main/models/groups/shared-mixture/options.ts'
import { prepare } from '../../../../src-main/models/groups/shared-mixture/prepare.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectCaught, expectPass, type Statistics } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'
import { type Blocks, conjugateLikelihood, type Law, posteriorOver, priorOver } from '../partition/enumeration.ts'
import { type ChainCheck, checkChain, distort, switchOff } from '../partition/support.ts'

const VALUES = [-1.2, 0.9, 1.1, 1.4, 3.5]
const GROUPS = [0, 0, 1, 1, 1]
const BASE = { m: 1, tau: 4, s: 2, S: 0.5 }

function prepared(options: object, group = GROUPS) {
  return prepare(tableOf({ response: VALUES, group }), sharedMixtureOptions.parse({ ...BASE, ...options }))
}

function check(options: object, expected: Statistics, more: ChainCheck & { groups?: number[] } = {}) {
  const { mixture, scale } = prepared(options, more.groups)
  const read = (chain: MixtureChain) => {
    const { partition, prior, likelihood } = chain
    const [K1, K2] = [0, 1].map((group) => partition.clusters.filter(({ inGroup }) => inGroup[group] > 0).length)
    const K0 = partition.clusters.filter(({ home }) => home === MIXED).length
    const [f1, f2] = [0, 1].map((group) => chain.predictive(group, (1 - scale.origin) / scale.unit) / scale.unit)
    const [m, tau] = likelihood.parameters
    const inverseCpo = scale.unit * Math.exp(-chain.reassignment.logPredictive[1])
    const rest = { m: scale.origin + scale.unit * m, inverseTau: 1 / tau, inverseCpo }
    return {
      K1,
      K2,
      K0,
      any: Number(K0 > 0),
      f1,
      f2,
      z: prior.ownShare,
      c: prior.mass / 4,
      sigma: prior.index,
      ...rest,
    }
  }
  return checkChain(mixture, read, expected, more)
}

// From a sum over all partitions and sources, with quadrature on the hyperparameters.
const A = [
  { c: 1, z: 0.5 },
  { K1: 1.819, K2: 2.192, K0: 0.333, any: 0.327, f1: 0.353, f2: 0.402 },
] as const
const B = [
  { process: 'stable', sigma: 0.5, z: 0.5 },
  { K1: 1.839, K2: 2.369, K0: 0.231, any: 0.228, f1: 0.348, f2: 0.392 },
] as const
const C = [{}, { K1: 1.89, K2: 2.427, K0: 0.262, any: 0.256, z: 0.544, c: 2.55 / 4 }] as const
const D = [{ process: 'stable' }, { K1: 1.899, K2: 2.625, K0: 0.137, any: 0.135, z: 0.517, sigma: 0.709 }] as const

test.each([A, B, C, D])('the exact posterior with %j', (options, expected) => expectPass(check(options, expected)))

describe('each move keeps the posterior, and an error in it is caught', () => {
  const cases: [string, Parameters<typeof switchOff>[1][], (chain: MixtureChain) => void][] = [
    [
      'reassignment',
      ['blocks', 'splitMerge'],
      ({ prior }) => distort(prior, 'openingWeight', (weight) => 1.2 * weight),
    ],
    ['the block move', ['splitMerge'], ({ blockMoves }) => distort(blockMoves, 'logScore', (score) => score + 0.3)],
    [
      'split-merge',
      ['reassignment', 'blocks'],
      ({ splitMerge }) => distort(splitMerge, 'allocate', (chance) => chance - 0.3),
    ],
    [
      'the proposal of u',
      ['reassignment', 'blocks'],
      ({ splitMerge }) => distort(splitMerge.latent, 'propose', () => 0),
    ],
    [
      'the steps for u and z',
      ['splitMerge'],
      ({ priorMoves }) => distort(priorMoves, 'logVoid', (term) => 1.15 * term),
    ],
  ]
  test.each(cases)('%s', (_, off, plant) => {
    const alter = (chain: MixtureChain) => switchOff(chain, ...off)
    expectPass(check(...C, { alter, maxError: 0.025 }))
    expectCaught(check(...C, { alter: (chain) => (alter(chain), plant(chain)) }))
  })
})

const countsOf = (groups: number[]) => (blocks: Blocks) => ({
  K1: blocks.filter((block) => block.some((row) => groups[row] === 0)).length,
  K0: blocks.filter((block) => block.some((row) => groups[row] !== groups[block[0]])).length,
})
const likelihoodOf =
  (values: number[], base = BASE) =>
  (block: number[]) =>
    conjugateLikelihood(
      block.map((row) => values[row]),
      base,
    )
const evidenceOf = (values: number[], groups: number[], law: Law) =>
  posteriorOver(priorOver(groups, law), [{ likelihood: likelihoodOf(values) }]).evidence

test('three groups', () => {
  const groups = [0, 0, 1, 2, 2]
  const prior = priorOver(groups, { process: 'dirichlet', c: 2, z: 0.4 }, -7, 11, 0.6)
  const { means } = posteriorOver(prior, [{ likelihood: likelihoodOf(VALUES), statistics: countsOf(groups) }])
  expectPass(check({ c: 2, z: 0.4 }, means, { groups }))
})

test('learned m and tau', () => {
  const settings = Array.from({ length: 30 * 30 }, (_, i) => {
    const [m, inverseTau] = [-4 + (i % 30) / 3, Math.exp(-8 + Math.floor(i / 30) / 3)]
    return {
      weight: Math.exp(-((m - 1) ** 2) / 4) * inverseTau ** 1.5 * Math.exp(-4 * inverseTau),
      likelihood: likelihoodOf(VALUES, { ...BASE, m, tau: 1 / inverseTau }),
      statistics: (blocks: Blocks) => ({ ...countsOf(GROUPS)(blocks), m, inverseTau }),
    }
  })
  const { means } = posteriorOver(priorOver(GROUPS, { process: 'dirichlet', c: 1, z: 0.5 }), settings)
  expectPass(check({ c: 1, z: 0.5, mVariance: 2, tauPrior: [3, 8] }, means))
})

test('the leave-one-out score of a row is a ratio of evidences', () => {
  const law: Law = { process: 'stable', c: 1, z: 0.5, sigma: 0.5 }
  const inverseCpo = evidenceOf(VALUES.toSpliced(1, 1), GROUPS.toSpliced(1, 1), law) / evidenceOf(VALUES, GROUPS, law)
  expectPass(check(B[0], { inverseCpo }, { maxError: 0.05 }))
})

test('z = 1 shares nothing, and at z = 0 the groups have one density', () => {
  checkChain(
    prepared({ z: 1 }).mixture,
    ({ partition }) => (expect(partition.clusters.map(({ home }) => home)).not.toContain(MIXED), {}),
    {},
    { iterations: 500 },
  )
  const { means } = posteriorOver(priorOver([0, 0, 0, 0, 0], { process: 'dirichlet', c: 1, z: 0 }), [
    { likelihood: likelihoodOf(VALUES), statistics: countsOf(GROUPS) },
  ])
  expectPass(check({ z: 0, c: 1 }, means))
})

// E[f1(x) f2(x)] is the density of two new rows at x, so the spread of the drawn curves can be checked as their mean is.
describe.each([
  { process: 'dirichlet', c: 1, z: 0.5 },
  { process: 'stable', c: 1, z: 0.5, sigma: 0.5 },
] as Law[])('densities drawn from the $process measure', (law) => {
  const moment = (...groups: number[]) =>
    evidenceOf([...VALUES, ...groups.map(() => 1)], [...GROUPS, ...groups], law) / evidenceOf(VALUES, GROUPS, law)
  const expected = { f1: moment(0), f2: moment(1), f1f1: moment(0, 0), f1f2: moment(0, 1) }
  const run = (plant?: (drawer: any) => void) => {
    const { mixture, scale } = prepared({ ...law, c: law.sigma ? undefined : law.c })
    const drawer = new DensityDrawer(mixture, Float64Array.of((1 - scale.origin) / scale.unit), seededRng(2))
    plant?.(drawer)
    const read = (chain: MixtureChain) => {
      const [f1, f2] = drawer
        .draw(unpackSnapshot(mixture, packSnapshot(chain)))
        .map(({ density }) => density[0] / scale.unit)
      return { f1, f2, f1f1: f1 * f1, f1f2: f1 * f2 }
    }
    return checkChain(mixture, read, expected, { iterations: 8000, maxError: 0.004 })
  }
  test('have the exact first and second moments', () => expectPass(run()))
  test('do not if the jumps are too even', () =>
    expectCaught(
      run((drawer) => {
        const add = drawer.add.bind(drawer)
        drawer.add = (measure: unknown, jump: number, atom: unknown) => add(measure, Math.sqrt(jump), atom)
      }),
    ))
})

import { describe, test } from 'vitest'
import { DensityDrawer } from '../../../../src-main/models/groups/partition/measure.ts'
import type { MixtureChain } from '../../../../src-main/models/groups/partition/mixture-chain.ts'
import { packSnapshot, unpackSnapshot } from '../../../../src-main/models/groups/partition/snapshots.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectCaught, expectPass, type Statistics } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'
import { posteriorOver, priorOver } from '../partition/enumeration.ts'
import { type ChainCheck, checkChain, distort, switchOff } from '../partition/support.ts'
import { mixtureFor, readChain } from './checks.ts'
import { GAPPY, normalLikelihood, W_AND_V } from './normal-clusters.ts'

function check(options: object, expected: Statistics, more?: ChainCheck) {
  const read = (chain: MixtureChain) => ({
    ...readChain(chain),
    fW: chain.predictive(0, 2),
    fV: chain.predictive(1, -2),
  })
  return checkChain(mixtureFor(tableOf(W_AND_V), options), read, expected, more)
}

// From a sum over all partitions, with quadrature over u, rho and the variances.
const A = [
  { jumps: 'equal', variance: 1 },
  { rho: -0.293, negative: 0.72, clusters: 2.096, pair: 0.595, fW: 0.225, fV: 0.189 },
] as const
const B = [
  { jumps: 'inverse-gaussian', variance: 1 },
  { rho: -0.225, negative: 0.669, clusters: 2.879, pair: 0.401, fW: 0.186, fV: 0.163 },
] as const
const C = [
  { z: 0.5, variance: 1 },
  { rho: -0.124, negative: 0.593, clusters: 2.691, pair: 0.242, fW: 0.224, fV: 0.176 },
] as const
const D = [
  { z: 0.5, lambda: 1, a: 2, b: 1 },
  { rho: -0.134, negative: 0.601, clusters: 2.666, pair: 0.262, fW: 0.212, fV: 0.157 },
] as const

test.each([A, B, C, D])('the exact posterior with %j', (options, expected) => expectPass(check(options, expected)))

test('the exact posterior of rows with blanks', () => {
  const mixture = mixtureFor(tableOf({ covariates: GAPPY }), { z: 0.5, variance: 0.25 })
  expectPass(checkChain(mixture, readChain, { rho: -0.603, negative: 0.921, clusters: 3.535, thirdWithFourth: 0.471 }))
})

test('split-merge alone, which must propose variances, keeps the posterior', () => {
  expectPass(check(...D, { alter: (chain) => switchOff(chain, 'reassignment', 'blocks'), maxError: 0.025 }))
})

test('a coupling that is too weak is caught', () => {
  const alter = ({ likelihood }: any) => distort(likelihood.centres, 'logCoupling', (term) => 0.7 * term)
  expectCaught(check(...D, { alter }))
})

describe.each([
  ['inverse-gaussian', -1],
  ['additive', 0.8],
] as const)('densities drawn with %s jumps and rho = %f', (jumps, rho) => {
  test('have the exact first and second moments', () => {
    const z = jumps === 'additive' ? 0.5 : 0
    const evidence = (...added: number[]) => {
      const groups = [...W_AND_V.group, ...added]
      const entries = groups.map((d, row) => ({ d, x: W_AND_V.response[row] ?? 1.5 - 3 * d }))
      const likelihood = (block: number[]) =>
        normalLikelihood(
          block.map((row) => entries[row]),
          { rho: () => rho, variances: [0.5, 0.5] },
        )
      return posteriorOver(priorOver(groups, { process: jumps === 'additive' ? 'dirichlet' : jumps, c: 1, z }), [
        { likelihood },
      ]).evidence
    }
    const base = evidence()
    const mixture = mixtureFor(tableOf(W_AND_V), { jumps, rho, z, variance: 0.5 })
    const drawer = new DensityDrawer(mixture, Float64Array.of(1.5, -1.5), seededRng(2))
    const read = (chain: MixtureChain) => {
      const [fW, fV] = drawer
        .draw(unpackSnapshot(mixture, packSnapshot(chain)))
        .map(({ density }, group) => density[group])
      return { fW, fV, both: fW * fV }
    }
    const expected = { fW: evidence(0) / base, fV: evidence(1) / base, both: evidence(0, 1) / base }
    expectPass(checkChain(mixture, read, expected, { iterations: 8000, maxError: 0.003 }))
  })
})

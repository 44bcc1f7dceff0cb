import { describe, expect, test } from 'vitest'
import { Partition } from '../../../../src-main/models/groups/partition/partition.ts'
import { logPartitionProbability } from '../../../../src-main/models/groups/partition/partition-probability.ts'
import { correlationOf, meanClusters, tieChance } from '../../../../src-main/models/groups/partition/prior-summaries.ts'
import { rowsOfValues } from '../../../../src-main/models/groups/partition/rows.ts'
import { logGamma } from '../../../../src-main/numerics/special.ts'
import { type Law, priorOver, total } from './enumeration.ts'

const valuesOf = ({ process, c, z, sigma = 0 }: Law) => ({
  mass: c,
  ownShare: z,
  index: process === 'inverse-gaussian' ? 0.5 : sigma,
})

function logChance(law: Law, groups: number[], labels: number[]) {
  const rows = rowsOfValues(new Float64Array(groups.length), Int32Array.from(groups), 'one')
  return logPartitionProbability(law.process, valuesOf(law), new Partition(rows, labels).clusters)
}

const LAWS: Law[] = [
  { process: 'dirichlet', c: 1, z: 0.5 },
  { process: 'dirichlet', c: 4, z: 0.7 },
  { process: 'stable', c: 1, z: 0.3, sigma: 0.6 },
  { process: 'inverse-gaussian', c: 0.7, z: 0 },
]

describe.each(LAWS)('$process with c = $c and z = $z', (law) => {
  test('the probabilities of partitions sum to 1 and match plain quadrature', () => {
    const groups = [0, 0, 1, 1]
    const all = priorOver(groups, law).map(({ blocks, chance }) => {
      const labels = groups.map((_, row) => blocks.findIndex((block) => block.includes(row)))
      const found = Math.exp(logChance(law, groups, labels))
      expect(found).toBeCloseTo(chance, 4)
      return found
    })
    expect(total(all)).toBeCloseTo(1, 6)
  })

  test('ties within and across groups have the chances of the closed forms', () => {
    const tied = (groups: number[]) => priorOver(groups, law, -25, 25).find(({ blocks }) => blocks.length === 1)!.chance
    const within = tieChance(law.process, valuesOf(law))
    expect(within).toBeCloseTo(tied([0, 0]), 5)
    expect(within * correlationOf(law.process, valuesOf(law))).toBeCloseTo(tied([0, 1]), 5)
  })
})

test.each([
  ['dirichlet', 1, 0.5, 0.409],
  ['dirichlet', 2, 0.25, 0.695],
  ['stable', 0.5, 0.5, 0.429],
  ['stable', 0.25, 0.75, 0.173],
] as const)('the %s correlation at %f and z = %f is %f', (process, parameter, z, expected) => {
  expect(correlationOf(process, { mass: parameter, index: parameter, ownShare: z })).toBeCloseTo(expected, 3)
})

test('with hardly any mass, two groups are tied when both pick the common measure: (1 - z)/(1 + z)', () => {
  expect(correlationOf('dirichlet', { mass: 1e-4, index: 0, ownShare: 0.4 })).toBeCloseTo(0.6 / 1.4, 3)
})

test('at z = 0 and z = 1 a large partition has the probability of one Chinese restaurant, or of two', () => {
  const c = 0.3
  const ewens = (sizes: number[]) =>
    total(sizes.map((size) => Math.log(c) + logGamma(size))) + logGamma(c) - logGamma(c + total(sizes))
  const groups = Array.from({ length: 3000 }, (_, row) => Number(row >= 1000))
  const labels = groups.map((group, row) => 2 * group + Number(row % 10 === 0))
  const law = (z: number): Law => ({ process: 'dirichlet', c, z })
  expect(logChance(law(0), groups, labels)).toBeCloseTo(ewens([900, 100, 1800, 200]), 2)
  expect(logChance(law(1), groups, labels)).toBeCloseTo(ewens([900, 100]) + ewens([1800, 200]), 2)
  expect(logChance(law(1), [0, 1], [0, 0])).toBe(-Infinity)
})

test.each([LAWS[0], LAWS[2]])('the mean number of clusters in a group of the $process process', (law) => {
  const expected = total(priorOver([0, 0, 0, 0], law).map(({ blocks, chance }) => blocks.length * chance))
  expect(meanClusters(valuesOf(law), 4)).toBeCloseTo(expected, 3)
})

/** A chain's state as one array: each row's cluster and predictive density, the prior, the likelihood, the clusters. */
import type { Shape } from './cluster.ts'
import type { MixtureChain } from './mixture-chain.ts'
import { PartitionPrior } from './prior.ts'
import type { Mixture } from './state.ts'

export interface Atom {
  centre: Float64Array
  variance: Float64Array
}

export interface Snapshot {
  /** For each row, a position in `clusters`. */
  labels: Float64Array
  prior: PartitionPrior
  /** The likelihood's. */
  parameters: Float64Array
  clusters: (Shape & Atom)[]
}

export function packSnapshot({ partition, prior, likelihood, reassignment }: MixtureChain): Float64Array {
  const { clusters, clusterOf, rows } = partition
  const { parameters } = likelihood
  const size =
    2 * clusterOf.length + 4 + prior.logLatent.length + parameters.length + clusters.length * (2 + 2 * rows.dimensions)
  const packed = new Float64Array(size)
  let at = 0
  for (const cluster of clusterOf) packed[at++] = cluster.position
  const put = (values: ArrayLike<number>): void => {
    packed.set(values, at)
    at += values.length
  }
  put(reassignment.logPredictive)
  put([prior.mass, prior.ownShare, prior.index, parameters.length])
  put(prior.logLatent)
  put(parameters)
  for (const { size, home, centre, variance } of clusters) {
    packed[at++] = size
    packed[at++] = home
    put(centre)
    put(variance)
  }
  return packed
}

export function labelsIn(packed: Float64Array, rowCount: number): Float64Array {
  return packed.subarray(0, rowCount)
}

export function logPredictiveIn(packed: Float64Array, rowCount: number): Float64Array {
  return packed.subarray(rowCount, 2 * rowCount)
}

export function unpackSnapshot(mixture: Mixture, packed: Float64Array): Snapshot {
  const { group, groupSizes, dimensions } = mixture.rows
  let at = 2 * group.length
  const take = (count: number): Float64Array => packed.subarray(at, (at += count))
  const [mass, ownShare, index, parameterCount] = take(4)
  const prior = new PartitionPrior(mixture.prior.process, { mass, ownShare, index }, groupSizes)
  prior.logLatent.set(take(groupSizes.length))
  prior.refresh()
  const parameters = take(parameterCount)
  const clusters: Snapshot['clusters'] = []
  while (at < packed.length) {
    clusters.push({ size: packed[at++], home: packed[at++], centre: take(dimensions), variance: take(dimensions) })
  }
  return { labels: labelsIn(packed, group.length), prior, parameters, clusters }
}

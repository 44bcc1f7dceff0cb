/** A mixture as the chain driver sees it, and the quantities that the mixtures have in common. */
import { InputError } from '../../../contract/errors.ts'
import { formatCount } from '../../../contract/wording.ts'
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { MIXED } from './cluster.ts'
import { MixtureChain } from './mixture-chain.ts'
import { isLearned, type PriorSettings } from './prior.ts'
import { packSnapshot } from './snapshots.ts'
import type { Mixture } from './state.ts'

/** Successive sweeps are too alike to be worth storing and diagnosing one by one. */
const SWEEPS_PER_ITERATION = 4
const WARMUP = 200
const DRAWS = 1000
/** Where a chain gives up: after so many iterations, or so many visits to a row, whichever comes first. */
const MAX_ITERATIONS = 64_000
const MAX_ROW_VISITS = 5e7
const MAX_ROWS = 50_000
const MAX_CLUSTERS = 1000

export interface Watched extends Quantity {
  read(chain: MixtureChain): number
}

export function checkRowCount(rows: number): void {
  if (rows <= MAX_ROWS) return
  throw new InputError(
    `This analysis takes at most ${formatCount(MAX_ROWS)} rows, and there are ${formatCount(rows)}. Keep a part of them, or use a random sample.`,
    'where',
  )
}

function checkClusterCount(clusters: number): void {
  if (clusters <= MAX_CLUSTERS) return
  throw new InputError(
    `The rows fell into more than ${formatCount(MAX_CLUSTERS)} clusters, too many to summarise. Allow wider clusters, with a larger smoothness or grain, or lower the readiness to form them.`,
  )
}

/** Those of c, z and sigma that are learned. `massName` is what the model calls c. */
export function watchedPrior({ mass, ownShare, index }: PriorSettings, massName: string): Watched[] {
  const all: [boolean, Watched][] = [
    [isLearned(ownShare), { name: 'z', label: 'Independence of the groups (z)', read: ({ prior }) => prior.ownShare }],
    [
      isLearned(mass),
      { name: massName, label: `Readiness to form clusters (${massName})`, read: ({ prior }) => prior.mass },
    ],
    [
      isLearned(index),
      { name: 'sigma', label: 'Readiness to form clusters (sigma)', read: ({ prior }) => prior.index },
    ],
  ]
  return all.flatMap(([isWanted, watched]) => (isWanted ? watched : []))
}

export const CLUSTER_COUNT: Watched = {
  name: 'clusters',
  label: 'Clusters in all',
  read: ({ partition }) => partition.clusters.length,
}

export function sharedCount(name: string, label: string): Watched {
  return { name, label, read: ({ partition }) => partition.clusters.filter(({ home }) => home === MIXED).length }
}

const LOG_LIKELIHOOD: Watched = {
  name: 'logLikelihood',
  label: 'Log likelihood of the partition',
  read: ({ partition, likelihood }) =>
    partition.clusters.reduce((total, cluster) => total + likelihood.logMarginal(cluster), 0),
}

export function mixtureSampler(mixture: Mixture, watched: Watched[]): Sampler {
  const all = [...watched, LOG_LIKELIHOOD]
  const affordable = Math.floor(MAX_ROW_VISITS / (SWEEPS_PER_ITERATION * mixture.rows.group.length))
  return {
    quantities: all.map(({ name, label }) => ({ name, label })),
    warmup: WARMUP,
    draws: DRAWS,
    maxIterations: Math.min(MAX_ITERATIONS, affordable),
    init(rng) {
      const chain = new MixtureChain(mixture, rng)
      return {
        step() {
          for (let sweep = 1; sweep <= SWEEPS_PER_ITERATION; sweep++) {
            chain.sweep(sweep === SWEEPS_PER_ITERATION)
            checkClusterCount(chain.partition.clusters.length)
          }
        },
        record(values) {
          for (let i = 0; i < all.length; i++) values[i] = all[i].read(chain)
        },
        snapshot: () => packSnapshot(chain),
      }
    },
  }
}

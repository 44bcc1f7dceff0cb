import type { Rng } from '../../../numerics/rng.ts'
import type { ClusterLikelihood } from './likelihood.ts'
import type { Partition } from './partition.ts'
import type { PartitionPrior, PriorSettings } from './prior.ts'
import type { Rows } from './rows.ts'

/** A mixture model with its data. */
export interface Mixture {
  rows: Rows
  prior: PriorSettings
  /** A new one, at a dispersed start. */
  likelihood(rng: Rng): ClusterLikelihood
}

/** What the moves of one chain share. */
export interface State {
  partition: Partition
  prior: PartitionPrior
  likelihood: ClusterLikelihood
  rng: Rng
}

/** The one thing in which the mixtures differ: the law of a cluster's centre and variance. */
import type { Rng } from '../../../numerics/rng.ts'
import type { Cluster } from './cluster.ts'

export interface ClusterLikelihood {
  /** Its own unknown parameters, which snapshots keep. */
  readonly parameters: Float64Array
  /** For each row, log L of the cluster that holds it alone. */
  readonly logAlone: Float64Array
  /** Takes up the parameters of a snapshot, for `drawAtom` and `logAloneAt`. */
  restore(parameters: Float64Array): void
  /** The same as `logAlone`, for a new row of one value. */
  logAloneAt(dimension: number, x: number): number
  /**
   * log L(C), with the centre integrated out. Where the variances cannot be, it is the likelihood given them, times
   * their prior, over the density with which `proposeVariances` draws them.
   */
  logMarginal(cluster: Cluster): number
  /** For a newly formed cluster. With a single row it must be a draw from the posterior. */
  proposeVariances(cluster: Cluster, rng: Rng): void
  /** Draws the centre and whichever variances are integrated out, given the cluster's rows. It may have none. */
  drawAtom(cluster: Cluster, rng: Rng): void
  /** Sets the centre and variance in one dimension to a rough forecast of the next value. It only guides proposals. */
  forecast(cluster: Cluster, dimension: number): void
  /** Updates the parameters and any variances that are kept. The centres are current when it starts, and not after. */
  update(clusters: Cluster[], rng: Rng): void
}

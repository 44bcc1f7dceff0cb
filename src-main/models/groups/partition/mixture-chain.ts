/** One chain of any of the mixtures. Between sweeps, every cluster has a current centre and variance. */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { BlockMoves } from './block-moves.ts'
import type { ClusterLikelihood } from './likelihood.ts'
import { Partition, scatteredLabels } from './partition.ts'
import { PartitionPrior } from './prior.ts'
import { PriorMoves } from './prior-moves.ts'
import { drawPriorValues } from './prior-summaries.ts'
import { Reassignment } from './reassign.ts'
import { dimensionOf } from './rows.ts'
import { SplitMerge } from './split-merge.ts'
import type { Mixture, State } from './state.ts'

const SPLIT_MERGES = 3
const MAX_BLOCK_MOVES = 4
/** With more groups, a start in which they share nothing has too many clusters to be worth its cost. */
const MAX_GROUPS_APART = 3

export class MixtureChain implements State {
  readonly partition: Partition
  readonly prior: PartitionPrior
  readonly likelihood: ClusterLikelihood
  readonly rng: Rng
  readonly reassignment: Reassignment
  readonly blockMoves: BlockMoves
  readonly splitMerge: SplitMerge
  readonly priorMoves: PriorMoves

  constructor(mixture: Mixture, rng: Rng) {
    const { rows } = mixture
    this.rng = rng
    this.prior = new PartitionPrior(mixture.prior.process, drawPriorValues(mixture.prior, rng), rows.groupSizes)
    this.likelihood = mixture.likelihood(rng)
    const { ownShare } = this.prior
    const apart = ownShare === 1 || (rows.groupSizes.length <= MAX_GROUPS_APART && rng() < ownShare)
    this.partition = new Partition(rows, scatteredLabels(rows, 2 + drawIndex(rng, 7), apart, rng))
    this.reassignment = new Reassignment(this)
    this.blockMoves = new BlockMoves(this)
    this.splitMerge = new SplitMerge(this)
    this.priorMoves = new PriorMoves(this.prior, mixture.prior, rng)
    for (const cluster of this.partition.clusters) this.likelihood.proposeVariances(cluster, rng)
    for (let step = 0; step < 10; step++) this.priorMoves.update(this.partition.clusters)
    this.drawAtoms()
  }

  sweep(isScored: boolean): void {
    const { clusters, rows } = this.partition
    this.reassignment.sweep(isScored)
    this.likelihood.update(clusters, this.rng)
    const blockMoves = this.prior.ownShare < 1 ? Math.min(MAX_BLOCK_MOVES, rows.groupSizes.length - 1) : 0
    for (let move = 0; move < blockMoves; move++) {
      this.blockMoves.reattach()
      if (rows.dimensions > 1) this.blockMoves.swap()
    }
    for (let move = 0; move < SPLIT_MERGES; move++) this.splitMerge.attempt()
    this.priorMoves.update(clusters)
    this.drawAtoms()
  }

  /**
   * Its posterior mean is the density of a new row of the group (Ascolani et al., proof of Theorem 2). The weights
   * carry u_g/n_g and sum to 1 only on average, so its spread is no band.
   */
  predictive(group: number, x: number): number {
    const { prior, partition } = this
    const d = dimensionOf(partition.rows, group)
    let total = prior.openingWeight(group) * Math.exp(this.likelihood.logAloneAt(d, x))
    for (const cluster of partition.clusters) {
      total += prior.joiningWeight(cluster, group) * cluster.density(d, x)
    }
    return (total * Math.exp(prior.logLatent[group] - prior.logOwnRate[group])) / prior.groupSizes[group]
  }

  private drawAtoms(): void {
    for (const cluster of this.partition.clusters) this.likelihood.drawAtom(cluster, this.rng)
  }
}

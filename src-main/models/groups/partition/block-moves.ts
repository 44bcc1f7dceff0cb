/** Moves a block: all the rows that one group has in one cluster. Single rows seldom make or break sharing. */
import { grown } from '../../../numerics/grown.ts'
import { drawIndex, drawWeighted } from '../../../numerics/random.ts'
import { Cluster } from './cluster.ts'
import type { State } from './state.ts'

export class BlockMoves {
  private readonly state: State
  private readonly blocks: [Cluster, Cluster]
  private readonly trials: [Cluster, Cluster]
  private weights = new Float64Array(32)

  constructor(state: State) {
    const { rows } = state.partition
    this.state = state
    this.blocks = [new Cluster(rows), new Cluster(rows)]
    this.trials = [new Cluster(rows), new Cluster(rows)]
  }

  /** log k(C) L(C). */
  logScore(cluster: Cluster): number {
    return this.state.prior.logWeight(cluster) + this.state.likelihood.logMarginal(cluster)
  }

  /** A Gibbs step: a random row's block joins a cluster that has none of its group, or stands alone. */
  reattach(): void {
    const { partition, rng } = this.state
    const { clusters, clusterOf, rows } = partition
    const row = drawIndex(rng, clusterOf.length)
    const group = rows.group[row]
    const old = clusterOf[row]
    const block = this.gather(this.blocks[0], old, group)
    old.absorb(block, -1)
    if (old.size === 0) partition.close(old)

    const count = clusters.length
    if (count >= this.weights.length) this.weights = grown(this.weights, count + 1)
    const { weights } = this
    const trial = this.trials[0]
    let highest = (weights[count] = this.logScore(block))
    for (let k = 0; k < count; k++) {
      weights[k] = -Infinity
      if (clusters[k].inGroup[group] > 0) continue
      trial.copy(clusters[k])
      trial.absorb(block)
      weights[k] = this.logScore(trial) - this.logScore(clusters[k])
      highest = Math.max(highest, weights[k])
    }
    for (let k = 0; k <= count; k++) weights[k] = Math.exp(weights[k] - highest)
    const choice = drawWeighted(rng, weights, count + 1)
    const chosen = choice === count ? partition.open() : clusters[choice]
    chosen.absorb(block)
    if (chosen !== old) this.exchange(group, old, chosen)
  }

  /** Two blocks of one group change places. This pairs clusters anew without passing through unpaired states. */
  swap(): void {
    const { partition, rng } = this.state
    const { clusterOf, rows } = partition
    const row = drawIndex(rng, clusterOf.length)
    const group = rows.group[row]
    let other = drawIndex(rng, clusterOf.length)
    while (rows.group[other] !== group) other = drawIndex(rng, clusterOf.length)
    const one = clusterOf[row]
    const two = clusterOf[other]
    if (one === two) return
    const { blocks, trials } = this
    this.gather(blocks[0], one, group)
    this.gather(blocks[1], two, group)
    let logRatio = 0
    for (let side = 0; side < 2; side++) {
      const cluster = side === 0 ? one : two
      trials[side].copy(cluster)
      trials[side].absorb(blocks[side], -1)
      trials[side].absorb(blocks[1 - side])
      logRatio += this.logScore(trials[side]) - this.logScore(cluster)
    }
    if (Math.log(rng()) >= logRatio) return
    one.copy(trials[0])
    two.copy(trials[1])
    this.exchange(group, one, two)
  }

  private gather(block: Cluster, cluster: Cluster, group: number): Cluster {
    const { clusterOf, rows } = this.state.partition
    block.clear()
    block.admit(group, cluster.inGroup[group])
    for (let row = 0; row < clusterOf.length; row++) {
      if (clusterOf[row] === cluster && rows.group[row] === group) block.addValues(rows, row)
    }
    block.variance.set(cluster.variance)
    return block
  }

  /** The group's rows in either cluster are labelled with the other. */
  private exchange(group: number, one: Cluster, two: Cluster): void {
    const { clusterOf, rows } = this.state.partition
    for (let row = 0; row < clusterOf.length; row++) {
      if (rows.group[row] !== group) continue
      if (clusterOf[row] === one) clusterOf[row] = two
      else if (clusterOf[row] === two) clusterOf[row] = one
    }
  }
}

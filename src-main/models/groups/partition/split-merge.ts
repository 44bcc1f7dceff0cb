/**
 * Splits the cluster of two random rows between them, or merges their two clusters, allocating the other rows one at a
 * time (Dahl and Newcomb 2022). Half the attempts let only one group's rows leave, which makes and unmakes own clusters.
 */
import { drawIndex } from '../../../numerics/random.ts'
import { Cluster } from './cluster.ts'
import { LatentShare } from './latent-share.ts'
import type { State } from './state.ts'

const ANY_GROUP = -1
/** The forecasts have thinner tails than the model, so neither side is ever ruled out. */
const MAX_ODDS = 1e6
/** Of the attempts that change sharing. Small changes do better with u left alone. */
const SHARE_WITH_LATENT = 0.75

export class SplitMerge {
  readonly latent: LatentShare
  private readonly state: State
  private readonly kept: Cluster
  private readonly parted: Cluster
  private readonly whole: Cluster
  private readonly proposed: Cluster[] = []
  /** The rows to allocate; afterwards the first `parted.size - 1` are those that went with the second anchor. */
  private readonly members: Int32Array
  private firstAnchor = 0
  private secondAnchor = 0
  private freeGroup = ANY_GROUP

  constructor(state: State) {
    const { rows } = state.partition
    this.state = state
    this.latent = new LatentShare(state.prior, state.rng)
    this.kept = new Cluster(rows)
    this.parted = new Cluster(rows)
    this.whole = new Cluster(rows)
    this.members = new Int32Array(rows.group.length)
  }

  attempt(): void {
    const { partition, rng } = this.state
    const { clusterOf, rows } = partition
    this.firstAnchor = drawIndex(rng, clusterOf.length)
    this.secondAnchor = (this.firstAnchor + 1 + drawIndex(rng, clusterOf.length - 1)) % clusterOf.length
    this.freeGroup = this.hasOwnParts() && rng() < 0.5 ? rows.group[this.secondAnchor] : ANY_GROUP
    const one = clusterOf[this.firstAnchor]
    const two = clusterOf[this.secondAnchor]
    if (one === two) this.latent.settle(this.split(one))
    else if (this.freeGroup === ANY_GROUP || two.home === this.freeGroup) this.latent.settle(this.merge(one, two))
  }

  /** Shares the rows between `kept` and `parted`: at random, or as they are if the clusters differ. Gives the log chance. */
  allocate(one: Cluster, two: Cluster): number {
    const { partition, likelihood, rng } = this.state
    const { clusterOf, rows } = partition
    const { kept, parted, members } = this
    const count = this.listMembers(one, two)
    for (let d = 0; d < rows.dimensions; d++) {
      likelihood.forecast(kept, d)
      likelihood.forecast(parted, d)
    }
    let logChance = 0
    let chance = 1
    let partedCount = 0
    for (let i = 0; i < count; i++) {
      const row = members[i]
      const odds = this.oddsOfParting(row)
      const parts = one === two ? rng() * (1 + odds) < odds : clusterOf[row] === two
      chance *= (parts ? odds : 1) / (1 + odds)
      if (chance < 1e-200) {
        logChance += Math.log(chance)
        chance = 1
      }
      if (parts) members[partedCount++] = row
      const side = parts ? parted : kept
      side.addRow(rows, row)
      for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
        likelihood.forecast(side, rows.dimension[entry])
    }
    return logChance + Math.log(chance)
  }

  private hasOwnParts(): boolean {
    return this.state.prior.ownShare > 0 && this.state.prior.groupSizes.length > 1
  }

  private split(cluster: Cluster): boolean {
    const { partition, likelihood, rng } = this.state
    const { kept, parted } = this
    const logProposal = this.allocate(cluster, cluster)
    likelihood.proposeVariances(kept, rng)
    likelihood.proposeVariances(parted, rng)
    this.proposeWithout(cluster, cluster).push(kept, parted)
    const logLikelihoodRatio =
      likelihood.logMarginal(kept) + likelihood.logMarginal(parted) - likelihood.logMarginal(cluster)
    if (this.logThreshold() >= logLikelihoodRatio + this.logPriorRatio() - logProposal) return false
    const fresh = partition.open()
    fresh.copy(parted)
    cluster.copy(kept)
    partition.clusterOf[this.secondAnchor] = fresh
    for (let i = 0; i < parted.size - 1; i++) partition.clusterOf[this.members[i]] = fresh
    return true
  }

  private merge(one: Cluster, two: Cluster): boolean {
    const { partition, likelihood, rng } = this.state
    const { whole } = this
    whole.copy(one)
    whole.absorb(two)
    likelihood.proposeVariances(whole, rng)
    this.proposeWithout(one, two).push(whole)
    const logLikelihoodRatio = likelihood.logMarginal(whole) - likelihood.logMarginal(one) - likelihood.logMarginal(two)
    const margin = logLikelihoodRatio + this.logPriorRatio() - this.logThreshold()
    // The chance of the reverse split is at most 1, so most merges fail before their rows are read.
    if (margin <= 0 || margin + this.allocate(one, two) <= 0) return false
    one.copy(whole)
    partition.close(two)
    const { clusterOf } = partition
    for (let row = 0; row < clusterOf.length; row++) if (clusterOf[row] === two) clusterOf[row] = one
    return true
  }

  private logThreshold(): number {
    return Math.log(this.state.rng())
  }

  private proposeWithout(one: Cluster, two: Cluster): Cluster[] {
    const { proposed } = this
    while (proposed.length > 0) proposed.pop()
    for (const cluster of this.state.partition.clusters) if (cluster !== one && cluster !== two) proposed.push(cluster)
    return proposed
  }

  /** With the proposal ratio of any change that it makes to u. */
  private logPriorRatio(): number {
    const { partition, prior, rng } = this.state
    const before = prior.logDensity(partition.clusters)
    const group = partition.rows.group[this.secondAnchor]
    const movesLatent = this.hasOwnParts() && rng() < SHARE_WITH_LATENT
    const logProposalRatio = movesLatent ? this.latent.propose(group, partition.clusters, this.proposed) : 0
    const logRatio = prior.logDensity(this.proposed) - before + logProposalRatio
    if (Number.isNaN(logRatio)) throw new Error('SplitMerge: the prior ratio is NaN')
    return logRatio
  }

  /** Places the anchors and the rows that may not leave, and lists the rest in random order. */
  private listMembers(one: Cluster, two: Cluster): number {
    const { partition, rng } = this.state
    const { clusterOf, rows } = partition
    const { kept, parted, members, firstAnchor, secondAnchor, freeGroup } = this
    kept.clear()
    parted.clear()
    parted.addRow(rows, secondAnchor)
    let count = 0
    for (let row = 0; row < clusterOf.length; row++) {
      if ((clusterOf[row] !== one && clusterOf[row] !== two) || row === secondAnchor) continue
      if (row === firstAnchor || (freeGroup !== ANY_GROUP && rows.group[row] !== freeGroup)) {
        kept.addRow(rows, row)
      } else {
        const place = drawIndex(rng, count + 1)
        members[count++] = members[place]
        members[place] = row
      }
    }
    return count
  }

  private oddsOfParting(row: number): number {
    const { start, dimension, value } = this.state.partition.rows
    const { kept, parted, freeGroup } = this
    let varianceRatio = 1
    let exponent = 0
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const d = dimension[entry]
      const fromKept = value[entry] - kept.centre[d]
      const fromParted = value[entry] - parted.centre[d]
      varianceRatio *= kept.variance[d] / parted.variance[d]
      exponent += (fromKept * fromKept) / kept.variance[d] - (fromParted * fromParted) / parted.variance[d]
    }
    const keptWeight = freeGroup === ANY_GROUP ? kept.size : kept.inGroup[freeGroup] || 0.3
    const odds = (parted.size / keptWeight) * Math.sqrt(varianceRatio) * Math.exp(exponent / 2)
    return odds > MAX_ODDS ? MAX_ODDS : odds < 1 / MAX_ODDS ? 1 / MAX_ODDS : odds
  }
}

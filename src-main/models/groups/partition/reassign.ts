/**
 * Reassigns each row given the clusters' centres and variances, with a new cluster's integrated out (Neal 2000,
 * algorithm 2). It draws from a tabulated upper bound on each kernel and then accepts or draws again, which is exact
 * and seldom needs an exponential.
 */
import { grown } from '../../../numerics/grown.ts'
import { type Cluster, LOG_TWO_PI } from './cluster.ts'
import type { State } from './state.ts'

const STEPS_PER_UNIT = 32
const LAST_STEP = 64 * STEPS_PER_UNIT
/** exp(-x) for x rounded down to a step. */
const BOUNDS = new Float64Array(LAST_STEP + 1).map((_, step) => Math.exp(-step / STEPS_PER_UNIT))
const SURELY_ACCEPTED = Math.exp(-1 / STEPS_PER_UNIT)
/** A cluster that the prior all but rules out does not set the scale of the weights. */
const LEAST_LEADING_WEIGHT = 1e-8
const MAX_EXPONENT = 600
const FIRST_ROOM = 32

function boundOn(shortfall: number): number {
  if (shortfall < 0) return Math.exp(Math.min(-shortfall, MAX_EXPONENT))
  return BOUNDS[shortfall < LAST_STEP / STEPS_PER_UNIT ? (shortfall * STEPS_PER_UNIT) | 0 : LAST_STEP]
}

export class Reassignment {
  /** For each row, its log density given all else in the last scored sweep. The harmonic mean of these is its CPO. */
  readonly logPredictive: Float64Array
  private readonly state: State
  private readonly opening: Float64Array
  /** By position in the list of clusters, then by dimension: the centre, half the precision, and the log height. */
  private kernels: Float64Array
  /** By position: the home, and size - sigma shared out by the chances of being common and own. */
  private homes = new Int32Array(FIRST_ROOM)
  private commonSizes = new Float64Array(FIRST_ROOM)
  private ownSizes = new Float64Array(FIRST_ROOM)
  /** For the row in hand, by position, with a new cluster last. */
  private weights = new Float64Array(FIRST_ROOM)
  private logKernels = new Float64Array(FIRST_ROOM)
  private runningTotals = new Float64Array(FIRST_ROOM)

  constructor(state: State) {
    const { group, groupSizes, dimensions } = state.partition.rows
    this.state = state
    this.logPredictive = new Float64Array(group.length)
    this.opening = new Float64Array(groupSizes.length)
    this.kernels = new Float64Array(3 * dimensions * FIRST_ROOM)
  }

  sweep(isScored: boolean): void {
    const { partition, prior } = this.state
    const { clusters, clusterOf, rows } = partition
    for (let group = 0; group < this.opening.length; group++) this.opening[group] = prior.openingWeight(group)
    for (const cluster of clusters) this.load(cluster)
    for (let row = 0; row < clusterOf.length; row++) {
      const group = rows.group[row]
      const old = clusterOf[row]
      old.admit(group, -1)
      if (old.size > 0) this.weigh(old)
      else {
        partition.close(old)
        if (old.position < clusters.length) this.load(clusters[old.position])
      }
      const choice = this.choose(row, isScored)
      const isNew = choice === clusters.length
      const chosen = isNew ? this.openFor(row) : clusters[choice]
      chosen.admit(group, 1)
      if (isNew) this.load(chosen)
      else this.weigh(chosen)
      clusterOf[row] = chosen
    }
    partition.resum()
  }

  private weigh(cluster: Cluster): void {
    const { prior } = this.state
    const size = cluster.size - prior.index
    const common = size * prior.commonChance(cluster)
    this.homes[cluster.position] = cluster.home
    this.commonSizes[cluster.position] = common
    this.ownSizes[cluster.position] = size - common
  }

  private load(cluster: Cluster): void {
    const { centre, variance, position } = cluster
    if (position + 2 > this.homes.length) this.makeRoom(position + 2)
    for (let d = 0, at = 3 * centre.length * position; d < centre.length; d++) {
      this.kernels[at++] = centre[d]
      this.kernels[at++] = 0.5 / variance[d]
      this.kernels[at++] = -0.5 * (LOG_TWO_PI + Math.log(variance[d]))
    }
    this.weigh(cluster)
  }

  private makeRoom(size: number): void {
    this.homes = grown(this.homes, size)
    const room = this.homes.length
    this.kernels = grown(this.kernels, 3 * this.state.partition.rows.dimensions * room)
    this.commonSizes = grown(this.commonSizes, room)
    this.ownSizes = grown(this.ownSizes, room)
    this.weights = new Float64Array(room)
    this.logKernels = new Float64Array(room)
    this.runningTotals = new Float64Array(room)
  }

  /** A position in the list of clusters, or its length for a new one. */
  private choose(row: number, isScored: boolean): number {
    const { partition, prior, likelihood, rng } = this.state
    const { group: groups, start, dimension, value, dimensions } = partition.rows
    const { kernels, homes, commonSizes, ownSizes, weights, logKernels, runningTotals } = this
    const count = partition.clusters.length
    const group = groups[row]
    const ratio = prior.rateRatio[group]
    const stride = 3 * dimensions
    for (let first = start[row], entry = first; entry < start[row + 1]; entry++) {
      const x = value[entry]
      for (let k = 0, at = 3 * dimension[entry]; k < count; k++, at += stride) {
        const gap = x - kernels[at]
        logKernels[k] = (entry === first ? 0 : logKernels[k]) + kernels[at + 2] - gap * gap * kernels[at + 1]
      }
    }
    let highest = (logKernels[count] = likelihood.logAlone[row])
    weights[count] = this.opening[group]
    for (let k = 0; k < count; k++) {
      // This is the prior's joiningWeight.
      const weight = (weights[k] = commonSizes[k] * ratio + (homes[k] === group ? ownSizes[k] : 0))
      if (logKernels[k] > highest && weight > LEAST_LEADING_WEIGHT) highest = logKernels[k]
    }
    let total = 0
    for (let k = 0; k <= count; k++) runningTotals[k] = total += weights[k] * boundOn(highest - logKernels[k])
    if (!(total > 0 && total < Infinity)) throw new Error(`Reassignment: the weights sum to ${total}`)
    if (isScored) this.score(row, count, highest)
    for (;;) {
      const target = rng() * total
      let k = 0
      while (runningTotals[k] < target) k++
      const shortfall = highest - logKernels[k]
      const uniform = rng()
      if (uniform < SURELY_ACCEPTED && shortfall < LAST_STEP / STEPS_PER_UNIT) return k
      if (uniform * boundOn(shortfall) < Math.exp(-shortfall)) return k
    }
  }

  private score(row: number, count: number, highest: number): void {
    const { weights, logKernels } = this
    let total = 0
    let priorTotal = 0
    for (let k = 0; k <= count; k++) {
      total += weights[k] * Math.exp(Math.min(logKernels[k] - highest, MAX_EXPONENT))
      priorTotal += weights[k]
    }
    this.logPredictive[row] = highest + Math.log(total / priorTotal)
  }

  private openFor(row: number): Cluster {
    const { partition, likelihood, rng } = this.state
    const cluster = partition.open()
    cluster.addValues(partition.rows, row)
    likelihood.proposeVariances(cluster, rng)
    likelihood.drawAtom(cluster, rng)
    return cluster
  }
}

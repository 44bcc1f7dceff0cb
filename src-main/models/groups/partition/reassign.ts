/** Reassigns each row given the clusters' centres and variances, with a new cluster's integrated out (Neal 2000, algorithm 2). */
import { grown } from '../../../numerics/grown.ts'
import { drawWeighted } from '../../../numerics/random.ts'
import type { Cluster } from './cluster.ts'
import type { State } from './state.ts'

/** A kernel this far below the highest, in logarithms, has no chance that the random numbers can resolve. */
const NEGLIGIBLE = -60
/** A cluster that the prior all but rules out does not set the scale of the weights. */
const LEAST_LEADING_WEIGHT = 1e-8
const MAX_EXPONENT = 600

export class Reassignment {
  /** For each row, its log density given all else in the last scored sweep. The harmonic mean of these is its CPO. */
  readonly logPredictive: Float64Array
  private readonly state: State
  private readonly opening: Float64Array
  private weights = new Float64Array(32)
  private logKernels = new Float64Array(32)

  constructor(state: State) {
    this.state = state
    this.logPredictive = new Float64Array(state.partition.clusterOf.length)
    this.opening = new Float64Array(state.prior.groupSizes.length)
  }

  sweep(isScored: boolean): void {
    const { partition, prior } = this.state
    const { clusters, clusterOf, rows } = partition
    for (let group = 0; group < this.opening.length; group++) this.opening[group] = prior.openingWeight(group)
    for (const cluster of clusters) cluster.commonChance = prior.commonChance(cluster)
    for (let row = 0; row < clusterOf.length; row++) {
      const group = rows.group[row]
      const old = clusterOf[row]
      const chanceBefore = old.commonChance
      old.admit(group, -1)
      if (old.size === 0) partition.close(old)
      else old.commonChance = prior.commonChance(old)
      const choice = this.choose(row, isScored)
      const isNew = choice === clusters.length
      const chosen = isNew ? this.openFor(row) : clusters[choice]
      chosen.admit(group, 1)
      chosen.commonChance = chosen === old && !isNew ? chanceBefore : prior.commonChance(chosen)
      clusterOf[row] = chosen
    }
    partition.resum()
  }

  /** A position in the list of clusters, or its length for a new one. */
  private choose(row: number, isScored: boolean): number {
    const { partition, prior, likelihood, rng } = this.state
    const { clusters, rows } = partition
    const { dimension, value } = rows
    const count = clusters.length
    if (count >= this.weights.length) {
      this.weights = grown(this.weights, count + 1)
      this.logKernels = grown(this.logKernels, count + 1)
    }
    const { weights, logKernels } = this
    const group = rows.group[row]
    const first = rows.start[row]
    const end = rows.start[row + 1]
    let highest = (logKernels[count] = likelihood.logAlone[row])
    let priorTotal = (weights[count] = this.opening[group])
    for (let k = 0; k < count; k++) {
      const cluster = clusters[k]
      const weight = prior.joiningWeight(cluster, cluster.commonChance, group)
      let logKernel = 0
      for (let entry = first; entry < end; entry++) logKernel += cluster.logKernel(dimension[entry], value[entry])
      if (logKernel > highest && weight > LEAST_LEADING_WEIGHT) highest = logKernel
      weights[k] = weight
      logKernels[k] = logKernel
      priorTotal += weight
    }
    let total = 0
    for (let k = 0; k <= count; k++) {
      const gap = logKernels[k] - highest
      if (gap < NEGLIGIBLE) weights[k] = 0
      else if (gap !== 0) weights[k] *= Math.exp(gap < MAX_EXPONENT ? gap : MAX_EXPONENT)
      total += weights[k]
    }
    if (isScored) this.logPredictive[row] = highest + Math.log(total / priorTotal)
    return drawWeighted(rng, weights, count + 1)
  }

  private openFor(row: number): Cluster {
    const { partition, likelihood, rng } = this.state
    const cluster = partition.open()
    cluster.addValues(partition.rows, row)
    likelihood.proposeVariances(cluster, rng)
    likelihood.drawAtom(cluster, rng)
    cluster.fixKernel()
    return cluster
  }
}

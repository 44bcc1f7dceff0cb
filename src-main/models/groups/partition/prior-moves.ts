/** Updates u, z, c and sigma given the partition. Each cluster's source is drawn first, so that counts are enough. */
import { sliceStep } from '../../../inference/slice.ts'
import { logAdd } from '../../../numerics/log-add.ts'
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma, logSumExp } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Shape } from './cluster.ts'
import { isLearned, type PartitionPrior, type PriorSettings } from './prior.ts'

/** z and sigma stay this far from 0 and 1, where their logarithms and log u would lose all precision. */
export const LEAST_SHARE = 1e-7

/** A slice step on the logit of a share with a beta prior. */
function stepShare(
  rng: Rng,
  share: number,
  [a, b]: [number, number],
  logLikelihood: (share: number) => number,
): number {
  const shareAt = (logit: number): number => 1 / (1 + Math.exp(-logit))
  const logDensity = (logit: number): number => {
    const next = shareAt(logit)
    if (next < LEAST_SHARE || next > 1 - LEAST_SHARE) return -Infinity
    return a * Math.log(next) + b * Math.log1p(-next) + logLikelihood(next)
  }
  return shareAt(sliceStep(rng, Math.log(share / (1 - share)), logDensity, 4))
}

export class PriorMoves {
  private readonly prior: PartitionPrior
  private readonly settings: PriorSettings
  private readonly rng: Rng
  /** For each group's own measure, and for the common one: its clusters, and the rows in them. */
  private readonly ownClusters: Float64Array
  private readonly ownRows: Float64Array
  private commonClusters = 0
  private commonRows = 0
  private clusterCount = 0
  /** The logarithm of the sum of u over the groups after each one. */
  private readonly logLater: Float64Array
  private readonly logShares: Float64Array

  constructor(prior: PartitionPrior, settings: PriorSettings, rng: Rng) {
    const groups = prior.groupSizes.length
    this.prior = prior
    this.settings = settings
    this.rng = rng
    this.ownClusters = new Float64Array(groups)
    this.ownRows = new Float64Array(groups)
    this.logLater = new Float64Array(groups)
    this.logShares = new Float64Array(groups)
  }

  /** A learned c is integrated out of the steps for u and z, and drawn after them. */
  update(clusters: Shape[]): void {
    const { prior, rng } = this
    const { mass, ownShare, index } = this.settings
    this.drawSources(clusters)
    if (prior.groupSizes.length > 1) this.stepEachLatent()
    this.stepLatentScale()
    if (isLearned(index)) this.stepIndex(index, clusters)
    prior.refresh()
    if (isLearned(ownShare)) this.stepOwnShare(ownShare)
    if (isLearned(mass)) prior.mass = drawGamma(rng, mass[0] + clusters.length) / (mass[1] + prior.exponent())
    prior.refresh()
  }

  private drawSources(clusters: Shape[]): void {
    this.ownClusters.fill(0)
    this.ownRows.fill(0)
    this.commonClusters = this.commonRows = 0
    this.clusterCount = clusters.length
    for (const cluster of clusters) {
      if (this.rng() < this.prior.commonChance(cluster)) {
        this.commonClusters++
        this.commonRows += cluster.size
      } else {
        this.ownClusters[cluster.home]++
        this.ownRows[cluster.home] += cluster.size
      }
    }
  }

  /** What exp(-c * exponent) leaves in the log density. */
  private logVoid(exponent: number): number {
    const { mass } = this.settings
    return isLearned(mass) ? -(mass[0] + this.clusterCount) * Math.log(mass[1] + exponent) : -mass * exponent
  }

  /** The powers of u_g and of its rate. */
  private logOwnPowers(group: number, logLatent: number, logRate: number): number {
    const { groupSizes, index } = this.prior
    return groupSizes[group] * logLatent + (index * this.ownClusters[group] - this.ownRows[group]) * logRate
  }

  private logCommonPower(logRate: number): number {
    return (this.prior.index * this.commonClusters - this.commonRows) * logRate
  }

  private stepEachLatent(): void {
    const { prior, logLater } = this
    const { logLatent, ownShare, groupSizes } = prior
    const last = logLatent.length - 1
    logLater[last] = -Infinity
    for (let group = last; group > 0; group--) logLater[group - 1] = logAdd(logLater[group], logLatent[group])
    let ownPsi = 0
    for (const logRate of prior.logOwnRate) ownPsi += prior.psi(logRate)
    let logEarlier = -Infinity
    for (let group = 0; group <= last; group++) {
      const logRestRate = prior.logRate(logAdd(logEarlier, logLater[group]))
      const restPsi = Math.max(0, ownPsi - prior.psi(prior.logOwnRate[group]))
      const logDensity = (logOwn: number): number => {
        const ownRate = prior.logRate(logOwn)
        const commonRate = logAdd(logRestRate, logOwn)
        const exponent = ownShare * (restPsi + prior.psi(ownRate)) + (1 - ownShare) * prior.psi(commonRate)
        return this.logOwnPowers(group, logOwn, ownRate) + this.logCommonPower(commonRate) + this.logVoid(exponent)
      }
      // u_g/U is nearly beta, with the common rows of this group and of the others for its shapes.
      const here = groupSizes[group] - this.ownRows[group]
      const width = 3 * Math.sqrt(1 / (here + 0.3) + 1 / (this.commonRows - here + 0.3))
      logLatent[group] = sliceStep(this.rng, logLatent[group], logDensity, width)
      ownPsi = restPsi + prior.psi(prior.logRate(logLatent[group]))
      logEarlier = logAdd(logEarlier, logLatent[group])
    }
  }

  /** Keeps every u_g/U in `logShares`, and gives log U. */
  private holdShares(): number {
    const { logLatent } = this.prior
    const logTotal = logSumExp(logLatent)
    for (let group = 0; group < logLatent.length; group++) this.logShares[group] = logLatent[group] - logTotal
    return logTotal
  }

  /** Moves U with the shares held, and gives the terms of the log density that depend on u. */
  private placeTotal(logTotal: number): number {
    const { prior } = this
    const commonRate = prior.logRate(logTotal)
    let total = this.logCommonPower(commonRate)
    let ownPsi = 0
    for (let group = 0; group < this.logShares.length; group++) {
      prior.logLatent[group] = logTotal + this.logShares[group]
      const ownRate = prior.logRate(prior.logLatent[group])
      total += this.logOwnPowers(group, prior.logLatent[group], ownRate)
      ownPsi += prior.psi(ownRate)
    }
    return total + this.logVoid(prior.ownShare * ownPsi + (1 - prior.ownShare) * prior.psi(commonRate))
  }

  private stepLatentScale(): void {
    const { mass } = this.settings
    const { index } = this.prior
    const width = index > 0 ? 2 / index : isLearned(mass) ? 5 : 2 + 2 / mass
    this.placeTotal(sliceStep(this.rng, this.holdShares(), (logTotal) => this.placeTotal(logTotal), width))
  }

  /** Holds sigma log U, which hardly depends on sigma, at the price of a Jacobian 1/sigma. */
  private stepIndex(shapes: [number, number], clusters: Shape[]): void {
    const { prior } = this
    const held = prior.index * this.holdShares()
    prior.index = stepShare(this.rng, prior.index, shapes, (index) => {
      prior.index = index
      let total = (clusters.length - 1) * Math.log(index) - clusters.length * logGamma(1 - index)
      for (const { size } of clusters) total += logGamma(size - index)
      return total + this.placeTotal(held / index)
    })
    this.placeTotal(held / prior.index)
  }

  /** The power of 1 - z counts every common cluster. The paper's leaves out those that groups share. */
  private stepOwnShare(shapes: [number, number]): void {
    const { prior } = this
    const own = sum(this.ownClusters)
    const commonPsi = prior.psi(prior.logCommonRate)
    let ownPsi = 0
    for (const logRate of prior.logOwnRate) ownPsi += prior.psi(logRate)
    prior.ownShare = stepShare(
      this.rng,
      prior.ownShare,
      shapes,
      (z) => own * Math.log(z) + this.commonClusters * Math.log1p(-z) + this.logVoid(z * ownPsi + (1 - z) * commonPsi),
    )
  }
}

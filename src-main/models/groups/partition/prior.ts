/**
 * The prior of a partition when group g draws from (mu_g + mu_0)/total (Lijoi, Nipoti and Pruenster 2014, equation 26),
 * with one latent u_g for each group kept as state, U their sum, and the source of each cluster summed out:
 *
 *   prod_g u_g^(n_g - 1)/Gamma(n_g) * exp(-c z sum_g psi(u_g) - c (1 - z) psi(U)) * prod_C k(C)
 *   k(C) = c [(1 - z) t_q(U) + z t_q(u_g) 1(C lies in group g)],  q = |C|
 *
 * Each process has the Levy intensity front * s^(-1 - sigma) exp(-tilt s)/Gamma(1 - sigma), so with rate = tilt + u,
 * t_q(u) = front * Gamma(q - sigma)/Gamma(1 - sigma) * rate^(sigma - q).
 */
import { logAdd } from '../../../numerics/log-add.ts'
import { logGamma, logSumExp } from '../../../numerics/special.ts'
import { MIXED, type Shape } from './cluster.ts'

export type Process = 'dirichlet' | 'stable' | 'inverse-gaussian'

/** A fixed value, or the two numbers of its prior. */
export type Parameter = number | [number, number]

export interface PriorSettings {
  process: Process
  /** c, with a gamma prior of that shape and rate. It is 1 for the stable process. */
  mass: Parameter
  /** z, with a beta prior. */
  ownShare: Parameter
  /** sigma, with a beta prior. It is 0 for the Dirichlet process and 1/2 for the inverse Gaussian. */
  index: Parameter
}

export interface PriorValues {
  mass: number
  ownShare: number
  index: number
}

export function isLearned(parameter: Parameter): parameter is [number, number] {
  return typeof parameter !== 'number'
}

const LOG_TILTS = { dirichlet: 0, stable: -Infinity, 'inverse-gaussian': -Math.LN2 }

export class PartitionPrior implements PriorValues {
  mass: number
  ownShare: number
  index: number
  readonly process: Process
  readonly groupSizes: Int32Array
  /** log u_g: with a small c or sigma, u spans hundreds of decades. Call `refresh` after changing it or the above. */
  readonly logLatent: Float64Array
  /** log(tilt + u_g), and log(tilt + U). */
  readonly logOwnRate: Float64Array
  logCommonRate = 0
  /** A group's rate over the common one. */
  readonly rateRatio: Float64Array
  private readonly logTilt: number
  private logOwnShare = 0
  private logCommonShare = 0
  private logFront = 0

  constructor(process: Process, values: PriorValues, groupSizes: Int32Array) {
    this.process = process
    this.mass = values.mass
    this.ownShare = values.ownShare
    this.index = values.index
    this.groupSizes = groupSizes
    this.logTilt = LOG_TILTS[process]
    this.logLatent = Float64Array.from(groupSizes, Math.log)
    this.logOwnRate = new Float64Array(groupSizes.length)
    this.rateRatio = new Float64Array(groupSizes.length)
    this.refresh()
  }

  get front(): number {
    if (this.process === 'dirichlet') return 1
    return this.process === 'stable' ? this.index : Math.SQRT1_2
  }

  logRate(logLatent: number): number {
    return logAdd(this.logTilt, logLatent)
  }

  /** The Laplace exponent, from the logarithm of the rate. */
  psi(logRate: number): number {
    if (this.process === 'dirichlet') return logRate
    return this.process === 'stable' ? Math.exp(this.index * logRate) : Math.SQRT2 * Math.exp(logRate / 2) - 1
  }

  refresh(): void {
    const { logLatent, logOwnRate, rateRatio } = this
    this.logCommonRate = this.logRate(logSumExp(logLatent))
    for (let group = 0; group < logLatent.length; group++) {
      logOwnRate[group] = this.logRate(logLatent[group])
      rateRatio[group] = Math.exp(logOwnRate[group] - this.logCommonRate)
    }
    this.logOwnShare = Math.log(this.ownShare)
    this.logCommonShare = Math.log1p(-this.ownShare)
    this.logFront = Math.log(this.mass * this.front) - logGamma(1 - this.index)
  }

  /** log k(C). */
  logWeight({ size, home }: Shape): number {
    const power = this.index - size
    const common = this.logCommonShare + power * this.logCommonRate
    const either = home === MIXED ? common : logAdd(common, this.logOwnShare + power * this.logOwnRate[home])
    return this.logFront + logGamma(-power) + either
  }

  /** The first term's share of k(C). */
  commonChance({ size, home }: Shape): number {
    if (home === MIXED) return 1
    const logRatio = this.logCommonRate - this.logOwnRate[home]
    return 1 / (1 + Math.exp(this.logOwnShare - this.logCommonShare + (size - this.index) * logRatio))
  }

  /** k(C + a row of the group)/k(C), times the group's rate. */
  joiningWeight(cluster: Shape, group: number): number {
    const common = this.commonChance(cluster)
    return (cluster.size - this.index) * (common * this.rateRatio[group] + (cluster.home === group ? 1 - common : 0))
  }

  /** k(a row of the group alone), times the group's rate. */
  openingWeight(group: number): number {
    const { ownShare, index } = this
    const common = (1 - ownShare) * this.rateRatio[group] * Math.exp(index * this.logCommonRate)
    return this.mass * this.front * (common + ownShare * Math.exp(index * this.logOwnRate[group]))
  }

  /** z sum_g psi(u_g) + (1 - z) psi(U). */
  exponent(): number {
    let own = 0
    for (const logRate of this.logOwnRate) own += this.psi(logRate)
    return this.ownShare * own + (1 - this.ownShare) * this.psi(this.logCommonRate)
  }

  /** Of the partition and log u together, but for the constant prod_g Gamma(n_g). */
  logDensity(clusters: Shape[]): number {
    let total = -this.mass * this.exponent()
    for (let group = 0; group < this.logLatent.length; group++) total += this.groupSizes[group] * this.logLatent[group]
    for (const cluster of clusters) total += this.logWeight(cluster)
    return total
  }
}

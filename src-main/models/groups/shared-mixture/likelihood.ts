/** A cluster has one mean and one variance for all its groups: V ~ InverseGamma(s, S), M | V ~ N(m, tau V). */
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Cluster } from '../partition/cluster.ts'
import type { ClusterLikelihood } from '../partition/likelihood.ts'
import { NormalInverseGamma } from '../partition/normal-inverse-gamma.ts'

/** On the standardised scale. */
export interface BaseMeasure {
  m: number
  tau: number
  shape: number
  scale: number
  /** If given, m is learned, with a normal prior of this variance about the value above. */
  mVariance?: number
  /** If given as [w, W], 1/tau is learned, with the prior Gamma(w/2, W/2). */
  tauPrior?: [number, number]
}

/** Positions in `parameters`. */
export const [M, TAU] = [0, 1]

export class SharedAtoms implements ClusterLikelihood {
  readonly parameters: Float64Array
  readonly logAlone: Float64Array
  private readonly values: Float64Array
  private readonly base: BaseMeasure
  private readonly law: NormalInverseGamma

  constructor(values: Float64Array, base: BaseMeasure) {
    this.values = values
    this.base = base
    this.parameters = Float64Array.of(base.m, base.tau)
    this.law = new NormalInverseGamma({ ...base, centre: base.m, weight: 1 / base.tau }, values.length)
    this.logAlone = values.map((value) => this.law.logAlone(value))
  }

  restore(parameters: Float64Array): void {
    this.law.centre = parameters[M]
    this.law.weight = 1 / parameters[TAU]
  }

  logAloneAt(_: number, x: number): number {
    return this.law.logAlone(x)
  }

  logMarginal(cluster: Cluster): number {
    return this.law.logMarginal(cluster, 0)
  }

  proposeVariances(): void {
    // The variance is integrated out with the mean.
  }

  drawAtom(cluster: Cluster, rng: Rng): void {
    const { law } = this
    const variance = (cluster.variance[0] = law.drawVariance(cluster, 0, rng))
    cluster.centre[0] =
      law.centreAfter(cluster, 0) + drawNormal(rng) * Math.sqrt(variance / (law.weight + cluster.count[0]))
  }

  forecast(cluster: Cluster): void {
    this.law.forecast(cluster, 0)
  }

  /** Equations 34 and 35 of Lijoi et al. (2014), the second without its misplaced inverse. */
  update(clusters: Cluster[], rng: Rng): void {
    const { parameters, values } = this
    const { m, mVariance, tauPrior } = this.base
    if (!tauPrior && !mVariance) return
    if (tauPrior) {
      let squares = tauPrior[1]
      for (const { centre, variance } of clusters) squares += (centre[0] - parameters[M]) ** 2 / variance[0]
      parameters[TAU] = squares / (2 * drawGamma(rng, (tauPrior[0] + clusters.length) / 2))
    }
    if (mVariance) {
      let precision = 1 / mVariance
      let weighted = m / mVariance
      for (const { centre, variance } of clusters) {
        precision += 1 / (parameters[TAU] * variance[0])
        weighted += centre[0] / (parameters[TAU] * variance[0])
      }
      parameters[M] = weighted / precision + drawNormal(rng) / Math.sqrt(precision)
    }
    this.restore(parameters)
    for (let row = 0; row < values.length; row++) this.logAlone[row] = this.law.logAlone(values[row])
  }
}

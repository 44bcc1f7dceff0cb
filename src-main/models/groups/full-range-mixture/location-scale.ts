/**
 * Each group has its own variance in each cluster, v ~ InverseGamma(a, b), and its centre has variance v/lambda. That
 * is not conjugate once the centres are correlated, so the variances of the groups present stay in the state. Their
 * proposal is the posterior under no correlation, which leaves only the coupling in each ratio.
 */
import type { Rng } from '../../../numerics/rng.ts'
import type { Cluster } from '../partition/cluster.ts'
import type { ClusterLikelihood } from '../partition/likelihood.ts'
import { NormalInverseGamma } from '../partition/normal-inverse-gamma.ts'
import type { Rows } from '../partition/rows.ts'
import { type CentreLaw, CorrelatedCentres } from './correlated-centres.ts'

export interface LocationScaleLaw {
  lambda: number
  a: number
  b: number
}

export class LocationScale implements ClusterLikelihood {
  readonly parameters: Float64Array
  readonly logAlone: Float64Array
  readonly centres: CorrelatedCentres
  private readonly laws: NormalInverseGamma[]

  constructor({ value, dimension, dimensions }: Rows, law: CentreLaw, { lambda, a, b }: LocationScaleLaw, rng: Rng) {
    this.parameters = new Float64Array(dimensions * dimensions)
    this.centres = new CorrelatedCentres(law, (variance) => variance / lambda, this.parameters, rng)
    this.laws = Array.from(
      law.centres,
      (centre) => new NormalInverseGamma({ centre, weight: lambda, shape: a, scale: b }, value.length),
    )
    this.logAlone = value.map((x, row) => this.logAloneAt(dimension[row], x))
  }

  restore(parameters: Float64Array): void {
    this.parameters.set(parameters)
    this.centres.factorRoot()
  }

  logAloneAt(d: number, x: number): number {
    return this.laws[d].logAlone(x)
  }

  logMarginal(cluster: Cluster): number {
    let total = this.centres.logCoupling(cluster)
    for (let d = 0; d < this.laws.length; d++) if (cluster.count[d] > 0) total += this.laws[d].logMarginal(cluster, d)
    return total
  }

  proposeVariances(cluster: Cluster, rng: Rng): void {
    for (let d = 0; d < this.laws.length; d++) {
      if (cluster.count[d] > 0) cluster.variance[d] = this.laws[d].drawVariance(cluster, d, rng)
    }
  }

  drawAtom(cluster: Cluster, rng: Rng): void {
    for (let d = 0; d < this.laws.length; d++) {
      if (cluster.count[d] === 0) cluster.variance[d] = this.laws[d].drawVariance(cluster, d, rng)
    }
    this.centres.drawCentre(cluster, rng)
  }

  forecast(cluster: Cluster, d: number): void {
    this.laws[d].forecast(cluster, d)
  }

  update(clusters: Cluster[], rng: Rng): void {
    const { centres, laws } = this
    for (const cluster of clusters) {
      let coupling = centres.logCoupling(cluster)
      for (let d = 0; d < laws.length; d++) {
        if (cluster.count[d] === 0) continue
        const old = cluster.variance[d]
        cluster.variance[d] = laws[d].drawVariance(cluster, d, rng)
        const proposed = centres.logCoupling(cluster)
        if (Math.log(rng()) < proposed - coupling) coupling = proposed
        else cluster.variance[d] = old
      }
    }
    centres.update(clusters, rng)
  }
}

/** The conjugate law of one dimension of a cluster: V ~ InverseGamma(shape, scale), M | V ~ N(centre, V/weight). */
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'
import { type Cluster, LOG_TWO_PI } from './cluster.ts'

export class NormalInverseGamma {
  centre: number
  /** How many rows the prior centre counts for. */
  weight: number
  private readonly shape: number
  private readonly scale: number
  /** The terms of log L that depend only on the number of values. */
  private readonly logConstants: Float64Array

  constructor(law: { centre: number; weight: number; shape: number; scale: number }, mostValues: number) {
    const { shape, scale } = law
    this.centre = law.centre
    this.weight = law.weight
    this.shape = shape
    this.scale = scale
    const front = shape * Math.log(scale) - logGamma(shape)
    this.logConstants = new Float64Array(mostValues + 1).map(
      (_, q) => front + logGamma(shape + q / 2) - (q / 2) * LOG_TWO_PI,
    )
  }

  logMarginal(cluster: Cluster, d: number): number {
    return this.logMarginalOf(cluster.count[d], this.scaleAfter(cluster, d))
  }

  logAlone(x: number): number {
    return this.logMarginalOf(1, this.scale + (0.5 * this.weight * (x - this.centre) ** 2) / (this.weight + 1))
  }

  drawVariance(cluster: Cluster, d: number, rng: Rng): number {
    return this.scaleAfter(cluster, d) / drawGamma(rng, this.shape + cluster.count[d] / 2)
  }

  centreAfter(cluster: Cluster, d: number): number {
    return (this.weight * this.centre + cluster.sum[d]) / (this.weight + cluster.count[d])
  }

  forecast(cluster: Cluster, d: number): void {
    const q = cluster.count[d]
    cluster.centre[d] = this.centreAfter(cluster, d)
    cluster.variance[d] = (this.scaleAfter(cluster, d) / (this.shape + q / 2)) * (1 + 1 / (this.weight + q))
  }

  private scaleAfter(cluster: Cluster, d: number): number {
    const q = cluster.count[d]
    if (q === 0) return this.scale
    const gap = cluster.sum[d] / q - this.centre
    return this.scale + 0.5 * (cluster.scatter(d) + (q * this.weight * gap * gap) / (this.weight + q))
  }

  private logMarginalOf(q: number, scaleAfter: number): number {
    return this.logConstants[q] - 0.5 * Math.log(1 + q / this.weight) - (this.shape + q / 2) * Math.log(scaleAfter)
  }
}

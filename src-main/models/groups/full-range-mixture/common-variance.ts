/** Every cluster has the same variance in a dimension, known or learned, and its centres have a fixed spread. */
import { sliceStep } from '../../../inference/slice.ts'
import { Cholesky } from '../../../numerics/cholesky.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type Cluster, LOG_TWO_PI } from '../partition/cluster.ts'
import type { ClusterLikelihood } from '../partition/likelihood.ts'
import { isLearned, type Parameter } from '../partition/prior.ts'
import type { Rows } from '../partition/rows.ts'
import { type CentreLaw, CorrelatedCentres } from './correlated-centres.ts'

/** Clusters of equal values would otherwise drive a learned variance to 0, where the likelihood has no bound. */
export const LEAST_VARIANCE = 1e-4

export interface CommonVarianceLaw {
  /** The standard deviation of the centres. */
  spread: number
  /** With a gamma prior of that shape and rate. */
  variance: Parameter
}

/** The law of a lone row of one group. */
interface Pattern {
  dimensions: Int32Array
  factor: Cholesky
  logHeight: number
}

/** Where a dimension's variance is in `parameters`: after the correlation matrix. */
export function variancePosition(dimensions: number, d: number): number {
  return dimensions * dimensions + d
}

export class CommonVariance implements ClusterLikelihood {
  readonly parameters: Float64Array
  readonly logAlone: Float64Array
  readonly centres: CorrelatedCentres
  private readonly rows: Rows
  private readonly means: Float64Array
  private readonly between: number
  private readonly varianceLaw: Parameter
  private readonly variances: Float64Array
  private readonly patterns: Pattern[]
  private readonly gaps: Float64Array
  /** Whether `logAlone` depends on anything that is learned. */
  private readonly aloneVaries: boolean

  constructor(rows: Rows, law: CentreLaw, { spread, variance }: CommonVarianceLaw, rng: Rng) {
    const { dimensions, group, start } = rows
    this.rows = rows
    this.means = law.centres
    this.between = spread * spread
    this.varianceLaw = variance
    this.parameters = new Float64Array(variancePosition(dimensions, dimensions))
    this.centres = new CorrelatedCentres(law, () => this.between, this.parameters, rng)
    this.variances = this.parameters.subarray(variancePosition(dimensions, 0))
    this.variances.fill(isLearned(variance) ? 0.1 + 0.9 * rng() : variance)
    this.patterns = Array.from(rows.groupSizes, (_, own) => {
      const row = group.indexOf(own)
      const seen = rows.dimension.subarray(start[row], start[row + 1])
      return { dimensions: seen, factor: new Cholesky(seen.length), logHeight: 0 }
    })
    this.gaps = new Float64Array(dimensions)
    this.aloneVaries = isLearned(variance) || (isLearned(law.rho) && rows.value.length > group.length)
    this.logAlone = new Float64Array(group.length)
    this.refreshAlone()
  }

  restore(parameters: Float64Array): void {
    this.parameters.set(parameters)
    this.centres.factorRoot()
  }

  logAloneAt(d: number, x: number): number {
    const whole = this.between + this.variances[d]
    return -0.5 * (LOG_TWO_PI + Math.log(whole) + (x - this.means[d]) ** 2 / whole)
  }

  logMarginal(cluster: Cluster): number {
    const { variances, between } = this
    this.proposeVariances(cluster)
    let deviance = 0
    for (let d = 0; d < variances.length; d++) {
      const q = cluster.count[d]
      if (q === 0) continue
      const v = variances[d]
      const gap = cluster.sum[d] / q - this.means[d]
      deviance +=
        q * (LOG_TWO_PI + Math.log(v)) +
        Math.log(1 + (q * between) / v) +
        cluster.scatter(d) / v +
        (gap * gap) / (between + v / q)
    }
    return this.centres.logCoupling(cluster) - deviance / 2
  }

  /** There is nothing to draw: the cluster takes the common variances. */
  proposeVariances(cluster: Cluster): void {
    for (let d = 0; d < this.variances.length; d++) cluster.variance[d] = this.variances[d]
  }

  drawAtom(cluster: Cluster, rng: Rng): void {
    this.proposeVariances(cluster)
    this.centres.drawCentre(cluster, rng)
  }

  forecast(cluster: Cluster, d: number): void {
    const weight = this.variances[d] / this.between
    cluster.centre[d] = (weight * this.means[d] + cluster.sum[d]) / (weight + cluster.count[d])
    cluster.variance[d] = this.variances[d] * (1 + 1 / (weight + cluster.count[d]))
  }

  update(clusters: Cluster[], rng: Rng): void {
    if (isLearned(this.varianceLaw)) {
      for (let d = 0; d < this.variances.length; d++) this.stepVariance(d, this.varianceLaw, clusters, rng)
      for (const cluster of clusters) this.proposeVariances(cluster)
    }
    this.centres.update(clusters, rng)
    if (this.aloneVaries) this.refreshAlone()
  }

  /** Given the centres. */
  private stepVariance(d: number, [shape, rate]: [number, number], clusters: Cluster[], rng: Rng): void {
    let count = 0
    let squares = 0
    for (const cluster of clusters) {
      const q = cluster.count[d]
      count += q
      if (q > 0) squares += cluster.scatter(d) + q * (cluster.sum[d] / q - cluster.centre[d]) ** 2
    }
    const logDensity = (logVariance: number): number => {
      const v = Math.exp(logVariance)
      return v < LEAST_VARIANCE ? -Infinity : (shape - count / 2) * logVariance - rate * v - squares / (2 * v)
    }
    this.variances[d] = Math.exp(sliceStep(rng, Math.log(this.variances[d]), logDensity, 4 / Math.sqrt(count)))
  }

  private refreshAlone(): void {
    const { patterns, variances, between, gaps, means, logAlone } = this
    const { group, start, dimension, value, dimensions: size } = this.rows
    const { matrix } = this.centres
    for (const pattern of patterns) {
      const { dimensions, factor } = pattern
      factor.factor(
        (i, j) => between * matrix[dimensions[i] * size + dimensions[j]] + (i === j ? variances[dimensions[i]] : 0),
      )
      pattern.logHeight = -0.5 * (dimensions.length * LOG_TWO_PI + factor.logDeterminant())
    }
    for (let row = 0; row < group.length; row++) {
      const { factor, logHeight } = patterns[group[row]]
      const first = start[row]
      for (let i = 0; i < factor.size; i++) gaps[i] = value[first + i] - means[dimension[first + i]]
      factor.solveLower(gaps)
      let squares = 0
      for (let i = 0; i < factor.size; i++) squares += gaps[i] * gaps[i]
      logAlone[row] = logHeight - squares / 2
    }
  }
}

/**
 * A cluster has one centre in each dimension, jointly normal with correlations R. Over the dimensions in which it has
 * values, its means are N(m, Omega + diag(v/q)) with Omega[g, h] = R[g, h] s_g s_h. Omega alone is never inverted, so
 * correlations of 1 and -1 are allowed.
 */
import { sliceStep } from '../../../inference/slice.ts'
import { Cholesky } from '../../../numerics/cholesky.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Cluster } from '../partition/cluster.ts'
import { isLearned, type Parameter } from '../partition/prior.ts'

/** Keeps a fixed matrix that is singular just positive definite. */
const SHRINK = 1 - 1e-9
/** Every correlation is updated once in so many sweeps. */
const SWEEPS_PER_ROUND = 3

export interface CentreLaw {
  /** m, by dimension. */
  centres: Float64Array
  /** Every correlation is this number, or R is uniform over the positive definite matrices with entries in this range. */
  rho: Parameter
}

export function pairsOf(dimensions: number): [number, number][] {
  const all = Array.from({ length: dimensions }, (_, d) => d)
  return all.flatMap((one) => all.slice(one + 1).map((two): [number, number] => [one, two]))
}

export class CorrelatedCentres {
  /** R, row after row. */
  readonly matrix: Float64Array
  private readonly law: CentreLaw
  private readonly size: number
  /** s_g squared, from the variance within the cluster. */
  private readonly priorVariance: (variance: number) => number
  private readonly pairs: [number, number][]
  private nextPair = 0
  private readonly root: Cholesky
  /** One of each size, for the correlations between a cluster's means. */
  private readonly factors: Cholesky[]
  /** For each dimension with values: which it is, its standardised mean, and that mean's correlation with the centre. */
  private readonly present: Int32Array
  private readonly scores: Float64Array
  private readonly loadings: Float64Array
  private readonly drawn: Float64Array

  /** `storage` begins with room for the matrix. */
  constructor(law: CentreLaw, priorVariance: (variance: number) => number, storage: Float64Array, rng: Rng) {
    const size = law.centres.length
    this.law = law
    this.size = size
    this.priorVariance = priorVariance
    this.pairs = pairsOf(size)
    this.matrix = storage.subarray(0, size * size)
    this.root = new Cholesky(size)
    this.factors = Array.from({ length: size + 1 }, (_, count) => new Cholesky(count))
    this.present = new Int32Array(size)
    this.scores = new Float64Array(size)
    this.loadings = new Float64Array(size)
    this.drawn = new Float64Array(size)
    this.matrix.fill(isLearned(law.rho) ? (law.rho[0] + law.rho[1]) / (2 * size) : SHRINK * law.rho)
    for (let d = 0; d < size; d++) this.matrix[d * size + d] = 1
    this.factorRoot()
    for (let sweep = 0; sweep < 2 * SWEEPS_PER_ROUND; sweep++) this.update([], rng)
  }

  /** To be called after writing to the matrix. Says whether it is positive definite. */
  factorRoot(): boolean {
    return this.root.factor(this.correlation)
  }

  /** log L(C), less what it would be if the centres were independent. */
  logCoupling(cluster: Cluster): number {
    const count = this.load(cluster)
    if (count < 2) return 0
    const { scores } = this
    const factor = this.factorMeans(count)
    let gain = -factor.logDeterminant()
    for (let i = 0; i < count; i++) gain += scores[i] * scores[i]
    factor.solveLower(scores)
    for (let i = 0; i < count; i++) gain -= scores[i] * scores[i]
    return gain / 2
  }

  /** Given the cluster's variances: a draw from the prior, corrected by how far its simulated means miss the real ones. */
  drawCentre(cluster: Cluster, rng: Rng): void {
    const { size, drawn, present, scores, loadings, matrix } = this
    for (let d = 0; d < size; d++) drawn[d] = drawNormal(rng)
    this.root.multiplyLower(drawn)
    const count = this.load(cluster)
    for (let i = 0; i < count; i++) {
      scores[i] -= loadings[i] * drawn[present[i]] + Math.sqrt(1 - loadings[i] * loadings[i]) * drawNormal(rng)
    }
    if (count > 1) this.factorMeans(count).solve(scores)
    for (let d = 0; d < size; d++) {
      for (let i = 0; i < count; i++) drawn[d] += matrix[d * size + present[i]] * loadings[i] * scores[i]
      cluster.centre[d] = this.law.centres[d] + Math.sqrt(this.priorVariance(cluster.variance[d])) * drawn[d]
    }
  }

  /** Slice steps for the next few correlations, with the centres integrated out. */
  update(clusters: Cluster[], rng: Rng): void {
    const { pairs, matrix, size } = this
    const { rho } = this.law
    if (!isLearned(rho)) return
    for (let done = 0; done * SWEEPS_PER_ROUND < pairs.length; done++) {
      const [one, two] = pairs[this.nextPair]
      this.nextPair = (this.nextPair + 1) % pairs.length
      const logDensity = (value: number): number => {
        if (value <= rho[0] || value >= rho[1]) return -Infinity
        matrix[one * size + two] = matrix[two * size + one] = value
        if (!this.factorRoot()) return -Infinity
        let total = 0
        for (const cluster of clusters)
          if (cluster.count[one] > 0 && cluster.count[two] > 0) total += this.logCoupling(cluster)
        return total
      }
      matrix[one * size + two] = matrix[two * size + one] = sliceStep(rng, matrix[one * size + two], logDensity, 2)
    }
    this.factorRoot()
  }

  private readonly correlation = (one: number, two: number): number => this.matrix[one * this.size + two]

  private readonly correlationOfMeans = (i: number, j: number): number =>
    i === j ? 1 : this.matrix[this.present[i] * this.size + this.present[j]] * this.loadings[i] * this.loadings[j]

  private factorMeans(count: number): Cholesky {
    if (this.factors[count].factor(this.correlationOfMeans)) return this.factors[count]
    throw new Error("CorrelatedCentres: the covariance of a cluster's means is singular")
  }

  private load({ count, sum, variance }: Cluster): number {
    let loaded = 0
    for (let d = 0; d < this.size; d++) {
      if (count[d] === 0) continue
      const between = this.priorVariance(variance[d])
      const whole = between + variance[d] / count[d]
      this.present[loaded] = d
      this.scores[loaded] = (sum[d] / count[d] - this.law.centres[d]) / Math.sqrt(whole)
      this.loadings[loaded++] = Math.sqrt(between / whole)
    }
    return loaded
  }
}

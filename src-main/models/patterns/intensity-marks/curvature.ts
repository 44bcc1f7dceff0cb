/** A sparse Gaussian that resembles the field's posterior. It sets the pace of the sampler, never its target. */
import { NearestFactor, type Parents } from './nearest-factor.ts'

/** A symmetric matrix, kept only on its diagonal and between each site and its parents. */
export class Curvature {
  readonly diagonal: Float64Array
  private readonly entries: Float64Array
  private readonly parents: Parents
  private readonly spread: Float64Array

  constructor(parents: Parents) {
    this.parents = parents
    this.diagonal = new Float64Array(parents.size)
    this.entries = new Float64Array(parents.sites.length)
    this.spread = new Float64Array(parents.size)
  }

  /** Adds sign v v', where v is the sum of `values` at `sites`, which may repeat. */
  addOuter(sites: Int32Array, values: Float64Array, sign: number = 1): void {
    const { diagonal, entries, spread } = this
    const { width, sites: parents } = this.parents
    for (let k = 0; k < sites.length; k++) spread[sites[k]] += values[k]
    for (let k = 0; k < sites.length; k++) {
      const site = sites[k]
      const value = sign * values[k]
      diagonal[site] += value * spread[site]
      for (let at = site * width, end = at + Math.min(site, width); at < end; at++) {
        entries[at] += value * spread[parents[at]]
      }
    }
    for (let k = 0; k < sites.length; k++) spread[sites[k]] = 0
  }

  /** The marks' share: events at `sites`, whose residuals have this factor and move by `slopes` with the field. */
  addMarks({ parents, diagonal, weights }: NearestFactor, sites: Int32Array, slopes: Float64Array): void {
    const { width } = parents
    const [rowSites, row] = [new Int32Array(width + 1), new Float64Array(width + 1)]
    for (let i = 0; i < sites.length; i++) {
      for (let k = 0; k <= width; k++) {
        const event = k < width ? parents.sites[i * width + k] : i
        rowSites[k] = sites[event]
        row[k] = (k < width ? weights[i * width + k] : diagonal[i]) * slopes[event]
      }
      this.addOuter(rowSites, row)
    }
  }

  /** The incomplete Cholesky factor of the prior's precision plus this matrix, which is used up. */
  factorWith(prior: NearestFactor): NearestFactor {
    const { size, width, sites } = this.parents
    const factor = new NearestFactor(this.parents)
    for (let i = size - 1; i >= 0; i--) {
      // Data can only add precision. Where the entries left out say otherwise, the prior's row stands.
      const isSound = this.diagonal[i] > 0
      const pivot = Math.sqrt(prior.diagonal[i] ** 2 + (isSound ? this.diagonal[i] : 0))
      const [from, to] = [i * width, i * width + Math.min(i, width)]
      factor.diagonal[i] = pivot
      for (let at = from; at < to; at++) {
        factor.weights[at] = (prior.diagonal[i] * prior.weights[at] + (isSound ? this.entries[at] : 0)) / pivot
      }
      this.addOuter(sites.subarray(from, to), prior.weights.subarray(from, to))
      this.addOuter(sites.subarray(from, to), factor.weights.subarray(from, to), -1)
    }
    return factor
  }
}

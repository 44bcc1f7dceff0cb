/**
 * Vecchia's (1988) approximation: given its nearest few among the earlier sites, each Gaussian value is independent
 * of the rest. The covariance is then L L' with a sparse L⁻¹. It is exact for up to `width` + 1 sites, and best when
 * the early sites are spread out (Guinness 2018).
 */
import { InputError } from '../../../contract/errors.ts'
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { Cholesky, dot } from '../../../numerics/cholesky.ts'

/** Row i of `sites` lists min(i, width) earlier sites. */
export interface Parents {
  size: number
  width: number
  sites: Int32Array
}

export function nearestEarlier({ x, y }: Points, width: number): Parents {
  const size = x.length
  const sites = new Int32Array(size * width)
  let searched = 0
  let search: Neighbours | undefined
  for (let i = 1; i < size; i++) {
    if (!search || i >= searched) {
      searched = Math.min(size, Math.ceil(1.25 * i) + 1)
      search = new Neighbours({ x: x.subarray(0, searched), y: y.subarray(0, searched) })
    }
    const needed = Math.min(i, width)
    for (let wanted = 2 * width, taken = 0; taken < needed; wanted *= 2) {
      const count = search.nearest(x[i], y[i], wanted)
      taken = 0
      for (let k = 0; k < count && taken < needed; k++) {
        if (search.found[k] < i) sites[i * width + taken++] = search.found[k]
      }
    }
  }
  return { size, width, sites }
}

/** The methods mean what they do for a dense Cholesky factor, and work in place. */
export class NearestFactor {
  readonly parents: Parents
  /** L⁻¹: its diagonal, and its entries at each site's parents. */
  readonly diagonal: Float64Array
  readonly weights: Float64Array

  constructor(parents: Parents, room: Float64Array = new Float64Array(parents.size + parents.sites.length)) {
    this.parents = parents
    this.diagonal = room.subarray(0, parents.size)
    this.weights = room.subarray(parents.size, parents.size + parents.sites.length)
  }

  /** Copies a factor with the same parents. */
  set({ diagonal, weights }: NearestFactor): this {
    this.diagonal.set(diagonal)
    this.weights.set(weights)
    return this
  }

  /** The factor of values that are `scale` times as large. */
  times(scale: number): NearestFactor {
    const scaled = new NearestFactor(this.parents)
    scaled.diagonal.set(this.diagonal.map((value) => value / scale))
    scaled.weights.set(this.weights.map((value) => value / scale))
    return scaled
  }

  logDeterminant(): number {
    return -2 * this.diagonal.reduce((total, value) => total + Math.log(value), 0)
  }

  solveLower(x: Float64Array): Float64Array {
    const { diagonal } = this
    for (let i = x.length - 1; i >= 0; i--) x[i] = diagonal[i] * x[i] + this.gather(i, x)
    return x
  }

  solveUpper(x: Float64Array): Float64Array {
    const { diagonal } = this
    for (let i = 0; i < x.length; i++) {
      this.scatter(i, x, x[i])
      x[i] *= diagonal[i]
    }
    return x
  }

  multiplyLower(x: Float64Array): Float64Array {
    const { diagonal } = this
    for (let i = 0; i < x.length; i++) x[i] = (x[i] - this.gather(i, x)) / diagonal[i]
    return x
  }

  multiplyUpper(x: Float64Array): Float64Array {
    const { diagonal } = this
    for (let i = x.length - 1; i >= 0; i--) this.scatter(i, x, -(x[i] /= diagonal[i]))
    return x
  }

  /** The width is a multiple of 4, and unused places have no weight. */
  private gather(row: number, x: Float64Array): number {
    const { weights } = this
    const { sites, width } = this.parents
    let total = 0
    for (let at = row * width, end = at + width; at < end; at += 4) {
      total +=
        weights[at] * x[sites[at]] +
        weights[at + 1] * x[sites[at + 1]] +
        (weights[at + 2] * x[sites[at + 2]] + weights[at + 3] * x[sites[at + 3]])
    }
    return total
  }

  private scatter(row: number, x: Float64Array, value: number): void {
    const { weights } = this
    const { sites, width } = this.parents
    for (let at = row * width, end = at + width; at < end; at += 4) {
      x[sites[at]] += weights[at] * value
      x[sites[at + 1]] += weights[at + 1] * value
      x[sites[at + 2]] += weights[at + 2] * value
      x[sites[at + 3]] += weights[at + 3] * value
    }
  }
}

export function singularError(): InputError {
  return new InputError(
    'Some events are too close together, for the ranges given, to have different marks. Set the option "nuggets" above 0.',
  )
}

export function nearestFactor(parents: Parents, covariance: (i: number, j: number) => number): NearestFactor {
  const { size, width, sites } = parents
  const factor = new NearestFactor(parents)
  let cholesky = new Cholesky(0)
  for (let i = 0; i < size; i++) {
    const own = sites.subarray(i * width, i * width + Math.min(i, width))
    if (cholesky.size !== own.length) cholesky = new Cholesky(own.length)
    if (!cholesky.factor((a, b) => covariance(own[a], own[b]))) throw singularError()
    const weights = factor.weights.subarray(i * width, i * width + own.length)
    for (let k = 0; k < own.length; k++) weights[k] = covariance(i, own[k])
    cholesky.solveLower(weights)
    const left = covariance(i, i) - dot(weights, weights)
    if (!(left > 1e-14 * covariance(i, i))) throw singularError()
    factor.diagonal[i] = 1 / Math.sqrt(left)
    cholesky.solveUpper(weights)
    for (let k = 0; k < own.length; k++) weights[k] *= -factor.diagonal[i]
  }
  return factor
}

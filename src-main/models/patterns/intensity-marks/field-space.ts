/** One chain's vectors over the field's sites, with the prior and a second factor, in the memory of native/sparse-field.ts. */
import { dot } from '../../../numerics/cholesky.ts'
import { WASM } from '../../../numerics/generated/sparse-field.ts'
import { NativeKernels } from '../../../numerics/native.ts'
import { type Field, FIELD_PARENTS } from './field.ts'
import { NearestFactor } from './nearest-factor.ts'

type InPlace = (factor: number, parents: number, size: number, x: number) => void

interface Kernels {
  solveLower: InPlace
  multiplyLower: InPlace
  multiplyUpper: InPlace
  solve(factor: number, parents: number, size: number, z: number, out: number): number
  intensity(size: number, z: number, mean: number, area: number, out: number): number
}

function sitesAt(heap: Float64Array, parents: number, size: number): Int32Array {
  return new Int32Array(heap.buffer, 8 * parents, FIELD_PARENTS * size)
}

function twin(heap: Float64Array): Kernels {
  const factorAt = (factor: number, parents: number, size: number): NearestFactor =>
    new NearestFactor({ size, width: FIELD_PARENTS, sites: sitesAt(heap, parents, size) }, heap.subarray(factor))
  const inPlace =
    (method: 'solveLower' | 'multiplyLower' | 'multiplyUpper'): InPlace =>
    (factor, parents, size, x) =>
      factorAt(factor, parents, size)[method](heap.subarray(x, x + size))
  return {
    solveLower: inPlace('solveLower'),
    multiplyLower: inPlace('multiplyLower'),
    multiplyUpper: inPlace('multiplyUpper'),
    solve(at, parents, size, z, out) {
      const factor = factorAt(at, parents, size)
      const white = factor.solveLower(heap.copyWithin(out, z, z + size).subarray(out, out + size))
      const squares = dot(white, white)
      factor.solveUpper(white)
      return squares
    },
    intensity(size, z, mean, area, out) {
      let total = 0
      for (let j = 0; j < size; j++) total += heap[area + j] * (heap[out + j] = Math.exp(mean + heap[z + j]))
      return total
    },
  }
}

const KERNELS = new NativeKernels(WASM, twin)

/** Where a vector of the space starts. */
const at = (vector: Float64Array): number => vector.byteOffset / 8

/** Every vector given to a method must be one of `vectors`. */
export class FieldSpace {
  readonly vectors: Float64Array[]
  /** exp(mean + z) by site, for the z last given to `expectedEvents`. */
  readonly intensity: Float64Array
  private readonly kernels: Kernels
  private readonly size: number
  private readonly mean: number
  private readonly area: Float64Array
  private readonly parents: number
  private readonly prior: NearestFactor
  private readonly guess: NearestFactor

  constructor({ area, mean, prior }: Field, vectors: number) {
    const size = area.length
    const evenSize = size + (size % 2)
    const { heap, kernels } = KERNELS.workspace((vectors + 4 + 2.5 * FIELD_PARENTS) * evenSize)
    let used = 0
    const take = (perSite: number): Float64Array => {
      const from = used
      used += perSite * evenSize
      return heap.subarray(from, from + perSite * size)
    }
    this.kernels = kernels
    this.size = size
    this.mean = mean
    this.vectors = Array.from({ length: vectors }, () => take(1))
    this.intensity = take(1)
    this.area = take(1)
    this.area.set(area)
    this.prior = new NearestFactor(prior.parents, take(1 + FIELD_PARENTS)).set(prior)
    this.guess = new NearestFactor(prior.parents, take(1 + FIELD_PARENTS)).set(prior)
    this.parents = used
    sitesAt(heap, used, size).set(prior.parents.sites)
  }

  /** Sets the factor L of the three methods that follow. It has the prior's parents. */
  useGuess(guess: NearestFactor): void {
    this.guess.set(guess)
  }

  /** Replaces x by L⁻¹ x. */
  solveLower(x: Float64Array): void {
    this.kernels.solveLower(at(this.guess.diagonal), this.parents, this.size, at(x))
  }

  /** Replaces x by L x. */
  multiplyLower(x: Float64Array): void {
    this.kernels.multiplyLower(at(this.guess.diagonal), this.parents, this.size, at(x))
  }

  /** Replaces x by L' x. */
  multiplyUpper(x: Float64Array): void {
    this.kernels.multiplyUpper(at(this.guess.diagonal), this.parents, this.size, at(x))
  }

  /** Writes the prior's precision times z to `out`, and returns its product with z. */
  solvePrior(z: Float64Array, out: Float64Array): number {
    return this.kernels.solve(at(this.prior.diagonal), this.parents, this.size, at(z), at(out))
  }

  /** Given the log intensity less its mean. */
  expectedEvents(z: Float64Array): number {
    return this.kernels.intensity(this.size, at(z), this.mean, at(this.area), at(this.intensity))
  }
}

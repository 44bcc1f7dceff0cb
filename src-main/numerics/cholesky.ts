/** Cholesky's factor L of a dense positive definite matrix A = L L'. */
import { factorInPlace, rowStart, solveLower, solveUpper } from './triangle.ts'

/** Rounding leaves a singular matrix with pivots of about this share of its diagonal, of either sign. */
const LEAST_PIVOT = 1e-14

export class Cholesky {
  readonly size: number
  private readonly lower: Float64Array

  /** Room for a factor, which `factor` fills as often as is wanted. */
  constructor(size: number, lower: Float64Array = new Float64Array(rowStart(size))) {
    this.size = size
    this.lower = lower
  }

  /** `entry` is asked once for each column <= row. Returns false, leaving no factor, unless A is positive definite. */
  factor(entry: (row: number, column: number) => number): boolean {
    const { size, lower } = this
    for (let i = 0, at = 0; i < size; i++) for (let j = 0; j <= i; j++) lower[at++] = entry(i, j)
    return this.eliminate(LEAST_PIVOT)
  }

  /** Of A. */
  logDeterminant(): number {
    let total = 0
    for (let i = 0; i < this.size; i++) total += Math.log(this.lower[rowStart(i) + i])
    return 2 * total
  }

  /** Replaces x by L⁻¹ x, which turns values of covariance A into independent ones. */
  solveLower(x: Float64Array): Float64Array {
    return solveLower(this.lower, this.size, x)
  }

  /** Replaces x by L'⁻¹ x. */
  solveUpper(x: Float64Array): Float64Array {
    return solveUpper(this.lower, this.size, x)
  }

  /** Replaces x by A⁻¹ x. */
  solve(x: Float64Array): Float64Array {
    return this.solveUpper(this.solveLower(x))
  }

  /** Replaces x by L x, which gives independent standard normals the covariance A. */
  multiplyLower(x: Float64Array): Float64Array {
    const { size, lower } = this
    for (let i = size - 1; i >= 0; i--) {
      const row = rowStart(i)
      let total = 0
      for (let k = 0; k <= i; k++) total += lower[row + k] * x[k]
      x[i] = total
    }
    return x
  }

  protected eliminate(leastPivot: number): boolean {
    return factorInPlace(this.lower, this.size, leastPivot)
  }
}

/** Gives nothing when the matrix is not positive definite. */
export function choleskyOf(size: number, entry: (row: number, column: number) => number): Cholesky | undefined {
  const cholesky = new Cholesky(size)
  return cholesky.factor(entry) ? cholesky : undefined
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += a[i] * b[i]
  return total
}

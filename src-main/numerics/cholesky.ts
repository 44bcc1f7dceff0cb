/** Cholesky's factor L of a dense positive definite matrix A = L L'. Loops take four rows at a time, to share loads. */

/** The rows of the lower triangle are packed one after another. */
function rowStart(row: number): number {
  return (row * (row + 1)) / 2
}

/** Rounding leaves a singular matrix with pivots of about this share of its diagonal, of either sign. */
const LEAST_PIVOT = 1e-14

export class Cholesky {
  readonly size: number
  private readonly lower: Float64Array

  /** Room for a factor, which `factor` fills as often as is wanted. */
  constructor(size: number) {
    this.size = size
    this.lower = new Float64Array(rowStart(size))
  }

  /** `entry` is asked once for each column <= row. Returns false, leaving no factor, unless A is positive definite. */
  factor(entry: (row: number, column: number) => number): boolean {
    const { size, lower } = this
    for (let i = 0, at = 0; i < size; i++) for (let j = 0; j <= i; j++) lower[at++] = entry(i, j)
    for (let first = 0; first < size; first += 4) {
      const isBlock = first + 4 <= size
      if (isBlock) this.eliminateBefore(first)
      for (let i = first; i < Math.min(size, first + 4); i++) {
        const row = rowStart(i)
        for (let j = isBlock ? first : 0; j <= i; j++) {
          const other = rowStart(j)
          let rest = lower[row + j]
          for (let k = 0; k < j; k++) rest -= lower[row + k] * lower[other + k]
          if (j === i && !(rest > LEAST_PIVOT * lower[row + j])) return false
          lower[row + j] = j === i ? Math.sqrt(rest) : rest / lower[other + j]
        }
      }
    }
    return true
  }

  /** Of A. */
  logDeterminant(): number {
    let total = 0
    for (let i = 0; i < this.size; i++) total += Math.log(this.lower[rowStart(i) + i])
    return 2 * total
  }

  /** Replaces x by L⁻¹ x, which turns values of covariance A into independent ones. */
  solveLower(x: Float64Array): Float64Array {
    const { size, lower } = this
    for (let first = 0; first < size; first += 4) {
      const isBlock = first + 4 <= size
      if (isBlock) {
        const a = rowStart(first) | 0
        const b = a + first + 1
        const c = b + first + 2
        const d = c + first + 3
        let sumA = 0
        let sumB = 0
        let sumC = 0
        let sumD = 0
        for (let k = 0; k < first; k++) {
          const value = x[k]
          sumA += lower[a + k] * value
          sumB += lower[b + k] * value
          sumC += lower[c + k] * value
          sumD += lower[d + k] * value
        }
        x[first] -= sumA
        x[first + 1] -= sumB
        x[first + 2] -= sumC
        x[first + 3] -= sumD
      }
      for (let i = first; i < Math.min(size, first + 4); i++) {
        const row = rowStart(i) | 0
        let rest = x[i]
        for (let k = isBlock ? first : 0; k < i; k++) rest -= lower[row + k] * x[k]
        x[i] = rest / lower[row + i]
      }
    }
    return x
  }

  /** Replaces x by L'⁻¹ x. */
  solveUpper(x: Float64Array): Float64Array {
    const { size, lower } = this
    for (let end = size; end > 0; end -= 4) {
      const first = Math.max(0, end - 4)
      for (let i = end - 1; i >= first; i--) {
        const row = rowStart(i) | 0
        x[i] /= lower[row + i]
        for (let k = first; k < i; k++) x[k] -= lower[row + k] * x[i]
      }
      if (first === 0) break
      const a = rowStart(first) | 0
      const b = a + first + 1
      const c = b + first + 2
      const d = c + first + 3
      const xA = x[first]
      const xB = x[first + 1]
      const xC = x[first + 2]
      const xD = x[first + 3]
      for (let k = 0; k < first; k++) {
        x[k] -= lower[a + k] * xA + lower[b + k] * xB + (lower[c + k] * xC + lower[d + k] * xD)
      }
    }
    return x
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

  /** Finishes the columns before `first` in the four rows from `first`. */
  private eliminateBefore(first: number): void {
    const { lower } = this
    const a = rowStart(first) | 0
    const b = a + first + 1
    const c = b + first + 2
    const d = c + first + 3
    for (let j = 0, other = 0; j < first; other += ++j) {
      let restA = lower[a + j]
      let restB = lower[b + j]
      let restC = lower[c + j]
      let restD = lower[d + j]
      for (let k = 0; k < j; k++) {
        const value = lower[other + k]
        restA -= lower[a + k] * value
        restB -= lower[b + k] * value
        restC -= lower[c + k] * value
        restD -= lower[d + k] * value
      }
      const pivot = lower[other + j]
      lower[a + j] = restA / pivot
      lower[b + j] = restB / pivot
      lower[c + j] = restC / pivot
      lower[d + j] = restD / pivot
    }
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

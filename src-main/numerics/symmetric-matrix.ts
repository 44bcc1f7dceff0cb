/** Dense symmetric matrices, held row after row in one array. */
import { choleskyOf } from './cholesky.ts'

/** Solves A x = b by Cholesky's method. Gives nothing when A is not positive definite. */
export function solvePositiveDefinite(matrix: Float64Array, b: Float64Array): Float64Array | undefined {
  return choleskyOf(b.length, (row, column) => matrix[row * b.length + column])?.solve(b.slice())
}

function rotateRows(matrix: Float64Array, n: number, p: number, q: number, angle: number): void {
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  for (let k = 0; k < n; k++) {
    const a = matrix[p * n + k]
    const b = matrix[q * n + k]
    matrix[p * n + k] = cos * a - sin * b
    matrix[q * n + k] = sin * a + cos * b
  }
}

const MAX_SWEEPS = 50

/** Eigenvalues, in no order, and orthonormal eigenvectors as rows, by Jacobi's method. Entries under `tolerance` count as 0. */
export function eigenOf(matrix: Float64Array, tolerance: number): { values: Float64Array; vectors: Float64Array } {
  const n = Math.sqrt(matrix.length)
  const a = matrix.slice()
  const vectors = new Float64Array(n * n)
  for (let i = 0; i < n; i++) vectors[i * n + i] = 1
  for (let sweep = 0, isDiagonal = false; sweep < MAX_SWEEPS && !isDiagonal; sweep++) {
    isDiagonal = true
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const pq = a[p * n + q]
        if (Math.abs(pq) <= tolerance) continue
        isDiagonal = false
        const pp = a[p * n + p]
        const qq = a[q * n + q]
        const angle = 0.5 * Math.atan((2 * pq) / (qq - pp))
        rotateRows(a, n, p, q, angle)
        rotateRows(vectors, n, p, q, angle)
        a[p * n + p] = pp - Math.tan(angle) * pq
        a[q * n + q] = qq + Math.tan(angle) * pq
        a[p * n + q] = a[q * n + p] = 0
        for (let k = 0; k < n; k++) {
          a[k * n + p] = a[p * n + k]
          a[k * n + q] = a[q * n + k]
        }
      }
    }
  }
  return { values: Float64Array.from({ length: n }, (_, i) => a[i * n + i]), vectors }
}

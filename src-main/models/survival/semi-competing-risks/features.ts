/** The Gaussian process as a regression on features with independent standard normal coefficients. */
import { dot } from '../../../numerics/cholesky.ts'
import { mean } from '../../../numerics/statistics.ts'
import { eigenOf } from '../../../numerics/symmetric-matrix.ts'

/** A tenth of the variance that the kernel gives each patient anyway. */
const TOLERANCE = 1e-3
const MAX_RANK = 150

export interface KernelFactor {
  /** Each has a value for every point. */
  columns: Float64Array[]
  /** The mean share of the kernel's variance that they miss. */
  missed: number
}

/** Pivoted Cholesky factor of exp(-|x - x'|²/reach²), in time linear in the points. */
export function factorKernel(points: Float64Array[], reach: number): KernelFactor {
  const left = new Float64Array(points.length).fill(1)
  const columns: Float64Array[] = []
  while (columns.length < MAX_RANK) {
    // The margin lets the order of the points settle ties, which rounding would otherwise do.
    const pivot = left.reduce((best, value, i) => (value > left[best] + 1e-9 ? i : best), 0)
    if (left[pivot] < TOLERANCE) break
    const column = left.map((_, i) =>
      Math.exp(-points[i].reduce((total, value, j) => total + (value - points[pivot][j]) ** 2, 0) / reach ** 2),
    )
    for (const earlier of columns) for (let i = 0; i < left.length; i++) column[i] -= earlier[i] * earlier[pivot]
    const scale = Math.sqrt(left[pivot])
    for (let i = 0; i < left.length; i++) left[i] -= (column[i] /= scale) ** 2
    columns.push(column)
  }
  return { columns, missed: Math.max(0, mean(left)) }
}

/**
 * The same prior, point after point, in features that are orthogonal over an arm's patients, largest first. Their
 * coefficients are then nearly independent, and can be drawn one at a time with no matrix to factor.
 */
export function orthogonalFeatures(columns: Float64Array[], pointOf: Int32Array): Float64Array {
  const rank = columns.length
  const own = columns.map((column) => Float64Array.from(pointOf, (point) => column[point]))
  const cross = new Float64Array(rank * rank).map((_, at) => dot(own[Math.floor(at / rank)], own[at % rank]))
  const { values, vectors } = eigenOf(cross, 1e-8 * cross[0])
  const order = Array.from(values.keys()).sort((j, k) => values[k] - values[j])
  return new Float64Array(columns[0].length * rank).map((_, at) => {
    const [point, from] = [Math.floor(at / rank), order[at % rank] * rank]
    let total = 0
    for (let j = 0; j < rank; j++) total += columns[j][point] * vectors[from + j]
    return total
  })
}

import { expect, test } from 'vitest'
import { eigenOf, solvePositiveDefinite } from '../../src-main/numerics/symmetric-matrix.ts'

const N = 7
/** Second differences, whose eigenvalues are 2 - 2 cos(k pi / (N + 1)). */
const matrix = new Float64Array(N * N).map((_, at) => [2, -1][Math.abs((at % N) - Math.floor(at / N))] ?? 0)
const times = (x: Float64Array) => x.map((_, i) => 2 * x[i] - (x[i - 1] ?? 0) - (x[i + 1] ?? 0))

test('it solves a positive definite system, and refuses any other', () => {
  const x = Float64Array.of(3, -1, 4, 1, -5, 9, 2)
  solvePositiveDefinite(matrix, times(x))!.forEach((value, i) => expect(value).toBeCloseTo(x[i], 10))
  expect(solvePositiveDefinite(Float64Array.of(1, 2, 2, 1), Float64Array.of(1, 1))).toBeUndefined()
})

test('it finds the known eigenvalues, with unit eigenvectors', () => {
  const { values, vectors } = eigenOf(matrix, 1e-13)
  values
    .toSorted()
    .forEach((value, k) => expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / (N + 1)), 10))
  values.forEach((value, k) => {
    const vector = vectors.subarray(k * N, (k + 1) * N)
    expect(Math.hypot(...vector)).toBeCloseTo(1, 12)
    times(vector).forEach((entry, i) => expect(entry).toBeCloseTo(value * vector[i], 10))
  })
})

import { afterEach, expect, test } from 'vitest'
import { MatrixProducts } from '../../src-main/numerics/matrix-products.ts'
import { preferTwins } from '../../src-main/numerics/native.ts'
import { drawNormal } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { sum } from '../../src-main/numerics/statistics.ts'

afterEach(() => preferTwins(false))

const SHAPES = [
  [1, 1],
  [1, 401],
  [401, 1],
  [23, 24],
  [30, 31],
  [167, 168],
]

test.each([false, true])(
  'both products are the plain sums, at any scale and after an infinity (twin: %s)',
  (isTwin) => {
    preferTwins(isTwin)
    const rng = seededRng(1)
    const normals = (length: number, scale = 1) => Float64Array.from({ length }, () => scale * drawNormal(rng))
    for (const [rows, columns] of SHAPES) {
      const matrix = Array.from({ length: rows }, () => normals(columns))
      const products = new MatrixProducts(matrix)
      products.byRow.fill(Infinity)
      products.multiplyTransposed()
      products.multiply()
      for (const scale of [1, 1e-300, 1e300]) {
        const [x, y] = [normals(columns, scale), normals(rows, scale)]
        const worst = (found: Float64Array, terms: (i: number) => ArrayLike<number>) =>
          Math.max(...found.map((value, i) => Math.abs(value - sum(terms(i))) / scale))
        products.byColumn.set(x)
        products.multiply()
        expect(worst(products.byRow, (row) => x.map((value, j) => value * matrix[row][j]))).toBeLessThan(1e-12)
        products.byRow.set(y)
        products.multiplyTransposed()
        expect(worst(products.byColumn, (column) => y.map((value, i) => value * matrix[i][column]))).toBeLessThan(1e-12)
      }
    }
  },
)

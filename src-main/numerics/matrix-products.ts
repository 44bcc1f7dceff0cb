/** One dense matrix that is multiplied by many vectors, from either side. */
import { WASM } from './generated/matrix-products.ts'
import { NativeKernels } from './native.ts'

/** Positions in the heap. The matrix is held row after row; `rows` is a multiple of 4 and `columns` of 2. */
type Product = (matrix: number, rows: number, columns: number, vector: number, product: number) => void

interface Kernels {
  multiply: Product
  multiplyTransposed: Product
}

/** With fewer entries than this, a product is too quick to repay a workspace. */
const LEAST_NATIVE_ENTRIES = 400

/** Four rows at a time, so that the processor need not wait for one sum before starting the next. */
function twin(heap: Float64Array): Kernels {
  return {
    multiply(matrix, rows, columns, vector, product) {
      for (let row = 0; row < rows; row += 4) {
        let a = 0
        let b = 0
        let c = 0
        let d = 0
        for (let column = 0, at = matrix + row * columns; column < columns; column++, at++) {
          const value = heap[vector + column]
          a += heap[at] * value
          b += heap[at + columns] * value
          c += heap[at + 2 * columns] * value
          d += heap[at + 3 * columns] * value
        }
        heap[product + row] = a
        heap[product + row + 1] = b
        heap[product + row + 2] = c
        heap[product + row + 3] = d
      }
    },
    multiplyTransposed(matrix, rows, columns, vector, product) {
      heap.fill(0, product, product + columns)
      for (let row = 0; row < rows; row += 4) {
        const a = heap[vector + row]
        const b = heap[vector + row + 1]
        const c = heap[vector + row + 2]
        const d = heap[vector + row + 3]
        for (let column = 0, at = matrix + row * columns; column < columns; column++, at++) {
          heap[product + column] +=
            heap[at] * a + heap[at + columns] * b + heap[at + 2 * columns] * c + heap[at + 3 * columns] * d
        }
      }
    },
  }
}

const NATIVE = new NativeKernels(WASM, twin)

/** Its two vectors are both its arguments and its answers. */
export class MatrixProducts {
  /** One entry for each row, and one for each column. */
  readonly byRow: Float64Array
  readonly byColumn: Float64Array
  private readonly heap: Float64Array
  private readonly kernels: Kernels
  /** Padded with zeros. */
  private readonly rows: number
  private readonly columns: number

  constructor(matrix: Float64Array[]) {
    const rows = (this.rows = 4 * Math.ceil(matrix.length / 4))
    const columns = (this.columns = 2 * Math.ceil(matrix[0].length / 2))
    const size = rows + columns + rows * columns
    const { heap, kernels } =
      rows * columns < LEAST_NATIVE_ENTRIES ? NATIVE.twinWorkspace(size) : NATIVE.workspace(size)
    matrix.forEach((values, row) => heap.set(values, rows + columns + row * columns))
    this.heap = heap
    this.kernels = kernels
    this.byRow = heap.subarray(0, matrix.length)
    this.byColumn = heap.subarray(rows, rows + matrix[0].length)
  }

  /** byRow = A byColumn */
  multiply(): void {
    const { rows, columns } = this
    // An infinite vector leaves NaN in the padding, which must not outlast it.
    this.heap.fill(0, rows + this.byColumn.length, rows + columns)
    this.kernels.multiply(rows + columns, rows, columns, rows, 0)
  }

  /** byColumn = A' byRow */
  multiplyTransposed(): void {
    const { rows, columns } = this
    this.heap.fill(0, this.byRow.length, rows)
    this.kernels.multiplyTransposed(rows + columns, rows, columns, 0, rows)
  }
}

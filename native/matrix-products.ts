/** A matrix times a vector, from either side. The twin is in src-main/numerics/matrix-products.ts. */
import { addProduct, read, readPair, sumOfPair, write, writePair } from './lib/heap'

export function multiply(matrix: i32, rows: i32, columns: i32, vector: i32, product: i32): void {
  for (let row = 0; row < rows; row += 4) {
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (let column = 0, at = matrix + row * columns; column < columns; column += 2, at += 2) {
      const pair = readPair(vector + column)
      a = addProduct(a, readPair(at), pair)
      b = addProduct(b, readPair(at + columns), pair)
      c = addProduct(c, readPair(at + 2 * columns), pair)
      d = addProduct(d, readPair(at + 3 * columns), pair)
    }
    write(product + row, sumOfPair(a))
    write(product + row + 1, sumOfPair(b))
    write(product + row + 2, sumOfPair(c))
    write(product + row + 3, sumOfPair(d))
  }
}

export function multiplyTransposed(matrix: i32, rows: i32, columns: i32, vector: i32, product: i32): void {
  for (let column = 0; column < columns; column += 2) writePair(product + column, f64x2.splat(0))
  for (let row = 0; row < rows; row += 4) {
    const a = f64x2.splat(read(vector + row))
    const b = f64x2.splat(read(vector + row + 1))
    const c = f64x2.splat(read(vector + row + 2))
    const d = f64x2.splat(read(vector + row + 3))
    for (let column = 0, at = matrix + row * columns; column < columns; column += 2, at += 2) {
      let total = addProduct(readPair(product + column), readPair(at), a)
      total = addProduct(total, readPair(at + columns), b)
      total = addProduct(total, readPair(at + 2 * columns), c)
      writePair(product + column, addProduct(total, readPair(at + 3 * columns), d))
    }
  }
}

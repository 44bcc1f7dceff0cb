/** Cholesky's factor of a matrix whose lower triangle is packed row after row. The twin is in numerics/large-cholesky.ts. */
import { addProduct, read, readPair, sumOfPair, write, writePair } from './lib/heap'

function rowAt(lower: i32, row: i32): i32 {
  return lower + ((row * (row + 1)) >> 1)
}

/** x[j] less the terms of row j from the column `from` up to its diagonal. */
function restOf(row: i32, x: i32, from: i32, j: i32): f64 {
  let rest = read(x + j)
  for (let k = from; k < j; k++) rest -= read(row + k) * read(x + k)
  return rest
}

/** Solves for x[j] and x[j + 1], given the sums of the earlier terms in their rows. */
function finishPair(row: i32, x: i32, j: i32, sum: v128, nextSum: v128): void {
  const next = row + j + 1
  const value = (read(x + j) - sumOfPair(sum)) / read(row + j)
  write(x + j, value)
  write(x + j + 1, (read(x + j + 1) - sumOfPair(nextSum) - read(next + j) * value) / read(next + j + 1))
}

/** Replaces each of four vectors by L⁻¹ times it. Two rows are taken at a time, so six loads feed eight products. */
export function solveLowerFour(lower: i32, size: i32, a: i32, b: i32, c: i32, d: i32): void {
  for (let j = 0; j + 1 < size; j += 2) {
    const row = rowAt(lower, j)
    const next = row + j + 1
    let a0 = f64x2.splat(0)
    let a1 = a0
    let b0 = a0
    let b1 = a0
    let c0 = a0
    let c1 = a0
    let d0 = a0
    let d1 = a0
    for (let k = 0; k < j; k += 2) {
      const first = readPair(row + k)
      const second = readPair(next + k)
      let x = readPair(a + k)
      a0 = addProduct(a0, first, x)
      a1 = addProduct(a1, second, x)
      x = readPair(b + k)
      b0 = addProduct(b0, first, x)
      b1 = addProduct(b1, second, x)
      x = readPair(c + k)
      c0 = addProduct(c0, first, x)
      c1 = addProduct(c1, second, x)
      x = readPair(d + k)
      d0 = addProduct(d0, first, x)
      d1 = addProduct(d1, second, x)
    }
    inline.always(finishPair(row, a, j, a0, a1))
    inline.always(finishPair(row, b, j, b0, b1))
    inline.always(finishPair(row, c, j, c0, c1))
    inline.always(finishPair(row, d, j, d0, d1))
  }
  if (size & 1) {
    finishRows(lower, a, 0, size - 1, size)
    finishRows(lower, b, 0, size - 1, size)
    finishRows(lower, c, 0, size - 1, size)
    finishRows(lower, d, 0, size - 1, size)
  }
}

/** Solves for x[first] up to x[end], from which the terms before the column `from` have been taken already. */
function finishRows(lower: i32, x: i32, from: i32, first: i32, end: i32): void {
  for (let j = first; j < end; j++) {
    const row = rowAt(lower, j)
    write(x + j, inline.always(restOf(row, x, from, j)) / read(row + j))
  }
}

/** In place. Gives 0 when a pivot is not above `leastPivot` times its entry of the diagonal. */
export function factor(lower: i32, size: i32, leastPivot: f64): bool {
  for (let first = 0; first < size; first += 4) {
    const isBlock = first + 4 <= size
    const a = rowAt(lower, first)
    if (isBlock) solveLowerFour(lower, first, a, a + first + 1, a + 2 * first + 3, a + 3 * first + 6)
    for (let i = first; i < min(size, first + 4); i++) {
      const row = rowAt(lower, i)
      finishRows(lower, row, 0, isBlock ? first : 0, i)
      const rest = inline.always(restOf(row, row, 0, i))
      if (!(rest > leastPivot * read(row + i))) return false
      write(row + i, sqrt(rest))
    }
  }
  return true
}

/** Replaces x by L⁻¹ x. */
export function solveLower(lower: i32, size: i32, x: i32): void {
  const whole = size & ~3
  for (let first = 0; first < whole; first += 4) {
    const a = rowAt(lower, first)
    const b = a + first + 1
    const c = b + first + 2
    const d = c + first + 3
    let sumA = f64x2.splat(0)
    let sumB = sumA
    let sumC = sumA
    let sumD = sumA
    for (let k = 0; k < first; k += 2) {
      const values = readPair(x + k)
      sumA = addProduct(sumA, readPair(a + k), values)
      sumB = addProduct(sumB, readPair(b + k), values)
      sumC = addProduct(sumC, readPair(c + k), values)
      sumD = addProduct(sumD, readPair(d + k), values)
    }
    inline.always(finishPair(a, x, first, sumA, sumB))
    const latest = readPair(x + first)
    sumC = addProduct(sumC, readPair(c + first), latest)
    sumD = addProduct(sumD, readPair(d + first), latest)
    inline.always(finishPair(c, x, first + 2, sumC, sumD))
  }
  finishRows(lower, x, 0, whole, size)
}

/** Solves for x[end - 1] down to x[first], and takes their terms from x down to the column `from`. */
function finishColumns(lower: i32, x: i32, from: i32, first: i32, end: i32): void {
  for (let i = end - 1; i >= first; i--) {
    const row = rowAt(lower, i)
    const value = read(x + i) / read(row + i)
    write(x + i, value)
    for (let k = from; k < i; k++) write(x + k, read(x + k) - read(row + k) * value)
  }
}

/** Replaces x by L'⁻¹ x. */
export function solveUpper(lower: i32, size: i32, x: i32): void {
  const whole = size & ~3
  finishColumns(lower, x, 0, whole, size)
  for (let first = whole - 4; first >= 0; first -= 4) {
    finishColumns(lower, x, first, first, first + 4)
    const a = rowAt(lower, first)
    const b = a + first + 1
    const c = b + first + 2
    const d = c + first + 3
    const xA = f64x2.splat(read(x + first))
    const xB = f64x2.splat(read(x + first + 1))
    const xC = f64x2.splat(read(x + first + 2))
    const xD = f64x2.splat(read(x + first + 3))
    for (let k = first - 2; k >= 0; k -= 2) {
      const ab = addProduct(f64x2.mul(readPair(a + k), xA), readPair(b + k), xB)
      const cd = addProduct(f64x2.mul(readPair(c + k), xC), readPair(d + k), xD)
      writePair(x + k, f64x2.sub(readPair(x + k), f64x2.add(ab, cd)))
    }
  }
}

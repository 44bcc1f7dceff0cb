/** Lower triangles, with their rows packed one after another. Loops take four rows at a time, to share loads. */

export function rowStart(row: number): number {
  return (row * (row + 1)) / 2
}

/** Replaces each of the four vectors that start at a, b, c and d in `x` by L⁻¹ times it. */
export function solveLowerFour(
  lower: Float64Array,
  size: number,
  x: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  for (let j = 0, row = 0; j < size; row += ++j) {
    let restA = x[a + j]
    let restB = x[b + j]
    let restC = x[c + j]
    let restD = x[d + j]
    for (let k = 0; k < j; k++) {
      const value = lower[row + k]
      restA -= x[a + k] * value
      restB -= x[b + k] * value
      restC -= x[c + k] * value
      restD -= x[d + k] * value
    }
    const pivot = lower[row + j]
    x[a + j] = restA / pivot
    x[b + j] = restB / pivot
    x[c + j] = restC / pivot
    x[d + j] = restD / pivot
  }
}

/** Replaces a matrix by its Cholesky factor, unless a pivot is not above `leastPivot` times its entry of the diagonal. */
export function factorInPlace(lower: Float64Array, size: number, leastPivot: number): boolean {
  for (let first = 0; first < size; first += 4) {
    const isBlock = first + 4 <= size
    const a = rowStart(first) | 0
    if (isBlock && first > 0)
      solveLowerFour(lower, first, lower, a, a + first + 1, a + 2 * first + 3, a + 3 * first + 6)
    for (let i = first; i < Math.min(size, first + 4); i++) {
      const row = rowStart(i)
      for (let j = isBlock ? first : 0; j <= i; j++) {
        const other = rowStart(j)
        let rest = lower[row + j]
        for (let k = 0; k < j; k++) rest -= lower[row + k] * lower[other + k]
        if (j === i && !(rest > leastPivot * lower[row + j])) return false
        lower[row + j] = j === i ? Math.sqrt(rest) : rest / lower[other + j]
      }
    }
  }
  return true
}

/** Replaces x by L⁻¹ x. */
export function solveLower(lower: Float64Array, size: number, x: Float64Array): Float64Array {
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
export function solveUpper(lower: Float64Array, size: number, x: Float64Array): Float64Array {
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

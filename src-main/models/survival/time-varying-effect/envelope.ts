/** Cholesky's factor L of a matrix whose rows each start at some column, as banded and bordered ones do. */
export class Envelope {
  private size = 0
  private firsts = new Int32Array(0)
  /** Entry (i, j) is at origins[i] + j. */
  private origins = new Int32Array(0)
  private lower = new Float64Array(0)

  /** Starts a matrix of zeros. */
  reset(size: number, firstColumnOf: (row: number) => number): void {
    this.size = size
    if (size > this.firsts.length) [this.firsts, this.origins] = [new Int32Array(2 * size), new Int32Array(2 * size)]
    let used = 0
    for (let i = 0; i < size; i++) {
      this.origins[i] = used - (this.firsts[i] = firstColumnOf(i))
      used = this.origins[i] + i + 1
    }
    if (used > this.lower.length) this.lower = new Float64Array(2 * used)
    this.lower.fill(0, 0, used)
  }

  /** The column must lie between the row's first and the diagonal. */
  add(row: number, column: number, value: number): void {
    this.lower[this.origins[row] + column] += value
  }

  factor(): void {
    const { firsts, origins, lower } = this
    for (let i = 0; i < this.size; i++) {
      const row = origins[i]
      for (let j = firsts[i]; j <= i; j++) {
        const other = origins[j]
        let rest = lower[row + j]
        for (let k = Math.max(firsts[i], firsts[j]); k < j; k++) rest -= lower[row + k] * lower[other + k]
        // The factor only shapes proposals, so a pivot lost to rounding can be replaced by any small one.
        lower[row + j] = j < i ? rest / lower[other + j] : Math.sqrt(Math.max(rest, 1e-12 * lower[row + j]))
      }
    }
  }

  /** Of L. */
  logDeterminant(): number {
    let total = 0
    for (let i = 0; i < this.size; i++) total += Math.log(this.lower[this.origins[i] + i])
    return total
  }

  /** Replaces x by L⁻¹ x. */
  solveLower(x: Float64Array): void {
    const { firsts, origins, lower } = this
    for (let i = 0; i < this.size; i++) {
      let rest = x[i]
      for (let k = firsts[i]; k < i; k++) rest -= lower[origins[i] + k] * x[k]
      x[i] = rest / lower[origins[i] + i]
    }
  }

  /** Replaces x by L'⁻¹ x. */
  solveUpper(x: Float64Array): void {
    const { firsts, origins, lower } = this
    for (let i = this.size - 1; i >= 0; i--) {
      const value = (x[i] /= lower[origins[i] + i])
      for (let k = firsts[i]; k < i; k++) x[k] -= lower[origins[i] + k] * value
    }
  }

  /** Replaces x by L' x. */
  multiplyUpper(x: Float64Array): void {
    const { firsts, origins, lower } = this
    for (let i = 0; i < this.size; i++) {
      for (let k = firsts[i]; k < i; k++) x[k] += lower[origins[i] + k] * x[i]
      x[i] *= lower[origins[i] + i]
    }
  }
}

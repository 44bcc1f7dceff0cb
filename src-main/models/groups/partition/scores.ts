/** Leave-one-out scores: each row's density given all the others, its conditional predictive ordinate (CPO). */

/** Keeps the harmonic mean over draws of each row's density given the rest of the state. */
export class Ordinates {
  /** The sum of the inverse densities is `scaled` times exp(`shift`), so that no outlier overflows it. */
  private readonly shift: Float64Array
  private readonly scaled: Float64Array
  private draws = 0

  constructor(rowCount: number) {
    this.shift = new Float64Array(rowCount).fill(-Infinity)
    this.scaled = new Float64Array(rowCount)
  }

  add(logPredictive: Float64Array): void {
    const { shift, scaled } = this
    for (let row = 0; row < shift.length; row++) {
      const logInverse = -logPredictive[row]
      if (logInverse > shift[row]) {
        scaled[row] = scaled[row] * Math.exp(shift[row] - logInverse) + 1
        shift[row] = logInverse
      } else scaled[row] += Math.exp(logInverse - shift[row])
    }
    this.draws++
  }

  /** log CPO by row. `unit` is what 1 on the engine's scale is in the response's units. */
  logs(unit: number): Float64Array {
    return this.shift.map((shift, row) => -shift - Math.log((unit * this.scaled[row]) / this.draws))
  }
}

/** Given a curve, the density of a record's time is the curve cut to its interval. This averages that over draws. */

export class MeanDensity {
  readonly draws: number
  private readonly curves: Float64Array[]
  private readonly masses: Float64Array

  /** Uses at most `most` draws of each bin's share, evenly spaced. */
  constructor(binShares: Float64Array[], most: number) {
    const draws = Math.min(most, binShares[0].length)
    this.draws = draws
    this.curves = binShares.map((column) =>
      new Float64Array(draws).map((_, draw) => column[Math.floor((draw * column.length) / draws)]),
    )
    this.masses = new Float64Array(draws)
  }

  /**
   * For a record that spends w_b in bin b, sets the density per unit of place, E[rate_b / sum_c w_c rate_c], and
   * returns its sum. The ratio is taken within each draw: the mean curve would give another answer.
   */
  write(overlap: Float64Array, density: Float64Array): number {
    const { curves, masses, draws } = this
    masses.fill(0)
    for (let bin = 0; bin < curves.length; bin++) {
      const curve = curves[bin]
      const time = overlap[bin]
      if (time > 0) for (let draw = 0; draw < draws; draw++) masses[draw] += time * curve[draw]
    }
    let perCycle = 0
    for (let bin = 0; bin < curves.length; bin++) {
      const curve = curves[bin]
      let total = 0
      if (overlap[bin] > 0) for (let draw = 0; draw < draws; draw++) total += curve[draw] / masses[draw]
      perCycle += density[bin] = total / draws
    }
    return perCycle
  }
}

/** The exact determinant of Gamma, by a Cholesky factor that is held only within the matrix's envelope. */
import { RIM } from '../../../geometry/tile.ts'
import type { Field } from './field.ts'

export class Determinant {
  private factor = new Float64Array(0)

  /** log |Gamma| less the log of the product of its diagonal: what `Field.logGain` leaves out. It is at most 0. */
  logRemainder({ mesh: { tiles, width, height }, target: { dependence } }: Field): number {
    // In order along the domain, a tile's neighbours lie within about the root of their number of it.
    const along = tiles.map(({ x, y }) => (width > height ? x : y))
    const order = along.map((_, id) => id).sort((a, b) => along[a] - along[b])
    const rank = order.slice()
    order.forEach((id, row) => (rank[id] = row))
    // Row i runs from column first[i] to i, and its column j is at start[i] + j.
    const first = order.slice()
    const start = order.slice()
    let size = 0
    order.forEach((id, row) => {
      const { across, corners } = tiles[id]
      first[row] = row
      for (let side = 0; side < corners; side++)
        if (across[side] !== RIM) first[row] = Math.min(first[row], rank[across[side]])
      start[row] = size - first[row]
      size += row - first[row] + 1
    })
    if (this.factor.length < size) this.factor = new Float64Array(2 * size)
    const factor = this.factor.fill(0, 0, size)

    let total = 0
    for (let row = 0; row < order.length; row++) {
      const { across, corners, weights, weight } = tiles[order[row]]
      const here = start[row]
      for (let side = 0; side < corners; side++) {
        if (across[side] !== RIM && rank[across[side]] < row)
          factor[here + rank[across[side]]] = -dependence * weights[side]
      }
      let pivot = weight
      for (let column = first[row]; column < row; column++) {
        const there = start[column]
        let rest = factor[here + column]
        for (let k = Math.max(first[row], first[column]); k < column; k++) rest -= factor[here + k] * factor[there + k]
        rest /= factor[there + column]
        factor[here + column] = rest
        pivot -= rest * rest
      }
      if (!(pivot > 0)) throw new Error(`The tiles' precision matrix has the pivot ${pivot}.`)
      factor[here + row] = Math.sqrt(pivot)
      total += Math.log(pivot / weight)
    }
    return total
  }
}

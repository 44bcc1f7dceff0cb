/** Fixed places in the unit cube, indexed so that those above a point are found 32 at a time. */
import { countBelow } from '../../../numerics/statistics.ts'
import type { Points } from './points.ts'

/** Sets kept for each axis. The sites between two of them are handled one by one. */
const MAX_CHECKPOINTS = 256
/** A power of 2, so that a coordinate's cell is found without rounding. */
const CELLS = 512

interface AxisIndex {
  /** The distinct coordinates and then Infinity, with the number of sites below each. */
  distinct: Float64Array
  ranks: Int32Array
  /** For each of CELLS equal stretches, how many distinct coordinates lie before it. */
  skips: Int32Array
  siteOfRank: Int32Array
  /** Set c holds the sites from rank c × stride on. */
  tails: Int32Array
}

/** The number of sites below a coordinate, with those at it if `withTies`. */
function countBefore({ distinct, ranks, skips }: AxisIndex, coordinate: number, withTies: boolean): number {
  const cell = (coordinate * CELLS) | 0
  let from = skips[cell]
  for (let to = skips[cell + 1]; from < to;) {
    const middle = (from + to) >> 1
    if (distinct[middle] < coordinate) from = middle + 1
    else to = middle
  }
  return ranks[withTies && distinct[from] === coordinate ? from + 1 : from]
}

export class Sites {
  readonly count: number
  /** The length of a set of sites, as bits. */
  readonly words: number
  private readonly all: Int32Array
  private readonly stride: number
  private readonly indexes: AxisIndex[]

  /** `coordinates` holds site after site. */
  constructor(coordinates: Float64Array, axes: number, count: number) {
    this.count = count
    const words = (this.words = Math.ceil(count / 32))
    const stride = (this.stride = Math.max(1, Math.ceil(count / MAX_CHECKPOINTS)))
    this.all = new Int32Array(words)
    for (let site = 0; site < count; site++) this.all[site >> 5] |= 1 << site
    this.indexes = Array.from({ length: axes }, (_, axis) => {
      const at = (site: number): number => coordinates[site * axes + axis]
      const siteOfRank = Int32Array.from({ length: count }, (_, site) => site).sort((a, b) => at(a) - at(b))
      const tails = new Int32Array((Math.ceil(count / stride) + 1) * words)
      const tail = new Int32Array(words)
      for (let rank = count - 1; rank >= 0; rank--) {
        tail[siteOfRank[rank] >> 5] |= 1 << siteOfRank[rank]
        if (rank % stride === 0) tails.set(tail, (rank / stride) * words)
      }
      const ascending = Float64Array.from(siteOfRank, at)
      const distinct = Float64Array.from([...new Set(ascending), Infinity])
      const ranks = Int32Array.from(distinct, (coordinate) => countBelow(ascending, coordinate))
      const skips = new Int32Array(CELLS + 2).map((_, cell) => countBelow(distinct, cell / CELLS))
      return { distinct, ranks, skips, siteOfRank, tails }
    })
  }

  /** Writes the set of sites at or above the point in `slot`. */
  above({ axes, places, falling }: Points, slot: number, set: Int32Array): void {
    const { words, stride, all } = this
    for (let w = 0; w < words; w++) set[w] = all[w]
    for (let axis = 0; axis < axes; axis++) {
      const threshold = places[slot * axes + axis]
      if (threshold === 0) continue
      const index = this.indexes[axis]
      const { siteOfRank, tails } = index
      const falls = (falling >> axis) & 1
      const cut = countBefore(index, falls ? 1 - threshold : threshold, falls === 1)
      const checkpoint = falls ? Math.ceil(cut / stride) : Math.floor(cut / stride)
      for (let w = 0, at = checkpoint * words; w < words; w++) set[w] &= tails[at + w] ^ -falls
      const end = Math.min(this.count, Math.max(cut, checkpoint * stride))
      for (let rank = Math.min(cut, checkpoint * stride); rank < end; rank++) {
        set[siteOfRank[rank] >> 5] &= ~(1 << siteOfRank[rank])
      }
    }
  }
}

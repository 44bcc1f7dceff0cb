/**
 * The marks for a birth that splits the origin's ground, and for the death that merges it again (after Green 1995). The
 * new point rises as the origin falls, so that their mean over the rows stays. A plain birth leaves the origin where it
 * is, which large data seldom accept. The map from the origin's marks and the gaps has the Jacobian 1.
 */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { BELOW, DRAFT, ORIGIN, type Points } from './points.ts'
import type { Sites } from './sites.ts'

/** Gaps are exponential, with one of three means from the finest step of a mark up to this. */
const WIDEST_GAP = 0.2
/** Added to the rows on each side, which keeps the two marks apart when one side has none. */
const SPARE_ROWS = 0.01

export class OriginSplit {
  private readonly points: Points
  private readonly rows: Sites
  private readonly means: number[]
  private readonly saved: Float64Array
  private readonly covered: Int32Array
  private readonly above: Int32Array

  /** `rows` may be a sample. */
  constructor(points: Points, rows: Sites, finestMark: number) {
    this.points = points
    this.rows = rows
    this.means = [finestMark, Math.sqrt(finestMark * WIDEST_GAP), WIDEST_GAP]
    this.saved = new Float64Array(points.levels)
    this.covered = new Int32Array(rows.words)
    this.above = new Int32Array(rows.words)
  }

  /** Whether only the origin lies below the draft, which stands for the point in `slot`. */
  isLowest(slot: number): boolean {
    const { points } = this
    for (let i = 1; i <= points.count; i++) {
      if (points.slots[i] !== slot && points.relation(points.slots[i], DRAFT) & BELOW) return false
    }
    return true
  }

  /** Sets the marks of the draft and of the origin, and returns the log density of their gaps. */
  split(slot: number, rng: Rng): number {
    const { marks, levels } = this.points
    const share = this.begin(slot)
    const mean = this.means[drawIndex(rng, this.means.length)]
    let total = 0
    for (let k = 0; k < levels; k++) {
      const gap = -mean * Math.log(rng())
      marks[DRAFT * levels + k] = marks[k] + (1 - share) * gap
      marks[k] -= share * gap
      total += gap
    }
    return this.logDensity(total)
  }

  /** The reverse: raises the origin towards the draft, and returns the same density. */
  merge(slot: number): number {
    const { marks, levels } = this.points
    const share = this.begin(slot)
    let total = 0
    for (let k = 0; k < levels; k++) {
      const gap = marks[DRAFT * levels + k] - marks[k]
      marks[k] += share * gap
      total += gap
    }
    return this.logDensity(total)
  }

  undo(): void {
    this.points.marks.set(this.saved, ORIGIN)
  }

  /** Saves the origin's marks. Returns the draft's share of the rows that no other point covers. */
  private begin(slot: number): number {
    const { points, rows, covered, above, saved } = this
    for (let k = 0; k < saved.length; k++) saved[k] = points.marks[k]
    covered.fill(0)
    for (let i = 1; i <= points.count; i++) {
      if (points.slots[i] === slot) continue
      rows.above(points, points.slots[i], above)
      for (let w = 0; w < covered.length; w++) covered[w] |= above[w]
    }
    rows.above(points, DRAFT, above)
    let open = rows.count
    let taken = 0
    for (let w = 0; w < covered.length; w++) {
      for (let bits = covered[w]; bits !== 0; bits &= bits - 1) open--
      for (let bits = above[w] & ~covered[w]; bits !== 0; bits &= bits - 1) taken++
    }
    return (taken + SPARE_ROWS) / (open + 2 * SPARE_ROWS)
  }

  private logDensity(totalGap: number): number {
    let density = 0
    for (const mean of this.means) density += Math.exp(-totalGap / mean - this.points.levels * Math.log(mean))
    return Math.log(density / this.means.length)
  }
}

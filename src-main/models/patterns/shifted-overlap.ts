/** The share of a window that it still covers after a shift, from which translation weights come. */
import { isRectangle } from '../../geometry/nearby-edges.ts'
import type { Window } from '../../geometry/window.ts'

/** Edges times shifts that are worked out exactly: a fraction of a second. */
const EXACT_WORK = 2e6

export class ShiftedOverlap {
  private readonly window: Window
  private readonly isBox: boolean
  /** The edges that are not upright, by their left ends. `side` is 1 for a ceiling and -1 for a floor. */
  private readonly left: Float64Array
  private readonly right: Float64Array
  private readonly height: Float64Array
  private readonly slope: Float64Array
  private readonly side: Float64Array
  /** Exact shares by direction and length, NaN until needed. Polar, because they form a cone at no shift. */
  private readonly table?: Float64Array
  private readonly directions: number
  private readonly lengths: number
  private readonly reach: number

  /** About `shifts` will be asked for, none longer than `reach`. */
  constructor(window: Window, reach: number, shifts: number) {
    const { ax, ay, bx, by, count } = window.edges
    const [x0, y0] = window.bounds
    const edges = Array.from(ax.keys())
      .filter((e) => ax[e] !== bx[e])
      .sort((e, f) => Math.min(ax[e], bx[e]) - Math.min(ax[f], bx[f]))
    this.window = window
    this.isBox = isRectangle(window)
    this.left = Float64Array.from(edges, (e) => Math.min(ax[e], bx[e]) - x0)
    this.right = Float64Array.from(edges, (e) => Math.max(ax[e], bx[e]) - x0)
    this.height = Float64Array.from(edges, (e) => (ax[e] < bx[e] ? ay[e] : by[e]) - y0)
    this.slope = Float64Array.from(edges, (e) => (by[e] - ay[e]) / (bx[e] - ax[e]))
    this.side = Float64Array.from(edges, (e) => Math.sign(ax[e] - bx[e]))
    this.reach = reach
    this.lengths = Math.max(8, Math.min(64, Math.floor(Math.sqrt(EXACT_WORK / (4 * count)))))
    this.directions = 4 * this.lengths
    if (reach > 0 && shifts > Math.max(EXACT_WORK / count, this.lengths * this.directions))
      this.table = new Float64Array((this.directions + 2) * (this.lengths + 2)).fill(NaN)
  }

  share(dx: number, dy: number): number {
    const { bounds } = this.window
    if (this.isBox) {
      const across = 1 - Math.abs(dx) / (bounds[2] - bounds[0])
      return across > 0 ? across * Math.max(0, 1 - Math.abs(dy) / (bounds[3] - bounds[1])) : 0
    }
    if (!this.table) return this.exactShare(dx, dy)
    // A shift and its opposite overlap alike, so half a turn is enough.
    const turn = (Math.atan2(Math.abs(dy), dy < 0 ? -dx : dx) / Math.PI) * this.directions
    const length = (Math.sqrt(dx * dx + dy * dy) / this.reach) * this.lengths
    const direction = turn | 0
    const ring = length | 0
    if (ring > this.lengths) return this.exactShare(dx, dy)
    const past = turn - direction
    const inner =
      (1 - past) * this.node(this.table, direction, ring) + past * this.node(this.table, direction + 1, ring)
    const outer =
      (1 - past) * this.node(this.table, direction, ring + 1) + past * this.node(this.table, direction + 1, ring + 1)
    return inner + (length - ring) * (outer - inner)
  }

  private node(table: Float64Array, direction: number, ring: number): number {
    const at = direction * (this.lengths + 2) + ring
    if (Number.isNaN(table[at])) {
      const angle = (Math.PI * direction) / this.directions
      const length = (this.reach * ring) / this.lengths
      table[at] = this.exactShare(length * Math.cos(angle), length * Math.sin(angle))
    }
    return table[at]
  }

  /**
   * A polygon is the signed sum of the strips beneath its edges, so the overlap is -1/2 of the signed sum, over an edge
   * of each copy, of the area between the two. A sweep from the left meets just the pairs that share some x.
   */
  private exactShare(dx: number, dy: number): number {
    if (dx === 0 && dy === 0) return 1
    const { left, right } = this
    const count = left.length
    let total = 0
    for (let e = 0, f = 0; e < count && f < count;) {
      if (left[e] <= left[f] + dx) {
        for (let k = f; k < count && left[k] + dx < right[e]; k++) total += this.between(e, k, dx, dy)
        e++
      } else {
        for (let k = e; k < count && left[k] < right[f] + dx; k++) total += this.between(k, f, dx, dy)
        f++
      }
    }
    return -total / (2 * this.window.area)
  }

  private between(e: number, f: number, dx: number, dy: number): number {
    const { left, right, height, slope, side } = this
    const from = Math.max(left[e], left[f] + dx)
    const width = Math.min(right[e], right[f] + dx) - from
    const first = height[e] + slope[e] * (from - left[e]) - (height[f] + dy + slope[f] * (from - (left[f] + dx)))
    const last = first + (slope[e] - slope[f]) * width
    const gap = first * last >= 0 ? Math.abs(first + last) : (first * first + last * last) / Math.abs(first - last)
    return (side[e] * side[f] * width * gap) / 2
  }
}

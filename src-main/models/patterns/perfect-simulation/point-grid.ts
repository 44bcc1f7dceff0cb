/** Points that come and go, in two layers of a grid of cells. */
import { OverBudget } from '../../../inference/dominated-cftp.ts'
import { grown } from '../../../numerics/grown.ts'

/** The layers: points of the lower process, and points of the upper process alone. */
export const SETTLED = 0
export const UNSETTLED = 1
export const ABSENT = -1

export interface PairFactor {
  /** For two points within range. `other` lies (dx, dy) from `point`. */
  factor(point: number, other: number, dx: number, dy: number): number
}

/** So that points exactly a range apart, as on a lattice, interact in any units. */
export function squaredRange(range: number): number {
  return range * range * (1 + 1e-9)
}

/** Lists the neighbours that a scan meets. */
class Gathered implements PairFactor {
  points = new Int32Array(64)
  count = 0
  /** 0 ends a scan at the first neighbour. */
  answer = 1

  factor(_point: number, other: number): number {
    if (this.count === this.points.length) this.points = grown(this.points, this.count + 1)
    this.points[this.count++] = other
    return this.answer
  }
}

const NONE = -1

export class PointGrid {
  /** From the lower left corner of the window's box, so that large coordinates cost no digits. */
  x = new Float64Array(0)
  y = new Float64Array(0)
  /** The number of points in each layer. */
  readonly sizes = new Int32Array(2)
  /** Comparisons that may yet be made. */
  workLeft = Infinity

  /** Each point's list (twice its cell, plus its layer) or ABSENT, and its neighbours in that list. */
  private list = new Int32Array(0)
  private next = new Int32Array(0)
  private previous = new Int32Array(0)
  private readonly heads: Int32Array
  private readonly gathered = new Gathered()
  private readonly limit: number
  private readonly cellsPerUnit: number
  private readonly reachInCells: number
  /** Cell numbers wrap round, so that a window of far-flung parts needs no more cells than a square. */
  private readonly columnMask: number
  private readonly rowMask: number
  private readonly rowShift: number

  /** `spacing` is the side of a square that holds a quarter of a point on average. */
  constructor(width: number, height: number, range: number, spacing: number, expected: number) {
    const side = Math.max(range, spacing, 1e-9 * Math.max(width, height))
    const bits = [width, height].map((length) => Math.max(2, Math.ceil(Math.log2(length / side + 1))))
    while (2 ** (bits[0] + bits[1]) > 16 + 8 * expected) bits[bits[0] > bits[1] ? 0 : 1]--
    this.limit = squaredRange(range)
    this.cellsPerUnit = 1 / side
    this.reachInCells = (range / side) * (1 + 1e-6)
    this.columnMask = (1 << bits[0]) - 1
    this.rowMask = (1 << bits[1]) - 1
    this.rowShift = bits[0]
    this.heads = new Int32Array(2 << (bits[0] + bits[1])).fill(NONE)
  }

  /** The point must not be in a layer. */
  place(point: number, x: number, y: number): void {
    if (point >= this.x.length) this.makeRoom(point + 1)
    this.x[point] = x
    this.y[point] = y
    this.list[point] = ABSENT
  }

  layerOf(point: number): number {
    return this.list[point] < 0 ? ABSENT : this.list[point] & 1
  }

  insert(point: number, layer: number): void {
    const column = (this.x[point] * this.cellsPerUnit + 2) & this.columnMask
    const row = (this.y[point] * this.cellsPerUnit + 2) & this.rowMask
    const list = (((row << this.rowShift) | column) << 1) | layer
    const first = this.heads[list]
    this.list[point] = list
    this.next[point] = first
    this.previous[point] = NONE
    if (first !== NONE) this.previous[first] = point
    this.heads[list] = point
    this.sizes[layer]++
  }

  remove(point: number): void {
    const list = this.list[point]
    if (list < 0) return
    const before = this.previous[point]
    const after = this.next[point]
    if (before === NONE) this.heads[list] = after
    else this.next[before] = after
    if (after !== NONE) this.previous[after] = before
    this.list[point] = ABSENT
    this.sizes[list & 1]--
  }

  clear(): void {
    const { heads, next, list } = this
    for (let at = 0; at < heads.length; at++) {
      for (let point = heads[at]; point !== NONE; point = next[point]) list[point] = ABSENT
      heads[at] = NONE
    }
    this.sizes.fill(0)
  }

  settledPoints(): Int32Array {
    const { heads, next } = this
    const points = new Int32Array(this.sizes[SETTLED])
    for (let at = SETTLED, count = 0; at < heads.length; at += 2) {
      for (let point = heads[at]; point !== NONE; point = next[point]) points[count++] = point
    }
    return points
  }

  /** `start` times the factors of the point's neighbours in a layer. It stops early once that is below `floor`. */
  product(point: number, layer: number, pairs: PairFactor, start: number, floor: number): number {
    const { x, y, heads, next, limit, reachInCells, columnMask, rowMask, rowShift } = this
    const atX = x[point]
    const atY = y[point]
    const across = atX * this.cellsPerUnit + 2
    const up = atY * this.cellsPerUnit + 2
    const firstColumn = (across - reachInCells) | 0
    const lastColumn = (across + reachInCells) | 0
    const lastRow = (up + reachInCells) | 0
    let product = start
    let work = 0
    scan: for (let row = (up - reachInCells) | 0; row <= lastRow; row++) {
      const rowStart = (row & rowMask) << rowShift
      for (let column = firstColumn; column <= lastColumn; column++) {
        const list = ((rowStart | (column & columnMask)) << 1) | layer
        for (let other = heads[list]; other !== NONE; other = next[other]) {
          const dx = x[other] - atX
          const dy = y[other] - atY
          work++
          if (dx * dx + dy * dy > limit || other === point) continue
          product *= pairs.factor(point, other, dx, dy)
          if (product < floor) break scan
        }
      }
    }
    this.spend(work)
    return product
  }

  /** The point's neighbours in the layers from `first` to `last`. The answer is overwritten by the next search. */
  gather(point: number, first: number, last: number = first): Gathered {
    const { gathered } = this
    gathered.count = 0
    gathered.answer = 1
    for (let layer = first; layer <= last; layer++) this.product(point, layer, gathered, 1, 0)
    return gathered
  }

  hasNeighbour(point: number, layer: number): boolean {
    this.gathered.count = this.gathered.answer = 0
    return this.product(point, layer, this.gathered, 1, 1) === 0
  }

  spend(work: number): void {
    if ((this.workLeft -= work) < 0) throw new OverBudget()
  }

  private makeRoom(size: number): void {
    this.x = grown(this.x, size)
    this.y = grown(this.y, size)
    this.list = grown(this.list, size)
    this.next = grown(this.next, size)
    this.previous = grown(this.previous, size)
  }
}

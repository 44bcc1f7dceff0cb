/** The edges of some rings in flat arrays, under a tree of boxes that finds the edges near a place. */
import { type Bounds, boundsOfRings, type Ring } from './rings.ts'

const LEAF_SIZE = 8
/** A sort key holds a 26-bit cell number above the edge's own number, exactly, in one double. */
const CELL_BITS = 13
const MAX_EDGES = 2 ** 27

export class Edges {
  readonly count: number
  /** Edge e runs from (ax[e], ay[e]) to (bx[e], by[e]). Edges are numbered along each ring, ring after ring. */
  readonly ax: Float64Array
  readonly ay: Float64Array
  readonly bx: Float64Array
  readonly by: Float64Array
  /** The position of each edge's ring in the list given. */
  readonly ring: Int32Array
  readonly bounds: Bounds

  /** Edges along a Z-order curve, so that each leaf holds edges that lie close together. */
  private readonly order: Int32Array
  /** Node 1 is the root, node n has children 2n and 2n + 1, and each has four numbers as in `Bounds`. */
  private readonly boxes: Float64Array
  private readonly firstLeaf: number
  private readonly stack = new Int32Array(64)

  constructor(rings: readonly Ring[]) {
    this.count = rings.reduce((count, ring) => count + ring.length - 1, 0)
    this.ax = new Float64Array(this.count)
    this.ay = new Float64Array(this.count)
    this.bx = new Float64Array(this.count)
    this.by = new Float64Array(this.count)
    this.ring = new Int32Array(this.count)
    let edge = 0
    rings.forEach((ring, index) => {
      for (let i = 1; i < ring.length; i++, edge++) {
        this.ax[edge] = ring[i - 1][0]
        this.ay[edge] = ring[i - 1][1]
        this.bx[edge] = ring[i][0]
        this.by[edge] = ring[i][1]
        this.ring[edge] = index
      }
    })
    this.bounds = boundsOfRings(rings)
    this.order = this.zOrder()
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, this.count / LEAF_SIZE)))
    this.boxes = this.nodeBoxes()
  }

  squaredDistance(edge: number, x: number, y: number): number {
    const dx = this.bx[edge] - this.ax[edge]
    const dy = this.by[edge] - this.ay[edge]
    const px = x - this.ax[edge]
    const py = y - this.ay[edge]
    const along = px * dx + py * dy
    const share = along <= 0 ? 0 : Math.min(1, along / (dx * dx + dy * dy))
    return (px - share * dx) ** 2 + (py - share * dy) ** 2
  }

  /** The edge closest to a point, or -1 when none lies within `reach`. */
  nearest(x: number, y: number, reach: number = Infinity): number {
    const { stack, firstLeaf } = this
    let best = -1
    let least = reach * reach
    let depth = 0
    stack[depth++] = 1
    while (depth > 0) {
      const node = stack[--depth]
      if (!(this.squaredDistanceToNode(node, x, y) <= least)) continue
      if (node < firstLeaf) {
        const isLeftNearer = this.squaredDistanceToNode(2 * node, x, y) < this.squaredDistanceToNode(2 * node + 1, x, y)
        const nearer = isLeftNearer ? 2 * node : 2 * node + 1
        stack[depth++] = nearer ^ 1
        stack[depth++] = nearer
        continue
      }
      const first = (node - firstLeaf) * LEAF_SIZE
      for (let i = first; i < Math.min(first + LEAF_SIZE, this.count); i++) {
        const squared = this.squaredDistance(this.order[i], x, y)
        if (squared <= least) {
          least = squared
          best = this.order[i]
        }
      }
    }
    return best
  }

  /** Visits each later edge whose box comes within `margin` of this edge's box. The visitor may not search too. */
  forEachLaterNear(edge: number, margin: number, visit: (edge: number, other: number) => void): void {
    const { ax, ay, bx, by, boxes, stack, firstLeaf } = this
    const xmin = Math.min(ax[edge], bx[edge]) - margin
    const ymin = Math.min(ay[edge], by[edge]) - margin
    const xmax = Math.max(ax[edge], bx[edge]) + margin
    const ymax = Math.max(ay[edge], by[edge]) + margin
    let depth = 0
    stack[depth++] = 1
    while (depth > 0) {
      const node = stack[--depth]
      const at = 4 * node
      if (boxes[at] > xmax || boxes[at + 1] > ymax || boxes[at + 2] < xmin || boxes[at + 3] < ymin) continue
      if (node < firstLeaf) {
        stack[depth++] = 2 * node
        stack[depth++] = 2 * node + 1
        continue
      }
      const first = (node - firstLeaf) * LEAF_SIZE
      for (let i = first; i < Math.min(first + LEAF_SIZE, this.count); i++) {
        const other = this.order[i]
        if (other <= edge || Math.min(ax[other], bx[other]) > xmax || Math.max(ax[other], bx[other]) < xmin) continue
        if (Math.min(ay[other], by[other]) <= ymax && Math.max(ay[other], by[other]) >= ymin) visit(edge, other)
      }
    }
  }

  private squaredDistanceToNode(node: number, x: number, y: number): number {
    const { boxes } = this
    const at = 4 * node
    return Math.max(boxes[at] - x, 0, x - boxes[at + 2]) ** 2 + Math.max(boxes[at + 1] - y, 0, y - boxes[at + 3]) ** 2
  }

  private zOrder(): Int32Array {
    const [xmin, ymin, xmax, ymax] = this.bounds
    const cellsPerUnit = (2 ** CELL_BITS - 1) / Math.max(xmax - xmin, ymax - ymin)
    const keys = new Float64Array(this.count)
    for (let edge = 0; edge < this.count; edge++) {
      const column = ((this.ax[edge] + this.bx[edge]) / 2 - xmin) * cellsPerUnit
      const row = ((this.ay[edge] + this.by[edge]) / 2 - ymin) * cellsPerUnit
      keys[edge] = (2 * spreadBits(row) + spreadBits(column)) * MAX_EDGES + edge
    }
    return new Int32Array(keys.sort().map((key) => key % MAX_EDGES))
  }

  private nodeBoxes(): Float64Array {
    const { ax, ay, bx, by, firstLeaf } = this
    const boxes = new Float64Array(8 * firstLeaf).map((_, i) => (i % 4 < 2 ? Infinity : -Infinity))
    this.order.forEach((edge, i) => {
      const at = 4 * (firstLeaf + Math.floor(i / LEAF_SIZE))
      boxes[at] = Math.min(boxes[at], ax[edge], bx[edge])
      boxes[at + 1] = Math.min(boxes[at + 1], ay[edge], by[edge])
      boxes[at + 2] = Math.max(boxes[at + 2], ax[edge], bx[edge])
      boxes[at + 3] = Math.max(boxes[at + 3], ay[edge], by[edge])
    })
    for (let at = 4 * (firstLeaf - 1); at > 0; at -= 4) {
      for (let side = 0; side < 4; side++) {
        boxes[at + side] = (side < 2 ? Math.min : Math.max)(boxes[2 * at + side], boxes[2 * at + 4 + side])
      }
    }
    return boxes
  }
}

/** Moves bit k of a 16-bit number to place 2k. */
function spreadBits(value: number): number {
  let bits = value & 0xffff
  bits = (bits | (bits << 8)) & 0x00ff00ff
  bits = (bits | (bits << 4)) & 0x0f0f0f0f
  bits = (bits | (bits << 2)) & 0x33333333
  return (bits | (bits << 1)) & 0x55555555
}

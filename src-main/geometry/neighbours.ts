/** The points near a place. A k-d tree, which unlike a grid of cells stays quick with strays and tight clusters. */

export interface Points {
  x: Float64Array
  y: Float64Array
}

const LEAF_SIZE = 24

export class Neighbours {
  /** The answer to the latest search: positions in the arrays given, and squared distances. */
  readonly found: Int32Array
  readonly squared: Float64Array
  /** The points' positions, leaf after leaf. Searches from them run fastest in this order. */
  readonly order: Int32Array

  private readonly x: Float64Array
  private readonly y: Float64Array
  /** Node 1 is the root, and node n has children 2n and 2n + 1. It holds order[start[n] .. end[n]) in its box. */
  private readonly start: Int32Array
  private readonly end: Int32Array
  private readonly boxes: Float64Array
  private readonly firstLeaf: number
  private readonly stack = new Int32Array(64)

  /** The points are copied, and must be finite. */
  constructor({ x, y }: Points) {
    this.x = x.slice()
    this.y = y.slice()
    this.order = new Int32Array(x.length)
    for (let i = 0; i < x.length; i++) this.order[i] = i
    this.found = new Int32Array(x.length + 1)
    this.squared = new Float64Array(x.length + 1)
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, x.length / LEAF_SIZE)))
    this.start = new Int32Array(2 * this.firstLeaf)
    this.end = new Int32Array(2 * this.firstLeaf)
    this.boxes = new Float64Array(8 * this.firstLeaf)
    this.build(1, 0, x.length)
  }

  /** Finds the points at most `reach` away, in no order, and counts them. The first `skipped` of `order` are passed over. */
  within(atX: number, atY: number, reach: number, skipped: number = 0): number {
    const { x, y, order, found, squared, start, end, stack, firstLeaf } = this
    const limit = reach * reach
    let count = 0
    let depth = 0
    stack[depth++] = 1
    while (depth > 0) {
      const node = stack[--depth]
      const last = end[node]
      if (last <= skipped || this.squaredDistanceTo(node, atX, atY) > limit) continue
      if (node < firstLeaf) {
        stack[depth++] = 2 * node + 1
        stack[depth++] = 2 * node
        continue
      }
      for (let i = Math.max(start[node], skipped); i < last; i++) {
        const dx = x[i] - atX
        const dy = y[i] - atY
        const distance = dx * dx + dy * dy
        // Written whether or not it counts, since a branch here would be mispredicted half the time.
        found[count] = order[i]
        squared[count] = distance
        count += +(distance <= limit)
      }
    }
    return count
  }

  /** Finds the `wanted` nearest points other than `except`, nearest first, and counts them: there may be fewer. */
  nearest(atX: number, atY: number, wanted: number = 1, except: number = -1): number {
    const { x, y, order, found, squared, start, end, stack, firstLeaf } = this
    let limit = Infinity
    let count = 0
    let depth = 0
    stack[depth++] = 1
    while (depth > 0) {
      const node = stack[--depth]
      if (this.squaredDistanceTo(node, atX, atY) >= limit) continue
      if (node < firstLeaf) {
        const isLeftNearer = this.squaredDistanceTo(2 * node, atX, atY) < this.squaredDistanceTo(2 * node + 1, atX, atY)
        const nearer = isLeftNearer ? 2 * node : 2 * node + 1
        stack[depth++] = nearer ^ 1
        stack[depth++] = nearer
        continue
      }
      for (let i = start[node]; i < end[node]; i++) {
        const distance = (x[i] - atX) * (x[i] - atX) + (y[i] - atY) * (y[i] - atY)
        if (distance >= limit || order[i] === except) continue
        let slot = count < wanted ? count++ : count - 1
        for (; slot > 0 && squared[slot - 1] > distance; slot--) {
          squared[slot] = squared[slot - 1]
          found[slot] = found[slot - 1]
        }
        squared[slot] = distance
        found[slot] = order[i]
        if (count === wanted) limit = squared[count - 1]
      }
    }
    return count
  }

  /** Visits each unordered pair at most `reach` apart, once. The visitor may not search too. */
  forEachPair(reach: number, visit: (i: number, j: number, squared: number) => void): void {
    const { x, y, order, found, squared } = this
    for (let i = 0; i < order.length; i++) {
      const count = this.within(x[i], y[i], reach, i + 1)
      for (let k = 0; k < count; k++) visit(order[i], found[k], squared[k])
    }
  }

  /** About how many unordered pairs are at most `reach` apart, for judging work before doing it. */
  roughPairCount(reach: number): number {
    const { length } = this.order
    const asked = Math.min(length, 256)
    let total = 0
    for (let k = 0; k < asked; k++) {
      const i = Math.floor(((k + 0.5) * length) / asked)
      total += this.within(this.x[i], this.y[i], reach) - 1
    }
    return asked === 0 ? 0 : (total * length) / (2 * asked)
  }

  private squaredDistanceTo(node: number, x: number, y: number): number {
    const { boxes } = this
    const at = 4 * node
    const dx = x < boxes[at] ? boxes[at] - x : x > boxes[at + 2] ? x - boxes[at + 2] : 0
    const dy = y < boxes[at + 1] ? boxes[at + 1] - y : y > boxes[at + 3] ? y - boxes[at + 3] : 0
    return dx * dx + dy * dy
  }

  private build(node: number, start: number, end: number): void {
    const { x, y, boxes } = this
    let xmin = Infinity
    let ymin = Infinity
    let xmax = -Infinity
    let ymax = -Infinity
    for (let i = start; i < end; i++) {
      if (x[i] < xmin) xmin = x[i]
      if (x[i] > xmax) xmax = x[i]
      if (y[i] < ymin) ymin = y[i]
      if (y[i] > ymax) ymax = y[i]
    }
    boxes[4 * node] = xmin
    boxes[4 * node + 1] = ymin
    boxes[4 * node + 2] = xmax
    boxes[4 * node + 3] = ymax
    this.start[node] = start
    this.end[node] = end
    if (node >= this.firstLeaf) return
    const middle = (start + end) >>> 1
    this.select(xmax - xmin > ymax - ymin ? x : y, start, end - 1, middle)
    this.build(2 * node, start, middle)
    this.build(2 * node + 1, middle, end)
  }

  /** Hoare's selection: leaves no greater key before `middle`, and no smaller one after. */
  private select(keys: Float64Array, low: number, high: number, middle: number): void {
    const { x, y, order } = this
    while (low < high) {
      // A pivot at an irrational share of the way is not fooled by points listed along a ring or a lattice.
      const pivot = keys[low + Math.floor(0.381966 * (high - low))]
      let i = low
      let j = high
      while (i <= j) {
        while (keys[i] < pivot) i++
        while (keys[j] > pivot) j--
        if (i > j) break
        const heldX = x[i]
        const heldY = y[i]
        const held = order[i]
        x[i] = x[j]
        y[i] = y[j]
        order[i++] = order[j]
        x[j] = heldX
        y[j] = heldY
        order[j--] = held
      }
      if (j < middle) low = i
      if (middle < i) high = j
    }
  }
}

export interface ClosePairs {
  first: Int32Array
  second: Int32Array
  distance: Float64Array
}

/** Each unordered pair at most `reach` apart. They take 16 bytes each, so ask `roughPairCount` first. */
export function closePairs(points: Points, reach: number): ClosePairs {
  const neighbours = new Neighbours(points)
  let count = 0
  neighbours.forEachPair(reach, () => count++)
  const pairs = { first: new Int32Array(count), second: new Int32Array(count), distance: new Float64Array(count) }
  count = 0
  neighbours.forEachPair(reach, (i, j, squared) => {
    pairs.first[count] = i
    pairs.second[count] = j
    pairs.distance[count++] = Math.sqrt(squared)
  })
  return pairs
}

/** From each point to its nearest other: 0 at a repeated place, and Infinity for a lone point. */
export function nearestDistances(points: Points, neighbours: Neighbours = new Neighbours(points)): Float64Array {
  const distances = new Float64Array(points.x.length)
  for (const i of neighbours.order) {
    distances[i] = neighbours.nearest(points.x[i], points.y[i], 1, i) > 0 ? Math.sqrt(neighbours.squared[0]) : Infinity
  }
  return distances
}

/** Each place once, and how many points lie exactly there. */
export function distinctPlaces(points: Points): Points & { counts: Float64Array } {
  const neighbours = new Neighbours(points)
  const counts = new Float64Array(points.x.length).fill(1)
  for (const i of neighbours.order) {
    if (counts[i] === 0) continue
    const count = neighbours.within(points.x[i], points.y[i], 0)
    for (let k = 0; k < count; k++) counts[neighbours.found[k]] = 0
    counts[i] = count
  }
  const kept = (values: Float64Array): Float64Array => values.filter((_, i) => counts[i] > 0)
  return { x: kept(points.x), y: kept(points.y), counts: kept(counts) }
}

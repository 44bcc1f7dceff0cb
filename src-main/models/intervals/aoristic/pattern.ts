/**
 * Times on (0, 1) in a sorted linked list, with the length A that lies within r of any of them.
 *
 * A time finds its place through cells whose edges are the times as they stood when last indexed, so cells hold about
 * one time each whatever r is and however the times bunch. They are laid afresh once searches have wasted as much work
 * as that takes.
 */
import { grown } from '../../../numerics/grown.ts'

const NONE = -1
/** Two nodes at -r and 1 + r stand for "no neighbour on this side". */
const FIRST = 0
const LAST = 1
/** Steps that a search may take before the rest count as waste. */
const FREE_STEPS = 3
/** With this many equal parts of (0, 1) to a time, most parts hold no edge, and need no search. */
const PARTS_PER_TIME = 8

/** The greater of x and 0, exactly, with no branch for the processor to mispredict. */
function positivePart(x: number): number {
  return 0.5 * (x + Math.abs(x))
}

export class Pattern {
  readonly r: number
  count = 0
  /** A, as a running sum. */
  covered = 0
  private time = new Float64Array(16)
  private previous = new Int32Array(16)
  private next = new Int32Array(16)
  private cell = new Int32Array(16)
  /** Removed nodes, chained through `next`. */
  private spare = NONE
  private edges = new Float64Array(0)
  /** For each of some equal parts of (0, 1), the number of edges in the parts before it. */
  private edgesBefore = new Int32Array(2)
  private lastInCell = Int32Array.of(FIRST)
  private waste = 0
  /** The move that was last offered. */
  private readonly offered = { node: NONE, time: 0.5, cell: 0, follows: FIRST, change: 0.5 }

  constructor(r: number) {
    this.r = r
    this.time.set([-r, 1 + r])
    this.next[FIRST] = LAST
    this.cell[LAST] = NONE
  }

  timeOf(node: number): number {
    return this.time[node]
  }

  after(node: number): number {
    return this.next[node]
  }

  /** The node that a new time would follow. */
  locate(time: number): number {
    return this.locateIn(this.freshCellOf(time), time)
  }

  /** g: what a new time adds to A, given the node that it would follow. */
  gain(time: number, follows: number): number {
    return this.gainBetween(time, follows, this.next[follows])
  }

  /** Returns the new node. */
  add(time: number, follows: number = this.locate(time)): number {
    this.covered += this.gain(time, follows)
    const node = this.takeNode()
    this.link(node, time, this.cellOf(time), follows)
    this.count++
    return node
  }

  /** What A would lose with this node. */
  loss(node: number): number {
    return this.gainBetween(this.time[node], this.previous[node], this.next[node])
  }

  remove(node: number): void {
    this.covered -= this.loss(node)
    this.unlink(node)
    this.next[node] = this.spare
    this.spare = node
    this.count--
  }

  /** What A would gain if a node moved to a time. `accept` makes that move, if nothing has changed since. */
  offer(node: number, time: number): number {
    const { offered, next } = this
    const cell = this.freshCellOf(time)
    let follows = this.locateIn(cell, time)
    if (follows === node) follows = this.previous[node]
    const right = next[follows] === node ? next[node] : next[follows]
    offered.node = node
    offered.time = time
    offered.cell = cell
    offered.follows = follows
    return (offered.change = this.gainBetween(time, follows, right) - this.loss(node))
  }

  accept(): void {
    const { node, time, cell, follows, change } = this.offered
    this.covered += change
    this.unlink(node)
    this.link(node, time, cell, follows)
  }

  sortedTimes(): Float64Array<ArrayBuffer> {
    const times = new Float64Array(this.count)
    for (let i = 0, node = this.next[FIRST]; node !== LAST; node = this.next[node]) times[i++] = this.time[node]
    return times
  }

  /** Of the stretch within r of the time, what neither neighbour covers. */
  private gainBetween(time: number, left: number, right: number): number {
    const reach = 2 * this.r
    return positivePart(
      reach - positivePart(reach - (time - this.time[left])) - positivePart(reach - (this.time[right] - time)),
    )
  }

  private link(node: number, time: number, cell: number, follows: number): void {
    const right = this.next[follows]
    this.time[node] = time
    this.cell[node] = cell
    this.previous[node] = follows
    this.next[node] = right
    this.next[follows] = this.previous[right] = node
    if (this.cell[right] !== cell) this.lastInCell[cell] = node
  }

  private unlink(node: number): void {
    const left = this.previous[node]
    const cell = this.cell[node]
    this.next[left] = this.next[node]
    this.previous[this.next[node]] = left
    if (this.lastInCell[cell] === node) this.lastInCell[cell] = this.cell[left] === cell ? left : NONE
  }

  private freshCellOf(time: number): number {
    if (this.waste > 2 * this.count + 16) this.index()
    return this.cellOf(time)
  }

  private locateIn(cell: number, time: number): number {
    let steps = -FREE_STEPS
    for (; this.lastInCell[cell] === NONE; steps++) cell--
    let node = this.lastInCell[cell]
    for (; this.time[node] > time; steps++) node = this.previous[node]
    this.waste = Math.max(0, this.waste + steps)
    return node
  }

  private takeNode(): number {
    const spare = this.spare
    if (spare !== NONE) {
      this.spare = this.next[spare]
      return spare
    }
    const node = this.count + 2
    if (node === this.time.length) {
      this.time = grown(this.time, node + 1)
      this.previous = grown(this.previous, node + 1)
      this.next = grown(this.next, node + 1)
      this.cell = grown(this.cell, node + 1)
    }
    return node
  }

  private partOf(time: number): number {
    return (time * (this.edgesBefore.length - 2)) | 0
  }

  /** The number of edges at or before a time. */
  private cellOf(time: number): number {
    const part = this.partOf(time)
    let low = this.edgesBefore[part]
    let high = this.edgesBefore[part + 1]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.edges[middle] <= time) low = middle + 1
      else high = middle
    }
    return low
  }

  private index(): void {
    this.edges = this.sortedTimes()
    this.edgesBefore = new Int32Array(PARTS_PER_TIME * this.count + 2)
    for (const edge of this.edges) this.edgesBefore[this.partOf(edge) + 1]++
    for (let part = 1; part < this.edgesBefore.length; part++) this.edgesBefore[part] += this.edgesBefore[part - 1]
    this.lastInCell = new Int32Array(this.count + 1).fill(NONE)
    this.lastInCell[0] = FIRST
    for (let node = this.next[FIRST]; node !== LAST; node = this.next[node]) {
      this.cell[node] = this.cellOf(this.time[node])
      this.lastInCell[this.cell[node]] = node
    }
    this.waste = 0
  }
}

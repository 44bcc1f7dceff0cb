/** Exact patterns from the area-interaction prior on (0, 1), by dominated coupling from the past. */
import {
  type CoupledBounds,
  DominatedCftp,
  OverBudget,
  usualBudget,
  workFor,
} from '../../../inference/dominated-cftp.ts'
import { grown } from '../../../numerics/grown.ts'
import type { Rng } from '../../../numerics/rng.ts'

/** Times of the lower process, and of the upper process alone. */
const [SETTLED, UNSETTLED] = [0, 1]
const NONE = -1

export class TimeBounds implements CoupledBounds {
  readonly expected: number
  readonly budget: number
  readonly isAttractive: boolean
  settled = 0
  unsettled = 0
  private readonly eta: number
  private readonly r: number
  private workLeft: number
  private times = new Float64Array(0)
  private uniforms = new Float64Array(0)
  /** Each of many equal buckets has a list for each layer. A point's list is NONE while it is in neither. */
  private readonly buckets: number
  private readonly heads: Int32Array
  private lists = new Int32Array(0)
  private next = new Int32Array(0)

  constructor(beta: number, eta: number, r: number) {
    this.expected = beta * Math.exp(Math.max(0, -eta))
    this.budget = usualBudget(this.expected)
    // No draw can end before the last point of its start is gone, after about log(expected) lifetimes.
    if (!(2 * this.expected * Math.log1p(this.expected) < this.budget)) throw new OverBudget()
    this.isAttractive = eta > 0
    this.eta = eta
    this.r = r
    this.workLeft = workFor(this.budget)
    this.buckets = Math.ceil(this.expected / 2)
    this.heads = new Int32Array(2 * this.buckets)
  }

  create(point: number, rng: Rng): void {
    if (point === this.times.length) {
      this.times = grown(this.times, point + 1)
      this.uniforms = grown(this.uniforms, point + 1)
      this.lists = grown(this.lists, point + 1)
      this.next = grown(this.next, point + 1)
    }
    this.times[point] = rng()
    this.uniforms[point] = rng()
  }

  clear(): void {
    this.heads.fill(NONE)
    this.settled = this.unsettled = 0
  }

  suppose(point: number): void {
    this.insert(point, UNSETTLED)
  }

  /** A birth enters the lower process if both processes would accept it, and the upper if either would. */
  offer(point: number): void {
    const { r, times, isAttractive } = this
    const time = times[point]
    // Each end of the period covers as a neighbour r beyond it would.
    const before = this.gap(time, -1, SETTLED, Math.min(time + r, 2 * r))
    const after = this.gap(time, 1, SETTLED, Math.min(1 - time + r, 2 * r))
    const givenLower = this.accepts(point, before, after)
    // More neighbours can only help a birth where times attract, and only hinder it where they repel.
    const givenUpper =
      givenLower === isAttractive
        ? givenLower
        : this.accepts(point, this.gap(time, -1, UNSETTLED, before), this.gap(time, 1, UNSETTLED, after))
    if (givenLower !== givenUpper) this.insert(point, UNSETTLED)
    else if (givenLower) this.insert(point, SETTLED)
    else this.lists[point] = NONE
  }

  remove(point: number): void {
    const { heads, next } = this
    const list = this.lists[point]
    if (list === NONE) return
    if (heads[list] === point) heads[list] = next[point]
    else {
      let before = heads[list]
      while (next[before] !== point) before = next[before]
      next[before] = next[point]
    }
    if ((list & 1) === SETTLED) this.settled--
    else this.unsettled--
  }

  /** The lower process, ascending. */
  sortedTimes(): Float64Array {
    const times = new Float64Array(this.settled)
    for (let list = SETTLED, count = 0; list < this.heads.length; list += 2) {
      for (let point = this.heads[list]; point !== NONE; point = this.next[point]) times[count++] = this.times[point]
    }
    return times.sort()
  }

  /** By the conditional intensity as a share of its bound, from the gaps to the neighbours, each at most 2r. */
  private accepts(point: number, before: number, after: number): boolean {
    const bare = Math.max(0, (before + after) / (2 * this.r) - 1)
    return this.uniforms[point] <= Math.exp(Math.min(this.eta, 0) - this.eta * bare)
  }

  /** The distance to the nearest time of a layer on one side, or `limit` if that is less. */
  private gap(time: number, side: number, layer: number, limit: number): number {
    const { buckets, heads, next, times } = this
    const last = Math.max(0, Math.min(buckets - 1, Math.floor((time + side * limit) * buckets)))
    let gap = limit
    for (let bucket = Math.floor(time * buckets); gap === limit && side * (last - bucket) >= 0; bucket += side) {
      this.workLeft--
      for (let other = heads[2 * bucket + layer]; other !== NONE; other = next[other]) {
        const distance = side * (times[other] - time)
        if (distance >= 0 && distance < gap) gap = distance
      }
    }
    if (this.workLeft < 0) throw new OverBudget()
    return gap
  }

  private insert(point: number, layer: number): void {
    const list = 2 * Math.floor(this.times[point] * this.buckets) + layer
    this.lists[point] = list
    this.next[point] = this.heads[list]
    this.heads[list] = point
    if (layer === SETTLED) this.settled++
    else this.unsettled++
  }
}

/** Ascending times. Throws OverBudget where the bounds take too long to meet. */
export function exactPattern(bounds: TimeBounds, rng: Rng): Float64Array {
  new DominatedCftp(bounds, bounds.budget).draw(rng)
  return bounds.sortedTimes()
}

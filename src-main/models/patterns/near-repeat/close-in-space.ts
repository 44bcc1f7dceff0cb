/** The pairs of events that are close in space, listed once so that a shuffle of the times costs one pass over them. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { countBelow } from '../../../numerics/statistics.ts'
import { chanceWithin } from './close-in-time.ts'
import type { Intervals } from './events.ts'

export class SpacePairs {
  /** Ring k holds the pairs further apart than limit k - 1 and within limit k, two slots to a pair. */
  private readonly rings: Int32Array[]
  /** The event in each slot. Neighbours have nearby slots, which keeps their times in the cache. */
  private readonly events: Int32Array
  /** The start and end of the interval that each slot now has. */
  private readonly times: Float64Array

  /** `limits` ascend. */
  constructor(points: Points, limits: readonly number[]) {
    const neighbours = new Neighbours(points)
    const squaredLimits = Float64Array.from(limits, (limit) => limit * limit)
    const reach = limits[limits.length - 1]
    const slots = new Int32Array(points.x.length)
    neighbours.order.forEach((event, slot) => (slots[event] = slot))
    const filled = new Int32Array(limits.length)
    neighbours.forEachPair(reach, (_i, _j, squared) => (filled[countBelow(squaredLimits, squared)] += 2))
    this.rings = Array.from(filled, (size) => new Int32Array(size))
    filled.fill(0)
    neighbours.forEachPair(reach, (i, j, squared) => {
      const ring = countBelow(squaredLimits, squared)
      this.rings[ring][filled[ring]++] = slots[i]
      this.rings[ring][filled[ring]++] = slots[j]
    })
    this.events = neighbours.order
    this.times = new Float64Array(2 * slots.length)
  }

  sizes(): number[] {
    return this.rings.map((ring) => ring.length / 2)
  }

  /** For each ring, then each ascending gap: the expected pairs within it, when event i has interval `taken[i]`. */
  count({ start, end }: Intervals, taken: Int32Array, gaps: Float64Array): Float64Array {
    const { times, events } = this
    for (let slot = 0; slot < events.length; slot++) {
      times[2 * slot] = start[taken[events[slot]]]
      times[2 * slot + 1] = end[taken[events[slot]]]
    }
    const counts = new Float64Array(this.rings.length * gaps.length)
    this.rings.forEach((ring, k) => countRing(ring, times, gaps, counts.subarray(k * gaps.length)))
    return counts
  }

  /** For each event, the sum of `closeness` over its partners in the first rings. */
  totalsByEvent(ringCount: number, closeness: (i: number, j: number) => number): Float64Array {
    const totals = new Float64Array(this.events.length)
    for (const ring of this.rings.slice(0, ringCount)) {
      for (let at = 0; at < ring.length; at += 2) {
        const i = this.events[ring[at]]
        const j = this.events[ring[at + 1]]
        const value = closeness(i, j)
        totals[i] += value
        totals[j] += value
      }
    }
    return totals
  }
}

function countRing(ring: Int32Array, times: Float64Array, gaps: Float64Array, counts: Float64Array): void {
  const widest = gaps[gaps.length - 1]
  for (let at = 0; at < ring.length; at += 2) {
    const start1 = times[2 * ring[at]]
    const end1 = times[2 * ring[at] + 1]
    const start2 = times[2 * ring[at + 1]]
    const end2 = times[2 * ring[at + 1] + 1]
    // One branch, mostly taken: two would each be a toss-up.
    if (+(start1 - end2 > widest) | +(start2 - end1 > widest)) continue
    const least = Math.max(start1 - end2, start2 - end1)
    const most = Math.max(end1 - start2, end2 - start1)
    for (let k = gaps.length - 1; k >= 0 && least <= gaps[k]; k--)
      counts[k] += most <= gaps[k] ? 1 : chanceWithin(gaps[k], start1, end1, start2, end2)
  }
}

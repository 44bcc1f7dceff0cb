/** The partial order of a set of points, listed so that each comes after all those below it. */
import { BELOW, type Change, DRAFT, type Points, SLOTS } from './points.ts'

/** The length of a set of positions, as bits. */
export const ORDER_WORDS = Math.ceil(SLOTS / 32)

export class Order {
  /** The slots whose marks are free, in dictionary order of their coordinates. */
  readonly members = new Int32Array(SLOTS)
  size = 0
  /** After `relate`: for each position in `members`, the set of those below it, up to its own word. */
  readonly below = new Int32Array(SLOTS * ORDER_WORDS)
  private readonly points: Points
  private readonly isWaiting = new Uint8Array(SLOTS)
  private readonly coordinates = new Float64Array(SLOTS)

  constructor(points: Points) {
    this.points = points
  }

  /** Lists the points as they would be after the change. The last list is nearly in order, so it goes in first. */
  list(change?: Change): void {
    const { members, isWaiting, size } = this
    const { slots, count, isOriginFree } = this.points
    for (let i = isOriginFree ? 0 : 1; i <= count; i++) isWaiting[slots[i]] = 1
    if (change) isWaiting[change.slot] = 0
    this.size = 0
    for (let i = 0; i < size; i++) if (isWaiting[members[i]]) this.insert(members[i])
    for (let i = 0; i <= count; i++) if (isWaiting[slots[i]]) this.insert(slots[i])
    if (change && !change.isDeath) this.insert(DRAFT)
  }

  isChain(): boolean {
    const { members, points } = this
    for (let i = 1; i < this.size; i++) if (!(points.relation(members[i - 1], members[i]) & BELOW)) return false
    return true
  }

  relate(): void {
    const { below, members, coordinates, size } = this
    const { axes, places } = this.points
    // The list itself settles the first axis, so that is looked at only if there is no other.
    const firstAxis = Math.min(1, axes - 1)
    for (let axis = firstAxis; axis < axes; axis++) {
      for (let upper = 0; upper < size; upper++) {
        const own = (coordinates[upper] = places[members[upper] * axes + axis])
        for (let first = 0, at = upper * ORDER_WORDS; first <= upper; first += 32, at++) {
          let bits = 0
          for (let i = Math.min(upper, first + 32) - 1; i >= first; i--) bits = (bits << 1) | +(coordinates[i] <= own)
          below[at] = axis === firstAxis ? bits : below[at] & bits
        }
      }
    }
  }

  private insert(slot: number): void {
    const { members } = this
    const { axes, places } = this.points
    let at = this.size++
    for (; at > 0; at--) {
      const other = members[at - 1] * axes
      let j = 0
      while (j < axes - 1 && places[other + j] === places[slot * axes + j]) j++
      if (places[other + j] <= places[slot * axes + j]) break
      members[at] = members[at - 1]
    }
    members[at] = slot
    this.isWaiting[slot] = 0
  }
}

/** The partial order of a set of points, listed so that each comes after all those below it. */
import { BELOW, type Change, DRAFT, type Points, SLOTS } from './points.ts'

export class Order {
  /** The slots whose marks are free. */
  readonly members = new Int32Array(SLOTS)
  size = 0
  private readonly points: Points

  constructor(points: Points) {
    this.points = points
  }

  /** Lists the points as they would be after the change. */
  list(change?: Change): void {
    const { slots, count, isOriginFree } = this.points
    this.size = 0
    for (let i = isOriginFree ? 0 : 1; i <= count; i++) if (slots[i] !== change?.slot) this.insert(slots[i])
    if (change && !change.isDeath) this.insert(DRAFT)
  }

  /** For positions in `members`. */
  isBelow(lower: number, upper: number): boolean {
    return (this.points.relation(this.members[lower], this.members[upper]) & BELOW) !== 0
  }

  isChain(): boolean {
    for (let i = 1; i < this.size; i++) if (!this.isBelow(i - 1, i)) return false
    return true
  }

  /** In dictionary order of the coordinates. */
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
  }
}

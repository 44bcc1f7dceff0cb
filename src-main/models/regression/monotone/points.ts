/**
 * A monotone step function on the unit cube, as marked points: its value at x is the largest mark among the points at
 * or below x. Each point lies on a face (a set of axes, as bits) and has 0 for its other coordinates. It has one mark
 * for each level, in [0, 1] and falling from level to level, and no mark exceeds that of a point above it.
 */
import type { Rng } from '../../../numerics/rng.ts'
import type { StepFunction } from './step-function.ts'

/** The prior is cut off here, far beyond what data call for. */
export const MAX_POINTS = 400
export const ORIGIN = 0
/** The slot in which a move writes what it proposes. */
export const DRAFT = MAX_POINTS + 1
export const SLOTS = DRAFT + 1

export const BELOW = 1
export const ABOVE = 2

/** What a move would do to the point in `slot`. Unless it dies, it takes the place and the marks of the draft. */
export interface Change {
  slot: number
  isBirth: boolean
  isDeath: boolean
  /** False when only marks change. */
  moves: boolean
  /** The origin's marks have been changed in place as part of it. */
  movesOrigin?: boolean
  /** For each level: no point with a smaller mark gains or loses ground. */
  floor: Float64Array
}

/** The marks that the other points allow at one place. */
export class Bounds {
  readonly low: Float64Array
  readonly high: Float64Array
  /** How many points are neither above nor below the place. */
  unrelated = 0

  constructor(levels: number) {
    this.low = new Float64Array(levels)
    this.high = new Float64Array(levels)
  }

  /** The upper limit of one of the marks that start at `at`, given those before it. */
  ceiling(marks: Float64Array, at: number, level: number): number {
    return level === 0 ? this.high[0] : Math.min(this.high[level], marks[at + level - 1])
  }

  /** Each mark uniform between its limits, given those before it. */
  draw(rng: Rng, marks: Float64Array, at: number): void {
    const { low } = this
    for (let k = 0; k < low.length; k++) marks[at + k] = low[k] + rng() * (this.ceiling(marks, at, k) - low[k])
  }

  /** Minus the log density of `draw`. */
  logWidth(marks: Float64Array, at: number): number {
    let product = 1
    for (let k = 0; k < this.low.length; k++) product *= this.ceiling(marks, at, k) - this.low[k]
    return Math.log(product)
  }

  allows(marks: Float64Array, at: number): boolean {
    for (let k = 0; k < this.low.length; k++) {
      if (!(marks[at + k] > this.low[k] && marks[at + k] < this.ceiling(marks, at, k))) return false
    }
    return true
  }
}

export class Points {
  readonly axes: number
  readonly levels: number
  /** Otherwise the origin's marks stay at 0, and it only stands for the ground that no point covers. */
  readonly isOriginFree: boolean
  /** By slot. */
  readonly places: Float64Array
  readonly marks: Float64Array
  readonly faces = new Uint8Array(SLOTS)
  /** The origin, the `count` points in no order, and then the free slots. */
  readonly slots = Int32Array.from({ length: MAX_POINTS + 1 }, (_, slot) => slot)
  count = 0
  readonly countOnFace: Int32Array
  /** Bits for the axes along which the function falls: there a site at x stands at 1 - x. */
  falling = 0

  constructor(axes: number, levels: number, isOriginFree: boolean) {
    this.axes = axes
    this.levels = levels
    this.isOriginFree = isOriginFree
    this.places = new Float64Array(SLOTS * axes)
    this.marks = new Float64Array(SLOTS * levels)
    this.countOnFace = new Int32Array(1 << axes)
  }

  /** Where `slot` lies as seen from `from`: BELOW, ABOVE, both when they coincide, or 0. */
  relation(slot: number, from: number): number {
    const { axes, places } = this
    let relation = BELOW | ABOVE
    for (let j = 0; j < axes; j++) {
      const gap = places[slot * axes + j] - places[from * axes + j]
      relation &= +(gap <= 0) | (+(gap >= 0) << 1)
    }
    return relation
  }

  /** What the points other than `without`, with these marks, allow at the place of `slot`. */
  bound(slot: number, without: number, marks: Float64Array, bounds: Bounds): void {
    const { levels, slots } = this
    const { low, high } = bounds
    for (let k = 0; k < levels; k++) {
      low[k] = 0
      high[k] = 1
    }
    bounds.unrelated = 0
    for (let i = 0; i <= this.count; i++) {
      const other = slots[i]
      if (other === without) continue
      const relation = this.relation(other, slot)
      const at = other * levels
      bounds.unrelated += +(relation === 0)
      // Relations cannot be foreseen, so in place of a branch a mark that does not count is moved out of [0, 1].
      const drop = 1 - (relation & BELOW)
      const lift = ABOVE - (relation & ABOVE)
      for (let k = 0; k < levels; k++) {
        const mark = marks[at + k]
        if (mark - drop > low[k]) low[k] = mark
        if (mark + lift < high[k]) high[k] = mark
      }
    }
  }

  copy(from: number, to: number): void {
    const { axes, levels, places, marks } = this
    for (let j = 0; j < axes; j++) places[to * axes + j] = places[from * axes + j]
    for (let k = 0; k < levels; k++) marks[to * levels + k] = marks[from * levels + k]
    this.faces[to] = this.faces[from]
  }

  apply({ slot, isBirth, isDeath }: Change): void {
    const { slots, countOnFace, faces } = this
    if (isBirth) this.count++
    else countOnFace[faces[slot]]--
    if (isDeath) {
      slots[slots.indexOf(slot)] = slots[this.count]
      slots[this.count--] = slot
    } else {
      this.copy(DRAFT, slot)
      countOnFace[faces[slot]]++
    }
  }

  valueAt(site: ArrayLike<number>, level: number): number {
    const { axes, places, falling } = this
    let value = 0
    for (let i = 0; i <= this.count; i++) {
      const slot = this.slots[i]
      let j = 0
      while (j < axes && places[slot * axes + j] <= ((falling >> j) & 1 ? 1 - site[j] : site[j])) j++
      if (j === axes) value = Math.max(value, this.marks[slot * this.levels + level])
    }
    return value
  }

  /** How many points have a coordinate on this axis. */
  countOnAxis(axis: number): number {
    let count = 0
    for (let i = 1; i <= this.count; i++) count += (this.faces[this.slots[i]] >> axis) & 1
    return count
  }

  get packedLength(): number {
    return 2 + (this.count + 1) * (this.axes + this.levels)
  }

  /** Takes the points of a kept draw, when it has none of its own yet. */
  restore(steps: StepFunction): void {
    const { axes, levels, places, marks, faces } = this
    for (let slot = 0; slot <= steps.count; slot++) {
      for (let j = 0; j < axes; j++)
        if ((places[slot * axes + j] = steps.coordinate(slot, j)) > 0) faces[slot] |= 1 << j
      for (let k = 0; k < levels; k++) marks[slot * levels + k] = steps.mark(slot, k)
      if (slot !== ORIGIN) this.countOnFace[faces[slot]]++
    }
    this.count = steps.count
    this.falling = steps.falling
  }

  /** Writes what a StepFunction reads, and returns the position after it. */
  pack(into: Float64Array, start: number): number {
    const { axes, levels } = this
    let at = start
    into[at++] = this.count
    into[at++] = this.falling
    for (let i = 0; i <= this.count; i++) {
      const slot = this.slots[i]
      for (let j = 0; j < axes; j++) into[at++] = this.places[slot * axes + j]
      for (let k = 0; k < levels; k++) into[at++] = this.marks[slot * levels + k]
    }
    return at
  }
}

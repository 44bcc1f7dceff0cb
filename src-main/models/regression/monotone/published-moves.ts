/**
 * The birth rule of the two papers, which propose marks uniformly and leave that density and the marks' prior out of the
 * ratio. Such a chain has no stated target: where it settles depends on every move and on how often each is tried. So
 * nothing is learnt here, and each round renews every place and mark, as the rounds of the authors' package monoreg do.
 */
import { drawIndex } from '../../../numerics/random.ts'
import { Mover } from './mover.ts'
import { type Bounds, DRAFT, MAX_POINTS, ORIGIN } from './points.ts'

/** Redrawing until the marks are in order can take levels! tries, so after these they are drawn one after another. */
const MAX_REDRAWS = 200
const ROUNDS_PER_SWEEP = 5

export class PublishedMoves extends Mover {
  sweep(_adapting: boolean, withOrigin: boolean): void {
    const { points, rng } = this
    const { levels } = points
    for (let round = 0; round < ROUNDS_PER_SWEEP; round++) {
      for (let i = 0; i < this.faceCount; i++) {
        const face = 1 + drawIndex(rng, this.faceCount)
        if (rng() < 0.5) this.birth(face)
        else this.death(face)
      }
      for (let i = 0; i < points.count; i++) this.shift(this.pick())
      if (withOrigin) {
        this.redrawMarks(ORIGIN)
        for (let i = 0; i <= levels; i++) this.redrawMark(ORIGIN, drawIndex(rng, levels), 0)
      }
      for (let i = 0; i < points.count; i++) this.redrawMarks(this.pick())
      for (let i = 0; i < points.count * levels; i++) this.redrawMark(this.pick(), drawIndex(rng, levels), 0)
    }
  }

  private birth(face: number): void {
    const { points } = this
    const { axes, places, faces, marks } = points
    if (points.count === MAX_POINTS) return
    const slot = points.slots[points.count + 1]
    this.begin(slot, true, false)
    faces[DRAFT] = face
    for (let j = 0; j < axes; j++) places[DRAFT * axes + j] = (face >> j) & 1 ? this.rng() : 0
    points.bound(DRAFT, slot, marks, this.newBounds)
    if (this.drawMarks(this.newBounds)) this.decide(this.logFaceOdds(face))
  }

  private death(face: number): void {
    const { points } = this
    if (points.countOnFace[face] === 0) return
    let slot = this.pick()
    while (points.faces[slot] !== face) slot = this.pick()
    this.begin(slot, false, true)
    points.bound(slot, slot, points.marks, this.oldBounds)
    this.decide(-this.logFaceOdds(face))
  }

  /** Each coordinate uniform between its neighbours on that axis, which keeps the order and so the bounds. */
  private shift(slot: number): void {
    const { points } = this
    const { axes, places, slots, marks } = points
    this.begin(slot, false, false)
    for (let j = 0; j < axes; j++) {
      const place = places[slot * axes + j]
      if (place === 0) continue
      let from = 0
      let to = 1
      for (let i = 1; i <= points.count; i++) {
        const other = places[slots[i] * axes + j]
        if (other < place) from = Math.max(from, other)
        if (other > place) to = Math.min(to, other)
      }
      places[DRAFT * axes + j] = from + this.rng() * (to - from)
    }
    points.bound(slot, slot, marks, this.oldBounds)
    this.newBounds.low.set(this.oldBounds.low)
    this.decide(0)
  }

  private redrawMarks(slot: number): void {
    this.beginMarks(slot)
    if (this.drawMarks(this.oldBounds)) this.decide(0)
  }

  private logFaceOdds(face: number): number {
    return Math.log(this.intensity(face) / (this.othersOn(face) + 1))
  }

  /** For the draft. False if the bounds are too close for any. */
  private drawMarks(bounds: Bounds): boolean {
    const { marks, levels } = this.points
    const { low, high } = bounds
    const at = DRAFT * levels
    for (let tries = 0; tries < MAX_REDRAWS; tries++) {
      for (let k = 0; k < levels; k++) marks[at + k] = low[k] + this.rng() * (high[k] - low[k])
      if (bounds.allows(marks, at)) return true
    }
    bounds.draw(this.rng, marks, at)
    return bounds.allows(marks, at)
  }
}

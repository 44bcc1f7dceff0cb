/** Moves on the points of a monotone function that sample its posterior. Each picks its point at random. */
import { drawIndex } from '../../../numerics/random.ts'
import type { ExactRule } from './exact-rule.ts'
import { Habits } from './habits.ts'
import { Mover, screenOf, type Stage } from './mover.ts'
import type { OriginSplit } from './origin-split.ts'
import { DRAFT, MAX_POINTS, ORIGIN } from './points.ts'

/** A birth picks a face in proportion to its points, with this many more shared out among all faces. */
const SPARE_POINTS = 3

/** Moves that keep the number of points do less for mixing, so only this share of them is tried when volumes are dear. */
const DEAR_REORDERINGS = 0.25
/** The share of moves that are a death and a birth at once. */
const SWAPS = 0.03
const SPLITS_PER_SWEEP = 12

export class ExactMoves extends Mover {
  private readonly rule: ExactRule
  private readonly habits: Habits
  private readonly originSplit?: OriginSplit

  constructor(stage: Stage, rule: ExactRule) {
    super(stage)
    this.rule = rule
    this.originSplit = stage.originSplit
    this.habits = new Habits(stage.points)
  }

  /** Moves of kinds chosen at random. */
  sweep(adapting: boolean, withOrigin: boolean): void {
    const { points, habits } = this
    const { jumps, faceChanges, shifts } = this.settings.mix
    if (adapting) habits.learn()
    for (let left = points.axes > 0 ? habits.movesPerSweep : 4 * points.levels; left > 0; left--) {
      let choice = points.axes > 0 ? this.rng() : 1
      if (choice < jumps) this.jump(choice < jumps / 2, choice >= jumps / 2)
      else if ((choice -= jumps) < SWAPS) this.jump(true, true)
      else if ((choice -= SWAPS) < faceChanges) this.changeFace()
      else if (choice - faceChanges < shifts) this.shift()
      else this.changeMarks(withOrigin)
    }
    if (!withOrigin || !this.originSplit) return
    for (let left = SPLITS_PER_SWEEP; left > 0; left--) this.splitOrMerge(this.originSplit, this.rng() < 0.5)
  }

  /** A birth, a death, or both at once. */
  private jump(leaves: boolean, arrives: boolean): void {
    const { points, oldBounds, newBounds, rule } = this
    const { marks, levels } = points
    if (points.count === (leaves ? 0 : MAX_POINTS)) return
    const slot = leaves ? this.pick() : points.slots[points.count + 1]
    const others = points.count - Number(leaves)
    this.begin(slot, !leaves, !arrives)
    // The reverse of a birth picks one of the points.
    let logRatio = leaves === arrives ? 0 : (leaves ? 1 : -1) * Math.log(others + 1)
    if (leaves) {
      points.bound(slot, slot, marks, oldBounds)
      logRatio -= this.logPlaceOdds(slot, others) - rule.logProposal(oldBounds, marks, slot * levels)
    }
    if (arrives) {
      this.place(this.drawFace(others))
      points.bound(DRAFT, slot, marks, newBounds)
      rule.draw(newBounds, marks, DRAFT * levels)
      if (!newBounds.allows(marks, DRAFT * levels)) return
      logRatio += this.logPlaceOdds(DRAFT, others) - rule.logProposal(newBounds, marks, DRAFT * levels)
    }
    this.decideWithVolumes(logRatio)
  }

  /** The birth or death of a point just above the origin, whose marks make up for it. */
  private splitOrMerge(originSplit: OriginSplit, leaves: boolean): void {
    const { points, oldBounds, newBounds } = this
    const { marks, levels } = points
    if (points.count === (leaves ? 0 : MAX_POINTS)) return
    const slot = leaves ? this.pick() : points.slots[points.count + 1]
    const others = points.count - Number(leaves)
    this.begin(slot, !leaves, leaves)
    if (!leaves) this.place(this.drawFace(others))
    if (!originSplit.isLowest(slot)) return
    const logProposal = leaves ? originSplit.merge(slot) : originSplit.split(slot, this.rng)
    const logRatio = this.logPlaceOdds(DRAFT, others) - Math.log(others + 1) - logProposal
    points.bound(ORIGIN, ORIGIN, marks, oldBounds)
    if (!oldBounds.allows(marks, ORIGIN)) return originSplit.undo()
    points.bound(DRAFT, slot, marks, leaves ? oldBounds : newBounds)
    if (!leaves && !newBounds.allows(marks, DRAFT * levels)) return originSplit.undo()
    this.change.movesOrigin = true
    if (!this.decideWithVolumes(leaves ? -logRatio : logRatio)) originSplit.undo()
  }

  /** A point keeps its marks, and either gains or loses one coordinate, or goes anywhere. */
  private changeFace(): void {
    const { points, rng } = this
    const { axes, places, faces } = points
    if (points.count === 0) return
    const slot = this.pick()
    const others = points.count - 1
    this.begin(slot, false, false)
    if (rng() < 0.5) {
      this.place(this.drawFace(others))
      return this.relocate(this.logPlaceOdds(DRAFT, others) - this.logPlaceOdds(slot, others))
    }
    const axis = drawIndex(rng, axes)
    const old = places[slot * axes + axis]
    faces[DRAFT] ^= 1 << axis
    if (faces[DRAFT] === 0) return
    // A new coordinate is the square of a uniform, as one near 0 changes least. Its density is 1/(2 √x).
    const root = old === 0 ? rng() : Math.sqrt(old)
    places[DRAFT * axes + axis] = old === 0 ? root * root : 0
    const priorRatio = this.intensity(faces[DRAFT]) / this.intensity(faces[slot])
    this.relocate(Math.log(priorRatio * (old === 0 ? 2 * root : 0.5 / root)))
  }

  /** A random walk of one coordinate. */
  private shift(): void {
    const { points, rng } = this
    const { axes, places, faces } = points
    if (points.count === 0) return
    const slot = this.pick()
    this.begin(slot, false, false)
    let axis = drawIndex(rng, axes)
    while (!((faces[slot] >> axis) & 1)) axis = drawIndex(rng, axes)
    const place = (places[DRAFT * axes + axis] += (2 * rng() - 1) * this.drawStep(this.settings.finestPlace))
    if (place > 0 && place < 1) this.relocate(0)
  }

  /** A random walk of one mark of a point, or of all its marks together, cut to what the bounds allow. */
  private changeMarks(withOrigin: boolean): void {
    const { points, rng, oldBounds } = this
    const { marks, levels, count } = points
    if (count === 0 && !withOrigin) return
    const slot = withOrigin ? points.slots[drawIndex(rng, count + 1)] : this.pick()
    this.beginMarks(slot)
    const chosen = levels === 1 ? 0 : drawIndex(rng, levels + 1)
    const first = chosen === levels ? 0 : chosen
    const last = chosen === levels ? levels - 1 : chosen
    const at = DRAFT * levels
    let down = last + 1 < levels ? marks[at + last] - marks[at + last + 1] : 1
    let up = first > 0 ? marks[at + first - 1] - marks[at + first] : 1
    for (let k = first; k <= last; k++) {
      down = Math.min(down, marks[at + k] - oldBounds.low[k])
      up = Math.min(up, oldBounds.high[k] - marks[at + k])
    }
    const step = this.drawStep(this.settings.finestMark)
    const width = Math.min(step, down) + Math.min(step, up)
    const rise = rng() * width - Math.min(step, down)
    for (let k = first; k <= last; k++) marks[at + k] += rise
    if (!oldBounds.allows(marks, at)) return
    this.decide(Math.log(width / (Math.min(step, down + rise) + Math.min(step, up - rise))))
  }

  /** Between `finest` and 1, evenly on a log scale, so that nothing needs tuning. */
  private drawStep(finest: number): number {
    return Math.exp(this.rng() * Math.log(finest))
  }

  private drawFace(others: number): number {
    if (this.rng() * (others + SPARE_POINTS) < SPARE_POINTS) return 1 + drawIndex(this.rng, this.faceCount)
    let slot = this.pick()
    while (slot === this.change.slot) slot = this.pick()
    return this.points.faces[slot]
  }

  private place(face: number): void {
    const { axes, places, faces } = this.points
    faces[DRAFT] = face
    for (let j = 0; j < axes; j++)
      places[DRAFT * axes + j] = (face >> j) & 1 ? this.habits.drawCoordinate(j, this.rng) : 0
  }

  /** The prior intensity at a point's place, over the density with which a birth proposes it. */
  private logPlaceOdds(slot: number, others: number): number {
    const face = this.points.faces[slot]
    const chance = (this.othersOn(face) + SPARE_POINTS / this.faceCount) / (others + SPARE_POINTS)
    return Math.log(this.intensity(face) / (chance * this.habits.density(slot)))
  }

  /** For a draft in a new place with the old marks. */
  private relocate(logRatio: number): void {
    const { points } = this
    const { marks, levels, slots } = points
    const { slot } = this.change
    points.bound(DRAFT, slot, marks, this.newBounds)
    if (!this.newBounds.allows(marks, DRAFT * levels)) return
    let reorders = false
    for (let i = 1; i <= points.count && !reorders; i++) {
      reorders = slots[i] !== slot && points.relation(slots[i], slot) !== points.relation(slots[i], DRAFT)
    }
    points.bound(slot, slot, marks, this.oldBounds)
    if (reorders) this.decideWithVolumes(logRatio)
    else this.decide(logRatio)
  }

  /** For a move that changes the order of the points. `logRatio` holds their prior and the proposal. */
  private decideWithVolumes(logRatio: number): boolean {
    const isAccepted = this.passesWithVolumes(logRatio + this.logGain())
    if (isAccepted) this.rule.accept(this.change)
    this.settle(isAccepted)
    return isAccepted
  }

  /** Volumes are dear, so a guess at the ratio screens the move first. */
  private passesWithVolumes(known: number): boolean {
    const { rule } = this
    const { isBirth, isDeath } = this.change
    const others = this.points.count - Number(!isBirth)
    const slack = rule.slack(others)
    let screen = 0
    if (known === -Infinity) return false
    if (slack < Infinity) {
      if (!isBirth && !isDeath && this.rng() > DEAR_REORDERINGS) return false
      const guess =
        known + (isDeath ? 0 : rule.guess(this.newBounds, others)) - (isBirth ? 0 : rule.guess(this.oldBounds, others))
      screen = screenOf(guess, slack)
    }
    return this.passes(screen) && this.passes(known + rule.logVolumeRatio(this.change) - screen)
  }
}

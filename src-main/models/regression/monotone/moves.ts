/** Metropolis-Hastings moves on the points of a monotone function. Each picks its point at random. */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { BirthRule } from './birth-rules.ts'
import { Habits } from './habits.ts'
import { Bounds, type Change, DRAFT, MAX_POINTS, ORIGIN, type Points } from './points.ts'

/** All of the posterior but the prior of the points and their marks. */
export interface Target {
  /** The change in its log density. Either `accept` or `reject` follows, while the points are still as they were. */
  logGain(change: Change): number
  accept(change: Change): void
  reject(): void
}

export interface MoveSettings {
  rule: BirthRule
  /** The factor by which one more point on a face raises the prior density, given the points there and in all. */
  intensity(onFace: number, total: number): number
  /** About the least posterior standard deviation of a mark, and of a coordinate. */
  finestMark: number
  finestPlace: number
}

/** A birth picks a face in proportion to its points, with this many more shared out among all faces. */
const SPARE_POINTS = 3

/** Moves that keep the number of points do less for mixing, so only this share of them is tried when volumes are dear. */
const DEAR_REORDERINGS = 0.25

/**
 * The part of a log ratio to test first, by delayed acceptance: a cheap guess at it, moved towards 0 by its slack. It
 * changes sign with the direction of the move, which keeps detailed balance.
 */
export function screenOf(guess: number, slack: number): number {
  return Math.sign(guess) * Math.max(0, Math.abs(guess) - slack)
}

export class Moves {
  private readonly points: Points
  private readonly target: Target
  private readonly settings: MoveSettings
  private readonly rng: Rng
  private readonly faceCount: number
  private readonly habits: Habits
  private readonly change: Change
  private readonly oldBounds: Bounds
  private readonly newBounds: Bounds

  constructor(points: Points, target: Target, settings: MoveSettings, rng: Rng) {
    this.points = points
    this.target = target
    this.settings = settings
    this.rng = rng
    this.faceCount = (1 << points.axes) - 1
    this.habits = new Habits(points)
    this.change = { slot: 0, isBirth: false, isDeath: false, moves: false, floor: new Float64Array(points.levels) }
    this.oldBounds = new Bounds(points.levels)
    this.newBounds = new Bounds(points.levels)
  }

  /** Moves of kinds chosen at random. The origin's marks are among those moved if `withOrigin`. */
  sweep(adapting: boolean, withOrigin: boolean): void {
    const { points, habits } = this
    if (adapting) habits.learn()
    for (let left = points.axes > 0 ? habits.movesPerSweep : 4 * points.levels; left > 0; left--) {
      const choice = points.axes > 0 ? this.rng() : 1
      if (choice < 0.24) this.jump(false, true)
      else if (choice < 0.48) this.jump(true, false)
      else if (choice < 0.51) this.jump(true, true)
      else if (choice < 0.56) this.changeFace()
      else if (choice < 0.7) this.shift()
      else this.changeMarks(withOrigin)
    }
  }

  /** A birth, a death, or both at once. */
  private jump(leaves: boolean, arrives: boolean): void {
    const { points, oldBounds, newBounds } = this
    const { rule } = this.settings
    const { marks, levels } = points
    if (points.count === (leaves ? 0 : MAX_POINTS)) return
    const slot = leaves ? this.pick() : points.slots[points.count + 1]
    const others = points.count - Number(leaves)
    this.begin(slot, !leaves, !arrives, true)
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
    this.decide(logRatio, true)
  }

  /** A point keeps its marks, and either gains or loses one coordinate, or goes anywhere. */
  private changeFace(): void {
    const { points, rng } = this
    const { axes, places, faces } = points
    if (points.count === 0 || !this.settings.rule.isExact) return
    const slot = this.pick()
    const others = points.count - 1
    this.begin(slot, false, false, true)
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
    const priorRatio = this.intensity(faces[DRAFT], others) / this.intensity(faces[slot], others)
    this.relocate(Math.log(priorRatio * (old === 0 ? 2 * root : 0.5 / root)))
  }

  /** A random walk of one coordinate. */
  private shift(): void {
    const { points, rng } = this
    const { axes, places, faces } = points
    if (points.count === 0) return
    const slot = this.pick()
    this.begin(slot, false, false, true)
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
    this.begin(slot, false, false, false)
    points.bound(slot, slot, marks, oldBounds)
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
    this.decide(Math.log(width / (Math.min(step, down + rise) + Math.min(step, up - rise))), false)
  }

  /** The recipe of Saarela et al. against a spike at the origin: a Beta(1 + power, 1) proposal that is its own prior. */
  liftOrigin(level: number, power: number): void {
    const { points, oldBounds } = this
    const { marks, levels } = points
    const at = DRAFT * levels
    this.begin(ORIGIN, false, false, false)
    points.bound(ORIGIN, ORIGIN, marks, oldBounds)
    const low = level + 1 < levels ? marks[at + level + 1] : 0
    marks[at + level] = low + (oldBounds.ceiling(marks, at, level) - low) * this.rng() ** (1 / (1 + power))
    if (oldBounds.allows(marks, at)) this.decide(0, false)
  }

  private pick(): number {
    return this.points.slots[1 + drawIndex(this.rng, this.points.count)]
  }

  /** Between `finest` and 1, evenly on a log scale, so that nothing needs tuning. */
  private drawStep(finest: number): number {
    return Math.exp(this.rng() * Math.log(finest))
  }

  private begin(slot: number, isBirth: boolean, isDeath: boolean, moves: boolean): void {
    const { change } = this
    change.slot = slot
    change.isBirth = isBirth
    change.isDeath = isDeath
    change.moves = moves
    this.points.copy(slot, DRAFT)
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

  /** The points on a face, apart from the one being changed. */
  private othersOn(face: number): number {
    const { slot, isBirth } = this.change
    return this.points.countOnFace[face] - Number(!isBirth && this.points.faces[slot] === face)
  }

  private intensity(face: number, others: number): number {
    return this.settings.intensity(this.othersOn(face), others)
  }

  /** The prior intensity at a point's place, over the density with which a birth proposes it. */
  private logPlaceOdds(slot: number, others: number): number {
    const face = this.points.faces[slot]
    const chance = (this.othersOn(face) + SPARE_POINTS / this.faceCount) / (others + SPARE_POINTS)
    return Math.log(this.intensity(face, others) / (chance * this.habits.density(slot)))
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
    if (reorders && !this.settings.rule.isExact) return
    points.bound(slot, slot, marks, this.oldBounds)
    this.decide(logRatio, reorders)
  }

  /** `logRatio` holds the prior of the points and the proposal. Volumes come in only if the move `reorders`. */
  private decide(logRatio: number, reorders: boolean): void {
    const { change, target, oldBounds, newBounds } = this
    const { floor, isBirth, isDeath } = change
    for (let k = 0; k < floor.length; k++) {
      floor[k] = Math.min(isBirth ? 1 : oldBounds.low[k], isDeath ? 1 : newBounds.low[k])
    }
    const known = logRatio + target.logGain(change)
    if (!(reorders ? this.passesWithVolumes(known) : this.passes(known))) return target.reject()
    if (reorders) this.settings.rule.accept(change)
    target.accept(change)
    this.points.apply(change)
  }

  /** Volumes are dear, so a guess at the ratio screens the move first. */
  private passesWithVolumes(known: number): boolean {
    const { rule } = this.settings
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

  private passes(logRatio: number): boolean {
    if (Number.isNaN(logRatio)) throw new Error('The ratio of a move on a monotone function is NaN.')
    return logRatio >= 0 || Math.log(this.rng()) < logRatio
  }
}

/** What all Metropolis-Hastings moves on the points of a monotone function share: a draft, and its fate. */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { OriginSplit } from './origin-split.ts'
import { Bounds, type Change, DRAFT, type Points } from './points.ts'

/** All of the posterior but the prior of the points and their marks. */
export interface Target {
  /** The change in its log density. Either `accept` or `reject` follows, while the points are still as they were. */
  logGain(change: Change): number
  accept(change: Change): void
  reject(): void
}

export interface MoveSettings {
  /** The factor by which one more point on a face raises the prior density, given the points there and in all. */
  intensity(onFace: number, total: number): number
  /** About the least posterior standard deviation of a mark, and of a coordinate. */
  finestMark: number
  finestPlace: number
  /** Shares of the exact rule's moves: births and deaths, changes of face, and of place. Most others change marks. */
  mix: { jumps: number; faceChanges: number; shifts: number }
}

export interface Stage {
  points: Points
  target: Target
  settings: MoveSettings
  rng: Rng
  /** Only for a target that heeds `movesOrigin`. */
  originSplit?: OriginSplit
}

/**
 * The part of a log ratio to test first, by delayed acceptance: a cheap guess at it, moved towards 0 by its slack. It
 * changes sign with the direction of the move, which keeps detailed balance.
 */
export function screenOf(guess: number, slack: number): number {
  return Math.sign(guess) * Math.max(0, Math.abs(guess) - slack)
}

export abstract class Mover {
  protected readonly points: Points
  protected readonly settings: MoveSettings
  protected readonly rng: Rng
  protected readonly faceCount: number
  protected readonly change: Change
  /** At the point's place and at the draft's, without the point. */
  protected readonly oldBounds: Bounds
  protected readonly newBounds: Bounds
  private readonly target: Target

  constructor({ points, target, settings, rng }: Stage) {
    this.points = points
    this.target = target
    this.settings = settings
    this.rng = rng
    this.faceCount = (1 << points.axes) - 1
    this.change = {
      slot: 0,
      isBirth: false,
      isDeath: false,
      moves: false,
      movesOrigin: false,
      floor: new Float64Array(points.levels),
    }
    this.oldBounds = new Bounds(points.levels)
    this.newBounds = new Bounds(points.levels)
  }

  /** The origin's marks are among those moved if `withOrigin`. */
  abstract sweep(adapting: boolean, withOrigin: boolean): void

  /**
   * Redraws one mark of a point as Beta(1 + power, 1) between its bounds, a proposal that is its own prior. Above 0 it
   * is the recipe of Saarela et al. against a spike at the origin.
   */
  redrawMark(slot: number, level: number, power: number): void {
    const { oldBounds } = this
    const { marks, levels } = this.points
    const at = DRAFT * levels
    this.beginMarks(slot)
    const low = Math.max(oldBounds.low[level], level + 1 < levels ? marks[at + level + 1] : 0)
    marks[at + level] = low + (oldBounds.ceiling(marks, at, level) - low) * this.rng() ** (1 / (1 + power))
    if (oldBounds.allows(marks, at)) this.decide(0)
  }

  /** Any point but the origin. */
  protected pick(): number {
    return this.points.slots[1 + drawIndex(this.rng, this.points.count)]
  }

  protected begin(slot: number, isBirth: boolean, isDeath: boolean): void {
    const { change } = this
    change.slot = slot
    change.isBirth = isBirth
    change.isDeath = isDeath
    change.moves = true
    change.movesOrigin = false
    this.points.copy(slot, DRAFT)
  }

  /** For a point that stays where it is. */
  protected beginMarks(slot: number): void {
    this.begin(slot, false, false)
    this.change.moves = false
    this.points.bound(slot, slot, this.points.marks, this.oldBounds)
  }

  /** The points on a face, apart from the one being changed. */
  protected othersOn(face: number): number {
    const { slot, isBirth } = this.change
    return this.points.countOnFace[face] - Number(!isBirth && this.points.faces[slot] === face)
  }

  protected intensity(face: number): number {
    return this.settings.intensity(this.othersOn(face), this.points.count - Number(!this.change.isBirth))
  }

  /** `logRatio` holds all but the target. */
  protected decide(logRatio: number): void {
    this.settle(this.passes(logRatio + this.logGain()))
  }

  protected logGain(): number {
    const { change, oldBounds, newBounds } = this
    const { floor, isBirth, isDeath } = change
    for (let k = 0; k < floor.length; k++) {
      floor[k] = Math.min(isBirth ? 1 : oldBounds.low[k], isDeath ? 1 : newBounds.low[k])
    }
    return this.target.logGain(change)
  }

  protected settle(isAccepted: boolean): void {
    if (!isAccepted) return this.target.reject()
    this.target.accept(this.change)
    this.points.apply(this.change)
  }

  protected passes(logRatio: number): boolean {
    if (Number.isNaN(logRatio)) throw new Error('The ratio of a move on a monotone function is NaN.')
    return logRatio >= 0 || Math.log(this.rng()) < logRatio
  }
}

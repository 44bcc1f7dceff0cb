/**
 * What the prior of the marks adds to the ratio of a move that changes the order of the points. Given the points, marks
 * are uniform on a set of volume V, so a birth carries V(old)/V(new) over the density of its proposed marks. Both papers
 * take these to cancel, which they do not.
 */
import type { Rng } from '../../../numerics/rng.ts'
import type { Extensions } from './extensions.ts'
import { Order } from './order.ts'
import type { Bounds, Change, Points } from './points.ts'
import { Shadow } from './shadow.ts'

/** Marks start a Beta(1, 4^c) share of the way up their range, with c below this: small steps suit large data. */
const STEEPNESSES = 3

/** Volumes are counted when both orders are simple enough, and otherwise stood in for by shadow marks. */
export class ExactRule {
  private readonly points: Points
  private readonly extensions: Extensions
  private readonly order: Order
  private readonly rng: Rng
  private readonly sweeps: number
  private shadow?: Shadow
  private logVolume: number
  private nextLogVolume = NaN

  constructor(points: Points, extensions: Extensions, sweeps: number, rng: Rng) {
    this.points = points
    this.extensions = extensions
    this.sweeps = sweeps
    this.rng = rng
    this.order = new Order(points)
    this.order.list()
    this.logVolume = extensions.logVolume(this.order)
  }

  /** Proposes the marks of a new point. */
  draw(bounds: Bounds, marks: Float64Array, at: number): void {
    const { low } = bounds
    const steepness = Math.floor(this.rng() * STEEPNESSES)
    for (let k = 0; k < low.length; k++) {
      let rest = this.rng()
      for (let c = 0; c < steepness; c++) rest = Math.sqrt(Math.sqrt(rest))
      marks[at + k] = low[k] + (1 - rest) * (bounds.ceiling(marks, at, k) - low[k])
    }
  }

  logProposal(bounds: Bounds, marks: Float64Array, at: number): number {
    const { low } = bounds
    let rests = 1
    let widths = 1
    for (let k = 0; k < low.length; k++) {
      const ceiling = bounds.ceiling(marks, at, k)
      rests *= (ceiling - marks[at + k]) / (ceiling - low[k])
      widths *= ceiling - low[k]
    }
    // Component c has the density 4^(c × levels) × rests^(4^c - 1).
    let density = 0
    for (let c = 0, term = 1, power = rests; c < STEEPNESSES; c++) {
      density += term
      const cube = power * power * power
      term *= cube * (1 << low.length) * (1 << low.length)
      power *= cube
    }
    return Math.log(density / STEEPNESSES / widths)
  }

  /**
   * Roughly log V(without a point)/V(with it), from its bounds and the number of others. It is right for a chain. A
   * point that is unrelated to others has more ranks open to it.
   */
  guess({ unrelated }: Bounds, others: number): number {
    const ranks = 1 + 0.8 * Math.sqrt(unrelated)
    const size = others + Number(this.points.isOriginFree)
    let product = 1
    for (let k = 1; k <= this.points.levels; k++) product *= (size + k) / ranks
    return Math.log(product)
  }

  /** How far off such guesses may be. Infinity when the true ratio is so cheap that no guess is needed. */
  slack(others: number): number {
    const { axes, levels, isOriginFree } = this.points
    return axes === 1 || this.extensions.isQuick(others + 1 + Number(isOriginFree)) ? Infinity : 0.25 * levels
  }

  logVolumeRatio(change: Change): number {
    this.order.list(change)
    this.nextLogVolume = Number.isNaN(this.logVolume) ? NaN : this.extensions.logVolume(this.order)
    if (!Number.isNaN(this.nextLogVolume)) return this.logVolume - this.nextLogVolume
    this.shadow ??= new Shadow(this.points, this.sweeps, this.rng)
    return this.shadow.logVolumeRatio(change, this.order)
  }

  /** Called before the points take the change that `logVolumeRatio` was last asked about. */
  accept(change: Change): void {
    if (Number.isNaN(this.nextLogVolume)) this.shadow?.accept(change)
    else if (this.shadow) this.shadow.isStale = true
    this.logVolume = Number.isNaN(this.logVolume) ? this.extensions.logVolume(this.order) : this.nextLogVolume
  }
}

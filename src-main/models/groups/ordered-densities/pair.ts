/**
 * Two components, described by what they would merge into and how they differ. The merged one has their total weight and,
 * in every group, their weighted mean, so a change of the differences alone hardly changes the mixture.
 */
import type { HeavySet } from './heavy-set.ts'
import type { Component } from './mixture.ts'

export class Pair {
  weight = 0
  centre = 0
  readonly shifts: Float64Array
  /** log(u / (1 - u)), where u is the first one's share of the weight. */
  balance = 0
  /** The gap between their centres times sqrt(u (1 - u)). Its square is the variance that the gap adds. */
  spread = 0
  /** For each step at which either shifts, the logarithm of the first shift over the second. It is infinite if one is 0. */
  readonly tilts: Float64Array
  private readonly set: HeavySet

  constructor(set: HeavySet) {
    this.set = set
    this.shifts = new Float64Array(set.mixture.steps.length)
    this.tilts = new Float64Array(set.mixture.steps.length)
  }

  readMerged(merged: Component): void {
    this.weight = merged.weight
    this.centre = this.set.centreOf(merged)
    this.shifts.set(merged.shifts)
  }

  read(first: Component, second: Component): void {
    this.weight = first.weight + second.weight
    const u = first.weight / this.weight
    const gap = this.set.centreOf(first) - this.set.centreOf(second)
    this.centre = this.set.centreOf(second) + u * gap
    this.balance = Math.log(first.weight / second.weight)
    this.spread = gap * Math.sqrt(u * (1 - u))
    for (let e = 0; e < this.shifts.length; e++) {
      this.shifts[e] = u * first.shifts[e] + (1 - u) * second.shifts[e]
      this.tilts[e] = this.shifts[e] > 0 ? Math.log(first.shifts[e] / second.shifts[e]) : 0
    }
  }

  /** The distance between the two centres. */
  gap(): number {
    return 2 * Math.abs(this.spread) * Math.cosh(this.balance / 2)
  }

  merged(): Component {
    const merged = this.set.mixture.take()
    merged.weight = this.weight
    merged.shifts.set(this.shifts)
    this.set.centreAt(merged, this.centre)
    return merged
  }

  /** The first of the two for side 1, and the second for side -1. */
  part(side: number): Component {
    const part = this.set.mixture.take()
    const odds = Math.exp(-side * this.balance) // the other's weight over its own
    part.weight = this.weight / (1 + odds)
    for (let e = 0; e < this.shifts.length; e++) {
      part.shifts[e] = (this.shifts[e] * (1 + odds)) / (1 + odds * Math.exp(-side * this.tilts[e]))
    }
    this.set.centreAt(part, this.centre + side * this.spread * Math.sqrt(odds))
    return part
  }

  /**
   * From this description to the two components. Over the same term for the merged one, the weights' own Jacobian,
   * weight u (1 - u), cancels their prior, 1 / (weight^2 u (1 - u)), so both are left out.
   */
  logJacobian(first: Component, second: Component): number {
    let jacobian = Math.log(2 * Math.cosh(this.balance / 2)) // gap over spread
    for (let e = 0; e < this.shifts.length; e++) {
      if (this.shifts[e] > 0) jacobian += Math.log(((first.shifts[e] || 1) * (second.shifts[e] || 1)) / this.shifts[e])
    }
    return jacobian
  }

  /** The prior of the two components that it describes, as a density of this description. */
  logPrior(first: Component, second: Component): number {
    const { mixture } = this.set
    return mixture.logPrior(first) + mixture.logPrior(second) + this.logJacobian(first, second)
  }
}

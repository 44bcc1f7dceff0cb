/**
 * One region's function, and what the rest of the posterior makes of a change in it: the likelihood of its rows, and
 * the penalty omega Σ d D, where D = ∫ (f^p - g^p)(f - g) compares its function f with a neighbour's g.
 */
import type { Rng } from '../../../numerics/rng.ts'
import { Field } from '../monotone/field.ts'
import { screenOf, type Target } from '../monotone/mover.ts'
import { type Change, Points, SLOTS } from '../monotone/points.ts'
import type { StepFunction } from '../monotone/step-function.ts'
import { cumulantOf } from './family.ts'
import type { Layout, Pooled } from './layout.ts'
import type { Problem } from './problem.ts'

/** Three sums over a region's neighbours at each node, in turn: of d, d g and d g^p. */
export const PULLS = 3
/** By slot, the sums of sizes and totals over the rows that it owns, and of the pulls over its nodes. */
const TALLIES = 2 + PULLS
/** A move that costs the rows more log-likelihood than this is seldom worth taking to the nodes. */
const ROW_SLACK = 9

/** Room that the regions of a chain take turns in. */
export class Bench {
  readonly pulls: Float64Array
  readonly tallies = new Float64Array(SLOTS * TALLIES)
  readonly powers = new Float64Array(SLOTS)
  /** Omega, for marks in [0, 1] and a sum over the nodes. */
  strength = 0
  readonly rng: Rng

  constructor(nodes: number, rng: Rng) {
    this.rng = rng
    this.pulls = new Float64Array(nodes * PULLS)
  }
}

export class Region implements Target {
  readonly points: Points
  base = 0
  variance = 1
  /** The function at each node, in [0, 1], and its power p, as of the last `publish`. */
  readonly heights: Float64Array
  readonly powers: Float64Array
  readonly pooled: Pooled
  private readonly problem: Problem
  private readonly bench: Bench
  private readonly atRows: Field
  /** Absent when nothing is borrowed. */
  private readonly atNodes?: Field

  constructor({ problem, nodes }: Layout, pooled: Pooled, bench: Bench, borrows: boolean, steps?: StepFunction) {
    this.problem = problem
    this.pooled = pooled
    this.bench = bench
    this.points = new Points(problem.rows.places.length, 1, false)
    if (steps) this.points.restore(steps)
    this.atRows = new Field(this.points, pooled.sites, 0)
    this.atNodes = borrows ? new Field(this.points, nodes, 0) : undefined
    this.heights = new Float64Array(borrows ? nodes.count : 0)
    this.powers = problem.p === 1 ? this.heights : this.heights.slice()
    this.publish()
  }

  logGain(change: Change): number {
    const { atRows, atNodes } = this
    const { totals, sizes } = this.pooled
    let gain = 0
    atRows.propose(change)
    for (let b = 0, i = 0; b < atRows.batches; b++) {
      let size = 0
      let total = 0
      for (const end = atRows.ends[b]; i < end; i++) {
        size += sizes[atRows.changed[i]]
        total += totals[atRows.changed[i]]
      }
      gain += this.fit(this.base, atRows.after[b], size, total) - this.fit(this.base, atRows.before[b], size, total)
    }
    if (!atNodes) return gain
    const screen = screenOf(gain, ROW_SLACK)
    if (screen < 0 && Math.log(this.bench.rng()) >= screen) return -Infinity
    gain -= screen
    atNodes.propose(change)
    const { changed, ends, after, before } = atNodes
    const { pulls } = this.bench
    for (let b = 0, i = 0; b < atNodes.batches; b++) {
      let weight = 0
      let height = 0
      let power = 0
      for (const end = ends[b]; i < end; i++) {
        const at = changed[i] * PULLS
        weight += pulls[at]
        height += pulls[at + 1]
        power += pulls[at + 2]
      }
      gain -= this.penalty(after[b], weight, height, power) - this.penalty(before[b], weight, height, power)
    }
    return gain
  }

  accept(change: Change): void {
    this.atRows.accept(change)
    this.atNodes?.accept(change)
  }

  reject(): void {}

  /** Sums the rows, and the nodes if asked, by owner. The methods below read these until the points next change. */
  tally(withNodes: boolean): void {
    const { tallies, pulls } = this.bench
    const { slots, count } = this.points
    const { totals, sizes } = this.pooled
    for (let i = 0; i <= count; i++) for (let t = 0; t < TALLIES; t++) tallies[slots[i] * TALLIES + t] = 0
    for (let site = 0, { owners } = this.atRows; site < owners.length; site++) {
      tallies[owners[site] * TALLIES] += sizes[site]
      tallies[owners[site] * TALLIES + 1] += totals[site]
    }
    if (!withNodes || !this.atNodes) return
    for (let node = 0, { owners } = this.atNodes; node < owners.length; node++) {
      const at = owners[node] * TALLIES + 2
      tallies[at] += pulls[node * PULLS]
      tallies[at + 1] += pulls[node * PULLS + 1]
      tallies[at + 2] += pulls[node * PULLS + 2]
    }
  }

  /** The log-likelihood less the penalty, up to a constant, with this base and every mark m made `rise + factor × m`. */
  logDensity(base: number, rise: number, factor: number): number {
    const { tallies } = this.bench
    const { slots, count, marks } = this.points
    let total = 0
    for (let i = 0; i <= count; i++) {
      const at = slots[i] * TALLIES
      const mark = i === 0 ? 0 : rise + factor * marks[slots[i]]
      if (tallies[at] > 0) total += this.fit(base, mark, tallies[at], tallies[at + 1])
      if (tallies[at + 2] > 0) total -= this.penalty(mark, tallies[at + 2], tallies[at + 3], tallies[at + 4])
    }
    return total
  }

  /** For a Gaussian response, from a tally without the nodes. */
  residualSquares(): number {
    return Math.max(0, this.pooled.sumOfSquares - 2 * this.variance * this.logDensity(this.base, 0, 1))
  }

  /** Shows the function to the neighbours. */
  publish(): void {
    if (!this.atNodes) return
    const { owners } = this.atNodes
    const { marks, slots, count } = this.points
    const { powers } = this.bench
    for (let node = 0; node < owners.length; node++) this.heights[node] = marks[owners[node]]
    if (this.powers === this.heights) return
    for (let i = 0; i <= count; i++) powers[slots[i]] = marks[slots[i]] ** this.problem.p
    for (let node = 0; node < owners.length; node++) this.powers[node] = powers[owners[node]]
  }

  private fit(base: number, mark: number, size: number, total: number): number {
    const level = base + this.problem.span * mark
    return (level * total - size * cumulantOf(this.problem.family, level)) / this.variance
  }

  /** The terms of (f^p - g^p)(f - g) that hold f, from the sums of the pulls. */
  private penalty(mark: number, weight: number, height: number, power: number): number {
    const { p } = this.problem
    const raised = p === 1 ? mark : p === 2 ? mark * mark : p === 0.5 ? Math.sqrt(mark) : mark ** p
    return this.bench.strength * (raised * (mark * weight - height) - mark * power)
  }
}

/**
 * The chance of each row's grade y is S(y) - S(y + 1), so a row needs two levels of the function: its upper and lower
 * edge. Under the logit link edges are odds, which the row's own odds ratio multiplies.
 */
import { Field } from '../monotone/field.ts'
import type { Target } from '../monotone/mover.ts'
import type { Change, Points } from '../monotone/points.ts'
import { Sites } from '../monotone/sites.ts'
import { edgeOf, type Problem } from './problem.ts'

/** A running product is turned into a logarithm before it leaves this range. */
const SMALLEST_PRODUCT = 1e-100
const LARGEST_PRODUCT = 1e100

/** For each level, the rows of the two grades that it parts. */
export function sitesOf({ levels, starts, places }: Problem): Sites[] {
  return Array.from({ length: levels }, (_, k) => {
    const [axes, count] = [places.length, starts[k + 2] - starts[k]]
    const coordinates = new Float64Array(count * axes).map((_, i) => places[i % axes][starts[k] + Math.floor(i / axes)])
    return new Sites(coordinates, axes, count)
  })
}

export function logitChance(upper: number, lower: number, oddsRatio: number): number {
  if (upper === Infinity) return 1 / (1 + lower * oddsRatio)
  return ((upper - lower) * oddsRatio) / ((1 + upper * oddsRatio) * (1 + lower * oddsRatio))
}

export class Likelihood implements Target {
  /** By row. */
  readonly upper: Float64Array
  readonly lower: Float64Array
  readonly oddsRatios: Float64Array
  readonly chances: Float64Array
  private readonly problem: Problem
  private readonly points: Points
  private readonly fields: Field[]
  /** The same as `upper` and `lower`, but for the rows that a proposal has `touched`. */
  private readonly nextUpper: Float64Array
  private readonly nextLower: Float64Array
  private readonly nextChances: Float64Array
  private readonly touched: Int32Array
  private touchedCount = 0
  private readonly edgeOfSlot: Float64Array

  constructor(problem: Problem, sites: Sites[], points: Points) {
    const rows = problem.grades.length
    const top = problem.logitRange ? Infinity : 1
    this.problem = problem
    this.points = points
    this.fields = sites.map((some, level) => new Field(points, some, level))
    this.upper = new Float64Array(rows).fill(top)
    this.nextUpper = this.upper.slice()
    this.lower = new Float64Array(rows)
    this.nextLower = new Float64Array(rows)
    this.oddsRatios = new Float64Array(rows).fill(1)
    this.chances = new Float64Array(rows).fill(1)
    this.nextChances = new Float64Array(rows)
    this.touched = new Int32Array(rows)
    this.edgeOfSlot = new Float64Array(points.faces.length)
    this.logGainOfAll()
    this.keep()
  }

  total(): number {
    const { weights } = this.problem
    let total = 0
    for (let row = 0; row < weights.length; row++) total += weights[row] * Math.log(this.chances[row])
    return total
  }

  logGain(change: Change): number {
    const { nextUpper, nextLower, upper, touched, problem } = this
    if (change.movesOrigin) return this.logGainWithOrigin(change)
    let count = 0
    for (let k = 0; k < problem.levels; k++) {
      const field = this.fields[k]
      field.propose(change)
      const { changed, ends, after } = field
      const first = problem.starts[k]
      const split = problem.starts[k + 1]
      for (let b = 0, i = 0; b < field.batches; b++) {
        const edge = edgeOf(problem, after[b])
        for (const end = ends[b]; i < end; i++) {
          const row = first + changed[i]
          if (row < split) {
            nextLower[row] = edge
            // The level before has listed the rows whose upper edge it changed.
            if (nextUpper[row] === upper[row]) touched[count++] = row
          } else if (edge !== upper[row]) {
            nextUpper[row] = edge
            touched[count++] = row
          }
        }
      }
    }
    this.touchedCount = count
    return this.logGainOfTouched()
  }

  /** For marks that have been changed in place, keeping their order in each level. `keep` or `reject` follows. */
  logGainOfAll(): number {
    this.touchAll()
    return this.logGainOfTouched()
  }

  /** After a predictor has changed direction. */
  findOwners(): void {
    for (const field of this.fields) field.rebuild()
  }

  accept(change: Change): void {
    for (const field of this.fields) field.accept(change)
    this.keep()
  }

  keep(): void {
    for (let i = 0; i < this.touchedCount; i++) {
      const row = this.touched[i]
      this.upper[row] = this.nextUpper[row]
      this.lower[row] = this.nextLower[row]
      this.chances[row] = this.nextChances[i]
    }
  }

  reject(): void {
    const { touched, upper, lower, nextUpper, nextLower } = this
    for (let i = 0; i < this.touchedCount; i++) {
      const row = touched[i]
      nextUpper[row] = upper[row]
      nextLower[row] = lower[row]
    }
  }

  /** Gives every row the edges of its owners. */
  private touchAll(): void {
    const { problem, edgeOfSlot, touched } = this
    const { marks, levels, slots, count } = this.points
    for (let k = 0; k < levels; k++) {
      const { owners } = this.fields[k]
      const first = problem.starts[k]
      const split = problem.starts[k + 1] - first
      for (let i = 0; i <= count; i++) edgeOfSlot[slots[i]] = edgeOf(problem, marks[slots[i] * levels + k])
      for (let site = 0; site < split; site++) this.nextLower[first + site] = edgeOfSlot[owners[site]]
      for (let site = split; site < owners.length; site++) this.nextUpper[first + site] = edgeOfSlot[owners[site]]
    }
    for (let row = 0; row < touched.length; row++) touched[row] = row
    this.touchedCount = touched.length
  }

  private logGainWithOrigin(change: Change): number {
    const { nextUpper, nextLower, problem } = this
    this.touchAll()
    for (let k = 0; k < problem.levels; k++) {
      const field = this.fields[k]
      field.propose(change)
      for (let b = 0, i = 0; b < field.batches; b++) {
        const edge = edgeOf(problem, field.after[b])
        for (const end = field.ends[b]; i < end; i++) {
          const row = problem.starts[k] + field.changed[i]
          if (row < problem.starts[k + 1]) nextLower[row] = edge
          else nextUpper[row] = edge
        }
      }
    }
    return this.logGainOfTouched()
  }

  private logGainOfTouched(): number {
    const { touched, nextUpper, nextLower, nextChances, chances, oddsRatios } = this
    const { weights, logitRange } = this.problem
    let total = 0
    let product = 1
    for (let i = 0; i < this.touchedCount; i++) {
      const row = touched[i]
      const chance = logitRange
        ? logitChance(nextUpper[row], nextLower[row], oddsRatios[row])
        : nextUpper[row] - nextLower[row]
      nextChances[i] = chance
      if (weights[row] === 1) product *= chance / chances[row]
      else total += weights[row] * Math.log(chance / chances[row])
      if (product < SMALLEST_PRODUCT || product > LARGEST_PRODUCT) {
        total += Math.log(product)
        product = 1
      }
    }
    return total + Math.log(product)
  }
}

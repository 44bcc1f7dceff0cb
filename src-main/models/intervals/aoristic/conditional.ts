/** The law of one time given all the others: exp(-eta g/(2r)) on its interval, which is piecewise exponential. */
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Pattern } from './pattern.ts'

/** The mean of e^-x from 0 to `fall`. */
export function meanDecay(fall: number): number {
  return fall === 0 ? 1 : -Math.expm1(-fall) / fall
}

/** One object serves draw after draw, so that its lists are allocated once. */
export class Conditional {
  private readonly others: Pattern
  private pieces = 0
  /** Each piece's higher end, its signed length from there, and the log density's value there and fall along it. */
  private readonly starts: number[] = []
  private readonly lengths: number[] = []
  private readonly heights: number[] = []
  private readonly falls: number[] = []
  /** Relative to `highest`, so that no eta overflows. */
  private readonly masses: number[] = []
  private highest = 0
  private total = 0
  private slope = 0

  constructor(others: Pattern) {
    this.others = others
  }

  /** Takes the law on an interval from the pattern as it now stands. */
  set(from: number, to: number, eta: number): void {
    const { others } = this
    const reach = 2 * others.r
    this.slope = -eta / reach
    this.pieces = 0
    this.highest = -Infinity
    for (let node = others.locate(from), at = from; at < to; node = others.after(node)) {
      const right = others.timeOf(others.after(node))
      const end = Math.min(right, to)
      const leavesLeft = others.timeOf(node) + reach
      const meetsRight = right - reach
      at = this.addPiece(node, at, Math.min(leavesLeft, meetsRight, end))
      at = this.addPiece(node, at, Math.min(Math.max(leavesLeft, meetsRight), end))
      at = this.addPiece(node, at, end)
    }
    this.total = 0
    for (let i = 0; i < this.pieces; i++) {
      this.masses[i] = Math.abs(this.lengths[i]) * Math.exp(this.heights[i] - this.highest) * meanDecay(this.falls[i])
      this.total += this.masses[i]
    }
  }

  draw(rng: Rng): number {
    const piece = drawWeighted(rng, this.masses, this.pieces)
    const fall = this.falls[piece]
    const share = fall === 0 ? rng() : -Math.log1p(rng() * Math.expm1(-fall)) / fall
    return this.starts[piece] + share * this.lengths[piece]
  }

  density(time: number): number {
    return Math.exp(this.slope * this.others.gain(time, this.others.locate(time)) - this.highest) / this.total
  }

  /** Returns where the next piece begins. */
  private addPiece(follows: number, from: number, to: number): number {
    if (to <= from) return from
    const atFrom = this.slope * this.others.gain(from, follows)
    const atTo = this.slope * this.others.gain(to, follows)
    const piece = this.pieces++
    this.starts[piece] = atFrom >= atTo ? from : to
    this.lengths[piece] = atFrom >= atTo ? to - from : from - to
    this.heights[piece] = Math.max(atFrom, atTo)
    this.falls[piece] = Math.abs(atFrom - atTo)
    this.highest = Math.max(this.highest, this.heights[piece])
    return to
  }
}

/** Points of one or more types that repel in pairs (van Lieshout and Stoica 2006, equation 2). */
import { grown } from '../../../numerics/grown.ts'
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import {
  FIRST_KIND,
  type Interaction,
  type PairwiseLaw,
  RepulsivePairs,
  SECOND_KIND,
  UNCOUNTED,
} from './interaction.ts'
import { squaredRange } from './point-grid.ts'

export class Pairwise extends RepulsivePairs implements Interaction {
  readonly classes: number
  private types = new Uint8Array(0)
  private readonly weights: Float64Array
  private readonly gamma: Float64Array
  private readonly squaredR: Float64Array
  private readonly squaredCore: number
  private readonly squaredSigma: number

  constructor({ beta, gamma, r, hardCore, sigma = 0 }: PairwiseLaw) {
    super()
    this.classes = beta.length
    this.weights = Float64Array.from(beta, (value) => value / Math.max(...beta))
    this.gamma = Float64Array.from(gamma.flat())
    this.squaredR = Float64Array.from(r.flat(), squaredRange)
    this.squaredCore = hardCore > 0 ? squaredRange(hardCore) : -1
    this.squaredSigma = sigma * sigma
  }

  drawMark(point: number, rng: Rng): void {
    this.setClass(point, this.classes > 1 ? drawIndex(rng, this.classes) : 0)
  }

  setClass(point: number, type: number): void {
    if (point >= this.types.length) this.types = grown(this.types, point + 1)
    this.types[point] = type
  }

  writeMark(point: number, into: Float64Array, at: number): void {
    into[at] = this.types[point]
  }

  factor(point: number, other: number, dx: number, dy: number): number {
    const squared = dx * dx + dy * dy
    if (squared <= this.squaredCore) return 0
    const pair = this.classes === 1 ? 0 : this.types[point] * this.classes + this.types[other]
    if (squared > this.squaredR[pair]) return 1
    const gamma = this.gamma[pair]
    return this.squaredSigma === 0 || gamma === 1 ? gamma : squared / (squared + this.squaredSigma)
  }

  kindOfPair(point: number, other: number, dx: number, dy: number): number {
    const { types } = this
    if (dx * dx + dy * dy > this.squaredR[types[point] * this.classes + types[other]]) return UNCOUNTED
    return types[point] === types[other] ? FIRST_KIND : SECOND_KIND
  }

  protected weightOf(point: number): number {
    return this.classes === 1 ? 1 : this.weights[this.types[point]]
  }
}

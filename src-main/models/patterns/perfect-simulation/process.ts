/** A law in a window, with the upper and lower processes that every sampler works on. */
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import type { Position } from '../../../geometry/rings.ts'
import type { Window } from '../../../geometry/window.ts'
import { type Cost, type CoupledBounds, workFor } from '../../../inference/dominated-cftp.ts'
import { grown } from '../../../numerics/grown.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { AreaInteraction } from './area-interaction.ts'
import { Candy } from './candy.ts'
import { boundOf, type Interaction, type Law, rangeOf, UNCOUNTED } from './interaction.ts'
import { Pairwise } from './pairwise.ts'
import { PointGrid, SETTLED, UNSETTLED } from './point-grid.ts'

/** A packed pattern holds x, y and two numbers of the mark for each point. */
export const POINT_SIZE = 4
/** A tally holds the count, the pairs of the first and second kinds, and from here the count of each type. */
export const FIRST_TYPE = 3

/** Leaves each draw in the lower process. */
export interface Coupler {
  draw(rng: Rng): Cost
  /** Repeats the last pass of the latest draw, calling `watch` before each jump. */
  replay?(watch: () => void): void
}

function interactionOf(law: Law): Interaction {
  if (law.kind === 'pairwise') return new Pairwise(law)
  return law.kind === 'candy' ? new Candy(law) : new AreaInteraction(law)
}

export class Process implements CoupledBounds {
  readonly expected: number
  readonly grid: PointGrid
  readonly interaction: Interaction
  readonly width: number
  readonly height: number
  readonly isRectangle: boolean
  /** Each point's uniform, which it keeps for life. */
  uniforms = new Float64Array(0)
  private readonly window: Window
  private readonly types: number
  private readonly drawn: Position = [0, 0]

  constructor(law: Law, window: Window) {
    const [xmin, ymin, xmax, ymax] = window.bounds
    this.expected = boundOf(law) * window.area
    this.width = xmax - xmin
    this.height = ymax - ymin
    this.grid = new PointGrid(this.width, this.height, rangeOf(law), Math.sqrt(0.25 / boundOf(law)), this.expected)
    this.interaction = interactionOf(law)
    this.isRectangle = isRectangle(window)
    this.window = window
    this.types = law.beta.length
  }

  get settled(): number {
    return this.grid.sizes[SETTLED]
  }

  get unsettled(): number {
    return this.grid.sizes[UNSETTLED]
  }

  /** Bounds the time of a draw, as its budget of events bounds the memory. */
  allowWork(budget: number): void {
    this.grid.workLeft = workFor(budget)
  }

  create(point: number, rng: Rng): void {
    if (this.isRectangle) return this.createAt(point, this.width * rng(), this.height * rng(), rng)
    const { window, drawn } = this
    window.draw(rng, drawn)
    this.createAt(point, drawn[0] - window.bounds[0], drawn[1] - window.bounds[1], rng)
  }

  createAt(point: number, x: number, y: number, rng: Rng): void {
    if (point >= this.uniforms.length) this.uniforms = grown(this.uniforms, point + 1)
    this.grid.place(point, x, y)
    this.interaction.drawMark(point, rng)
    this.uniforms[point] = rng()
  }

  clear(): void {
    this.grid.clear()
  }

  suppose(point: number): void {
    this.grid.insert(point, UNSETTLED)
  }

  offer(point: number): void {
    this.admit(point, this.uniforms[point], this.uniforms[point])
  }

  /**
   * The point enters the upper process if the most that its intensity can be is at least `forUpper`, and the lower too
   * if the least is at least `forLower`. Where points repel, the most is given the lower process: the bounds cross over.
   */
  admit(point: number, forUpper: number, forLower: number): void {
    const { grid, interaction } = this
    if (interaction.isAttractive) {
      const least = interaction.givenLower(grid, point, 0)
      if (least >= forLower) grid.insert(point, SETTLED)
      else if (interaction.givenUpper(grid, point, least, 0) >= forUpper) grid.insert(point, UNSETTLED)
      return
    }
    const most = interaction.givenLower(grid, point, forUpper)
    if (most < forUpper) return
    grid.insert(point, interaction.givenUpper(grid, point, most, forLower) >= forLower ? SETTLED : UNSETTLED)
  }

  remove(point: number): void {
    this.grid.remove(point)
  }

  /** The lower process, packed, in the plane. */
  pattern(): Float64Array {
    const { grid, interaction, window } = this
    const packed = new Float64Array(POINT_SIZE * this.settled)
    grid.settledPoints().forEach((point, index) => {
      packed[POINT_SIZE * index] = window.bounds[0] + grid.x[point]
      packed[POINT_SIZE * index + 1] = window.bounds[1] + grid.y[point]
      interaction.writeMark(point, packed, POINT_SIZE * index + 2)
    })
    return packed
  }

  /** Of the lower process. */
  tally(): number[] {
    const { grid, interaction, types } = this
    const tally: number[] = new Array(FIRST_TYPE + types).fill(0)
    const mark = new Float64Array(2)
    tally[0] = this.settled
    for (const point of grid.settledPoints()) {
      if (types > 1) interaction.writeMark(point, mark, 0)
      tally[FIRST_TYPE + mark[0]]++
      const { points, count } = grid.gather(point, SETTLED)
      for (let k = 0; k < count; k++) {
        const other = points[k]
        if (other < point) continue
        const kind = interaction.kindOfPair(point, other, grid.x[other] - grid.x[point], grid.y[other] - grid.y[point])
        if (kind !== UNCOUNTED) tally[kind]++
      }
    }
    return tally
  }
}

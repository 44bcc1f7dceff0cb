/** The ordinary birth-death chain of Geyer and Møller (1994). It only approaches the model's law. */
import { grown } from '../../../numerics/grown.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { SETTLED } from './point-grid.ts'
import type { Process } from './process.ts'

/** Starts empty, and keeps its pattern in the lower process. */
export class BirthDeathChain {
  private readonly process: Process
  /** The living points, then the numbers free for new ones. */
  private points = new Int32Array(0)

  constructor(process: Process) {
    this.process = process
  }

  /** A birth that brings the count to n has the ratio |K| lambda / n, and the matching death its inverse. */
  run(steps: number, rng: Rng, expected: number = this.process.expected): void {
    const { process } = this
    const { grid, interaction } = process
    for (let step = 0; step < steps; step++) {
      const count = process.settled
      const choice = 2 * rng()
      if (choice >= 1) {
        if (count === this.points.length) this.points = grown(this.points, count + 1).map(numberFrom(count))
        const point = this.points[count]
        process.create(point, rng)
        const needed = (process.uniforms[point] * (count + 1)) / expected
        if (interaction.givenLower(grid, point, needed) >= needed) grid.insert(point, SETTLED)
      } else if (count > 0) {
        const { points } = this
        const slot = (choice * count) | 0
        const point = points[slot]
        const toSurvive = count / (expected * rng())
        if (toSurvive <= 1 && interaction.givenLower(grid, point, toSurvive) >= toSurvive) continue
        grid.remove(point)
        points[slot] = points[count - 1]
        points[count - 1] = point
      }
    }
  }
}

function numberFrom(first: number): (point: number, slot: number) => number {
  return (point, slot) => (slot < first ? point : slot)
}

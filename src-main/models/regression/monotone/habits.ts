/** What the warm-up learns about a function's points. Nothing changes afterwards, as that would bias the chain. */
import type { Rng } from '../../../numerics/rng.ts'
import type { Points } from './points.ts'

const BINS = 32
/** Each sweep keeps this share of what was learnt before. */
const MEMORY = 0.99
/** However little a stretch of an axis has been used, new points fall in it at this share of the even rate. */
const EVEN_SHARE = 0.4

export class Habits {
  private readonly points: Points
  private usualCount: number
  /** For each axis and bin. */
  private readonly visits: Float64Array
  private readonly densities: Float64Array

  constructor(points: Points) {
    this.points = points
    this.usualCount = points.count
    this.visits = new Float64Array(points.axes * BINS).fill(1)
    this.densities = new Float64Array(points.axes * BINS).fill(1)
  }

  get movesPerSweep(): number {
    return Math.round((this.usualCount + 3) * (4 + 2 * this.points.levels))
  }

  learn(): void {
    const { visits, densities } = this
    const { axes, places, slots, count } = this.points
    this.usualCount += 0.03 * (count - this.usualCount)
    for (let axis = 0, first = 0; axis < axes; axis++, first += BINS) {
      for (let i = 1; i <= count; i++) {
        const place = places[slots[i] * axes + axis]
        if (place > 0) visits[first + Math.floor(place * BINS)]++
      }
      let total = 0
      for (let at = first; at < first + BINS; at++) total += visits[at] = MEMORY * visits[at] + (1 - MEMORY)
      for (let at = first; at < first + BINS; at++) {
        densities[at] = EVEN_SHARE + ((1 - EVEN_SHARE) * BINS * visits[at]) / total
      }
    }
  }

  /** A coordinate for a new point, more often where points have been. */
  drawCoordinate(axis: number, rng: Rng): number {
    const { densities } = this
    let bin = 0
    for (let left = rng() * BINS; bin < BINS - 1 && (left -= densities[axis * BINS + bin]) > 0;) bin++
    return (bin + rng()) / BINS
  }

  /** Of drawing all the coordinates of the point in `slot`. */
  density(slot: number): number {
    const { axes, places } = this.points
    let product = 1
    for (let axis = 0; axis < axes; axis++) {
      const place = places[slot * axes + axis]
      if (place > 0) product *= this.densities[axis * BINS + Math.floor(place * BINS)]
    }
    return product
  }
}

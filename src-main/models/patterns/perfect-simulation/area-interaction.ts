/**
 * The area-interaction process (Baddeley and van Lieshout 1995), which attracts when eta is above 0. A point's
 * intensity is beta exp(-eta g), where g is the share of its disc of radius r that no other point's disc covers.
 */
import { grown } from '../../../numerics/grown.ts'
import { type AreaLaw, FIRST_KIND, type Interaction } from './interaction.ts'
import { type PointGrid, SETTLED, UNSETTLED } from './point-grid.ts'

const TURN = 2 * Math.PI
/** An arc costs about as much as this many comparisons of distance. */
const WORK_PER_ARC = 4

export class AreaInteraction implements Interaction {
  readonly isAttractive: boolean
  readonly classes = 1
  private readonly law: AreaLaw
  /** The neighbours' centres, in radii from the point. */
  private x = new Float64Array(0)
  private y = new Float64Array(0)
  /** The covered arcs of one circle, in order of their starts. */
  private starts = new Float64Array(0)
  private ends = new Float64Array(0)
  private arcs = 0

  constructor(law: AreaLaw) {
    this.law = law
    this.isAttractive = law.eta > 0
  }

  drawMark(): void {}
  setClass(): void {}
  writeMark(): void {}

  givenLower(grid: PointGrid, point: number): number {
    return this.intensity(grid, point, SETTLED)
  }

  givenUpper(grid: PointGrid, point: number, lower: number): number {
    return grid.hasNeighbour(point, UNSETTLED) ? this.intensity(grid, point, UNSETTLED) : lower
  }

  influences(): boolean {
    return this.law.eta !== 0
  }

  kindOfPair(): number {
    return FIRST_KIND
  }

  private intensity(grid: PointGrid, point: number, lastLayer: number): number {
    const { eta, r } = this.law
    const { points, count } = grid.gather(point, SETTLED, lastLayer)
    grid.spend(WORK_PER_ARC * count * count)
    if (count >= this.x.length) {
      this.x = grown(this.x, count + 1)
      this.y = grown(this.y, count + 1)
      this.starts = grown(this.starts, 2 * this.x.length)
      this.ends = grown(this.ends, 2 * this.x.length)
    }
    for (let k = 0; k < count; k++) {
      this.x[k] = (grid.x[points[k]] - grid.x[point]) / r
      this.y[k] = (grid.y[points[k]] - grid.y[point]) / r
    }
    // Green's theorem: round the bare arcs of the point's circle, and back along its neighbours' arcs inside it.
    let area = this.bareIntegral(0, 0, 0, Math.PI, count, -1)
    for (let k = 0; k < count; k++) {
      const x = this.x[k]
      const y = this.y[k]
      const half = Math.acos(Math.min(1, Math.sqrt(x * x + y * y) / 2))
      area -= this.bareIntegral(x, y, Math.atan2(-y, -x), half, count, k)
    }
    return Math.exp(Math.min(eta, 0) - (eta * area) / Math.PI)
  }

  /** Half the integral of x dy - y dx along a unit circle, within `half` of the angle `middle`, where no disc covers it. */
  private bareIntegral(x: number, y: number, middle: number, half: number, count: number, except: number): number {
    this.arcs = 0
    for (let k = 0; k < count; k++) {
      const dx = this.x[k] - x
      const dy = this.y[k] - y
      const squared = dx * dx + dy * dy
      if (k === except || squared >= 4) continue
      const spread = Math.acos(Math.sqrt(squared) / 2)
      const turned = Math.atan2(dy, dx) - middle
      const centre = turned - TURN * Math.round(turned / TURN)
      this.cover(centre - spread, centre + spread)
      const image = centre - Math.sign(centre) * TURN
      if (Math.abs(centre) + spread > Math.PI) this.cover(image - spread, image + spread)
    }
    let total = 0
    for (let arc = 0, from = -half; arc <= this.arcs && from < half; from = Math.max(from, this.ends[arc++])) {
      const a = middle + from
      const b = middle + (arc < this.arcs ? Math.min(half, this.starts[arc]) : half)
      if (b > a) total += b - a + x * (Math.sin(b) - Math.sin(a)) - y * (Math.cos(b) - Math.cos(a))
    }
    return total / 2
  }

  private cover(start: number, end: number): void {
    const { starts, ends } = this
    let slot = this.arcs++
    for (; slot > 0 && starts[slot - 1] > start; slot--) {
      starts[slot] = starts[slot - 1]
      ends[slot] = ends[slot - 1]
    }
    starts[slot] = start
    ends[slot] = end
  }
}

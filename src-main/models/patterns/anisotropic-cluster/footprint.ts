/** The points that a cluster reaches, and its density at each. Kernels are cut where 7e-10 of their mass is left. */
import { GAUSSIAN_REACH } from '../../../geometry/gaussian-mass.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import { boundsOfPoints } from '../../../geometry/rings.ts'
import type { Ellipse } from './ellipse.ts'

export const SQUARED_REACH = GAUSSIAN_REACH ** 2

const STEPS_PER_UNIT = 64
const BELL = new Float64Array(Math.ceil(SQUARED_REACH * STEPS_PER_UNIT) + 1).map((_, step) =>
  Math.exp(-step / (2 * STEPS_PER_UNIT)),
)

/** exp(-squared / 2) to ten digits up to SQUARED_REACH, from a table and a cubic. Most of a fit's time would otherwise go to Math.exp. */
export function bell(squared: number): number {
  const step = (squared * STEPS_PER_UNIT) | 0
  const rest = (step / STEPS_PER_UNIT - squared) / 2
  return BELL[step] * (1 + rest * (1 + rest * (0.5 + rest * (1 / 6))))
}

export class Footprint {
  count = 0
  /** Positions in the arrays that the grid was made from. */
  points = new Int32Array(16)
  densities = new Float64Array(16)

  reserve(room: number): void {
    if (room <= this.points.length) return
    const { points, densities } = this
    this.points = new Int32Array(2 * room)
    this.densities = new Float64Array(2 * room)
    this.points.set(points)
    this.densities.set(densities)
  }
}

/** Points sorted into square cells, row after row, so that an ellipse meets one run of them in each row. */
export class PointGrid {
  private readonly x: Float64Array
  private readonly y: Float64Array
  private readonly order: Int32Array
  private readonly start: Int32Array
  private readonly x0: number
  private readonly y0: number
  private readonly cellsPerUnit: number
  private readonly across: number
  private readonly up: number

  constructor({ x, y }: Points) {
    const [x0, y0, x1, y1] = boundsOfPoints(x, y)
    this.x0 = x0
    this.y0 = y0
    this.cellsPerUnit = Math.sqrt(x.length) / (Math.max(x1 - x0, y1 - y0) || 1)
    this.across = Math.floor((x1 - x0) * this.cellsPerUnit) + 1
    this.up = Math.floor((y1 - y0) * this.cellsPerUnit) + 1
    const cells = Int32Array.from(
      x,
      (_, i) => Math.floor((y[i] - y0) * this.cellsPerUnit) * this.across + Math.floor((x[i] - x0) * this.cellsPerUnit),
    )
    this.order = Int32Array.from(cells.keys()).sort((a, b) => cells[a] - cells[b] || a - b)
    this.x = Float64Array.from(this.order, (i) => x[i])
    this.y = Float64Array.from(this.order, (i) => y[i])
    this.start = new Int32Array(this.across * this.up + 1)
    for (const cell of cells) this.start[cell + 1]++
    for (let cell = 1; cell < this.start.length; cell++) this.start[cell] += this.start[cell - 1]
  }

  fill(atX: number, atY: number, ellipse: Ellipse, out: Footprint): void {
    const { x, y, order, start, across, cellsPerUnit } = this
    const { precisionX, precisionY, peak } = ellipse
    const twiceXY = 2 * ellipse.precisionXY
    const reachX = GAUSSIAN_REACH * Math.sqrt(ellipse.varianceX)
    const reachY = GAUSSIAN_REACH * Math.sqrt(ellipse.varianceY)
    const left = Math.max(0, Math.min(across, Math.floor((atX - reachX - this.x0) * cellsPerUnit))) | 0
    const right = Math.max(0, Math.min(across, Math.floor((atX + reachX - this.x0) * cellsPerUnit) + 1)) | 0
    const bottom = Math.max(0, Math.min(this.up, Math.floor((atY - reachY - this.y0) * cellsPerUnit))) | 0
    const top = Math.max(0, Math.min(this.up, Math.floor((atY + reachY - this.y0) * cellsPerUnit) + 1)) | 0
    let count = 0
    for (let row = bottom; row < top; row++) {
      const first = start[row * across + left]
      const end = start[row * across + right]
      out.reserve(count + end - first)
      const { points, densities } = out
      for (let i = first; i < end; i++) {
        const dx = x[i] - atX
        const dy = y[i] - atY
        const squared = (precisionX * dx + twiceXY * dy) * dx + precisionY * dy * dy
        if (squared > SQUARED_REACH) continue
        points[count] = order[i]
        densities[count++] = peak * bell(squared)
      }
    }
    out.count = count
  }
}

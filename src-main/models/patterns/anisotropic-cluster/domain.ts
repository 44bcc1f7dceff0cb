/** Where centres may lie: the study window, or the window with a margin round it. */
import type { Position } from '../../../geometry/rings.ts'
import type { Window } from '../../../geometry/window.ts'
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'

export type Domain = Pick<Window, 'area' | 'contains' | 'draw'>

const CELLS = 48

/** The window's box grown by the margin, less the cells far from the window. For a rectangle that is the whole box. */
class GrownWindow implements Domain {
  readonly area: number
  private readonly x0: number
  private readonly y0: number
  private readonly dx: number
  private readonly dy: number
  private readonly isKept: Uint8Array
  private readonly kept: Int32Array

  constructor(window: Window, margin: number) {
    const [xmin, ymin, xmax, ymax] = window.bounds
    this.x0 = xmin - margin
    this.y0 = ymin - margin
    this.dx = (xmax - xmin + 2 * margin) / CELLS
    this.dy = (ymax - ymin + 2 * margin) / CELLS
    const reach = Math.SQRT2 * margin + Math.hypot(this.dx, this.dy) / 2
    this.isKept = new Uint8Array(CELLS * CELLS).map((_, cell) => {
      const x = this.x0 + ((cell % CELLS) + 0.5) * this.dx
      const y = this.y0 + (Math.floor(cell / CELLS) + 0.5) * this.dy
      return Number(window.contains(x, y) || window.distanceToBoundary(x, y) <= reach)
    })
    this.kept = Int32Array.from(this.isKept.keys()).filter((cell) => this.isKept[cell])
    this.area = this.kept.length * this.dx * this.dy
  }

  contains(x: number, y: number): boolean {
    const column = Math.floor((x - this.x0) / this.dx)
    const row = Math.floor((y - this.y0) / this.dy)
    return column >= 0 && column < CELLS && row >= 0 && row < CELLS && this.isKept[row * CELLS + column] === 1
  }

  draw(rng: Rng, out: Position): void {
    const cell = this.kept[drawIndex(rng, this.kept.length)]
    out[0] = this.x0 + ((cell % CELLS) + rng()) * this.dx
    out[1] = this.y0 + (Math.floor(cell / CELLS) + rng()) * this.dy
  }
}

export function domainOf(window: Window, margin: number): Domain {
  return margin === 0 ? window : new GrownWindow(window, margin)
}

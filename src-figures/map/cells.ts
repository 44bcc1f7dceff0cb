/** A surface's cells, and their pixels. Each pixel is carried back to the plane, so nothing is stretched. */
import type { Coordinates, Transform } from '../../src-main/contract/projection/transform.ts'
import type { Block } from '../../src-main/contract/result.ts'
import { HATCH } from '../pen.ts'
import type { Position, View } from './frame.ts'

export type Cells = NonNullable<Block['grid']> & {
  /** For each cell, row by row from the bottom, its position in the block's columns, or -1. */
  records: Int32Array
}

/** The cell at a position of the plane, or -1. */
export function cellAt({ x0, y0, dx, dy, across, up }: Cells, x: number, y: number): number {
  const [column, row] = [Math.floor((x - x0) / dx), Math.floor((y - y0) / dy)]
  return column >= 0 && column < across && row >= 0 && row < up ? row * across + column : -1
}

export function cellsFrom(grid: NonNullable<Block['grid']>, { x, y }: Coordinates): Cells {
  const cells = { ...grid, records: new Int32Array(grid.across * grid.up).fill(-1) }
  for (let record = 0; record < x.length; record++) {
    const cell = cellAt(cells, x[record], y[record])
    if (cell >= 0) cells.records[cell] = record
  }
  return cells
}

/** The closed outline of `across` by `up` cells, from this one. */
export function outlineOf(cells: Cells, first: number, across: number, up: number): Position[] {
  const [column, row] = [first % cells.across, Math.floor(first / cells.across)]
  const [left, right] = [column, column + across].map((i) => cells.x0 + i * cells.dx)
  const [bottom, top] = [row, row + up].map((i) => cells.y0 + i * cells.dy)
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
    [left, bottom],
  ]
}

/** The projection is exact every this many pixels, and between them it is as good as linear. */
const MESH = 8

/**
 * Paints `sheet`, one word to a pixel and `view.width` to a row, with the colour of each record's step. Step 0, for no
 * estimate, is hatched. Pixels in no cell are left alone.
 */
export function paintCells(
  sheet: Int32Array,
  { scale, left, top, width, height }: View,
  toPlane: Transform,
  { x0, y0, dx, dy, across, up, records }: Cells,
  steps: Uint8Array,
  colours: Int32Array,
): void {
  const nodes = Math.ceil(width / MESH) + 1
  const out: Position = [0, 0]
  /** The column and row, in cells, of each node along one line of pixels. */
  const meshLine = (y: number): Float64Array => {
    const line = new Float64Array(2 * nodes)
    for (let node = 0; node < nodes; node++) {
      toPlane((left + node * MESH + 0.5) / scale, (top + y + 0.5) / scale, out)
      line[2 * node] = (out[0] - x0) / dx
      line[2 * node + 1] = (out[1] - y0) / dy
    }
    return line
  }
  const line = new Float64Array(2 * nodes)
  let below = meshLine(0)
  let above = below
  for (let y = 0; y < height; y++) {
    if (y % MESH === 0) [above, below] = [below, meshLine(y + MESH)]
    for (let i = 0; i < line.length; i++) line[i] = above[i] + ((below[i] - above[i]) * (y % MESH)) / MESH
    for (let x = 0; x < width; x++) {
      const node = 2 * Math.floor(x / MESH)
      const share = (x % MESH) / MESH
      const column = line[node] + share * (line[node + 2] - line[node])
      const row = line[node + 1] + share * (line[node + 3] - line[node + 1])
      if (!(column >= 0 && column < across && row >= 0 && row < up)) continue
      const record = records[(row | 0) * across + (column | 0)]
      if (record >= 0 && (steps[record] > 0 || (x + y) % HATCH === 0)) sheet[y * width + x] = colours[steps[record]]
    }
  }
}

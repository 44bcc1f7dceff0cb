/** The cells on which a map of a study window is computed. */
import { z } from 'zod'
import type { Block, Cell } from '../../contract/result.ts'
import type { Window } from '../../geometry/window.ts'

export function resolutionOption(cells: number): z.ZodDefault<z.ZodInt> {
  const description = 'Cells along the longer side of the study window.'
  return z.int().min(8).max(512).default(cells).meta({ title: 'Map resolution', description, advanced: true })
}

export interface Raster {
  grid: NonNullable<Block['grid']>
  /** The cells that meet the window, each as its row times `grid.across` plus its column, ascending. */
  cells: Int32Array
  /** Their centres. At the rim a centre may lie just outside the window; the map is clipped when it is drawn. */
  x: Float64Array
  y: Float64Array
  /** The area of each that lies in the window. */
  area: Float64Array
}

/**
 * The exact area of the window in every cell of the grid, by Green's theorem: each piece of an edge adds the signed
 * area between itself and the floor of its cell, and whole cells' worth to all those beneath.
 */
function coveredShares({ edges }: Window, { x0, y0, dx, dy, across, up }: Raster['grid']): Float64Array {
  const shares = new Float64Array(across * up)
  const beneath = new Float64Array(across * up)
  const crossings = (from: number, to: number): number[] => {
    const first = Math.floor(Math.min(from, to)) + 1
    return Array.from(
      { length: Math.max(0, Math.ceil(Math.max(from, to)) - first) },
      (_, i) => (first + i - from) / (to - from),
    )
  }
  for (let edge = 0; edge < edges.count; edge++) {
    const [ax, bx] = [(edges.ax[edge] - x0) / dx, (edges.bx[edge] - x0) / dx]
    const [ay, by] = [(edges.ay[edge] - y0) / dy, (edges.by[edge] - y0) / dy]
    const cuts = [0, ...crossings(ax, bx), ...crossings(ay, by), 1].sort((a, b) => a - b)
    for (let i = 1; i < cuts.length; i++) {
      const middle = (cuts[i - 1] + cuts[i]) / 2
      const height = ay + middle * (by - ay)
      const column = Math.max(0, Math.min(across - 1, Math.floor(ax + middle * (bx - ax))))
      const row = Math.max(0, Math.min(up - 1, Math.floor(height)))
      // The window lies to the left of its edges, so one that runs leftwards is a ceiling.
      const width = (cuts[i] - cuts[i - 1]) * (ax - bx)
      shares[row * across + column] += width * (height - row)
      beneath[row * across + column] += width
    }
  }
  for (let cell = across * (up - 1) - 1; cell >= 0; cell--) {
    shares[cell] += beneath[cell + across]
    beneath[cell] += beneath[cell + across]
  }
  return shares
}

/** Nearly square cells that tile the window's bounding box exactly, `resolution` of them along its longer side. */
export function rasterOf(window: Window, resolution: number): Raster {
  const [x0, y0, x1, y1] = window.bounds
  const side = Math.max(x1 - x0, y1 - y0) / resolution
  const [across, up] = [x1 - x0, y1 - y0].map((length) => Math.max(1, Math.round(length / side)))
  const grid = { x0, y0, dx: (x1 - x0) / across, dy: (y1 - y0) / up, across, up }
  const shares = coveredShares(window, grid)
  const cells = Int32Array.from(shares.keys()).filter((cell) => shares[cell] > 1e-9)
  return {
    grid,
    cells,
    x: Float64Array.from(cells, (cell) => x0 + ((cell % across) + 0.5) * grid.dx),
    y: Float64Array.from(cells, (cell) => y0 + (Math.floor(cell / across) + 0.5) * grid.dy),
    area: Float64Array.from(cells, (cell) => shares[cell] * grid.dx * grid.dy),
  }
}

/** Map values keep this many digits, which halves the size of a result. */
const DIGITS = 6

export type Layer = NonNullable<Block['layers']>[number] & {
  /** One for each of the raster's cells. NaN leaves a cell blank. */
  values: ArrayLike<number>
}

export function surfaceBlock(
  raster: Raster,
  block: Omit<Block, 'kind' | 'columns' | 'layers'>,
  layers: Layer[],
): Block {
  const columns: Record<string, Cell[]> = { x: [...raster.x], y: [...raster.y] }
  const described = layers.map(({ values, ...layer }) => {
    columns[layer.column] = Array.from(values, (value) =>
      Number.isNaN(value) ? null : Number(value.toPrecision(DIGITS)),
    )
    return layer
  })
  return { ...block, kind: 'surface', grid: raster.grid, layers: described, columns }
}

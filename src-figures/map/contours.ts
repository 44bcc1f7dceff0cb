import { contours } from 'd3-contour'
import type { Cells } from './cells.ts'
import type { Position } from './frame.ts'

/**
 * The lines in the plane along which a surface equals `level`. d3 closes its rings along the edge of the data, where
 * the surface has no such value, so its vertices are taken unsmoothed and kept only between two cells with values.
 */
export function contourLines(cells: Cells, values: Float64Array, level: number): Position[][] {
  const { x0, y0, dx, dy, across, up, records } = cells
  const grid = Float64Array.from(records, (record) => (record < 0 ? NaN : values[record]))
  const valueAt = (column: number, row: number): number =>
    column >= 0 && column < across && row >= 0 && row < up ? grid[row * across + column] : NaN
  const rings = contours().size([across, up]).smooth(false).contour(grid, level).coordinates.flat()

  const lines: Position[][] = []
  for (const ring of rings) {
    lines.push([])
    for (const [i, j] of ring) {
      // A vertex is the middle of the side between two cells: to its left and right where i is whole, else below and above.
      const [column, row] = [Math.floor(i), Math.floor(j)]
      const before = i === column ? valueAt(column - 1, row) : valueAt(column, row - 1)
      const shift = (level - before) / (valueAt(column, row) - before) - 0.5
      if (Number.isNaN(shift)) lines.push([])
      else
        lines[lines.length - 1].push([
          x0 + dx * (i === column ? i + shift : i),
          y0 + dy * (i === column ? j : j + shift),
        ])
    }
  }
  return lines.filter((line) => line.length > 1)
}

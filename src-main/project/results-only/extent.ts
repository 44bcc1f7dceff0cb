/** Hides a study window that was drawn round the points: its corners and sides are the positions of events. */
import { projectionOf } from '../../contract/projection/plane.ts'
import { transformPoints } from '../../contract/projection/transform.ts'
import type { WindowChoice } from '../../contract/reading.ts'
import type { Block, Cell, Geography } from '../../contract/result.ts'

/** With no choice, the window is the box round the points. */
export function followsThePoints(window: WindowChoice | undefined): boolean {
  return !(window?.kind === 'polygon' || (window?.kind === 'rectangle' && window.bounds))
}

interface Axis {
  start: number
  step: number
  /** The centre of the cell that takes the place of the one centred here. */
  move(centre: Cell): number
}

/** Rounds both ends to a power of two between a half and a whole cell, so no cell moves by more than half its width. */
function roundedAxis(start: number, step: number, cells: number): Axis {
  const unit = 2 ** Math.floor(Math.log2(step))
  const first = Math.round(start / unit) * unit
  const last = Math.max(first + unit, Math.round((start + cells * step) / unit) * unit)
  const newStep = (last - first) / cells
  return {
    start: first,
    step: newStep,
    move: (centre) => first + (Math.floor((Number(centre) - start) / step) + 0.5) * newStep,
  }
}

/** A surface's grid begins and ends at the outermost events. */
export function withRoundedGrid(block: Block, { plane }: Geography): Block {
  const { grid, columns } = block
  if (!grid) return block
  const [across, up] = [roundedAxis(grid.x0, grid.dx, grid.across), roundedAxis(grid.y0, grid.dy, grid.up)]
  const [x, y] = [columns.x.map(across.move), columns.y.map(up.move)]
  const toLonLat = projectionOf(plane)?.toLonLat
  const placed = toLonLat && transformPoints(toLonLat, { x: Float64Array.from(x), y: Float64Array.from(y) })
  return {
    ...block,
    grid: { ...grid, x0: across.start, dx: across.step, y0: up.start, dy: up.step },
    columns: { ...columns, x, y, ...(placed && { lon: [...placed.x], lat: [...placed.y] }) },
  }
}

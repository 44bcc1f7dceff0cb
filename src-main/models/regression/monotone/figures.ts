/** Pieces of figures and sentences that both monotone models use. */
import type { Block, Estimate } from '../../../contract/result.ts'
import type { Summary } from '../../../inference/draws.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { axisLabelOf, gridOf, type Predictor } from './predictors.ts'

const QUADRANTS = [-1, 1].flatMap((across) => [-1, 1].map((up) => [across, up]))

interface Cell {
  /** Positions in the two grids, and the values there. */
  at: [number, number]
  values: [number, number]
  hasData: boolean
}

/** A grid over two predictors. */
export interface Plane {
  cells: Cell[]
  /** The outline of each cell. */
  columns: Block['columns']
  axes: NonNullable<Block['axes']>
}

function edgesOf(grid: number[]): number[] {
  const last = grid.length - 1
  if (last === 0) return [grid[0] - 0.5, grid[0] + 0.5]
  const inner = grid.slice(1).map((value, i) => (value + grid[i]) / 2)
  const margin = Math.min(inner[0] - grid[0], grid[last] - inner[last - 1])
  return [grid[0] - margin, ...inner, grid[last] + margin]
}

/** A cell has data if rows lie on all sides of it, give or take one cell along a predictor with many values. */
export function planeOf(pair: [Predictor, Predictor], size: number): Plane {
  const grids = pair.map((predictor) => gridOf(predictor, size))
  const [xEdges, yEdges] = grids.map(edgesOf)
  const [xReach, yReach] = pair.map(({ ascending }) => Number(new Set(ascending).size > size))
  const cellOfRow = (x: number, row: number): number =>
    (countUpTo(xEdges, x) - 1) * size + countUpTo(yEdges, pair[1].values[row]) - 1
  const filled = [...new Set(pair[0].values.map(cellOfRow))].map((cell) => [Math.floor(cell / size), cell % size])
  const hasData = (i: number, j: number): boolean =>
    QUADRANTS.every(([u, v]) => filled.some(([a, b]) => u * (a - i) >= -xReach && v * (b - j) >= -yReach))
  const cells = grids[0].flatMap((x, i) =>
    grids[1].map((y, j): Cell => ({ at: [i, j], values: [x, y], hasData: hasData(i, j) })),
  )
  return {
    cells,
    columns: {
      x: cells.map(({ at }) => xEdges[at[0]]),
      xEnd: cells.map(({ at }) => xEdges[at[0] + 1]),
      y: cells.map(({ at }) => yEdges[at[1]]),
      yEnd: cells.map(({ at }) => yEdges[at[1] + 1]),
    },
    axes: { x: { label: axisLabelOf(pair[0]) }, y: { label: axisLabelOf(pair[1]), zero: false } },
  }
}

export function limitColumns(summaries: (Summary | undefined)[], name: string = 'mean'): Block['columns'] {
  return {
    [name]: summaries.map((summary) => summary?.mean ?? null),
    lower: summaries.map((summary) => summary?.lower ?? null),
    upper: summaries.map((summary) => summary?.upper ?? null),
  }
}

/** For a quantity worked out from thinned draws, which therefore has no diagnostics of its own. */
export function estimateOfSummary({ mean, sd, median, lower, upper }: Summary, label: string): Estimate {
  return { mean, sd, median, lower, upper, label }
}

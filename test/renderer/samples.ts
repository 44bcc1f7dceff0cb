/** Small datasets and results whose figures can be worked out by hand. */
import type { Dataset, Times, TimeScale } from '../../src-main/contract/dataset.ts'
import type { Block, Result } from '../../src-main/contract/result.ts'
import { COLOUR_NAMES, type Palette } from '../../src-figures/palette.ts'

const colours = Object.fromEntries(COLOUR_NAMES.map((name, i) => [name, `rgb(${i}, 0, 0)`]))
export const canvas = { width: 700, height: 300, palette: { ...colours, font: 'serif', dark: false } as Palette }

/** Its records are the rows 11, 12, ..., so that a row cannot be mistaken for a position. */
export function datasetOf(length: number, parts: Partial<Dataset>): Dataset {
  const rowNumbers = Int32Array.from({ length }, (_, i) => 11 + i)
  return { kind: 'points', rows: length + 10, rowNumbers, roles: {}, notices: [], variables: {}, ...parts }
}

export function timesOf(scale: TimeScale, spans: number[][]): Times {
  const [start, end] = [0, 1].map((side) => Float64Array.from(spans, (span) => span[side]))
  return { scale, start, end, startInstant: start, endInstant: end, wholeDays: false }
}

export function planarPoints(points: number[][], parts: Partial<Dataset> = {}): Dataset {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]))
  return datasetOf(points.length, { plane: { unit: 'units' }, places: { x, y }, ...parts })
}

export function square(from: number, to: number): [number, number][] {
  return [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
    [from, from],
  ]
}

export function blockOf(kind: Block['kind'], columns: Block['columns'], parts: Partial<Block> = {}): Block {
  return { id: kind, title: `A ${kind}`, kind, columns, ...parts }
}

export function resultOf(blocks: Block[], parts: Partial<Result> = {}): Result {
  return {
    model: 'sample',
    version: '0',
    seed: 1,
    options: { level: 0.9 },
    data: { rows: 3, used: 3 },
    notices: [],
    findings: ['A finding.'],
    convergence: { status: 'exact' },
    estimates: {},
    blocks,
    seconds: { sampling: 1, total: 1 },
    ...parts,
  }
}

type Grid = NonNullable<Block['grid']>

/** A surface with one layer for each function of a cell's centre. */
export function surfaceOf(
  grid: Grid,
  layers: Record<string, (x: number, y: number) => number | null>,
  parts: Partial<Block> = {},
): Block {
  const { x0, y0, dx, dy, across, up } = grid
  const x = Array.from({ length: across * up }, (_, cell) => x0 + ((cell % across) + 0.5) * dx)
  const y = x.map((_, cell) => y0 + (Math.floor(cell / across) + 0.5) * dy)
  const values = Object.entries(layers).map(([name, at]) => [name, x.map((_, cell) => at(x[cell], y[cell]))])
  const described = Object.keys(layers).map((column) => ({ column, label: column }))
  return blockOf('surface', { x, y, ...Object.fromEntries(values) }, { grid, layers: described, ...parts })
}

/** What figures of every kind have in common. */
import type { Figure } from '../src-main/contract/calls/export.ts'
import type { Position } from '../src-main/contract/dataset.ts'
import type { Axis, Block, Cell, Geography, Result } from '../src-main/contract/result.ts'
import { intervalName, positionOf } from './format.ts'
import type { ColourName } from './palette.ts'
import type { SeriesColours } from './series-colours.ts'

/** What a view of a block is given. */
export interface BlockProps {
  block: Block
  /** The blocks drawn beneath it. */
  layers: Block[]
  /** The probability between `lower` and `upper`. */
  level: number
  /** The height to aim for, in pixels. */
  height: number
  geography?: Geography
  /** The looks of the whole result's series. */
  colours?: SeriesColours
  /** For a map that can be asked about a place: the last one asked about, and the way to ask. Both are in the plane. */
  probed?: Position
  onProbe?: (position: Position) => void
  /** Tells what the analyst has chosen to see, so that an export can show the same. */
  onChoice?: (choice: Pick<Figure, 'looks' | 'focus'>) => void
}

export interface LegendItem {
  label: string
  mark:
    | 'line'
    | 'dashed'
    | 'dotted'
    | 'area'
    | 'hatched'
    | 'outline'
    | 'ellipse'
    | 'dot'
    | 'large-dot'
    | 'ring'
    | 'cross'
    | 'tick'
    | 'whisker'
  colour: ColourName
  opacity?: number
  /** The series that choosing this entry singles out. */
  series?: string
}

/** What is under the pointer. */
export interface Readout {
  title: string
  lines: { label: string; value: string; colour?: ColourName }[]
}

export function levelOf({ options }: Pick<Result, 'options'>): number {
  return typeof options.level === 'number' ? options.level : 0.95
}

/** What a block's `lower` to `upper` is called. */
export function bandOf(block: Block, level: number): string {
  return block.band ?? intervalName(level)
}

export function isMap({ kind }: Block): boolean {
  return ['surface', 'regions', 'segments', 'points'].includes(kind)
}

export function formatOf({ format, scale }: NonNullable<Block['layers']>[number]): Axis['format'] {
  return format ?? (scale === 'probability' ? 'probability' : undefined)
}

export function layersOf(block: Block, blocks: Block[]): Block[] {
  return (block.over ?? []).flatMap((id) => blocks.find((layer) => layer.id === id) ?? [])
}

/** Column names can be an analyst's own text, such as "constructor". */
export function own<Value>(record: Record<string, Value> | undefined, key: string): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined
}

function columnName(block: Block, channel: string): string {
  return own(block.channels, channel) ?? channel
}

export function cellsOf(block: Block, channel: string): Cell[] | undefined {
  return own(block.columns, columnName(block, channel))
}

export function requiredCells(block: Block, channel: string): Cell[] {
  const cells = cellsOf(block, channel)
  if (!cells) throw new Error(`It has no column "${columnName(block, channel)}".`)
  return cells
}

export function positionsOf(cells: Cell[]): Float64Array {
  return new Float64Array(cells.length).map((_, i) => positionOf(cells[i]))
}

export function numbersOf(block: Block, channel: string): Float64Array | undefined {
  const cells = cellsOf(block, channel)
  return cells && positionsOf(cells)
}

export function headingFor(block: Block, channel: string): Axis | undefined {
  return own(block.headings, columnName(block, channel))
}

/** The declared axis, completed from the heading of the column that it shows. */
export function axisOf(block: Block, name: 'x' | 'y' | 'value', channel: string = name): Axis {
  const heading = headingFor(block, channel)
  const first = cellsOf(block, channel)?.find((cell) => cell !== null)
  const isDate = typeof first === 'string' && !Number.isNaN(positionOf(first))
  const axis = block.axes?.[name]
  return {
    ...axis,
    label: axis?.label ?? heading?.label ?? columnName(block, channel),
    format: axis?.format ?? heading?.format ?? (isDate ? 'date-time' : undefined),
  }
}

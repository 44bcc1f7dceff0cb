/** The numbers of a curve or bars block, one list for each series, ready to draw. */
import type { Block, Cell, Format } from '../src-main/contract/result.ts'
import { cellsOf, numbersOf, positionsOf, requiredCells } from './figure.ts'
import { formatValue, MISSING } from './format.ts'

const VALUES = ['y', 'lower', 'upper', 'innerLower', 'innerUpper'] as const

/** A value that is absent is NaN. Without bins, xEnd equals x. */
export type Datum = Record<'x' | 'xEnd' | 'row' | (typeof VALUES)[number], number>

export interface Series {
  /** Absent when the block has only the one. */
  name?: string
  data: Datum[]
}

export interface Categories {
  labels: string[]
  indexOf(cell: Cell): number
}

/** In order of first appearance. */
export function categoriesOf(cells: Cell[], format?: Format): Categories {
  const indices = new Map([...new Set(cells)].map((cell, index) => [cell, index]))
  return {
    labels: [...indices.keys()].map((cell) =>
      typeof cell === 'number' ? formatValue(cell, format) : (cell ?? MISSING),
    ),
    indexOf: (cell) => indices.get(cell) ?? NaN,
  }
}

export function valueChannel(block: Block): string {
  return block.kind === 'bars' ? 'value' : 'mean'
}

/** With categories, the one at index i takes up the bin from i to i + 1. */
export function seriesOf(block: Block, categories?: Categories): Series[] {
  const cells = requiredCells(block, 'x')
  const x = categories ? Float64Array.from(cells, categories.indexOf) : positionsOf(cells)
  const xEnd = categories ? x.map((index) => index + 1) : (numbersOf(block, 'xEnd') ?? x)
  const y = positionsOf(requiredCells(block, valueChannel(block)))
  const [lower, upper, innerLower, innerUpper] = VALUES.slice(1).map((channel) => numbersOf(block, channel))
  const rows = numbersOf(block, 'row')
  const names = cellsOf(block, 'series')
  const data = Array.from(x, (_, i) => ({
    name: names && String(names[i] ?? MISSING),
    x: x[i],
    xEnd: xEnd[i],
    row: rows?.[i] ?? NaN,
    y: y[i],
    lower: lower?.[i] ?? NaN,
    upper: upper?.[i] ?? NaN,
    innerLower: innerLower?.[i] ?? NaN,
    innerUpper: innerUpper?.[i] ?? NaN,
  })).filter((datum) => !Number.isNaN(datum.x))
  return [...Map.groupBy(data, ({ name }) => name)].map(([name, members]) => ({
    name,
    data: members.sort((a, b) => a.x - b.x),
  }))
}

/** Each value held level across its bin, with a break wherever bins do not meet. */
export function stepsOf(data: Datum[]): Datum[] {
  return data.flatMap((datum, i) => {
    const ends = [datum, { ...datum, x: datum.xEnd }]
    const meetsNext = i + 1 === data.length || data[i + 1].x - datum.xEnd <= 1e-6 * (datum.xEnd - datum.x)
    return meetsNext ? ends : [...ends, { ...datum, ...Object.fromEntries(VALUES.map((name) => [name, NaN])) }]
  })
}

/** Each value held until the next x, as a survival curve is. */
function heldUntilNext(data: Datum[]): Datum[] {
  return data.flatMap((datum, i) => (i + 1 < data.length ? [datum, { ...datum, x: data[i + 1].x }] : [datum]))
}

function hasBins(data: Datum[]): boolean {
  return data.some(({ x, xEnd }) => xEnd > x)
}

const CYCLES: Partial<Record<Format, number>> = { 'hour-of-day': 24, 'hour-of-week': 168 }

/** The vertices of a curve. A line through the centres of bins runs on to both ends, which meet if it is a cycle. */
export function pathOf(data: Datum[], format: Format = 'number', shape?: Block['shape']): Datum[] {
  if (!hasBins(data)) return shape === 'step' ? heldUntilNext(data) : data
  if (shape !== 'line') return stepsOf(data)
  const [first, last] = [data[0], data[data.length - 1]]
  const isCycle = Math.abs(last.xEnd - first.x - (CYCLES[format] ?? NaN)) < 1e-6
  const seam = isCycle ? Object.fromEntries(VALUES.map((name) => [name, (first[name] + last[name]) / 2])) : {}
  return [
    { ...first, ...seam },
    ...data.map((datum) => ({ ...datum, x: (datum.x + datum.xEnd) / 2 })),
    { ...last, ...seam, x: last.xEnd },
  ]
}

/** The bin or the step that holds x, or else the nearest point. */
export function datumAt(data: Datum[], x: number, shape?: Block['shape']): Datum | undefined {
  if (hasBins(data)) return data.findLast((datum) => datum.x <= x && x <= datum.xEnd)
  if (data.length === 0) return undefined
  if (shape === 'step') {
    const end = data[data.length - 1].x
    // Positions come back from pixels with rounding, which must not put the start of a step in the one before.
    const slack = 1e-9 * (end - data[0].x)
    return x > end + slack ? undefined : data.findLast((datum) => datum.x <= x + slack)
  }
  return data.reduce((best, datum) => (Math.abs(datum.x - x) <= Math.abs(best.x - x) ? datum : best))
}

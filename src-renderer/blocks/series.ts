/** The numbers of a curve or bars block, one list for each series, ready to draw. */
import type { Block, Cell, Format } from '../../src-main/contract/result.ts'
import { cellsOf, numbersOf, positionsOf, requiredCells } from './figure.ts'
import { extentOf, formatValue, MISSING } from './format.ts'

const VALUES = ['y', 'lower', 'upper', 'innerLower', 'innerUpper'] as const

/** A value that is absent is NaN. Without bins, xEnd equals x. */
export type Datum = Record<'x' | 'xEnd' | (typeof VALUES)[number], number>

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
  const names = cellsOf(block, 'series')
  const data = Array.from(x, (_, i) => ({
    name: names && String(names[i] ?? MISSING),
    x: x[i],
    xEnd: xEnd[i],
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

/** Many even bins are a grid under a smooth estimate. Few or uneven ones are the estimate's own steps. */
function isGrid(data: Datum[]): boolean {
  const inner = data.slice(1, -1)
  const [narrowest, widest] = extentOf(
    inner.map(({ x, xEnd }) => xEnd - x),
    inner.map(({ x }, i) => data[i + 2].x - x),
  )
  return data.length >= 10 && widest < 1.15 * narrowest
}

/** Neighbouring bins have little to do with each other, as with counts by day. */
function isRough(data: Datum[]): boolean {
  const bends = data.slice(2).map(({ y }, i) => Math.abs(y - 2 * data[i + 1].y + data[i].y))
  const total = (values: number[]): number => values.reduce((sum, value) => sum + (value || 0), 0)
  return total(bends) > 0.25 * total(data.map(({ y }) => Math.abs(y)))
}

const CYCLES: Partial<Record<Format, number>> = { 'hour-of-day': 24, 'hour-of-week': 168 }

/**
 * The vertices of a curve. A smooth one runs through the bin centres to both ends, which meet if it is a cycle.
 * So does a rough one among others, since steps that cross each other cannot be followed.
 */
export function pathOf(data: Datum[], format: Format = 'number', amongOthers: boolean = false): Datum[] {
  if (data.every(({ x, xEnd }) => x === xEnd)) return data
  if (!isGrid(data) || (isRough(data) && !amongOthers)) return stepsOf(data)
  const [first, last] = [data[0], data[data.length - 1]]
  const isCycle = Math.abs(last.xEnd - first.x - (CYCLES[format] ?? NaN)) < 1e-6
  const seam = isCycle ? Object.fromEntries(VALUES.map((name) => [name, (first[name] + last[name]) / 2])) : {}
  return [
    { ...first, ...seam },
    ...data.map((datum) => ({ ...datum, x: (datum.x + datum.xEnd) / 2 })),
    { ...last, ...seam, x: last.xEnd },
  ]
}

/** The bin that holds x or, without bins, the nearest point. */
export function datumAt(data: Datum[], x: number): Datum | undefined {
  if (data.some((datum) => datum.xEnd > datum.x)) return data.findLast((datum) => datum.x <= x && x <= datum.xEnd)
  if (data.length === 0) return undefined
  return data.reduce((best, datum) => (Math.abs(datum.x - x) <= Math.abs(best.x - x) ? datum : best))
}

/** Text and sheets are first read as a grid of records, with titles, names, data and totals not yet told apart. */

export interface Grid {
  /** What its records are called in messages. */
  unit: 'line' | 'sheet row'
  /** Empty lines are no records. */
  count: number
  /** The number of cells written in the record, empty or not. */
  width(record: number): number
  /** Trimmed; empty beyond the record's width. */
  cell(record: number, column: number): string
  /** Where the record starts, from 1. */
  line(record: number): number
  isTypedNumber?(record: number, column: number): boolean
}

/** The record's cells up to the last that is not empty. */
export function cellsOf(grid: Grid, record: number): string[] {
  let extent = grid.width(record)
  while (extent > 0 && grid.cell(record, extent - 1) === '') extent--
  return Array.from({ length: extent }, (_, column) => grid.cell(record, column))
}

export function countFilled(cells: readonly string[]): number {
  return cells.reduce((count, cell) => (cell === '' ? count : count + 1), 0)
}

/** The commonest number; of equals, the largest. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>()
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}

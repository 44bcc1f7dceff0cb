/** A distinct name for each region. */
import type { Notice } from '../../contract/notice.ts'
import type { RoleColumns } from '../../contract/reading.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { wordsOf } from '../names.ts'
import { noticeOfRows } from './row-notices.ts'

/** From the likeliest name for an identifier to the least. */
const ID_NAMES = [
  /^(id|code|geoid|fips|gss|nuts|iso)( \d+)?$/,
  /^(name|region|area name)$/,
  /\b(id|code|cd|key)$/,
  /name|\bnm$/,
]
const LONGEST_ID = 100

function guessIdColumn(columns: Columns, cellsOf: (name: string) => string[]): string | undefined {
  const { names } = columns.table
  const named = ID_NAMES.flatMap((pattern) => names.filter((name) => pattern.test(wordsOf(name).join(' '))))
  return [...named, ...names.filter((name) => columns.info(name).type === 'text')].find((name) => {
    const cells = cellsOf(name)
    const isLabel = (text: string): boolean =>
      !columns.isMissing(text) && text.length <= LONGEST_ID && !/polygon\W+\d/i.test(text)
    return cells.every(isLabel) && new Set(cells).size === cells.length
  })
}

/** An empty list for the role `id` asks for row numbers. */
export function regionIds(
  columns: Columns,
  { id }: RoleColumns,
  rows: Int32Array,
): { ids: string[]; notices: Notice[] } {
  const cellsOf = (name: string): string[] => Array.from(rows, (row) => columns.table.cell(columns.indexOf(name), row))
  const name = id ? id.at(0) : guessIdColumn(columns, cellsOf)
  const text = `Regions are named by ${name === undefined ? 'their row numbers' : `"${name}"`}.`
  const notices: Notice[] = id ? [] : [{ level: 'info', text, setting: 'columns' }]
  if (name === undefined) return { ids: Array.from(rows, (row) => String(row + 1)), notices }

  const cells = cellsOf(name)
  const counts = new Map<string, number>()
  for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1)
  const isRepeated = (cell: string): boolean => !columns.isMissing(cell) && counts.get(cell) !== 1
  const rowsWhere = (test: (cell: string) => boolean): number[] => Array.from(rows).filter((_, i) => test(cells[i]))
  notices.push(
    ...noticeOfRows(
      rowsWhere((cell) => columns.isMissing(cell)),
      { level: 'warning', setting: 'columns' },
      (which) => `"${name}" is missing in ${which}, so the row number names the region.`,
    ),
    ...noticeOfRows(
      rowsWhere(isRepeated),
      { level: 'warning', setting: 'columns' },
      (which) =>
        `"${name}" repeats ${listOf([...counts.keys()].filter(isRepeated))} in ${which}. Each row was kept as a region of its own, with its row number added to its name.`,
    ),
  )
  const ids = cells.map((cell, i) =>
    columns.isMissing(cell) ? `row ${rows[i] + 1}` : isRepeated(cell) ? `${cell} (row ${rows[i] + 1})` : cell,
  )
  return { ids, notices }
}

/** Turns a grid into a table, and says what was left out or looks wrong. */
import { InputError } from '../../contract/errors.ts'
import { rowNotices, type Notice } from '../../contract/notice.ts'
import type { Question } from '../../contract/reading.ts'
import { countOf, listOf, listOfRows } from '../../contract/wording.ts'
import { checkLimit, MAX_CELLS } from '../limits.ts'
import type { Table } from '../table.ts'
import { findBody, type Body, type SkipReason } from './body.ts'
import { cellsOf, commonest, type Grid } from './grid.ts'
import { findHeader, profileOf, type Header, type Profile } from './header.ts'
import { writtenNames } from './header-names.ts'
import { uniqueNames } from './names.ts'

export type GridTable = Omit<Table, 'format' | 'sheets' | 'layers'>

const SKIPPED_AS: Record<SkipReason, string> = {
  title: 'above the table',
  units: 'as units under the column names',
  comment: 'as remarks or rules among the rows',
  names: 'as a repeat of the column names',
  total: 'as totals',
  footer: 'as notes under the table',
}

/** "line 3", "sheet rows 4 and 5". */
export function listOfLines(unit: string, lines: readonly number[]): string {
  return `${unit}${lines.length === 1 ? '' : 's'} ${listOf(lines, 20)}`
}

function excerpt(grid: Grid, record: number): string {
  const text = cellsOf(grid, record).filter(Boolean).join(', ').replace(/\s+/g, ' ')
  return `"${text.length > 50 ? `${text.slice(0, 50)}…` : text}"`
}

function skipNotices(grid: Grid, { skipped }: Body): Notice[] {
  return [...skipped].map(([reason, records]) => {
    const lines = listOfLines(grid.unit, records.map(grid.line))
    const excerpts = reason === 'names' ? [] : records.slice(0, 3).map((record) => excerpt(grid, record))
    const shown = excerpts.length === 0 ? '' : `: ${excerpts.join(', ')}${records.length > 3 ? ' and so on' : ''}`
    const text = `Skipped ${lines} ${SKIPPED_AS[reason]}${shown}.`
    return reason === 'title' ? { level: 'info', text, setting: 'headerRow' } : { level: 'info', text }
  })
}

function locateHeader(grid: Grid, headerRow: number | undefined): { header: Header; profile: Profile } {
  if (!headerRow) {
    const profile = profileOf(grid)
    const found = findHeader(grid, profile)
    return { header: headerRow === 0 ? { bodyStart: found.record ?? found.bodyStart } : found, profile }
  }
  let record = 0
  while (record < grid.count && grid.line(record) < headerRow) record++
  if (record === grid.count || grid.line(record) > headerRow || cellsOf(grid, record).length === 0) {
    throw new InputError(
      `There are no column names on ${grid.unit} ${headerRow}. Give the ${grid.unit} that holds them, or 0 if there is none.`,
      'headerRow',
    )
  }
  return { header: { record, bodyStart: record + 1 }, profile: profileOf(grid, record) }
}

/** Rows of text with fewer or more cells than names, and the most cells in any row. */
function measureRows(
  grid: Grid,
  records: Int32Array,
  names: string[],
): { short: number[]; long: number[]; widest: number } {
  const needed = names.findLastIndex((name) => name !== '') + 1 || names.length
  const typicalWidth = commonest(Array.from(records.subarray(0, 1000), grid.width))
  const short: number[] = []
  const long: number[] = []
  let widest = names.length
  for (let row = 0; row < records.length; row++) {
    let width = grid.width(records[row])
    if (width < needed) short.push(row + 1)
    // An empty extra cell is harmless only where most rows have it. Elsewhere it may have been pushed there.
    const isUnusual = width > Math.max(names.length, typicalWidth)
    while (width > names.length && grid.cell(records[row], width - 1) === '') width--
    if (isUnusual || width > names.length) long.push(row + 1)
    if (width > widest) widest = width
  }
  // A sheet stores no empty cells, and its cells cannot slip into other columns.
  return grid.unit === 'line' ? { short, long, widest } : { short: [], long: [], widest }
}

function rowWarning(rows: number[], fault: string, rest: string, setting?: Notice['setting']): Notice[] {
  const text = `${countOf(rows.length, 'row')} ${fault} (${listOfRows(rows)}). ${rest}`
  return rowNotices(rows, setting ? { level: 'warning', text, setting } : { level: 'warning', text })
}

export function tableOfGrid(grid: Grid, headerRow: number | undefined): GridTable {
  const { header, profile } = locateHeader(grid, headerRow)
  const body = findBody(grid, header, profile)
  const { records } = body
  const [written, nameNotices] = writtenNames(grid, header, profile, records)
  const { short, long, widest } = measureRows(grid, records, written)
  checkLimit(records.length * widest, MAX_CELLS, 'cells', 'Export fewer rows or columns.')
  const columns = Int32Array.from({ length: widest }, (_, column) => column).filter(
    (column) => written[column] || records.some((record) => grid.cell(record, column) !== ''),
  )
  const { names, notices: repeatNotices } = uniqueNames(Array.from(columns, (column) => written[column] ?? ''))
  const headerLine = header.record === undefined ? 0 : grid.line(header.record)

  const notices = [
    ...skipNotices(grid, body),
    ...nameNotices,
    ...repeatNotices,
    ...rowWarning(
      short,
      'had fewer cells than there are columns',
      'The last cells were taken as empty. If an earlier cell was left out, those after it are under the wrong names.',
    ),
    ...rowWarning(
      long,
      'had more cells than there are columns',
      'Extra cells were kept in added columns. A separator inside an unquoted cell does this, and moves the cells ' +
        'after it under the wrong names: check those rows.',
    ),
    ...rowWarning(
      body.nameLikeRows,
      'had words wherever the others have numbers or dates',
      'That may be another line of column names, but it was kept as data.',
      'headerRow',
    ),
    ...rowWarning(body.totalLikeRows, 'among the data had a label like "Total"', 'Such rows were kept as data.'),
  ]
  if (headerLine === 0 && headerRow === undefined) {
    const text = `No column names were found, so the first ${grid.unit} of the table was read as data and the columns were numbered.`
    notices.push({ level: 'warning', text, setting: 'headerRow' })
  }
  const questions: Question[] = []
  if (headerRow === undefined && headerLine > 0 && 2 * long.length > records.length) {
    questions.push({
      setting: 'headerRow',
      text:
        `Most rows have more cells than the ${countOf(written.length, 'name')} on line ${headerLine}, so the cells may ` +
        'not stand under their names. If numbers or texts contain the separator, save the file again with another ' +
        'separator or with quotes. Otherwise, which line holds the column names?',
      choices: [{ label: `Line ${headerLine}; the last columns have no names`, answer: { headerRow: headerLine } }],
    })
  }

  const { cell, isTypedNumber } = grid
  return {
    names,
    rowCount: records.length,
    cell: (column, row) => cell(records[row], columns[column]),
    isTypedNumber: isTypedNumber && ((column, row) => isTypedNumber(records[row], columns[column])),
    decided: headerRow === undefined && questions.length === 0 ? { headerRow: headerLine } : {},
    notices,
    questions,
  }
}

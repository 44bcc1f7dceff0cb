/** Tells the data rows under the names from totals, remarks, repeated names and blank rows. */
import { InputError } from '../../contract/errors.ts'
import { isCommentStart, isRemark, isRule, isSubtotalLabel, isTotalLabel, isValue, isWord } from './cell-looks.ts'
import { cellsOf, countFilled, type Grid } from './grid.ts'
import { looksLikeNames, looksLikeUnits, type Header, type Profile } from './header.ts'

export type SkipReason = 'title' | 'units' | 'comment' | 'names' | 'total' | 'footer'

export interface Body {
  /** The record of each data row. */
  records: Int32Array
  skipped: Map<SkipReason, number[]>
  /** Data rows, from 1, that look like names, and that are labelled as totals but might be data. */
  nameLikeRows: number[]
  totalLikeRows: number[]
}

const MOST_FOOTER_LINES = 30

function firstFilledCell(grid: Grid, record: number): string {
  const width = grid.width(record)
  for (let column = 0; column < width; column++) {
    const cell = grid.cell(record, column)
    if (cell !== '') return cell
  }
  return ''
}

function isBlank(grid: Grid, record: number): boolean {
  return firstFilledCell(grid, record) === ''
}

function followsGap(grid: Grid, record: number): boolean {
  if (record === 0) return false
  if (isBlank(grid, record - 1)) return true
  const lines = grid.line(record) - grid.line(record - 1)
  return lines > 1 && (grid.unit !== 'line' || !cellsOf(grid, record - 1).some((cell) => /[\r\n]/.test(cell)))
}

/** Whether only a few sparse records lie between this one and an empty line under the data. */
function closesSparseBlock(grid: Grid, last: number, { bodyStart }: Header, { typicalFilled }: Profile): boolean {
  for (let record = last; record > Math.max(bodyStart, last - MOST_FOOTER_LINES); record--) {
    if (2 * countFilled(cellsOf(grid, record)) > typicalFilled) return false
    if (followsGap(grid, record)) return true
  }
  return false
}

function isOnlyOneInColumn(grid: Grid, record: number, column: number, from: number): boolean {
  const label = grid.cell(record, column)
  for (let other = from; other < record; other++) if (grid.cell(other, column) === label) return false
  return true
}

function isGrandOrSub(cells: string[], column: number): boolean {
  return isSubtotalLabel(cells[column]) && !cells.slice(column + 1).some(isWord) && cells.length > column + 1
}

/** Why a record at the foot of the table is not data, if it is not. */
function footReason(grid: Grid, record: number, header: Header, profile: Profile): SkipReason | undefined {
  const cells = cellsOf(grid, record)
  const column = cells.findIndex((cell) => cell !== '')
  const label = cells[column]
  const filled = countFilled(cells)
  if (isRule(cells) || label.startsWith('```')) return 'footer'
  const isOverValues = profile.valueColumns.includes(column)
  if (isTotalLabel(label) && profile.valueColumns.length > 0) {
    // "Total" is also a kind of operation or of loss, so among words it must be the only one, with no other words.
    const isLone = (): boolean =>
      !cells.slice(column + 1).some(isWord) && isOnlyOneInColumn(grid, record, column, header.bodyStart)
    return isOverValues || isGrandOrSub(cells, column) || isLone() ? 'total' : undefined
  }
  const isSparse = profile.typicalFilled > 1 && 2 * filled <= profile.typicalFilled
  if (isRemark(label) && (isOverValues || isSparse)) return 'footer'
  if (!isSparse || !isWord(label)) return undefined
  const wordCount = label.split(' ').length
  const isUnpadded = grid.unit === 'line' && grid.width(record) === 1
  const isSentence = wordCount >= (isUnpadded ? 2 : isOverValues ? 3 : 5)
  const isSetOff = (filled === 1 || isOverValues) && closesSparseBlock(grid, record, header, profile)
  return isSentence || isSetOff || label.endsWith(':') ? 'footer' : undefined
}

export function findBody(grid: Grid, header: Header, profile: Profile): Body {
  const skipped = new Map<SkipReason, number[]>()
  const skip = (record: number, reason: SkipReason): void => {
    if (!skipped.has(reason)) skipped.set(reason, [])
    skipped.get(reason)?.push(record)
  }
  for (let record = 0; record < (header.record ?? header.bodyStart); record++) {
    if (!isBlank(grid, record)) skip(record, 'title')
  }

  let end = grid.count
  for (let footers = 0; end > header.bodyStart + 1 && footers < MOST_FOOTER_LINES; end--) {
    if (isBlank(grid, end - 1)) continue
    const reason = footReason(grid, end - 1, header, profile)
    if (!reason) break
    skip(end - 1, reason)
    footers++
  }

  const names = header.record === undefined ? [] : cellsOf(grid, header.record)
  const nameSet = new Set(names)
  const records = new Int32Array(end - header.bodyStart)
  const nameLikeRows: number[] = []
  const totalLikeRows: number[] = []
  let count = 0

  function reasonWithin(record: number, label: string): SkipReason | undefined {
    const cells = cellsOf(grid, record)
    const isOverValues = profile.valueColumns.includes(cells.indexOf(label))
    if (isRule(cells)) return 'comment'
    if (cells.length === names.length && cells.every((cell) => nameSet.has(cell))) {
      if (cells.every((cell, column) => cell === names[column])) return 'names'
      if (new Set(cells).size === nameSet.size && profile.valueColumns.length > 0) {
        throw new InputError(
          `The column names come again on ${grid.unit} ${grid.line(record)} in another order, so the file seems to ` +
            'join two tables. Put their columns in the same order, or save them as separate files.',
        )
      }
    }
    if (isCommentStart(label) && label === cells[0] && !/^#\S*\d/.test(label)) {
      const isAlone = countFilled(cells) === 1 && (profile.typicalFilled > 1 || isOverValues)
      if (isAlone || (isOverValues && !isValue(cells[1]))) return 'comment'
    }
    if (isTotalLabel(label) && profile.valueColumns.length > 0) {
      if (isOverValues || isGrandOrSub(cells, cells.indexOf(label))) return 'total'
      totalLikeRows.push(count + 1)
    }
    if (names.length === 0) return undefined
    if (count === 0 && !skipped.has('units') && looksLikeUnits(cells, profile)) return 'units'
    if (cells.length > 1 && looksLikeNames(cells, profile)) nameLikeRows.push(count + 1)
    return undefined
  }

  // Nearly every row is passed on the strength of one or two cells.
  function isPlainData(record: number, label: string): boolean {
    if (nameSet.has(label) || label.endsWith(' Total')) return false
    if (startsWithDigit(label)) return true
    if (isTotalLabel(label) || isCommentStart(label)) return false
    if (profile.valueColumns.length === 0) return !isRule([label])
    return profile.valueColumns.some((column) => startsWithDigit(grid.cell(record, column)))
  }

  for (let record = header.bodyStart; record < end; record++) {
    const label = firstFilledCell(grid, record)
    if (label === '') continue
    const reason = isPlainData(record, label) ? undefined : reasonWithin(record, label)
    if (reason) skip(record, reason)
    else records[count++] = record
  }
  for (const list of skipped.values()) list.sort((a, b) => a - b)
  return { records: records.subarray(0, count), skipped, nameLikeRows, totalLikeRows }
}

function startsWithDigit(cell: string): boolean {
  const code = cell.charCodeAt(cell[0] === '-' ? 1 : 0)
  return code >= 48 && code <= 57
}

/** Finds the column names among the first records: they are the words that stand over columns of values. */
import { isCommentStart, isMissing, isRule, isTotalLabel, isUnit, isValue, isWord } from './cell-looks.ts'
import { cellsOf, commonest, countFilled, type Grid } from './grid.ts'

export interface Sampled {
  record: number
  cells: string[]
  filled: number
}

/** What the first records show of the table. */
export interface Profile {
  /** Records that are neither blank nor rules, with no more of the opening comments than the last. */
  sample: Sampled[]
  /** The number of filled cells in an ordinary row. */
  typicalFilled: number
  typicalWidth: number
  /** Columns that hold mostly numbers, dates or places. */
  valueColumns: number[]
}

export interface Header {
  /** The record of the names, if there is one. */
  record?: number
  /** The first record that can be data. */
  bodyStart: number
}

const SAMPLE_RECORDS = 200
const SAMPLE_CELLS = 20_000
const YEAR = /^(?:19|20)\d\d$/

function sampleOf(grid: Grid, from: number): Sampled[] {
  const sample: Sampled[] = []
  let cellCount = 0
  for (let record = from; record < grid.count && sample.length < SAMPLE_RECORDS; record++) {
    const cells = cellsOf(grid, record)
    if (cells.length === 0 || isRule(cells)) continue
    const entry = { record, cells, filled: countFilled(cells) }
    if (sample.length === 1 && isComment(sample[0]) && isComment(entry)) sample.pop()
    sample.push(entry)
    cellCount += cells.length
    if (cellCount > SAMPLE_CELLS && sample.length > 20) break
  }
  return sample
}

/** A row whose first cell is a number such as #17, or just the name #, is no comment. */
function isComment({ cells, filled }: Sampled): boolean {
  return isCommentStart(cells[0]) && (filled === 1 || !/^#\S*\d/.test(cells[0]))
}

export function profileOf(grid: Grid, from: number = 0): Profile {
  const sample = sampleOf(grid, from)
  // Weighted by cells, so that many short titles do not outvote a few rows.
  const sizes = sample.map(({ filled }) => filled).sort((a, b) => a - b)
  let remaining = sizes.reduce((sum, size) => sum + size, 0) / 2
  const typicalFilled = sizes.find((size) => (remaining -= size) < 0) ?? 0
  const wide = sample.filter(({ filled }) => 2 * filled > typicalFilled)
  const body = wide.slice(Math.min(wide.length >> 1, 20))
  const extent = Math.max(0, ...body.map(({ cells }) => cells.length))
  const valueColumns = Array.from({ length: extent }, (_, column) => column).filter((column) => {
    const present = body
      .map(({ cells }) => cells[column] ?? '')
      .filter((cell) => !isMissing(cell) && !isTotalLabel(cell))
    return present.length > 0 && 2 * present.filter(isValue).length >= present.length
  })
  return { sample, typicalFilled, typicalWidth: commonest(body.map(({ record }) => grid.width(record))), valueColumns }
}

/** How many columns of values have a word in this record, and how many a value. */
function tally(cells: readonly string[], { valueColumns, sample }: Profile): { words: number; values: number } {
  const later = sample.slice(sample.length >> 1)
  // As in "region, 2019, 2020" over counts.
  const isYearName = (cell: string, column: number): boolean =>
    YEAR.test(cell) &&
    (isWord(cells[0]) || [-1, 1].some((side) => YEAR.test(cells[column + side] ?? ''))) &&
    later.filter((row) => /^\d{4}$/.test(row.cells[column] ?? '')).length < later.length / 4
  let words = 0
  let values = 0
  for (const column of valueColumns) {
    const cell = cells[column] ?? ''
    if (isWord(cell) || isYearName(cell, column)) words++
    else if (!isMissing(cell)) values++
  }
  return { words, values }
}

function isVaried(cells: readonly string[]): boolean {
  return new Set(cells).size === cells.length
}

/** Words in every column of values, where data could not be. */
export function looksLikeNames(cells: readonly string[], profile: Profile): boolean {
  const { words } = tally(cells, profile)

  return words > 0 && words === profile.valueColumns.length && isVaried(cells) && cells.every((cell) => !isValue(cell))
}

export function looksLikeUnits(cells: readonly string[], { valueColumns }: Profile): boolean {
  return (
    valueColumns.some((column) => isUnit(cells[column] ?? '')) && cells.every((cell) => cell === '' || isUnit(cell))
  )
}

/** In a file with an empty line after every row, one sets nothing off. */
function isAfterGap(grid: Grid, sample: Sampled[], index: number): boolean {
  const hasGap = (at: number): boolean =>
    at > 0 && at < sample.length && grid.line(sample[at].record) > grid.line(sample[at - 1].record) + 1
  return hasGap(index) && !(hasGap(index + 1) && hasGap(sample.length - 1))
}

/** How many records at the top are details such as "Plot, 7", set off from the names of a longer table. */
function countDetails(grid: Grid, profile: Profile): number {
  const { sample } = profile
  for (let index = 0; 2 * index <= sample.length && index < sample.length; index++) {
    const { cells, filled } = sample[index]
    const isRepeat = sample.slice(0, index).some((earlier) => earlier.cells.join() === cells.join())
    if (index > 1 && filled > 1 && isAfterGap(grid, sample, index) && looksLikeNames(cells, profile) && !isRepeat)
      return index
    if (filled > 2 || !isWord(cells[0])) break
  }
  return 0
}

/** Negative when `a` ranks below `b`, by the first place in which they differ. */
function compareRanks(a: readonly number[], b: readonly number[]): number {
  return a.map((value, place) => value - b[place]).find((difference) => difference !== 0) ?? 0
}

function headerOverValues(grid: Grid, profile: Profile): Header {
  const { typicalFilled, typicalWidth } = profile
  const sample = profile.sample.slice(countDetails(grid, profile))
  let best: { entry: Sampled; rank: number[] } | undefined
  let firstData: number | undefined
  for (const [index, entry] of sample.entries()) {
    const { record, cells, filled } = entry
    const { words, values } = tally(cells, profile)
    const isLabelled = cells[0].endsWith(':') || isComment(entry)
    // Some names may be numbers, as in "id, x, y, 0, 1, 2, 3", but only at the very top.
    const isNaming = words > values || (words > 1 && !best && firstData === undefined && isVaried(cells))
    if (!isNaming && values > words && 2 * filled > typicalFilled && !isLabelled) {
      // One line of values may still be a detail of the export, unless good names came before it.
      if (firstData !== undefined || (best && best.entry.filled + 1 >= typicalFilled)) break
      firstData = record
    } else if (isNaming && 2 * filled >= typicalFilled) {
      const width = grid.width(record)
      const fitsAsComment = width >= typicalWidth && width <= typicalWidth + 1 && filled >= typicalFilled
      if (isComment(entry) && !fitsAsComment) continue
      if (best && looksLikeUnits(cells, profile) && best.entry === sample[index - 1] && filled <= best.entry.filled)
        continue
      const names = cells.slice(1, typicalWidth).filter(isWord).length
      const rank = [words, names, Number(width === typicalWidth), Number(!isLabelled)]
      // Of equals the first is taken, so that no row is lost, unless an empty line sets it off as a title.
      if (!best || compareRanks(rank, best.rank) > (isAfterGap(grid, sample, index) ? -1 : 0)) best = { entry, rank }
    }
  }
  if (best) return { record: best.entry.record, bodyStart: best.entry.record + 1 }
  const first = firstWide(profile)
  return first.cells.some(isValue) ? { bodyStart: first.record } : { record: first.record, bodyStart: first.record + 1 }
}

function firstWide({ sample, typicalFilled }: Profile): Sampled {
  const wide = sample.filter(({ filled }) => 2 * filled > typicalFilled)
  return wide.find((entry) => !isComment(entry) || /^#\w*$/.test(entry.cells[0])) ?? wide[0]
}

export function findHeader(grid: Grid, profile: Profile): Header {
  if (profile.sample.length === 0) return { bodyStart: grid.count }
  if (profile.valueColumns.length > 0) return headerOverValues(grid, profile)
  const { record } = firstWide(profile)
  return { record, bodyStart: record + 1 }
}

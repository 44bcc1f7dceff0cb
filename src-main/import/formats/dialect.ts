/** Decides what separates the cells, by splitting the start of the text in each likely way. */
import { InputError } from '../../contract/errors.ts'
import { isCommentStart, isRule, isValue } from './cell-looks.ts'
import { commonest } from './grid.ts'
import { findHeader, profileOf } from './header.ts'
import { split, type Dialect } from './split.ts'

/** Of equally good ones the first wins: a comma is the likeliest to be there for another reason. */
const DELIMITERS = ['\t', ';', '|', ',']
export const SINGLE_COLUMN = 'none'
const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['comma', ','],
  ['semicolon', ';'],
  ['pipe', '|'],
  ['space', ' '],
  ['spaces', ' '],
  [SINGLE_COLUMN, ''],
])

/** One value that holds a comma or a space: 1.234,5 or (41.9, -87.6) or a date with its time, or WKT. */
const WHOLE_VALUE =
  /^(?:[-+−]?\d+(?:[. \u00a0]\d{3})*,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?|[\w=; ]*\(.*\)|[\d/.-]{6,10},? \d\d?:\d\d\S*(?: [ap]m)?)$/i

const SPELLED_DATE = /^\p{L}{3,9}\.? \d\d?, \d{4}[^,]*$/u

const LONGEST_ALIGNED_LINE = 5000

interface Trial {
  dialect: Dialect
  /** The share of the records that it splits, and the share that get the commonest number of cells. */
  splitShare: number
  evenShare: number
  tornShare: number
  /** The line of the names, or else of the first row. */
  firstLine: number
  /** Whether it yields a line of several names. */
  hasNames: boolean
  namesFit: boolean
  isAllValues: boolean
  hasValues: boolean
}

/** A quote left next to a separator shows that quoted cells were cut in the wrong places. */
function isTorn(cells: readonly string[]): boolean {
  return cells.some((cell) => /"[\t;|,]|[\t;|,]"/.test(cell))
}

function tryDialect(head: string, dialect: Dialect): Trial | undefined {
  let grid
  try {
    grid = split([head], dialect)
  } catch (error) {
    // Words of a long cell may pass the limit on columns. If nothing else splits the text, the limit is real.
    if (error instanceof InputError && dialect.delimiter === ' ') return undefined
    throw error
  }
  const profile = profileOf(grid)
  const header = findHeader(grid, profile)
  const records = profile.sample.filter(({ record }) => record >= (header.record ?? header.bodyStart))
  const widths = records.map(({ record }) => grid.width(record))
  const width = commonest(widths.filter((count) => count > 1))
  if (width === 0) return undefined
  const nameCount = header.record === undefined || isTorn(records[0].cells) ? 0 : grid.width(header.record)
  const isLabelledByR = nameCount === 1 && width === 2 && /^"[^"]*"\r?\n"/.test(head)
  return {
    dialect,
    splitShare: widths.filter((count) => count > 1).length / widths.length,
    evenShare: widths.filter((count) => count === width).length / widths.length,
    tornShare: profile.sample.filter(({ cells }) => isTorn(cells)).length / profile.sample.length,
    firstLine: grid.line(records[0].record),
    hasNames: nameCount > 1 || isLabelledByR,
    namesFit: nameCount > 0 && Math.abs(nameCount - width) <= 1,
    isAllValues: profile.valueColumns.length === width,
    hasValues: profile.valueColumns.length > 0,
  }
}

function contentLines(head: string): string[] {
  return head
    .split(/\r\n?|\n/, 1000)
    .filter((line) => line.trim() !== '' && !isCommentStart(line.trim()) && !isRule([line]))
}

/**
 * For text in aligned columns, the places that are blank on every line from the names down. Runs of spaces would
 * misplace the cells after an empty one, and cut those that hold a space.
 */
function findGutters(lines: string[]): Set<number> | undefined {
  if (lines.length < 2 || !lines.some((line) => /\S {2}|^ /.test(line)) || lines.some((line) => /["\t]/.test(line))) {
    return undefined
  }
  const length = Math.max(...lines.map((line) => line.length))
  if (length > LONGEST_ALIGNED_LINE) return undefined
  const inked = Array.from({ length }, (_, at) => (lines.some((line) => (line[at] ?? ' ') !== ' ') ? '#' : ' ')).join(
    '',
  )
  const bands = Array.from(inked.matchAll(/#+/g), ({ index, 0: band }) => ({ start: index, end: index + band.length }))
  const gapAfter = (band: number): number => (bands[band + 1]?.start ?? Infinity) - bands[band].end
  const gutters = new Set(bands.slice(0, -1).map(({ end }) => end))
  for (const [band, { start, end }] of bands.entries()) {
    const [isNamed, ...isFilled] = lines.map((line) => line.slice(start, end).trim() !== '')
    if (band === 0 || (isNamed && isFilled.includes(true))) continue
    // Half of a name or of a value: it belongs to a neighbour one space away.
    if (gapAfter(band - 1) === 1) gutters.delete(bands[band - 1].end)
    else if (gapAfter(band) === 1) gutters.delete(end)
  }
  const cuts = [0, ...gutters, length]
  const hidesColumns = lines.some((line) =>
    cuts.slice(1).some((end, at) => /\S {2,}\S/.test(line.slice(cuts[at], end))),
  )
  return gutters.size > 0 && !hidesColumns ? gutters : undefined
}

function spacedDialect(head: string): Dialect {
  const lines = contentLines(head)
  const counts = lines.map((line) => line.trim().split(/\s+/).length)
  const hasDateTimes = lines.some((line) => /\d \d\d?:\d\d/.test(line))
  if (!hasDateTimes && counts.every((count) => count === counts[0])) return { delimiter: ' ' }
  const firstData = lines.findIndex(
    (line) => /\S\s+\S/.test(line) && line.trim().split(/\s+/).some(isValue) && / {2}/.test(line),
  )
  return { delimiter: ' ', gutters: findGutters(lines.slice(Math.max(0, firstData - 1))) }
}

function scoreOf({ splitShare, evenShare, tornShare, hasNames, namesFit, hasValues }: Trial): number {
  const names = hasNames ? 1 + Number(namesFit) : 0
  return splitShare + evenShare - tornShare + names + (hasValues ? 0.5 : 0)
}

/** A dialect that splits every line evenly under its names rules out those that would skip these names as a title. */
function bestOf(trials: Trial[]): Trial | undefined {
  const even = trials.filter(({ hasNames, evenShare }) => hasNames && evenShare === 1)
  const latestStart = Math.min(...even.map(({ firstLine }) => firstLine))
  return trials
    .filter(({ splitShare, firstLine }) => splitShare >= 0.5 && firstLine <= latestStart)
    .sort((a, b) => scoreOf(b) - scoreOf(a))[0]
}

function guessDialect(head: string): Dialect {
  const trials = DELIMITERS.flatMap((delimiter) => tryDialect(head, { delimiter }) ?? [])
  const best = bestOf(trials)
  const [first = '', ...rest] = contentLines(head).map((line) => line.trim())
  const isOneValueALine =
    rest.length > 0 && rest.every((line) => WHOLE_VALUE.test(line) || SPELLED_DATE.test(line) || !/[\t;|, ]/.test(line))
  if (isOneValueALine && !/[\t;|,]/.test(first) && !best?.hasNames) return { delimiter: '' }
  if (best?.hasNames) return best.dialect
  const spaced = tryDialect(head, spacedDialect(head))
  if (spaced && spaced.splitShare >= 0.5 && (spaced.hasValues || head.startsWith('"'))) {
    const isEvenEnough = spaced.evenShare >= 0.5
    if (isEvenEnough && spaced.hasNames && (spaced.namesFit || !best)) return spaced.dialect
    if (isEvenEnough && spaced.isAllValues && !best) return spaced.dialect
  }
  return best?.dialect ?? trials.find(({ hasNames, namesFit }) => hasNames && namesFit)?.dialect ?? { delimiter: '' }
}

/** `head` is the start of the text, in whole lines. */
export function chooseDialect(head: string, chosen: string | undefined): Dialect {
  if (chosen === undefined) return guessDialect(head)
  const delimiter = DELIMITER_NAMES.get(chosen.toLowerCase()) ?? chosen
  if (delimiter.length > 1 || /["\r\n]/.test(delimiter)) {
    throw new InputError(`"${chosen}" cannot separate cells. Give one character, or tab, space or none.`, 'delimiter')
  }
  return delimiter === ' ' ? spacedDialect(head) : { delimiter }
}

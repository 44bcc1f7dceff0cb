/** A column's cells as numbers that compare as their meanings do. Each has one entry per table row, NaN for none. */
import type { TimeScale } from '../../contract/dataset.ts'
import type { Preview } from '../../contract/preview.ts'
import type { Role } from '../../contract/reading.ts'
import type { Columns } from '../columns.ts'
import { Log } from '../log.ts'
import { fold } from '../names.ts'
import { readClocks } from '../time/clocks.ts'
import { readDates } from '../time/dates.ts'
import type { TimeColumn } from '../time/time-column.ts'
import { readYears } from '../time/years.ts'

const TIME_ROLES: Role[] = ['start', 'end', 'startDate', 'endDate', 'time', 'origin', 'eventDate', 'lastSeen']
const NOT_ASCII = /[^ -~]/

export interface Magnitudes extends Pick<TimeColumn, 'values' | 'offsets'> {
  scale: TimeScale
}

/** The order of day and month is the dataset's, unless this column has no role and its own dates settle it. */
function datesOf(columns: Columns, name: string, { reading }: Preview, hasRole: boolean): TimeColumn {
  const log = new Log()
  const [own] = readDates(columns, [name], hasRole ? { dateOrder: reading.dateOrder } : {}, log)
  if (log.questions.length === 0 || !reading.dateOrder) return own
  return readDates(columns, [name], { dateOrder: reading.dateOrder }, log)[0]
}

/** Undefined for a column of text. Dates are as written: `offsets` tells which instants they were. */
export function magnitudesOf(columns: Columns, name: string, preview: Preview): Magnitudes | undefined {
  const { roles, timeScale } = preview.facts
  const { type } = columns.info(name)
  const hasRole = TIME_ROLES.some((role) => roles[role]?.includes(name))
  if (type === 'number') return { scale: 'number', values: columns.numbers(name).values }
  if (type === 'time') return { scale: 'clock', values: readClocks(columns, [name], new Log())[0].values }
  if (type === 'date' || type === 'date-time') {
    const { values, offsets } = datesOf(columns, name, preview, hasRole)
    return { scale: 'date-time', values, offsets }
  }
  if (!hasRole || timeScale !== 'year') return undefined
  const [{ values }] = readYears(columns, [name], preview.reading.timeNumbers === 'bp', new Log())
  return { scale: 'year', values }
}

/** As `fold`, but quick on plain letters. */
export function folded(text: string): string {
  return NOT_ASCII.test(text) ? fold(text) : text.toLowerCase()
}

/** Each run of digits is led by its length, which puts "Ward 2" before "Ward 10". */
function sortKeyOf(text: string): string {
  return folded(text).replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`)
}

/** The rank of each cell's text, whatever its case and accents, and the same on every computer. */
export function textRanks(columns: Columns, name: string): Float64Array {
  const { table } = columns
  const column = columns.indexOf(name)
  const codeOf = new Map<string, number>()
  const ranks = new Float64Array(table.rowCount).fill(NaN)
  for (let row = 0; row < table.rowCount; row++) {
    const text = table.cell(column, row)
    if (columns.isMissing(text)) continue
    const code = codeOf.get(text)
    ranks[row] = code ?? codeOf.size
    if (code === undefined) codeOf.set(text, codeOf.size)
  }
  const keys = Array.from(codeOf.keys(), sortKeyOf)
  const codes = keys.map((_, code) => code).sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0))
  const rankOf = new Int32Array(keys.length)
  for (let rank = 0; rank < codes.length; rank++) rankOf[codes[rank]] = rank
  for (let row = 0; row < ranks.length; row++) if (ranks[row] >= 0) ranks[row] = rankOf[ranks[row]]
  return ranks
}

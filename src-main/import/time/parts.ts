/** Dates given as a year, a month and a day, and times of day as an hour and a minute, each joined into one column. */
import { InputError } from '../../contract/errors.ts'
import { ROLE_TITLES, type RoleColumns } from '../../contract/reading.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns, MadeColumn } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { fold } from '../names.ts'
import { rowsWhere } from '../rows.ts'
import { MONTHS } from './date-words.ts'
import { SHORT_YEARS, yearOfShort } from './stamp.ts'

export const SIDES = ['start', 'end'] as const
export type SideName = (typeof SIDES)[number]
export const DATE_PARTS = ['Year', 'Month', 'Day'] as const

/** Spreadsheets and data frames write 2023 as 2023.0 or 2,023 too. NaN for anything else. */
export function wholeNumberOf(text: string): number {
  if (/^\d{1,4}$/.test(text)) return Number(text)
  const match = /^(?:(\d)[,.' ](\d{3})|(\d{1,4}))(?:[.,]0{1,2})?$/.exec(text)
  return match ? Number(match[3] ?? match[1] + match[2]) : NaN
}

/** From its number or its name. */
export function monthOf(text: string): number {
  return wholeNumberOf(text) || (MONTHS.get(fold(text).replace(/\.$/, '')) ?? NaN)
}

function yearOf(text: string): number {
  const year = wholeNumberOf(text)
  return year < 100 ? yearOfShort(year) : year
}

/** A part of each row in so many digits. It is empty where missing, and marked with a ? where it cannot be read. */
function partReader(
  columns: Columns,
  name: string,
  digits: number,
  numberOf: (text: string) => number,
): (row: number) => string {
  const index = columns.indexOf(name)
  return (row) => {
    const text = columns.table.cell(index, row)
    if (columns.isMissing(text)) return ''
    const number = numberOf(text)
    return number < 10 ** digits ? String(number).padStart(digits, '0') : `${text}?`
  }
}

/** `names` are those of the year, the month and perhaps the day. Without a day, a date is its whole month. */
export function joinedDate(columns: Columns, names: string[]): MadeColumn {
  const yearIn = partReader(columns, names[0], 4, yearOf)
  const monthIn = partReader(columns, names[1], 2, monthOf)
  const dayIn = names.length > 2 ? partReader(columns, names[2], 2, wholeNumberOf) : undefined
  return {
    name: names.join('-'),
    cell(row) {
      const year = yearIn(row)
      const month = monthIn(row)
      const day = dayIn?.(row)
      if (!year && !month && !day) return ''
      return `${year || '?'}-${month || '?'}${day ? `-${day}` : ''}`
    },
  }
}

function joinedClock(columns: Columns, hourName: string, minuteName: string): MadeColumn {
  const [hourIn, minuteIn] = [hourName, minuteName].map((name) => partReader(columns, name, 2, wholeNumberOf))
  return {
    name: `${hourName}:${minuteName}`,
    cell(row) {
      const hour = hourIn(row)
      return hour && `${hour}:${minuteIn(row) || '00'}`
    },
  }
}

interface Joining {
  columns: Columns
  roles: RoleColumns
  rows: Int32Array
  log: Log
}

function dateOf({ columns, roles, rows, log }: Joining, side: SideName): MadeColumn | undefined {
  const [year, month, day] = DATE_PARTS.map((part) => roles[`${side}${part}`]?.[0])
  const names = [year, month, day].filter((name) => name !== undefined)
  if (names.length === 0) return undefined
  if (year === undefined || month === undefined) {
    const lacking = ROLE_TITLES[`${side}${year === undefined ? 'Year' : 'Month'}`].toLowerCase()
    const alone = names.length === 1 && year ? ` Years alone are read as the ${ROLE_TITLES[side].toLowerCase()}.` : ''
    throw new InputError(
      `A date cannot be made of ${listOf(names.map(quote))}. Choose a column for the ${lacking}.${alone}`,
      'columns',
    )
  }
  if (columns.sample(year).some((text) => wholeNumberOf(text) < 100)) {
    log.warn(`Two-digit years in ${quote(year)} were taken to lie in ${SHORT_YEARS}.`)
  }
  log.info(`${listOf(names.map(quote))} were read together, as ${day ? 'one date' : 'a whole month'}.`, 'columns')
  if (day) {
    log.rows(rowsLacking(columns, day, month, rows), {
      level: 'info',
      text: (count) => `Took ${count} with no day in ${quote(day)} to cover the whole month`,
    })
  }
  return joinedDate(columns, names)
}

function clockOf({ columns, roles, rows, log }: Joining, side: SideName): MadeColumn | undefined {
  const [hour, minute] = [roles[`${side}Time`]?.[0], roles[`${side}Minute`]?.[0]]
  if (minute === undefined) return undefined
  if (hour === undefined) {
    const title = ROLE_TITLES[`${side}Time`].toLowerCase()
    throw new InputError(`The minutes in ${quote(minute)} need hours. Choose their column as the ${title}.`, 'columns')
  }
  log.info(`${quote(hour)} and ${quote(minute)} were read together, as one time of day.`, 'columns')
  log.rows(rowsLacking(columns, minute, hour, rows), {
    level: 'info',
    text: (count) => `Took ${count} with no minute in ${quote(minute)} to be on the hour`,
  })
  return joinedClock(columns, hour, minute)
}

/** The rows that lack one part, but have the larger part that it belongs to. */
function rowsLacking(columns: Columns, part: string, larger: string, rows: Int32Array): number[] {
  const [own, other] = [part, larger].map((name) => columns.indexOf(name))
  const isMissing = (column: number, row: number): boolean => columns.isMissing(columns.table.cell(column, row))
  return rowsWhere(rows, (row) => isMissing(own, row) && !isMissing(other, row))
}

/** The columns and roles as they would be if the file had whole dates and times of day. */
export function joinParts(
  columns: Columns,
  given: RoleColumns,
  rows: Int32Array,
  log: Log,
): { columns: Columns; roles: RoleColumns } {
  const joining = { columns, roles: given, rows, log }
  const roles = { ...given }
  const made: MadeColumn[] = []
  for (const side of SIDES) {
    const date = dateOf(joining, side)
    const clock = clockOf(joining, side)
    // Beside a whole date that is given too, so that the clash is reported.
    if (date) roles[`${side}Date`] = [...(given[`${side}Date`] ?? []), date.name]
    if (clock) roles[`${side}Time`] = [clock.name]
    made.push(...[date, clock].filter((column) => column !== undefined))
  }
  return { columns: columns.with(made), roles }
}

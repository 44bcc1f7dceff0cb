/** The three ways in which a file gives follow-up: a time, two bounds, or dates. */
import { InputError } from '../../contract/errors.ts'
import type { Reading, Role, RoleColumns } from '../../contract/reading.ts'
import { DAY } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { holdsDates } from '../roles/survival-roles.ts'
import { unitOfName } from '../roles/vocabulary.ts'
import { readDates } from '../time/dates.ts'
import { decideScale } from '../time/scale.ts'
import { CLOCK, DATE, OFFSET, type TimeColumn, WHOLE_MONTH } from '../time/time-column.ts'
import { splitCensorMark } from './censor-marks.ts'

/** A time since the start of follow-up, for each table row. */
export interface Durations {
  name: string
  /** NaN where missing or unreadable. */
  values: Float64Array
  unreadable: Set<number>
  /** Whether the cell itself says that the event came later (1) or earlier (-1). */
  marks?: Int8Array
}

export interface FollowUp {
  columns: Partial<Record<Role, Durations>>
  unit?: string
  /** The dates on which follow-up began, where it is counted from dates. */
  origin?: Durations
  dates: TimeColumn[]
}

const TIME_ROLES: Role[] = ['time', 'left', 'right', 'eventDate', 'lastSeen', 'entry']
const UNBOUNDED = /^[+-]?(?:inf|infinity|∞)$/i

function readDurations(columns: Columns, name: string, role: Role, log: Log): Durations {
  if (columns.info(name).type.startsWith('date') && !/^\d+$/.test(columns.sample(name)[0])) {
    const advice = 'Choose the column of dates on which follow-up began, so that times can be counted from it.'
    throw new InputError(`${quote(name)} holds dates, not lengths of time. ${advice}`, 'columns')
  }
  const isBound = role === 'left' || role === 'right'
  const numberIn = (text: string): string =>
    role === 'time' ? splitCensorMark(text).number : isBound && UNBOUNDED.test(text) ? '' : text
  const numbers = columns.readNumbers(name, numberIn)
  log.add(numbers)
  const durations = { name, values: numbers.values, unreadable: new Set(numbers.unreadable) }
  if (role !== 'time') return durations
  const index = columns.indexOf(name)
  const marks = Int8Array.from(numbers.values, (value, row) => {
    const { mark } = splitCensorMark(columns.table.cell(index, row))
    return Number.isNaN(value) || !mark ? 0 : mark === 'right' ? 1 : -1
  })
  return marks.some(Boolean) ? { ...durations, marks } : durations
}

/** A month alone is too coarse to count days from. */
function isDay(form: number): boolean {
  return (form & (DATE | WHOLE_MONTH)) === DATE
}

function fromDates(name: string, { forms }: TimeColumn, valueOf: (row: number) => number): Durations {
  const unreadable = new Set<number>()
  forms.forEach((form, row) => form === 0 || isDay(form) || unreadable.add(row))
  return { name, unreadable, values: Float64Array.from(forms, (form, row) => (isDay(form) ? valueOf(row) : NaN)) }
}

function daysBetween(from: TimeColumn, to: TimeColumn, row: number): number {
  const shared = from.forms[row] & to.forms[row]
  if (!(shared & CLOCK)) return Math.floor(to.values[row] / DAY) - Math.floor(from.values[row] / DAY)
  const shift = shared & OFFSET && from.offsets && to.offsets ? to.offsets[row] - from.offsets[row] : 0
  return (to.values[row] - from.values[row] - shift) / DAY
}

function checkRoles(roles: RoleColumns): void {
  const ways = [roles.time, roles.left ?? roles.right, roles.eventDate ?? roles.lastSeen].flatMap(
    (names) => names ?? [],
  )
  const fail = (text: string): never => {
    throw new InputError(text, 'columns')
  }
  if (ways.length === 0) {
    fail(
      'No column was found for the follow-up time. Choose a time, the two bounds of a time, or the dates on which follow-up began and ended.',
    )
  }
  if (ways.length > 1) fail(`${listOf(ways.map(quote))} give the follow-up time in different ways. Keep one.`)
  if (Boolean(roles.left) !== Boolean(roles.right))
    fail(`${quote(ways[0])} is only one bound of the time. Choose a column for the other.`)
  if (!roles.origin && (roles.eventDate ?? roles.lastSeen)) {
    fail(`The dates in ${quote(ways[0])} need a date to count from. Choose a column for the start of follow-up.`)
  }
}

export function readFollowUp(columns: Columns, roles: RoleColumns, reading: Reading, log: Log): FollowUp {
  checkRoles(roles)
  const used = TIME_ROLES.flatMap((role) => roles[role]?.map((name) => ({ role, name })) ?? [])
  const originName = roles.origin?.[0]
  const dated = originName
    ? used.filter(({ role, name }) => role === 'eventDate' || role === 'lastSeen' || holdsDates(columns, name))
    : []
  const followUp: FollowUp = { columns: {}, dates: [] }
  for (const { role, name } of used.filter((column) => !dated.includes(column))) {
    followUp.columns[role] = readDurations(columns, name, role, log)
    followUp.unit ??= unitOfName(name)
  }
  if (!originName) return followUp

  const names = [originName, ...dated.map(({ name }) => name)]
  const { scale, numbers } = decideScale(columns, names, reading.timeNumbers)
  if (scale !== 'date-time') {
    const advice = 'Choose columns of dates, say what the numbers stand for, or choose a column of follow-up times.'
    throw new InputError(`No dates were found in ${listOf(names.map(quote))}. ${advice}`, 'timeNumbers')
  }
  if (numbers) log.decided.timeNumbers = numbers
  const dates = readDates(columns, names, { dateOrder: reading.dateOrder, timeNumbers: numbers }, log)
  const [origin, ...later] = dates
  dated.forEach(({ role, name }, i) => {
    followUp.columns[role] = fromDates(name, later[i], (row) => daysBetween(origin, later[i], row))
  })
  if (dated.length > 0) log.info(`Follow-up was counted in days from ${quote(originName)}.`)
  const unit = dated.length > 0 ? 'days' : followUp.unit
  return { ...followUp, unit, dates, origin: fromDates(originName, origin, (row) => origin.values[row]) }
}

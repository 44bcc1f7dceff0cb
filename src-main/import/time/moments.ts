/** The start and the end of every row as the file gives them, each put together from one column or two. */
import { InputError } from '../../contract/errors.ts'
import type { Reading, RoleColumns } from '../../contract/reading.ts'
import { DAY } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { readClocks } from './clocks.ts'
import { readDates } from './dates.ts'
import { Offsets } from './offsets.ts'
import { decideScale, type ScaleChoice } from './scale.ts'
import { CLOCK, DATE, OFFSET, TimeColumn, UNREADABLE, UNREADABLE_CLOCK, WHOLE_MONTH } from './time-column.ts'
import { readYears } from './years.ts'
import { Zone } from './zone.ts'

/** This many midnights and no other time of day are not chance, even beside a column of real times. */
const DUMMY_MIDNIGHTS = 5

/** The columns of a start or an end. */
export interface Side {
  main?: string
  clock?: string
}

export interface Moments extends ScaleChoice {
  start: TimeColumn
  end?: TimeColumn
  zone?: Zone
  /** For times with neither a zone nor an offset of their own. */
  usualOffset: number
}

function sideOf(mains: (string[] | undefined)[], clock: string[] | undefined, title: string): Side | undefined {
  const names = [...new Set(mains.flatMap((names) => names ?? []))]
  if (names.length > 1) {
    const advice = 'Keep one, and give a separate time of day its own role.'
    throw new InputError(`${listOf(names.map(quote))} are both set as the ${title}. ${advice}`, 'columns')
  }
  return names.length > 0 || clock?.length ? { main: names[0], clock: clock?.[0] } : undefined
}

export function sidesOf(roles: RoleColumns): { start?: Side; end?: Side } {
  return {
    start: sideOf([roles.start, roles.startDate, roles.time], roles.startTime, 'earliest time'),
    end: sideOf([roles.end, roles.endDate], roles.endTime, 'latest time'),
  }
}

function readPlain(columns: Columns, names: string[], log: Log): TimeColumn[] {
  log.info(`Times in ${listOf(names.map(quote))} were read as plain numbers, in the file's own units.`, 'timeNumbers')
  return names.map((name) => {
    const numbers = columns.numbers(name)
    log.add(numbers)
    const column = new TimeColumn(numbers.values.length)
    numbers.values.forEach((value, row) => Number.isNaN(value) || column.set(row, value, DATE | CLOCK))
    for (const row of numbers.unreadable) column.set(row, NaN, 0)
    return column
  })
}

/** Programs that have no type for a bare date write it with a midnight, which is no time of day. */
function dropDummyMidnights(dates: TimeColumn[], sides: Side[], areSerial: boolean, log: Log): void {
  const counts = dates.map((column) => column.countIfAllMidnight())
  const hasNoTimes = counts.every((count) => count >= 0) && sides.every((side) => !side.clock)
  dates.forEach((column, i) => {
    const { main = '', clock } = sides[i]
    if (counts[i] <= 0 || !(clock || hasNoTimes || counts[i] >= DUMMY_MIDNIGHTS)) return
    column.drop(CLOCK | OFFSET)
    if (!clock && !areSerial)
      log.info(`Every time in ${quote(main)} is midnight, so it was read as dates with no time of day.`)
  })
}

function addClocks(dates: TimeColumn, clocks: TimeColumn): void {
  const { values, forms } = dates
  for (let row = 0; row < forms.length; row++) {
    if (forms[row] & UNREADABLE || clocks.forms[row] === 0) continue
    if (clocks.forms[row] & UNREADABLE || forms[row] & WHOLE_MONTH) forms[row] = UNREADABLE | UNREADABLE_CLOCK
    else {
      const midnight = forms[row] & DATE ? Math.floor(values[row] / DAY) * DAY : 0
      dates.set(row, midnight + clocks.values[row], (forms[row] & DATE) | CLOCK)
      if (clocks.offsets && clocks.forms[row] & OFFSET) dates.setOffset(row, clocks.offsets[row])
    }
  }
}

function namesOf(sides: Side[], part: keyof Side): string[] {
  return sides.flatMap((side) => side[part] ?? [])
}

/** `sides` is the start, then the end if there is one. */
export function readMoments(columns: Columns, sides: Side[], reading: Reading, log: Log, isRequired: boolean): Moments {
  const zone = reading.zone ? new Zone(reading.zone) : undefined
  const mains = namesOf(sides, 'main')
  const clockNames = namesOf(sides, 'clock')
  const choice: ScaleChoice = mains.length > 0 ? decideScale(columns, mains, reading.timeNumbers) : { scale: 'clock' }
  const { scale, numbers } = choice
  if (numbers) log.decided.timeNumbers = numbers

  if (scale === 'year' || scale === 'number') {
    if (clockNames.length > 0) {
      const cause = `${quote(mains[0])} holds ${scale === 'year' ? 'years' : 'plain numbers'}, not dates`
      log.warn(`The times of day in ${listOf(clockNames.map(quote))} are not used, as ${cause}.`, 'timeNumbers')
    }
    if (!sides[0].main)
      throw new InputError(
        `The end, ${quote(mains[0])}, is no time of day, and the start is one. Choose columns of one kind.`,
        'columns',
      )
    const [start, end] =
      scale === 'year' ? readYears(columns, mains, numbers === 'bp', log) : readPlain(columns, mains, log)
    return { ...choice, start, end, usualOffset: 0 }
  }

  // A time of day with no date cannot be moved to another zone.
  const offsets = new Offsets(scale === 'clock' ? undefined : zone, scale === 'clock' || Boolean(reading.ignoreOffset))
  if (scale === 'clock') {
    const names = sides.map((side) => side.clock ?? side.main ?? '')
    const read = readClocks(columns, names, log)
    read.forEach((column, i) => offsets.apply(column, names[i]))
    offsets.report(log, isRequired)
    return { ...choice, start: read[0], end: read[1], usualOffset: 0 }
  }

  const dated = sides.filter((side) => side.main)
  const dates = readDates(columns, mains, { dateOrder: reading.dateOrder, timeNumbers: numbers }, log)
  dropDummyMidnights(dates, dated, numbers?.startsWith('serial') ?? false, log)
  const clocks = readClocks(columns, clockNames, log)
  const [start, end] = sides.map((side) => {
    const column = dates[dated.indexOf(side)] ?? new TimeColumn(columns.table.rowCount)
    offsets.apply(column, side.main ?? '')
    if (side.clock) {
      const times = clocks[clockNames.lastIndexOf(side.clock)]
      addClocks(column, times)
      if (times.offsets) offsets.apply(column, side.clock)
    }
    return column
  })
  offsets.report(log, isRequired)
  return { ...choice, start, end, zone, usualOffset: offsets.usual }
}

/** Keeping the rows that start between `from` and `to`. */
import type { TimeScale } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Reading } from '../../contract/reading.ts'
import { DAY, fromLocalIso, MINUTE } from '../../contract/wall-clock.ts'
import { countOf, formatCount } from '../../contract/wording.ts'
import { type Log, quote } from '../log.ts'
import { parseNumber } from '../number-text.ts'
import { keepRows } from '../rows.ts'
import { Stamp } from './stamp.ts'
import { astronomicalYear, parseYear } from './years.ts'

const FORMS: Record<TimeScale, string> = {
  'date-time': 'a date such as 2016-02-01 or 2016-02-01 18:00',
  clock: 'a time of day such as 18:00',
  year: 'a year such as 1066 or 150 BCE',
  number: 'a number',
}

function parseBound(text: string, scale: TimeScale): number {
  if (scale === 'date-time') return fromLocalIso(text)
  if (scale === 'number') return parseNumber(text, '.')
  if (scale === 'year') {
    const year = parseYear(text)
    return year ? astronomicalYear(year.number, year.era) : NaN
  }
  const stamp = new Stamp()
  return stamp.scan(text) && stamp.date === 'none' ? stamp.clock : NaN
}

function boundOf(reading: Pick<Reading, 'from' | 'to'>, setting: 'from' | 'to', scale: TimeScale): number {
  const text = reading[setting]?.trim()
  if (!text) return setting === 'from' ? -Infinity : Infinity
  const bound = parseBound(text, scale)
  if (Number.isNaN(bound)) {
    const which = setting === 'from' ? 'start' : 'end'
    throw new InputError(`The ${which} of the range of rows must be ${FORMS[scale]}, not ${quote(text)}.`, setting)
  }
  if (setting === 'from' || scale !== 'date-time') return bound
  // The range includes all of its last day, minute or second.
  return bound + (text.length === 10 ? DAY : text.length === 16 ? MINUTE : 1000) - 1
}

/** Both ends are included. One that is not given is infinite. */
export function boundsOfRange(range: Pick<Reading, 'from' | 'to'>, scale: TimeScale): [from: number, to: number] {
  return [boundOf(range, 'from', scale), boundOf(range, 'to', scale)]
}

export function hasRange({ from, to }: Reading): boolean {
  return Boolean(from?.trim() || to?.trim())
}

/** A row whose start is NaN stays, so that it is reported as having none. */
export function rowsInRange(
  rows: Int32Array,
  starts: Float64Array,
  scale: TimeScale,
  reading: Reading,
  log: Log,
): Int32Array {
  if (!hasRange(reading)) return rows
  const [from, to] = boundsOfRange(reading, scale)
  const setting = reading.from ? 'from' : 'to'
  const range = [reading.from && `from ${reading.from}`, reading.to && `up to ${reading.to}`].filter(Boolean).join(' ')
  if (from > to) throw new InputError(`The range of rows, ${range}, ends before it starts. Swap its ends.`, setting)
  const kept = keepRows(rows, (row) => !(starts[row] < from || starts[row] > to))
  const inside = kept.reduce((count, row) => count + (Number.isNaN(starts[row]) ? 0 : 1), 0)
  if (inside === 0) throw new InputError(`No row starts in the range ${range}. Widen it.`, setting)
  log.info(
    `Kept the ${formatCount(inside)} of ${countOf(rows.length, 'row')} that start in the range ${range}.`,
    setting,
  )
  return kept
}

/** The records of a dataset on one numeric axis, and the way back to the analyst's units. */
import { z } from 'zod'
import { type Dataset, intervalEnds, type Times, type TimeScale } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Format } from '../../contract/result.ts'
import { DAY, formatHourOfDay, formatYear, fromLocalIso, HOUR, MINUTE, toLocalIso } from '../../contract/wall-clock.ts'
import { formatNumber } from '../../contract/wording.ts'

/** A position on the axis as the analyst writes it: a local ISO date or date-time, or a number. */
export const timeValue = z.union([z.number(), z.string()]).meta({ input: 'time' })
export type TimeValue = z.output<typeof timeValue>

/** Positions are wall-clock milliseconds for dates and times of day, and the data's own numbers otherwise. */
export interface TimeAxis {
  scale: TimeScale
  /** The analyst's unit of duration: hours, years, or the data's own. */
  unitName: string
  /** Positions per unit of duration. */
  unit: number
  /** Positions per unit of `exactUpTo`, which is in minutes for dates and times of day. */
  smallUnit: number
  /** How a result's figures show what `show` gives. */
  format: Format
  /** A position as a cell of a result. */
  show(position: number): TimeValue
  /** A position in a sentence. */
  describe(position: number): string
  /** The position of an option's value. */
  parse(value: TimeValue, option: string): number
}

function parseNumber(value: TimeValue, option: string): number {
  const number = typeof value === 'string' && value.trim() === '' ? NaN : Number(value)
  if (Number.isFinite(number)) return number
  throw new InputError(`The option "${option}" needs numbers, as the data's times are, not "${value}".`)
}

function parseDateTime(value: TimeValue, option: string): number {
  const position = fromLocalIso(String(value))
  if (!Number.isNaN(position)) return position
  throw new InputError(`The option "${option}" needs dates such as "2016-02-01" or "2016-02-01 18:00", not "${value}".`)
}

const PLAIN = { unit: 1, smallUnit: 1, show: (position: number): number => position, parse: parseNumber }
const IN_HOURS = { unitName: 'hours', unit: HOUR, smallUnit: MINUTE }

const AXES: Record<TimeScale, Omit<TimeAxis, 'scale'>> = {
  'date-time': {
    ...IN_HOURS,
    format: 'date-time',
    show: toLocalIso,
    describe: (position) =>
      toLocalIso(position)
        .slice(0, position % DAY === 0 ? 10 : 16)
        .replace('T', ' '),
    parse: parseDateTime,
  },
  clock: {
    ...IN_HOURS,
    format: 'hour-of-day',
    show: (position) => position / HOUR,
    describe: (position) => formatHourOfDay(position / HOUR),
    parse: (value, option) => parseNumber(value, option) * HOUR,
  },
  year: { ...PLAIN, unitName: 'years', format: 'year', describe: formatYear },
  number: { ...PLAIN, unitName: 'data units', format: 'number', describe: (position) => formatNumber(position, 4) },
}

/** Each record's interval on the axis, with `to` never before `from`. */
export interface Spans {
  axis: TimeAxis
  from: Float64Array
  to: Float64Array
  /** The data row of each. */
  rows: Int32Array
  times: Times
}

export function spansOf({ times, rowNumbers }: Dataset): Spans {
  if (!times) throw new InputError('This analysis needs the time of each event. Choose a start column.', 'columns')
  const to = intervalEnds(times)
  return { axis: { scale: times.scale, ...AXES[times.scale] }, from: times.start, to, rows: rowNumbers, times }
}

/** The records that have both a place and a time. */
import type { Dataset, Times } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { DAY } from '../../../contract/wall-clock.ts'
import { countOf, formatCount } from '../../../contract/wording.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import { Window } from '../../../geometry/window.ts'
import { unitsOf } from '../pattern.ts'
import type { NearRepeatOptions } from './options.ts'

/** The variance of the count of close pairs involves four events at a time. */
const FEWEST_EVENTS = 4

export interface Intervals {
  start: Float64Array
  end: Float64Array
}

export interface TimedEvents extends Points, Intervals {
  rows: Int32Array
  lengthUnit: string
  timeUnit: 'day' | 'year' | 'time unit'
  /** The steps of `start` and `end` in one `timeUnit`. */
  timeSize: number
  wholeDays: boolean
  notices: Notice[]
}

function intervalsOf(times: Times, records: Int32Array, timing: NearRepeatOptions['timing']): Intervals {
  // Dates taken as exact are a whole number of days apart, even across a change of the clocks.
  const [starts, ends] =
    times.wholeDays && timing !== 'interval' ? [times.start, times.end] : [times.startInstant, times.endInstant]
  const start = Float64Array.from(records, (record) => starts[record])
  const end = Float64Array.from(records, (record) => ends[record] + (times.scale === 'year' ? 1 : 0))
  if (timing === 'interval') return { start, end }
  const exact = timing === 'start' ? start : start.map((from, i) => (from + end[i]) / 2)
  return { start: exact, end: exact }
}

export function timedEventsOf(data: Dataset, timing: NearRepeatOptions['timing']): TimedEvents {
  const { places, plane, times, rowNumbers } = data
  if (!places || !plane)
    throw new InputError('This analysis needs the place of each event. Choose the x and y columns.', 'columns')
  if (!times) throw new InputError('This analysis needs the time of each event. Choose its column.', 'columns')
  if (times.scale === 'clock')
    throw new InputError('Times of day do not tell how far apart two events were. Choose a column of dates.', 'columns')

  const window = data.window && data.window.origin !== 'assumed' ? new Window(data.window) : undefined
  const located = Int32Array.from(rowNumbers.keys()).filter(
    (record) => window?.contains(places.x[record], places.y[record]) ?? true,
  )
  const isTimed = (record: number): boolean => Number.isFinite(times.endInstant[record] - times.startInstant[record])
  const records = located.filter(isTimed)
  if (records.length < FEWEST_EVENTS) {
    throw new InputError(
      `This analysis needs at least ${FEWEST_EVENTS} events with a place and a time${window ? ' in the study window' : ''}, and has ${formatCount(records.length)}. Use more rows.`,
    )
  }
  const { start, end } = intervalsOf(times, records, timing)
  const [x, y] = [places.x, places.y].map((all) => Float64Array.from(records, (record) => all[record]))
  const areAlike = (...columns: Float64Array[]): boolean =>
    columns.every((all) => all.every((value) => value === all[0]))
  if (areAlike(start, end) || areAlike(x, y)) {
    const shared = areAlike(x, y) ? 'place' : 'time'
    throw new InputError(
      `All the events have the same ${shared}, so shuffling the times among the places changes nothing. Check the columns chosen for the ${shared}.`,
      'columns',
    )
  }
  const untimed = Array.from(
    located.filter((record) => !isTimed(record)),
    (record) => rowNumbers[record],
  )
  return {
    x,
    y,
    start,
    end,
    rows: records.map((record) => rowNumbers[record]),
    lengthUnit: unitsOf(plane).length,
    timeUnit: times.scale === 'date-time' ? 'day' : times.scale === 'year' ? 'year' : 'time unit',
    timeSize: times.scale === 'date-time' ? DAY : 1,
    wholeDays: times.wholeDays,
    notices: rowNotices(untimed, {
      level: 'warning',
      text: `Left out ${countOf(untimed.length, 'event')} with no time.`,
    }),
  }
}

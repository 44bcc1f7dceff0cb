/** The study period, the records that fall in it, and which of them count as exact. */
import { z } from 'zod'
import { InputError } from '../../contract/errors.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import { DAY } from '../../contract/wall-clock.ts'
import { countOf, formatNumber } from '../../contract/wording.ts'
import { extent } from '../../numerics/statistics.ts'
import { type Spans, timeValue, type TimeValue } from './time-axis.ts'

const DEFAULT_EXACT_MINUTES = 30

export const periodOption = z.tuple([timeValue, timeValue]).optional().meta({
  title: 'Study period',
  description: 'The stretch of time in which any event would have been recorded. It runs up to the second value.',
  placeholder: 'First start to last start',
})

export const exactUpToOption = z.number().min(0).optional().meta({
  title: 'Treat as exact up to',
  description: 'Shorter intervals count as exact times at their midpoints. In minutes, or in the units of the data.',
  placeholder: '30 minutes, or 0 for numbers',
})

export interface StudyOptions {
  period?: [TimeValue, TimeValue]
  exactUpTo?: number
}

/** The records in the period, with positions on the axis. */
export interface Study {
  start: number
  end: number
  /** Clipped to the period. An exact record has `from` equal to `to`. */
  from: Float64Array
  to: Float64Array
  /** Each record's position in the dataset. */
  records: Int32Array
  options: Required<StudyOptions>
  notices: Notice[]
}

/**
 * Dates run from the first start to the last start, in whole days, so that one very late end cannot stretch the
 * period. Numbers, years and times of day have no such whole unit, so they run to the last end.
 */
function defaultPeriod({ axis, from, to }: Spans): [number, number] {
  const [first, last] = extent(from)
  if (axis.scale === 'date-time') return [Math.floor(first / DAY) * DAY, (Math.floor(last / DAY) + 1) * DAY]
  return [first, extent(to)[1]]
}

function periodOf(spans: Spans, given: StudyOptions['period']): [number, number] {
  const [start, end] = given?.map((value) => spans.axis.parse(value, 'period')) ?? defaultPeriod(spans)
  if (start < end) return [start, end]
  throw new InputError(
    given
      ? `The option "period" must end after it starts, and ${given[1]} is not after ${given[0]}.`
      : 'Every event is at the same time, so the data span no period. Set the option "period" to the time observed.',
  )
}

export function studyOf(spans: Spans, options: StudyOptions): Study {
  const { axis, rows } = spans
  const [start, end] = periodOf(spans, options.period)
  const hasMinutes = axis.scale === 'date-time' || axis.scale === 'clock'
  const exactUpTo = options.exactUpTo ?? (hasMinutes ? DEFAULT_EXACT_MINUTES : 0)
  const kept: { from: number[]; to: number[]; records: number[] } = { from: [], to: [], records: [] }
  const outside: number[] = []
  const clipped: number[] = []
  const shortened: number[] = []
  spans.from.forEach((earliest, record) => {
    const latest = spans.to[record]
    const from = Math.max(earliest, start)
    const to = Math.min(latest, end)
    // Midnight at the end of a period of dates belongs to the next day.
    const isPastEnd = axis.scale === 'date-time' && from === end
    if (from > to || (from === to && earliest < latest) || isPastEnd) return void outside.push(rows[record])
    if (from > earliest || to < latest) clipped.push(rows[record])
    const isExact = latest - earliest <= exactUpTo * axis.smallUnit
    if (isExact && earliest < latest) shortened.push(rows[record])
    kept.from.push(isExact ? (from + to) / 2 : from)
    kept.to.push(isExact ? (from + to) / 2 : to)
    kept.records.push(record)
  })

  const period = `the study period, ${axis.describe(start)} to ${axis.describe(end)}`
  if (kept.records.length === 0) throw new InputError(`No record lies in ${period}. Widen the option "period".`)
  const limit = `${formatNumber(exactUpTo)} ${hasMinutes ? 'minutes' : axis.unitName}`
  return {
    start,
    end,
    from: Float64Array.from(kept.from),
    to: Float64Array.from(kept.to),
    records: Int32Array.from(kept.records),
    options: { period: [axis.show(start), axis.show(end)], exactUpTo },
    notices: [
      ...rowNotices(outside, {
        level: 'warning',
        text: `Left out ${countOf(outside.length, 'record')} outside ${period}.`,
      }),
      ...rowNotices(clipped, { level: 'info', text: `Cut ${countOf(clipped.length, 'interval')} to fit ${period}.` }),
      ...rowNotices(shortened, {
        level: 'info',
        text: `Took ${countOf(shortened.length, 'interval')} of up to ${limit} as exact, at the midpoint.`,
      }),
    ],
  }
}

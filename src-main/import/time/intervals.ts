/** From each row's start and end as written to the interval in which its event happened. */
import type { Times } from '../../contract/dataset.ts'
import type { Reading } from '../../contract/reading.ts'
import { DAY } from '../../contract/wall-clock.ts'
import type { RowMarks } from '../log.ts'
import { plausibleDates } from './far-dates.ts'
import type { Moments } from './moments.ts'
import { CLOCK, DATE, OFFSET, type TimeColumn, UNREADABLE, UNREADABLE_CLOCK, WHOLE_MONTH } from './time-column.ts'
import type { TimeMark } from './time-remarks.ts'

/** The moment at which a date with no time of day is over. Any other value is its own end. */
function endOf(value: number, form: number): number {
  if (form & CLOCK) return value
  if (!(form & WHOLE_MONTH)) return value + DAY
  const nextMonth = new Date(value + 31 * DAY)
  return nextMonth.setUTCDate(1)
}

function hasClocks(column?: TimeColumn): boolean {
  return column?.forms.some((form) => form & CLOCK) ?? false
}

/** Holds one entry per table row. The moments' own arrays are overwritten, which spares a copy of each. */
export class Intervals {
  readonly times: Times
  private readonly isPlaced: Uint8Array
  /** Rows with both a start and an end, and those of them that run backwards. */
  paired = 0
  backwards = 0
  private readonly moments: Moments
  private readonly marks: RowMarks<TimeMark>
  private readonly reversed: Reading['reversed']
  private readonly earliest: number
  private readonly latest: number

  constructor(moments: Moments, reading: Reading, marks: RowMarks<TimeMark>) {
    const { scale, start, end, zone } = moments
    this.moments = moments
    this.marks = marks
    this.reversed = reading.reversed
    const isChecked = scale === 'date-time' && !reading.keepFarDates
    ;[this.earliest, this.latest] = isChecked ? plausibleDates(end ? [start, end] : [start]) : [-Infinity, Infinity]
    const blank = (): Float64Array => new Float64Array(start.forms.length).fill(NaN)
    const [starts, ends] = [start.values, end?.values ?? blank()]
    const hasInstants = Boolean(zone ?? start.offsets ?? end?.offsets)
    this.isPlaced = new Uint8Array(starts.length)
    this.times = {
      scale,
      start: starts,
      end: ends,
      startInstant: hasInstants ? blank() : starts,
      endInstant: hasInstants ? blank() : ends,
      ...(zone && { zone: zone.name }),
      wholeDays:
        scale === 'date-time' && start.forms.some((form) => form & DATE) && !hasClocks(start) && !hasClocks(end),
    }
  }

  resolve(row: number): void {
    const fault = this.faultOf(row)
    if (fault) {
      this.marks.only(row, fault)
      if (fault === 'noStart' || fault.startsWith('unreadableStart')) this.times.start[row] = NaN
      return
    }
    const { start, end, scale } = this.moments
    const { marks, times } = this
    const startForm = start.forms[row]
    const endForm = end ? end.forms[row] : 0
    if (!(startForm & CLOCK) && !times.wholeDays) marks.add(row, 'noStartClock')
    if (!end || endForm === 0) {
      if (end) marks.add(row, startForm & CLOCK ? 'noEnd' : 'noEndWholeDay')
      return this.useStart(row)
    }

    if (!(endForm & DATE)) {
      const midnight = scale === 'clock' ? 0 : Math.floor(start.values[row] / DAY) * DAY
      // 24:00 to 06:00 is 00:00 to 06:00.
      if (scale === 'clock') start.values[row] %= DAY
      const isNextDay = midnight + end.values[row] < start.values[row]
      end.values[row] += midnight + (isNextDay ? DAY : 0)
      if (isNextDay || scale !== 'clock') marks.add(row, isNextDay ? 'nextDay' : 'sameDay')
    } else if (!(endForm & CLOCK) && !times.wholeDays) marks.add(row, 'noEndClock')
    this.paired++
    if (this.place(row, start, end)) return

    this.backwards++
    marks.only(row, this.reversed === 'swap' ? 'swapped' : this.reversed === 'start' ? 'startUsed' : 'reversed')
    if (this.reversed === 'swap') this.place(row, end, start)
    else if (this.reversed === 'start') this.useStart(row)
  }

  /** Until this is called a row with no usable interval keeps its start, so that a range of dates can leave it out. */
  blankUnusable(): void {
    const { times, isPlaced } = this
    for (let row = 0; row < isPlaced.length; row++) if (!isPlaced[row]) times.start[row] = times.end[row] = NaN
  }

  private faultOf(row: number): TimeMark | undefined {
    const { start, end, scale } = this.moments
    const startForm = start.forms[row]
    if (startForm & UNREADABLE) return startForm & UNREADABLE_CLOCK ? 'unreadableStartClock' : 'unreadableStart'
    if (!(startForm & (scale === 'clock' ? CLOCK : DATE))) return 'noStart'
    if (this.isFar(start.values[row])) return 'farStart'
    if (!end) return undefined
    const endForm = end.forms[row]
    if (endForm & UNREADABLE) return endForm & UNREADABLE_CLOCK ? 'unreadableEndClock' : 'unreadableEnd'
    if (endForm & DATE && this.isFar(end.values[row])) return 'farEnd'
    return endForm === 0 && scale === 'year' ? 'noLatestYear' : undefined
  }

  private isFar(date: number): boolean {
    return date < this.earliest || date > this.latest
  }

  private useStart(row: number): void {
    const { start, scale } = this.moments
    if (scale === 'clock') start.values[row] %= DAY
    this.place(row, start, start)
  }

  /** Records the interval, unless it runs backwards. */
  private place(row: number, from: TimeColumn, to: TimeColumn): boolean {
    const { times } = this
    const { zone } = this.moments
    const isWholeDay = !(to.forms[row] & CLOCK)
    const start = from.values[row]
    const end = endOf(to.values[row], to.forms[row])
    const startInstant = this.instantOf(start, from, row, 'first')
    const endInstant =
      from === to && !isWholeDay ? startInstant : this.instantOf(end, to, row, isWholeDay ? 'first' : 'second')
    // A whole day that is over just as the interval starts is the day before.
    if (isWholeDay ? endInstant <= startInstant : endInstant < startInstant) return false
    this.isPlaced[row] = 1
    times.startInstant[row] = startInstant
    times.endInstant[row] = endInstant
    times.start[row] = zone ? startInstant + zone.offsetAt(startInstant) : start
    times.end[row] = zone ? endInstant + zone.offsetAt(endInstant) : end
    return true
  }

  private instantOf(wallClock: number, column: TimeColumn, row: number, occasion: 'first' | 'second'): number {
    const { zone, usualOffset } = this.moments
    if (column.offsets && column.forms[row] & OFFSET) return wallClock - column.offsets[row]
    if (!zone) return wallClock - usualOffset
    if (!zone.isNearChange(wallClock)) return wallClock - zone.offsetAt(wallClock)
    const instant = zone.instantOf(wallClock, occasion)
    if (column.forms[row] & CLOCK) {
      if (instant + zone.offsetAt(instant) !== wallClock) this.marks.add(row, 'skipped')
      else if (zone.instantOf(wallClock, 'first') !== zone.instantOf(wallClock, 'second'))
        this.marks.add(row, 'repeated')
    }
    return instant
  }
}

/** A column of times as the file has them, one entry per table row. */
import { DAY, HOUR } from '../../contract/wall-clock.ts'
import type { Stamp } from './stamp.ts'

/** What a cell held. No bit is set for a missing one. A year or a plain number has both DATE and CLOCK. */
export const DATE = 1
export const CLOCK = 2
export const OFFSET = 4
export const WHOLE_MONTH = 8
export const UNREADABLE = 16
/** The date was read, and the cell of its time of day was not. */
export const UNREADABLE_CLOCK = 32

export function hourOf(wallClock: number): number {
  return Math.floor((wallClock - Math.floor(wallClock / DAY) * DAY) / HOUR)
}

export class TimeColumn {
  /** Wall-clock milliseconds (from midnight, where there is no date), years or plain numbers. */
  readonly values: Float64Array
  readonly forms: Uint8Array
  /** Milliseconds ahead of UTC, for the rows marked OFFSET. Absent when there are none. */
  offsets?: Int32Array

  constructor(rowCount: number) {
    this.values = new Float64Array(rowCount).fill(NaN)
    this.forms = new Uint8Array(rowCount)
  }

  /** NaN marks the cell as unreadable. */
  set(row: number, value: number, form: number): void {
    this.values[row] = value
    this.forms[row] = Number.isNaN(value) ? UNREADABLE : form
  }

  setOffset(row: number, offset: number): void {
    if (Number.isNaN(offset) || this.forms[row] === UNREADABLE) return
    this.offsets ??= new Int32Array(this.forms.length)
    this.offsets[row] = offset
    this.forms[row] |= OFFSET
  }

  /** `midnight` is that of the stamp's date, if it has one. */
  setStamp(row: number, stamp: Stamp, midnight: number): void {
    if (stamp.date === 'none') this.set(row, stamp.clock, CLOCK)
    else if (Number.isNaN(stamp.clock)) this.set(row, midnight, stamp.date === 'month' ? DATE | WHOLE_MONTH : DATE)
    else this.set(row, midnight + stamp.clock, DATE | CLOCK)
    this.setOffset(row, stamp.offset)
  }

  /** How many dates have a time of day, if it is midnight for all of them; otherwise -1. */
  countIfAllMidnight(): number {
    let count = 0
    for (let row = 0; row < this.forms.length; row++) {
      if (!(this.forms[row] & CLOCK)) continue
      if (!(this.forms[row] & DATE) || this.values[row] % DAY !== 0) return -1
      count++
    }
    return count
  }

  drop(bits: number): void {
    for (let row = 0; row < this.forms.length; row++) this.forms[row] &= ~bits
    if (bits & OFFSET) this.offsets = undefined
  }
}

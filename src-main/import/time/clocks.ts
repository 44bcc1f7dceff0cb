/** Columns of times of day. Their bare numbers are read one way for all the columns. */
import { DAY, formatHourOfDay, HOUR } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { clockOf, Stamp } from './stamp.ts'
import { CLOCK, TimeColumn } from './time-column.ts'

const BARE_NUMBER = /^\d+(?:[.,]\d+)?(?:e-\d+)?$/i

function inSeconds(seconds: number): number {
  return seconds <= DAY / 1000 ? Math.round(seconds) * 1000 : NaN
}

function hoursAndMinutes(digits: number): number {
  return Number.isInteger(digits) ? clockOf(Math.floor(digits / 100), digits % 100, 0) : NaN
}

const CLOCK_NUMBERS = {
  'fractions of a day': (value: number) => inSeconds(value * 86_400),
  hours: (value: number) => inSeconds(value * 3600),
  'hours and minutes': hoursAndMinutes,
  'hours, then minutes after the point': (value: number) => hoursAndMinutes(Number((value * 100).toFixed(6))),
  'hours, minutes and seconds': (value: number) =>
    clockOf(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100),
  'minutes since midnight': (value: number) => inSeconds(value * 60),
  'seconds since midnight': inSeconds,
}
type ClockNumbers = keyof typeof CLOCK_NUMBERS

function numberOf(text: string): number {
  return BARE_NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN
}

/** Counts how many of the numbers each reading makes sense of. */
export class ClockEvidence {
  private count = 0
  private fractional = 0
  /** Such as 18.30, where decimal hours would be written 18.3. */
  private twoDecimals = 0
  private onQuarters = 0
  private padded = 0
  private longPadded = 0
  private readonly kinds = Object.keys(CLOCK_NUMBERS) as ClockNumbers[]
  private readonly readable = this.kinds.map(() => 0)

  add(text: string): void {
    const value = numberOf(text)
    if (Number.isNaN(value)) return
    this.count++
    if (!Number.isInteger(value)) this.fractional++
    if (/[.,]\d\d$/.test(text)) this.twoDecimals++
    if (Number.isInteger(value * 4)) this.onQuarters++
    if (/^0\d{2,3}$/.test(text)) this.padded++
    if (/^0\d{5}$/.test(text)) this.longPadded++
    this.kinds.forEach((kind, i) => (this.readable[i] += Number.isNaN(CLOCK_NUMBERS[kind](value)) ? 0 : 1))
  }

  private share(kind: ClockNumbers): number {
    return this.readable[this.kinds.indexOf(kind)] / this.count
  }

  /** Undefined when the numbers are no times of day. */
  get kind(): ClockNumbers | undefined {
    const fits = (kind: ClockNumbers): boolean => this.share(kind) >= 0.7
    if (this.fractional > 0.1 * this.count) {
      if (fits('fractions of a day')) return 'fractions of a day'
      const dotted = 'hours, then minutes after the point'
      const looksDotted = this.twoDecimals === this.count || this.onQuarters < this.count
      if (looksDotted && fits(dotted) && this.share(dotted) >= 0.95 * this.share('hours')) return dotted
      return fits('hours') ? 'hours' : undefined
    }
    if (this.longPadded > 0) return 'hours, minutes and seconds'
    if (this.padded > 0) return 'hours and minutes'
    if (this.share('hours') >= 0.9) return 'hours'
    // Two in five counts of minutes or seconds end in 60 to 99, which no clock shows.
    const isClockFace = (face: ClockNumbers, count: ClockNumbers): boolean =>
      fits(face) && this.share(face) >= 0.8 * this.share(count)
    if (isClockFace('hours and minutes', 'minutes since midnight')) return 'hours and minutes'
    if (this.share('minutes since midnight') === 1) return 'minutes since midnight'
    if (isClockFace('hours, minutes and seconds', 'seconds since midnight')) return 'hours, minutes and seconds'
    return fits('seconds since midnight') ? 'seconds since midnight' : undefined
  }
}

export function readClocks(columns: Columns, names: string[], log: Log): TimeColumn[] {
  const { table } = columns
  const evidence = new ClockEvidence()
  const eachCell = (name: string, visit: (text: string, row: number) => void): void => {
    const index = columns.indexOf(name)
    for (let row = 0; row < table.rowCount; row++) {
      const text = table.cell(index, row)
      if (!columns.isMissing(text)) visit(text, row)
    }
  }
  for (const name of names) eachCell(name, (text) => text.includes(':') || evidence.add(text))
  const { kind } = evidence

  const stamp = new Stamp()
  // A day has few distinct times, and each is parsed once.
  const known = new Map<string, { clock: number; offset: number }>()
  let example: string | undefined
  const parse = (text: string): { clock: number; offset: number } => {
    const value = numberOf(text)
    if (!Number.isNaN(value)) {
      const clock = kind ? CLOCK_NUMBERS[kind](value) : NaN
      if (clock > 0) example ??= `${text} is ${formatHourOfDay(clock / HOUR)}`
      return { clock, offset: NaN }
    }
    const withColons = text
      .replace(/^(\d\d?)\.(\d\d)\.(\d\d)$/, '$1:$2:$3')
      .replace(/^(\d\d?)(\d\d) ?(?:hrs?|h)$/i, '$1:$2')
    // A date beside the time is a spreadsheet's day zero, or repeats the date column.
    return stamp.scan(withColons) ? { clock: stamp.clock, offset: stamp.offset } : { clock: NaN, offset: NaN }
  }
  const read = names.map((name) => {
    const column = new TimeColumn(table.rowCount)
    eachCell(name, (text, row) => {
      let time = known.get(text)
      if (!time) {
        time = parse(text)
        if (known.size < 100_000) known.set(text, time)
      }
      column.set(row, time.clock, CLOCK)
      column.setOffset(row, time.offset)
    })
    return column
  })
  if (example) log.info(`Numbers in ${listOf(names.map(quote))} were read as ${kind}: ${example}.`)
  return read
}

/** One cell as a date, a time of day, or both. The order of day and month is left to the column to decide. */
import type { Reading } from '../../contract/reading.ts'
import { DAY, HOUR, MINUTE } from '../../contract/wall-clock.ts'
import { fold } from '../names.ts'
import { IDLE_WORDS, MONTHS, ZONE_LETTERS } from './date-words.ts'

export type DateOrder = NonNullable<Reading['dateOrder']>
export const ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd']

/** Two-digit years below this are in the 2000s. It is fixed, so that a file reads the same in any year. */
const CENTURY_PIVOT = 50
export const SHORT_YEARS = `${1900 + CENTURY_PIVOT} to ${1999 + CENTURY_PIVOT}`
const LONGEST = 80
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]

export function yearOfShort(twoDigits: number): number {
  return twoDigits + (twoDigits < CENTURY_PIVOT ? 2000 : 1900)
}

/** Midnight on a day of the Gregorian calendar, or NaN when there is no such day. */
export function midnightOf(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1)) return NaN
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0
  if (day > DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 ? leapDay : 0)) return NaN
  const past = year - 1
  const daysBeforeYear = 365 * past + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400) - 719_162
  return (daysBeforeYear + DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0) + day - 1) * DAY
}

/** Milliseconds from midnight, up to 24:00, or NaN when no clock shows it. */
export function clockOf(hour: number, minute: number, second: number): number {
  const clock = hour * HOUR + minute * MINUTE + Math.round(second * 1000)
  return minute < 60 && second < 60 && clock >= 0 && clock <= DAY ? clock : NaN
}

const MERIDIEM = String.raw`([ap])(?:\.? ?m\b\.?|\b(?! las?\b))`
const ZONE = String.raw`(?:(${[...ZONE_LETTERS.keys()].join('|')})(?![a-z]))? ?(?:([+-])(\d\d?)(?::?(\d\d))?(?![\d/.-]))?`
const AFTER_CLOCK = String.raw` ?(?:${MERIDIEM}|(?:uhr|uur|hours|hrs?|h)\b)? ?${ZONE}(?: ?[(\[][a-z_/ ]+[)\]])?`
/** Each captures the hour, the minute and the second. */
const [COLON_CLOCK, ...OTHER_CLOCKS] = [
  String.raw`(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?`,
  String.raw`(?<!\d)(\d\d?) ?h ?(\d\d)?()(?![a-z\d])`,
  String.raw`(?<![\d.])(\d\d?)(?:\.?(\d\d))?(?:\.(\d\d))?(?= ?(?:[ap]\.? ?m\b|uhr|uur))`,
  String.raw`(?<=[ t])(\d\d?)\.(\d\d)(?:\.(\d\d(?:[.,]\d+)?))?(?![\d.])`,
  String.raw`(?<=\d{4}[ t]|[/.-]\d\d[ t])(\d\d|\d(?=\d\d(?!\d)))(\d\d)(\d\d(?:[.,]\d+)?)?(?!\d)`,
].map((clock) => new RegExp(clock + AFTER_CLOCK))

/** What databases export, matched at one go. The general route would read it the same, at a third of the speed. */
const EXPORTED =
  /^(\d{1,4})([/.-])(\d\d?)\2(\d{1,4})[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([AP])M|(Z|\+00(?::00)?))?$/
const NUMERIC_DATE = /^(\d{1,4})([/.-])(\d\d?)\2(\d{1,4})t? *$/
const DATE_CHARACTERS = /^[\p{L}\d ,./'@_-]*$/u

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48
  const units = text.charCodeAt(at + 1) - 48
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : NaN
}

/** `meridiem` is the first letter of AM or PM. 18:30 PM is understood, and 18:30 AM is not. */
function hourOfDay(hour: number, meridiem?: string): number {
  if (!meridiem) return hour
  const isAfternoon = meridiem === 'p' || meridiem === 'P'
  return hour <= 12 ? (hour % 12) + (isAfternoon ? 12 : 0) : isAfternoon ? hour : NaN
}

function isModernYear(digits: string): boolean {
  return Number(digits) >= 1700 && Number(digits) < 2200
}

/** Filled anew by each `scan`, so that a column makes no object per row. */
export class Stamp {
  /** `fixed`: year, month, day. `month`: the same, with no day given. `open`: three numbers as written. */
  date: 'none' | 'fixed' | 'month' | 'open' = 'none'
  hasShortYear = false
  /** Milliseconds from midnight, or NaN. */
  clock = NaN
  /** Milliseconds ahead of UTC, or NaN. */
  offset = NaN
  private first = 0
  private second = 0
  private third = 0

  /** Whether the text has the form of a date or a time. The day may still be one that does not exist. */
  scan(text: string): boolean {
    this.hasShortYear = false
    this.clock = this.offset = NaN
    if (this.scanIso(text)) return true
    if (text.length > LONGEST) return false
    const exported = EXPORTED.exec(text)
    if (exported) {
      this.clock = clockOf(hourOfDay(+exported[5], exported[8]), +exported[6], +(exported[7] ?? 0))
      if (exported[9]) this.offset = 0
      return !Number.isNaN(this.clock) && this.setNumbers(exported[1], exported[3], exported[4])
    }
    const plain = (
      /[^ -~]| {2}/.test(text)
        ? fold(text)
            .replace(/\s+/g, ' ')
            .replace(/[\u2010-\u2013\u2212]/g, '-')
        : text
    )
      .toLowerCase()
      // SAS and web servers join the date to the time with a colon; compact stamps join them with nothing.
      .replace(/^(?:(\d\d?[/-]?[a-z]{3}[/-]?\d{2,4}):|(\d{8})(?=\d{4}(?:\d\d)?z?$))/, '$1$2 ')
    if (plain.includes(':')) return this.scanWithClock(plain, COLON_CLOCK)
    if (this.scanDate(plain) && this.date !== 'none') return true
    return OTHER_CLOCKS.some((pattern) => this.scanWithClock(plain, pattern))
  }

  /** Midnight on the date, or NaN when there is no such day in this order. */
  midnight(order: DateOrder): number {
    const { first, second, third } = this
    if (this.date !== 'open') return midnightOf(this.fullYear(first), second, third)
    if (order === 'ymd') return this.hasShortYear ? midnightOf(this.fullYear(first), second, third) : NaN
    const year = this.fullYear(third)
    return order === 'dmy' ? midnightOf(year, second, first) : midnightOf(year, first, second)
  }

  /** For a date that is not `open`. */
  get day(): number {
    return this.third
  }

  private fullYear(year: number): number {
    return this.hasShortYear ? yearOfShort(year) : year
  }

  private setDate(date: Stamp['date'], first: number, second: number, third: number): true {
    this.date = date
    this.first = first
    this.second = second
    this.third = third
    return true
  }

  /** 2016-01-31, with or without 15:00 or 15:00:00: the commonest form, read without a pattern. */
  private scanIso(text: string): boolean {
    const { length } = text
    if ((length !== 10 && length !== 16 && length !== 19) || text[4] !== '-' || text[7] !== '-') return false
    const year = twoDigits(text, 0) * 100 + twoDigits(text, 2)
    const month = twoDigits(text, 5)
    const day = twoDigits(text, 8)
    if (Number.isNaN(year + month + day)) return false
    if (length > 10) {
      if ((text[10] !== ' ' && text[10] !== 'T') || text[13] !== ':' || (length > 16 && text[16] !== ':')) return false
      this.clock = clockOf(twoDigits(text, 11), twoDigits(text, 14), length > 16 ? twoDigits(text, 17) : 0)
      if (Number.isNaN(this.clock)) return false
    }
    return this.setDate('fixed', year, month, day)
  }

  private scanWithClock(text: string, pattern: RegExp): boolean {
    const match = pattern.exec(text)
    if (!match) return false
    const [whole, hours, minutes, seconds, meridiem, letters, sign, offsetHours, offsetMinutes] = match
    const hour = hourOfDay(Number(hours), meridiem)
    this.clock = clockOf(hour, Number(minutes ?? 0), seconds ? Number(seconds.replace(',', '.')) : 0)
    this.offset = (ZONE_LETTERS.get(letters) ?? NaN) * HOUR
    if (sign) {
      const size = clockOf(Number(offsetHours), Number(offsetMinutes ?? 0), 0)
      if (!(size <= 14 * HOUR && size % (15 * MINUTE) === 0)) return false
      this.offset = sign === '-' ? 0 - size : size
    }
    const rest = `${text.slice(0, match.index)} ${text.slice(match.index + whole.length)}`
    if (Number.isNaN(this.clock) || !this.scanDate(rest) || this.date === 'month') return false
    // With no date and no seconds, 08:00-10:00 is a range, not a time with an offset.
    return this.date !== 'none' || !sign || Boolean(seconds)
  }

  private scanDate(text: string): boolean {
    const numeric = NUMERIC_DATE.exec(text)
    if (numeric) return this.setNumbers(numeric[1], numeric[3], numeric[4])
    if (!DATE_CHARACTERS.test(text)) return false
    const numbers: string[] = []
    const months: string[] = []
    for (const token of text.match(/\d+|\p{L}+/gu) ?? []) {
      if (token[0] <= '9') numbers.push(token)
      else if (MONTHS.has(token)) months.push(token)
      else if (!IDLE_WORDS.has(token)) return false
    }
    // "mar" is also Tuesday in French, Spanish and Italian.
    if (months[0] === 'mar' && (months.length === 2 || numbers.length === 3)) months.shift()
    if (months.length > 0) return months.length === 1 && this.setNamed(MONTHS.get(months[0]) ?? NaN, numbers)
    if (numbers.length === 0) return this.setDate('none', NaN, NaN, NaN)
    if (numbers.length === 3) return this.setNumbers(numbers[0], numbers[1], numbers[2])
    if (numbers.length === 1) return /^\d{7,8}t? *$/.test(text) && this.setCompact(numbers[0].padStart(8, '0'))
    const month = /^(?:(\d{4})[/-](\d\d)|(\d\d?)[/-](\d{4}))$/.exec(text)
    return month !== null && this.setDate('month', Number(month[1] ?? month[4]), Number(month[2] ?? month[3]), 1)
  }

  private setNumbers(first: string, second: string, third: string): boolean {
    if (second.length > 2) return false
    if (first.length === 4 && third.length <= 2) return this.setDate('fixed', +first, +second, +third)
    if (first.length > 2 || (third.length !== 2 && third.length !== 4)) return false
    this.hasShortYear = third.length === 2
    return this.setDate('open', +first, +second, +third)
  }

  private setNamed(month: number, numbers: string[]): boolean {
    if (numbers.length === 1) return numbers[0].length === 4 && this.setDate('month', +numbers[0], month, 1)
    if (numbers.length !== 2) return false
    const [day, year] = numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers
    if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return false
    this.hasShortYear = year.length === 2
    return this.setDate('fixed', +year, month, +day)
  }

  /** No month is above 12, so a modern year at one end cannot be mistaken for one at the other. */
  private setCompact(digits: string): boolean {
    const [head, tail] = [digits.slice(0, 4), digits.slice(4)]
    if (isModernYear(tail)) return this.setNumbers(head.slice(0, 2), head.slice(2), tail)
    return isModernYear(head) && this.setNumbers(head, tail.slice(0, 2), tail.slice(2))
  }
}

const scratch = new Stamp()

/** What a cell could be, in whichever order its numbers are read. */
export function stampType(text: string): 'date-time' | 'date' | 'time' | undefined {
  if (!scratch.scan(text)) return undefined
  if (scratch.date === 'none') return 'time'
  if (ORDERS.every((order) => Number.isNaN(scratch.midnight(order)))) return undefined
  return Number.isNaN(scratch.clock) ? 'date' : 'date-time'
}

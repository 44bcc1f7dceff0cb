/** A sheet keeps dates and times as numbers. Only the cell's format shows what they are. */
import { DAY, toLocalIso } from '../../contract/wall-clock.ts'

/** A number stands for a code that is padded with zeros to so many digits. */
export type NumberFormat = 'number' | 'date' | 'date-time' | 'time' | 'elapsed' | number

const DAY_SECONDS = 86_400
const SERIAL_OF_1970 = 25_569
const DAYS_FROM_1900_TO_1904 = 1462
const FIRST_SERIAL = -693_593
const LAST_SERIAL = 2_958_465
/** A time of day that holds more days than this has a date in it. */
const LONGEST_DURATION_DAYS = 366

/** The formats that a workbook need not spell out (ECMA-376, 18.8.30). */
export function builtInFormat(id: number): NumberFormat {
  if (id === 22) return 'date-time'
  if (id === 46) return 'elapsed'
  if ([18, 19, 20, 21, 32, 33, 45, 47].includes(id)) return 'time'
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number'
}

export function formatOfCode(code: string): NumberFormat {
  if (/^0{2,20}$/.test(code)) return code.length
  const unquoted = code.slice(0, 255).replace(/"[^"]*"|[\\_*]./g, '')
  if (/\[(?:h+|m+|s+)\]/i.test(unquoted)) return 'elapsed'
  const letters = unquoted.replace(/\[[^\]]*\]|general|standard|am\/pm/gi, '').split(';')[0]
  if (/[#?]/.test(letters)) return 'number'
  const hasTime = /[hs]/i.test(letters)
  const hasDate = /[yd]/i.test(letters) || (!hasTime && /m/i.test(letters))
  if (/0/.test(letters) && !/s[.,]0/i.test(letters)) return 'number'
  if (hasDate) return hasTime ? 'date-time' : 'date'
  return hasTime ? 'time' : 'number'
}

/** Hours may pass 24. */
function clock(seconds: number): string {
  const size = Math.abs(seconds)
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60]
  return (seconds < 0 ? '-' : '') + parts.map((part) => String(part).padStart(2, '0')).join(':')
}

function calendarDay(day: number, is1904: boolean): string {
  // The 1900 system counts a 29 February 1900 that never was, and calls its day zero 0 January.
  if (!is1904 && (day === 0 || day === 60)) return day === 0 ? '1900-01-00' : '1900-02-29'
  const shift = is1904 ? DAYS_FROM_1900_TO_1904 : Number(day > 0 && day < 60)
  return toLocalIso((day + shift - SERIAL_OF_1970) * DAY).slice(0, -9)
}

/** The text of a date, time or code, to the second; any other number as it is. A time that the format hides is kept. */
export function formatted(value: number, format: NumberFormat, is1904: boolean): number | string {
  if (typeof format === 'number') {
    const digits = String(value)
    return /^\d+$/.test(digits) ? digits.padStart(format, '0') : value
  }
  if (format === 'number' || value < FIRST_SERIAL || value > LAST_SERIAL) return value
  const seconds = Math.round(value * DAY_SECONDS)
  const day = Math.floor(seconds / DAY_SECONDS)
  const time = seconds - day * DAY_SECONDS
  if (format === 'elapsed' || (format === 'time' && Math.abs(day) <= LONGEST_DURATION_DAYS)) return clock(seconds)
  if (format === 'date' && time === 0) return calendarDay(day, is1904)
  return day === 0 ? clock(time) : `${calendarDay(day, is1904)} ${clock(time)}`
}

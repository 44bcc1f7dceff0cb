/** A period as the analyst writes it. A last day or year is included, so the period runs to the end of it. */
import { formatValue } from '../../src-figures/format.ts'
import type { Range } from '../../src-figures/timeline/layout.ts'
import type { Format } from '../../src-main/contract/result.ts'
import { DAY, fromLocalIso } from '../../src-main/contract/wall-clock.ts'
import { showTime } from '../data/describe-record.ts'

export type PeriodTexts = [from: string, to: string]

export function periodTexts([from, to]: Range, format?: Format): PeriodTexts {
  if (!format) return [String(from), String(to)]
  const last = format === 'year' ? to - 1 : format === 'date-time' && to % DAY === 0 ? to - DAY : to
  return [formatValue(from, format), formatValue(last, format)]
}

/** "4 Feb to 27 May 2025". */
export function describePeriod(period: Range, format?: Format): string {
  const texts = [...new Set(periodTexts(period, format))]
  if (format !== 'date-time') return texts.join(' to ')
  const [from, to] = texts.map((text) => showTime(text.replace(' ', 'T')))
  const year = texts[0].slice(0, 4)
  return to ? `${texts[1].startsWith(year) ? from.replace(` ${year}`, '') : from} to ${to}` : from
}

function readYear(text: string): number {
  const [, digits, era = ''] = /^([1-9]\d*) *(bce?|ce|ad)?$/i.exec(text) ?? []
  return /^b/i.test(era) ? 1 - Number(digits) : Number(digits)
}

function readHour(text: string): number {
  const [, hours, minutes = 0] = /^(\d\d?)(?::([0-5]\d))?$/.exec(text) ?? []
  const hour = Number(hours) + Number(minutes) / 60
  return hour <= 24 ? hour : NaN
}

const FORMS: Partial<Record<Format, { read: (text: string) => number; words: string }>> = {
  'date-time': { read: fromLocalIso, words: 'dates such as 2016-02-01 or 2016-02-01 18:00' },
  year: { read: readYear, words: 'years such as 1066 or 150 BCE' },
  'hour-of-day': { read: readHour, words: 'times of day such as 18:00' },
}
const NUMBERS = { read: (text: string) => (text === '' ? NaN : Number(text)), words: 'numbers' }

/** The period, or what is wrong with the texts. */
export function readPeriod(texts: PeriodTexts, format?: Format): Range | string {
  const { read, words } = (format && FORMS[format]) ?? NUMBERS
  const [first, second] = texts.map((text) => text.trim())
  const [from, last] = [read(first), read(second)]
  if (!Number.isFinite(from + last)) return `Give two ${words}.`
  if (format === 'hour-of-day') return [from, last > from ? last : last + 24]
  const to = last + (format === 'year' ? 1 : format === 'date-time' && !second.includes(':') ? DAY : 0)
  return from < to || (!format && from === to) ? [from, to] : 'The period ends before it starts. Swap its ends.'
}

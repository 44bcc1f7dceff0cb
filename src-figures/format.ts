/** Values as text, in every format that a result can name. The computer's zone and locale play no part. */
import type { Axis, Cell, Format } from '../src-main/contract/result.ts'
import {
  DAY,
  formatHourOfDay,
  formatHourOfWeek,
  formatYear,
  fromLocalIso,
  toLocalIso,
} from '../src-main/contract/wall-clock.ts'
import { formatCount, formatNumber, formatPercent, formatProbability } from '../src-main/contract/wording.ts'

export const MISSING = '–'
export const NO_ESTIMATE = 'No estimate'
export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']

/** Puts "Type 2" before "Type 10". */
export const byName = new Intl.Collator('en', { numeric: true })

/** Where a cell lies on a numeric axis; NaN for a gap. Date-times become wall-clock milliseconds. */
export function positionOf(cell: Cell | undefined): number {
  if (typeof cell === 'number') return cell
  return typeof cell === 'string' ? fromLocalIso(cell) : NaN
}

/** The least and greatest finite value; [Infinity, -Infinity] when there is none. */
export function extentOf(...lists: (ArrayLike<number> | undefined)[]): [number, number] {
  let [least, greatest] = [Infinity, -Infinity]
  for (const list of lists) {
    for (let i = 0; list && i < list.length; i++) {
      if (list[i] < least && list[i] > -Infinity) least = list[i]
      if (list[i] > greatest && list[i] < Infinity) greatest = list[i]
    }
  }
  return [least, greatest]
}

/** With thousands separators, and never "-0.0". */
export function formatFixed(value: number, decimals: number): string {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.')
  const text = formatCount(Number(whole)) + (fraction ? `.${fraction}` : '')
  return value < 0 && /[1-9]/.test(text) ? `-${text}` : text
}

function formatDateTime(position: number, withTime: boolean): string {
  const [date, time] = toLocalIso(position).split('T')
  return withTime ? `${date} ${time.slice(0, 5)}` : date
}

export function formatValue(value: number, format: Format = 'number'): string {
  if (Number.isNaN(value)) return MISSING
  switch (format) {
    case 'number':
      return formatNumber(value, Math.abs(value) < 1000 ? 4 : 3)
    case 'integer':
      return formatFixed(value, 0)
    case 'percent':
      return `${formatNumber(100 * value)}%`
    case 'probability':
      return formatProbability(value)
    case 'hour-of-day':
      return value === 24 ? '24:00' : formatHourOfDay(value)
    case 'hour-of-week':
      return formatHourOfWeek(((value % 168) + 168) % 168)
    case 'date-time':
      return formatDateTime(value, value % DAY !== 0)
    case 'year':
      return formatYear(value)
  }
}

/** A bin, which holds its start and not its end. Whole days and years are named by the last one held. */
export function formatBin(from: number, to: number, format: Format = 'number'): string {
  const unit = format === 'year' ? 1 : format === 'date-time' ? DAY : NaN
  const last = from % unit === 0 && to % unit === 0 && to > from ? to - unit : to
  const show = formatterFor([from, last], format)
  return last === from ? show(from) : `${show(from)} to ${show(last)}`
}

/** A bin as its axis reads. Among named stretches that is "Chromosome 4, at 29 to 30". */
export function formatOnAxis(from: number, to: number, { label, format, ticks }: Axis): string {
  const stretch = ticks?.findLast((each) => each.from <= (from + to) / 2)
  if (!stretch) return formatBin(from, to, format)
  const shift = (stretch.origin ?? 0) - stretch.from
  return `${label} ${stretch.label}, at ${formatBin(from + shift, to + shift, format)}`
}

/** Writes values that are read together to one precision, enough to tell them apart. */
export function formatterFor(
  values: ArrayLike<number>,
  format: Format = 'number',
  digits: number = 3,
): (value: number) => string {
  const finite = Float64Array.from(values).filter(Number.isFinite)
  if (format === 'date-time') {
    const withTime = finite.some((value) => value % DAY !== 0)
    return (value) => (Number.isNaN(value) ? MISSING : formatDateTime(value, withTime))
  }
  if (format !== 'number' && format !== 'percent') return (value) => formatValue(value, format)

  const [factor, suffix] = format === 'percent' ? [100, '%'] : [1, '']
  const [least, greatest] = extentOf(finite)
  const size = factor * Math.max(Math.abs(least), Math.abs(greatest))
  const spread = Math.min(size, 10 * factor * (greatest - least) || size)
  const isWhole = finite.every((value) => Number.isInteger(factor * value))
  const decimals = isWhole ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(spread)))
  if (decimals > 8 || size >= 1e15) return (value) => formatValue(value, format)
  return (value) => {
    if (!Number.isFinite(value)) return formatValue(value, format)
    const text = formatFixed(factor * value, decimals)
    // A small number must not read as zero.
    if (value === 0 || Number(text) !== 0) return text + suffix
    return least >= 0 && decimals > 0
      ? `<${(10 ** -decimals).toFixed(decimals)}${suffix}`
      : formatNumber(factor * value, 1) + suffix
  }
}

/** "95% interval". */
export function intervalName(level: number): string {
  return `${formatPercent(level, Number.isInteger(Math.round(level * 1000) / 10) ? 0 : 1)} interval`
}

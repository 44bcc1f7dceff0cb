/** Round positions along an axis, and their labels. Charts, the timeline and the map share them. */
import type { Format } from '../src-main/contract/result.ts'
import {
  DAY,
  FIRST_MONDAY,
  formatHourOfDay,
  HOUR,
  MINUTE,
  toLocalIso,
  WEEK,
  WEEKDAYS,
} from '../src-main/contract/wall-clock.ts'
import { formatFixed, formatValue, MONTHS } from './format.ts'

export interface Tick {
  value: number
  /** A second line, after a line break, gives the day or the year where it changes. */
  label: string
  /** The label names the stretch around it, and has no tick mark. */
  between?: boolean
}

const MONTH = 30.44 * DAY
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE)

/** The least of 1, 2 or 5 times a power of ten that reaches `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least))
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10)
}

function multiples(from: number, to: number, step: number, origin: number = 0): number[] {
  const first = Math.ceil((from - origin) / step - 1e-9)
  const count = Math.floor((to - origin) / step + 1e-9) - first + 1
  return Array.from({ length: count }, (_, i) => origin + Number(((first + i) * step).toPrecision(15)))
}

function numberTicks(from: number, to: number, step: number, format: Format): Tick[] {
  const [factor, suffix] = format === 'percent' ? [100, '%'] : [1, '']
  const decimals = Math.max(0, -Math.floor(Math.log10(step * factor) + 1e-9))
  const size = factor * Math.max(Math.abs(from), Math.abs(to))
  return multiples(from, to, step).map((value) => {
    if (size < 1e-4 || size >= 1e10)
      return {
        value,
        label:
          Number((factor * value).toPrecision(12))
            .toExponential()
            .replace(/^0e.*/, '0') + suffix,
      }
    const text = formatFixed(factor * value, decimals)
    // Four digits may be a calendar year, which takes no separator.
    return { value, label: (size < 10_000 ? text.replace(',', '') : text) + suffix }
  })
}

/** Round as historians count: 500 BCE is the astronomical year -499, and there is no year 0 between the eras. */
function yearTicks(from: number, to: number, step: number): Tick[] {
  const before = multiples(from, Math.min(to, 0), step, 1)
  const after = multiples(Math.max(from, 2), to, step)
  const turn = from <= 1 && to >= 1 ? [1] : []
  return [...before, ...turn, ...after].map((value) => ({ value, label: formatValue(value, 'year') }))
}

function hourTicks(from: number, to: number, least: number, format: Format): Tick[] {
  const step = (CLOCK_STEPS.find((candidate) => candidate >= least * HOUR) ?? DAY * Math.ceil(least / 24)) / HOUR
  if (format === 'hour-of-day')
    return multiples(from, to, step).map((value) => ({ value, label: formatValue(value, format) }))
  const dayOf = (hours: number): string => WEEKDAYS[((Math.floor(hours / 24) % 7) + 7) % 7]
  if (step >= 12) {
    return multiples(from, to, 12).map((value) =>
      value % 24 === 0 ? { value, label: '' } : { value, label: dayOf(value), between: true },
    )
  }
  return withContext(multiples(from, to, step), formatHourOfDay, dayOf)
}

function withContext(values: number[], name: (value: number) => string, context: (value: number) => string): Tick[] {
  return values.map((value, i) => {
    const changed = i === 0 || context(value) !== context(values[i - 1])
    return { value, label: changed ? `${name(value)}\n${context(value)}` : name(value) }
  })
}

function dateTicks(from: number, to: number, least: number): Tick[] {
  const year = (value: number): string => String(new Date(value).getUTCFullYear())
  const month = (value: number): string => MONTHS[new Date(value).getUTCMonth()]
  const day = (value: number): string => `${new Date(value).getUTCDate()} ${month(value)}`
  const time = (value: number): string => toLocalIso(value).slice(-8, -3)

  const clockStep = CLOCK_STEPS.find((step) => step >= least)
  if (clockStep) return withContext(multiples(from, to, clockStep), time, (value) => `${day(value)} ${year(value)}`)
  const dayStep = [DAY, 2 * DAY, WEEK, 2 * WEEK].find((step) => step >= least)
  if (dayStep) return withContext(multiples(from, to, dayStep, FIRST_MONDAY), day, year)

  const step = [1, 2, 3, 6].find((months) => months * MONTH >= least) ?? 12 * Math.max(1, roundStep(least / MONTH / 12))
  const monthsSinceYear0 = (value: number): number =>
    12 * new Date(value).getUTCFullYear() + new Date(value).getUTCMonth()
  const values = multiples(monthsSinceYear0(from), monthsSinceYear0(to), step)
    .map((months) => new Date(0).setUTCFullYear(0, months, 1))
    .filter((value) => value >= from)
  return step < 12 ? withContext(values, month, year) : values.map((value) => ({ value, label: year(value) }))
}

/** At most about `count` ticks from `from` to `to`. */
export function ticksOf(from: number, to: number, count: number, format: Format = 'number'): Tick[] {
  const least = (to - from) / Math.max(count, 2)
  if (!(least > 0 && least < Infinity)) return []
  switch (format) {
    case 'date-time':
      return dateTicks(from, to, least)
    case 'hour-of-day':
    case 'hour-of-week':
      return hourTicks(from, to, least, format)
    case 'year':
      return yearTicks(from, to, Math.max(1, roundStep(least)))
    case 'integer':
      return numberTicks(from, to, Math.max(1, roundStep(least)), format)
    case 'probability':
      return numberTicks(from, to, roundStep(least), 'percent')
    default:
      return numberTicks(from, to, roundStep(least), format)
  }
}

export function logTicksOf(from: number, to: number, count: number, format: Format = 'number'): Tick[] {
  const decades = Math.log10(to / from)
  if (decades < 1) return ticksOf(from, to, count, format)
  // A tick is an exact place on the axis, and no estimate.
  const exact = format === 'integer' ? 'number' : format === 'probability' ? 'percent' : format
  const factors = 3 * decades <= count ? [1, 2, 5] : [1]
  return multiples(Math.floor(Math.log10(from)), Math.log10(to), Math.max(1, Math.ceil(decades / count)))
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((value) => value >= from * (1 - 1e-9) && value <= to * (1 + 1e-9))
    .map((value) => ({
      value,
      label: formatValue(value, exact).replace(/\.0+e/, 'e'),
    }))
}

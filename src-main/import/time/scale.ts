/** What kind of time some columns hold, and what their bare numbers stand for. */
import type { TimeScale } from '../../contract/dataset.ts'
import type { Reading } from '../../contract/reading.ts'
import { quantileOfSorted, sorted } from '../../numerics/statistics.ts'
import type { Columns } from '../columns.ts'
import { parseNumber } from '../number-text.ts'
import { DATE_NOUNS, hasWord, YEAR_WORDS } from '../roles/vocabulary.ts'
import { stampType } from './stamp.ts'
import { eraOfName, parseYear } from './years.ts'

export type TimeNumbers = NonNullable<Reading['timeNumbers']>

export interface ScaleChoice {
  scale: TimeScale
  /** Absent when the columns hold no bare numbers that could be times on this scale. */
  numbers?: TimeNumbers
}

const SCALES: Record<TimeNumbers, TimeScale> = {
  plain: 'number',
  years: 'year',
  bp: 'year',
  serial: 'date-time',
  serial1904: 'date-time',
  'epoch-s': 'date-time',
  'epoch-ms': 'date-time',
}
const LATEST_YEAR = 2100

/** Serial dates and epochs, known by their size. A few placeholders or slips do not change the verdict. */
function dateNumbers(values: Float64Array, isNamedDate: boolean): TimeNumbers | undefined {
  const mostlyIn = (low: number, high: number): boolean =>
    values.filter((value) => value >= low && value <= high).length > 0.7 * values.length
  if (mostlyIn(1e11, 4.2e12)) return 'epoch-ms'
  if (mostlyIn(3e8, 4.2e9)) return 'epoch-s'
  // From 1980 to 2050 by size alone; from 1927 when the name says that they are dates.
  return mostlyIn(isNamedDate ? 10_000 : 29_221, 54_789) ? 'serial' : undefined
}

function guessNumbers(values: Float64Array, names: string[]): TimeNumbers {
  const eras = names.map(eraOfName)
  if (eras.includes('bp')) return 'bp'
  const areWhole = values.every(Number.isInteger)
  if (areWhole && eras.some(Boolean)) return 'years'
  const asDates = dateNumbers(values, hasWord(names.join(' '), DATE_NOUNS))
  if (asDates) return asDates
  if (!areWhole || quantileOfSorted(values, 0.9) > LATEST_YEAR) return 'plain'
  if (hasWord(names.join(' '), YEAR_WORDS)) return 'years'
  if (hasWord(names.join(' '), new Set(['time', 'day', 'days', 't']))) return 'plain'
  return quantileOfSorted(values, 0.1) >= 1000 || values[0] <= -100 ? 'years' : 'plain'
}

export function decideScale(columns: Columns, names: string[], given?: TimeNumbers): ScaleChoice {
  const numbers: number[] = []
  const counts = { dates: 0, compact: 0, clocks: 0, eras: 0, bp: 0 }
  for (const text of names.flatMap((name) => columns.sample(name))) {
    const type = stampType(text)
    const withPoint = parseNumber(text, '.')
    const number = Number.isNaN(withPoint) ? parseNumber(text, ',') : withPoint
    const era = parseYear(text)?.era
    if (!Number.isNaN(number)) {
      numbers.push(number)
      if (type) counts.compact++
    } else if (type) counts[type === 'time' ? 'clocks' : 'dates']++
    else if (era) counts[era === 'bp' ? 'bp' : 'eras']++
  }

  const values = sorted(numbers)
  if (!given && counts.compact > 0.7 * numbers.length) return { scale: 'date-time' }
  if (counts.eras + counts.bp > counts.dates + counts.clocks) {
    const isBp = given ? given === 'bp' : counts.bp > counts.eras || names.map(eraOfName).includes('bp')
    return { scale: 'year', numbers: isBp ? 'bp' : 'years' }
  }
  if (counts.dates + counts.clocks >= numbers.length) {
    const scale = counts.dates > 0 || counts.clocks === 0 ? 'date-time' : 'clock'
    if (scale === 'clock' || numbers.length === 0) return { scale }
    return { scale, numbers: given && SCALES[given] === scale ? given : given ? undefined : dateNumbers(values, true) }
  }
  const kind = given ?? (counts.dates > 0 ? dateNumbers(values, true) : undefined) ?? guessNumbers(values, names)
  const areDayFractions = kind.startsWith('serial') && values[values.length - 1] <= 1
  return { scale: areDayFractions ? 'clock' : SCALES[kind], numbers: kind }
}

/** Dates so far from the rest that they are slips or placeholders, such as the year 1025 among 2025s. */
import { DAY } from '../../contract/wall-clock.ts'
import { extent, quantileOfSorted, sorted } from '../../numerics/statistics.ts'
import { DATE, type TimeColumn } from './time-column.ts'

const YEAR = 365.25 * DAY
/** Crimes are reported decades late, but nothing is recorded long before it happens. */
const GAP_BEFORE = 40 * YEAR
const GAP_AFTER = 20 * YEAR
/** A gap must also be this many times the dates' median distance from their median. */
const GAP_IN_SPREADS = 20
const MOST_FAR = 0.1
const SAMPLE_SIZE = 2000

/** The dates that no great gap parts from the median date lie between these two, both included. */
export function plausibleDates(columns: TimeColumn[]): [number, number] {
  const eachDate = (stride: number, visit: (date: number) => void): void => {
    for (const { values, forms } of columns) {
      for (let row = 0; row < forms.length; row += stride) if (forms[row] & DATE) visit(values[row])
    }
  }
  const sample: number[] = []
  eachDate(Math.ceil(columns[0].forms.length / SAMPLE_SIZE), (date) => sample.push(date))
  if (sample.length < 3) return [-Infinity, Infinity]
  const median = sorted(sample)[sample.length >> 1]
  const spread = quantileOfSorted(sorted(sample.map((date) => Math.abs(date - median))), 0.5)
  const extents = columns.map(({ values }) => extent(values))

  const reach = (direction: number, leastGap: number): number => {
    const gap = Math.max(leastGap, GAP_IN_SPREADS * spread)
    if (extents.every((ends) => direction * (ends[direction < 0 ? 0 : 1] - median) <= gap)) return direction * Infinity
    const beyond: number[] = []
    let reached = 0
    let count = 0
    eachDate(1, (date) => {
      count++
      const distance = direction * (date - median)
      if (distance > gap) beyond.push(distance)
      else if (distance > reached) reached = distance
    })
    for (const distance of sorted(beyond)) if (distance - reached <= gap) reached = distance
    // Many different dates beyond a gap are a second period of study, not slips or a placeholder.
    const far = new Set(beyond.filter((distance) => distance > reached))
    return far.size > Math.max(2, MOST_FAR * count) ? direction * Infinity : median + direction * reached
  }
  return [reach(-1, GAP_BEFORE), reach(1, GAP_AFTER)]
}

/** Default bands. They look at the places and at the times apart, never together, so they cannot bias the test. */
import { distinctPlaces, Neighbours } from '../../../geometry/neighbours.ts'
import { median, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import type { TimedEvents } from './events.ts'

const DISTANCE_BANDS = 5
const TIME_BANDS = 4
const NEIGHBOURS_IN_FIRST_BAND = 4
const BAND_DAYS = [1, 2, 7, 14, 28, 91, 182, 365]

/** The largest of 1, 2 or 5 times a power of ten that does not exceed the value. */
function roundedDown(value: number): number {
  const [digits, power] = value.toExponential(6).split('e')
  return Number(`${[5, 2].find((step) => step <= Number(digits)) ?? 1}e${power}`)
}

function multiples(width: number, count: number): number[] {
  return Array.from({ length: count }, (_, band) => Number(((band + 1) * width).toPrecision(12)))
}

/** The first reaches a typical place's nearest few, or less while `isTooFar` objects to the last. */
export function usualDistanceBands(events: TimedEvents, isTooFar: (distance: number) => boolean): number[] {
  const places = distinctPlaces(events)
  const neighbours = new Neighbours(places)
  const wanted = Math.min(NEIGHBOURS_IN_FIRST_BAND, Math.ceil(places.x.length / 20))
  const reaches = places.x.map((x, i) =>
    Math.sqrt(neighbours.squared[neighbours.nearest(x, places.y[i], wanted, i) - 1]),
  )
  let width = roundedDown(median(reaches))
  for (let step = 0; step < 6 && isTooFar(DISTANCE_BANDS * width); step++) width = roundedDown(width / 2)
  return multiples(width, DISTANCE_BANDS)
}

/** Weeks for dates, but longer where events are too few to fill them, and shorter in a short study. */
export function usualTimeBands({ start, end, timeSize, timeUnit, wholeDays }: TimedEvents): number[] {
  const [starts, ends] = [sorted(start), sorted(end)]
  const spanOf = (trimmed: number): number => quantileOfSorted(ends, 1 - trimmed) - quantileOfSorted(starts, trimmed)
  const span = (spanOf(0.01) || spanOf(0)) / timeSize
  const width = Math.min(span / 10, Math.max(timeUnit === 'day' ? 7 : span / 50, (4 * span) / start.length))
  const inDays = timeUnit === 'day' && width < 1000 ? BAND_DAYS.findLast((days) => days <= width) : undefined
  return multiples(Math.max(inDays ?? roundedDown(width), wholeDays || timeUnit === 'year' ? 1 : 0), TIME_BANDS)
}

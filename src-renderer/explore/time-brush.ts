/** What a period and a set of hours mean for events that are known only to an interval. */
import type { Range } from '../../src-figures/timeline/layout.ts'
import type { Format } from '../../src-main/contract/result.ts'
import type { Slots } from './slots.ts'

/** When each event happened, at the earliest and the latest, on the timeline's axis. NaN for no time. */
export interface EventTimes {
  from: Float64Array
  to: Float64Array
  format?: Format
  slots?: Slots
}

/** How much of an interval lies in the brushed times: some, at least half, or all. 0 is for none. */
export const REACHES = { partly: 1, mostly: 2, wholly: 3 } as const
export type Reach = keyof typeof REACHES

const ALL_TIME: Range = [-Infinity, Infinity]
const ROUNDING = 1e-9

/** Times of day without dates run on into a second day, so there a period comes round daily. Flat: from, to, ... */
function stretchesOf({ format }: EventTimes, period: Range = ALL_TIME): Float64Array {
  if (format !== 'hour-of-day') return Float64Array.from(period)
  const length = period[1] - period[0]
  if (length >= 24) return Float64Array.from(ALL_TIME)
  const first = period[0] - 24 * Math.floor(period[0] / 24)
  return Float64Array.from([first - 24, first, first + 24].flatMap((start) => [start, start + length]))
}

/** A stretch holds its start and not its end, except among plain numbers, which have no next unit to end before. */
function holds(stretches: Float64Array, time: number, format?: Format): boolean {
  for (let k = 0; k < stretches.length; k += 2) {
    if (time >= stretches[k] && (time < stretches[k + 1] || (!format && time === stretches[k + 1]))) return true
  }
  return false
}

function slotAt({ origin, length, count }: Slots, time: number): number {
  const slot = Math.floor((time - origin) / length)
  return slot - count * Math.floor(slot / count)
}

/** The time spent in the chosen slots, from the origin up to a given time. */
function timeInSlots({ origin, length, count }: Slots, chosen: Uint8Array): (time: number) => number {
  const before = new Float64Array(count + 1)
  for (let slot = 0; slot < count; slot++) before[slot + 1] = before[slot] + chosen[slot] * length
  return (time) => {
    const begun = Math.floor((time - origin) / length)
    const cycles = Math.floor(begun / count)
    const slot = begun - cycles * count
    return cycles * before[count] + before[slot] + chosen[slot] * (time - origin - begun * length)
  }
}

/** Each event's reach into the times that are both in the period and in the chosen slots. */
export function reachesOf(times: EventTimes, period?: Range, chosen?: Uint8Array): Uint8Array {
  const { from, to, format, slots } = times
  const stretches = stretchesOf(times, period)
  const timeUpTo = slots && chosen && timeInSlots(slots, chosen)
  const reaches = new Uint8Array(from.length)
  for (let i = 0; i < from.length; i++) {
    if (from[i] === to[i]) {
      const isInSlot = !slots || !chosen || chosen[slotAt(slots, from[i])] === 1
      if (isInSlot && holds(stretches, from[i], format)) reaches[i] = REACHES.wholly
      continue
    }
    let inside = 0
    for (let k = 0; k < stretches.length; k += 2) {
      const start = Math.max(from[i], stretches[k])
      const end = Math.min(to[i], stretches[k + 1])
      if (start < end) inside += timeUpTo ? timeUpTo(end) - timeUpTo(start) : end - start
    }
    const share = inside / (to[i] - from[i])
    if (share > 1 - ROUNDING) reaches[i] = REACHES.wholly
    else if (share > 0.5 - ROUNDING) reaches[i] = REACHES.mostly
    else if (share > ROUNDING) reaches[i] = REACHES.partly
  }
  return reaches
}

/** The events in each slot within the period, each spread evenly over its interval. */
export function slotCounts(times: EventTimes, slots: Slots, period?: Range, mask?: Uint8Array): Float64Array {
  const { from, to, format } = times
  const { origin, length, count } = slots
  const stretches = stretchesOf(times, period)
  const counts = new Float64Array(count)
  /** What is added to every slot before this one, so that the cost does not grow with an interval's length. */
  const before = new Float64Array(count + 1)
  for (let i = 0; i < from.length; i++) {
    if (mask && !mask[i]) continue
    if (from[i] === to[i] && holds(stretches, from[i], format)) counts[slotAt(slots, from[i])]++
    for (let k = 0; k < stretches.length; k += 2) {
      const start = (Math.max(from[i], stretches[k]) - origin) / length
      const end = (Math.min(to[i], stretches[k + 1]) - origin) / length
      if (!(start < end)) continue
      const rate = length / (to[i] - from[i])
      const firstCycle = Math.floor(start / count)
      const lastCycle = Math.floor(end / count)
      const first = Math.floor(start) - firstCycle * count
      const last = Math.floor(end) - lastCycle * count
      before[count] += rate * (lastCycle - firstCycle)
      before[last] += rate
      before[first] -= rate
      counts[last] += rate * (end - Math.floor(end))
      counts[first] -= rate * (start - Math.floor(start))
    }
  }
  for (let slot = count - 1, carried = 0; slot >= 0; slot--) {
    carried += before[slot + 1]
    counts[slot] = counts[slot] + carried < 1e-6 ? 0 : counts[slot] + carried
  }
  return counts
}

/** Where records go: each in a lane, or all in a density when the lanes would be too thin to see. */
import type { Format } from '../../src-main/contract/result.ts'
import { DAY, FIRST_MONDAY, HOUR, MINUTE, WEEK } from '../../src-main/contract/wall-clock.ts'
import { countOf, formatNumber } from '../../src-main/contract/wording.ts'
import { extentOf } from '../format.ts'
import { roundStep } from '../ticks.ts'
import type { Records } from './records.ts'

export type Range = [from: number, to: number]

/** The stretch of the axis in view, and the pixels that it takes. */
export interface Viewport {
  range: Range
  width: number
  height: number
}

export interface Lanes {
  kind: 'lanes'
  /** The records in view, and the lane of each, counted from the bottom. */
  indices: number[]
  lanes: number[]
  laneHeight: number
}

export interface Density {
  kind: 'density'
  label: string
  start: number
  step: number
  counts: Float64Array
  selectedCounts?: Float64Array
}

export type Layout = Lanes | Density

const MOST_DRAWN = 10_000
const MOST_FOLLOWED_PER_PIXEL = 6
const THINNEST_LANE = 0.6
const ROOMY_LANE = 10
const THICKEST_LANE = 24
/** Pixels kept clear between neighbours in a lane. */
const GAP = 5
const LEAST_BIN_PIXELS = 3
const REACH = 6

export function pixelOf(value: number, { range: [from, to], width }: Viewport): number {
  return ((value - from) / (to - from)) * width
}

export function valueAt(pixel: number, { range: [from, to], width }: Viewport): number {
  return from + (pixel / width) * (to - from)
}

export function laneCentre(lane: number, { laneHeight }: Lanes, { height }: Viewport): number {
  return height - 2 - (lane + 0.5) * laneHeight
}

/** The least stretch that can fill the view. */
export function finestSpan([from, to]: Range, format?: Format): number {
  if (format === 'date-time') return 10 * MINUTE
  return format === 'year' ? 5 : format === 'hour-of-day' ? 1 / 6 : (to - from) * 1e-6
}

function padded([from, to]: Range, format?: Format): Range {
  const margin = Math.max((to - from) / 60, (finestSpan([from, to], format) - (to - from)) / 2) || 1
  return [from - margin, to + margin]
}

export function fullRange({ from, to, axis }: Records): Range {
  const extent = extentOf(from, to)
  return extent[0] <= extent[1] ? padded(extent, axis.format) : [0, 1]
}

/** Everything, unless a few strays (a mistyped year) would squeeze all the rest into a sliver. */
export function openingRange(records: Records): Range {
  const full = fullRange(records)
  const every = Math.ceil(records.from.length / MOST_DRAWN)
  const [starts, ends] = [records.from, records.to].map((values) =>
    values.filter((value, i) => i % every === 0 && !Number.isNaN(value)).sort(),
  )
  const strays = Math.floor(starts.length / 50)
  const [low, high] = [starts[strays], ends[ends.length - 1 - strays]]
  const bulk = high - low
  if (records.isFollowUp || !(bulk > 0 && 4 * bulk < full[1] - full[0])) return full
  const near = (value: number): boolean => value >= low - bulk / 2 && value <= high + bulk / 2
  return padded(extentOf(records.from.filter(near), records.to.filter(near)), records.axis.format)
}

export function overlapping({ from, to }: Records, [start, end]: Range, most: number = Infinity): number[] {
  const indices: number[] = []
  for (let i = 0; i < from.length && indices.length <= most; i++) if (from[i] <= end && to[i] >= start) indices.push(i)
  return indices
}

/** A lane is the starts and ends of its records, in order. Adds a stretch to it if there is room. */
function claim(lane: number[], start: number, end: number): boolean {
  let [low, high] = [0, lane.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (lane[middle] <= start) low = middle + 1
    else high = middle
  }
  if (low % 2 === 1 || lane[low] < end) return false
  lane.splice(low, 0, start, end)
  return true
}

/** Each record's lane: the lowest with room, the longest records first. Undefined if those in view need too many. */
function pack(records: Records, { range, width, height }: Viewport, shown: number[]): Map<number, number> | undefined {
  const { from, to } = records
  // Placing all the records, where that is cheap, keeps each in its lane as the view moves along.
  const placed = from.length <= MOST_DRAWN / 4 ? overlapping(records, [-Infinity, Infinity]) : [...shown]
  // Records of one length are shuffled: taken in order of time, they would form streaks that look like a pattern.
  const shuffled = (index: number): number => Math.imul(index, 0x9e3779b1)
  placed.sort((a, b) => to[b] - from[b] - (to[a] - from[a]) || shuffled(a) - shuffled(b))
  const gap = (GAP * (range[1] - range[0])) / width
  const lanes = Array.from({ length: Math.floor(height / THINNEST_LANE) }, (): number[] => [])
  const laneOf = new Map<number, number>()
  for (const index of placed) {
    const lane = lanes.findIndex((taken) => claim(taken, from[index], to[index] + gap))
    if (lane < 0 && from[index] <= range[1] && to[index] >= range[0]) return undefined
    laneOf.set(index, lane)
  }
  return laneOf
}

function lanesOf(records: Records, viewport: Viewport): Lanes | undefined {
  const { from, to, isFollowUp } = records
  const { range, height } = viewport
  const most = isFollowUp ? height * MOST_FOLLOWED_PER_PIXEL : MOST_DRAWN
  const indices = overlapping(records, range, most)
  if (indices.length > most) return undefined
  indices.sort((a, b) => (isFollowUp ? to[b] - to[a] : from[a] - from[b]))
  // People who are followed, and records that are few, are clearest with a lane each.
  let lanes = indices.map((_, position) => position)
  if (!isFollowUp && from.length * ROOMY_LANE > height) {
    const laneOf = pack(records, viewport, indices)
    if (!laneOf) return undefined
    lanes = indices.map((index) => laneOf.get(index) ?? 0)
  }
  const count = Math.max(0, extentOf(lanes)[1]) + 1
  return { kind: 'lanes', indices, lanes, laneHeight: Math.min(THICKEST_LANE, (height - 6) / count) }
}

const DURATIONS: [number, string][] = [
  [MINUTE, 'minute'],
  [5 * MINUTE, '5 minutes'],
  [15 * MINUTE, '15 minutes'],
  [HOUR, 'hour'],
  [6 * HOUR, '6 hours'],
  [DAY, 'day'],
  [WEEK, 'week'],
]

function binOf(least: number, format?: Format): { step: number; name: string; origin: number } {
  if (format === 'date-time' || format === 'hour-of-day' || format === 'hour-of-week') {
    const unit = format === 'date-time' ? 1 : HOUR
    const weeks = roundStep((least * unit) / WEEK)
    const [step, name] = DURATIONS.find(([duration]) => duration >= least * unit) ?? [
      weeks * WEEK,
      countOf(weeks, 'week'),
    ]
    return { step: step / unit, name, origin: format === 'date-time' ? FIRST_MONDAY : 0 }
  }
  const step = format === 'year' ? Math.max(1, roundStep(least)) : roundStep(least)
  return {
    step,
    name: format !== 'year' ? `step of ${formatNumber(step)}` : step === 1 ? 'year' : countOf(step, 'year'),
    origin: format === 'year' ? 1 : 0,
  }
}

/** Each record adds 1 in all, spread evenly over its interval; one that is followed adds 1 to each bin that it fills. */
export function binCounts(
  { from, to, isFollowUp }: Records,
  start: number,
  step: number,
  bins: number,
  mask?: Uint8Array,
): Float64Array {
  const counts = new Float64Array(bins + 1)
  // The bins that a record fills are added as a difference, so that the cost does not grow with its length.
  const changes = new Float64Array(bins + 1)
  for (let i = 0; i < from.length; i++) {
    const a = (from[i] - start) / step
    const b = (to[i] - start) / step
    if (!(a < bins && b >= 0) || (mask && !mask[i])) continue
    const low = Math.max(a, 0)
    const high = Math.min(b, bins)
    const first = Math.floor(low)
    const last = Math.floor(high)
    if (a === b) {
      if (!isFollowUp) counts[first] += 1
      continue
    }
    const rate = isFollowUp ? 1 : 1 / (b - a)
    if (first === last) counts[first] += rate * (high - low)
    else {
      counts[first] += rate * (first + 1 - low)
      counts[last] += rate * (high - last)
      changes[first + 1] += rate
      changes[last] -= rate
    }
  }
  let filling = 0
  return counts.slice(0, bins).map((count, bin) => {
    filling += changes[bin]
    return count + filling < 1e-9 ? 0 : count + filling
  })
}

export function layoutOf(records: Records, viewport: Viewport): Layout {
  const lanes = lanesOf(records, viewport)
  if (lanes) return lanes
  const [from, to] = viewport.range
  const { step, name, origin } = binOf((LEAST_BIN_PIXELS * (to - from)) / viewport.width, records.axis.format)
  const start = origin + Math.floor((from - origin) / step) * step
  const bins = Math.ceil((to - start) / step)
  return {
    kind: 'density',
    label: records.isFollowUp ? 'Number followed' : `Records per ${name}`,
    start,
    step,
    counts: binCounts(records, start, step, bins),
  }
}

/** A step of its own, since a brush changes the selection far more often than the view. */
export function withSelection(records: Records, layout: Layout, selection?: Uint8Array): Layout {
  if (layout.kind === 'lanes' || !selection) return layout
  return { ...layout, selectedCounts: binCounts(records, layout.start, layout.step, layout.counts.length, selection) }
}

/** The position in `layout.indices` of the record nearest to a pixel, if any is within reach. */
export function nearestRecord(
  { from, to }: Records,
  layout: Lanes,
  viewport: Viewport,
  x: number,
  y: number,
): number | undefined {
  let [nearest, least] = [undefined as number | undefined, Math.max(REACH, layout.laneHeight / 2)]
  layout.indices.forEach((index, position) => {
    const across = Math.max(pixelOf(from[index], viewport) - x, x - pixelOf(to[index], viewport), 0)
    const distance = Math.hypot(across, y - laneCentre(layout.lanes[position], layout, viewport))
    if (distance < least) [nearest, least] = [position, distance]
  })
  return nearest
}

/** Scales the range about `centre` and moves it by `shift`, keeping it within `limits`. */
export function movedRange(
  [from, to]: Range,
  limits: Range,
  finest: number,
  { factor = 1, centre = (from + to) / 2, shift = 0 },
): Range {
  const span = Math.min(limits[1] - limits[0], Math.max(finest, (to - from) * factor))
  const wanted = centre - ((centre - from) * span) / (to - from) + shift
  const start = Math.max(limits[0], Math.min(limits[1] - span, wanted))
  return [start, start + span]
}

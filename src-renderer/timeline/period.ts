/** A period while it is brushed. Its ends fall on round values, a few pixels apart. */
import { pixelOf, type Range, valueAt, type Viewport } from '../../src-figures/timeline/layout.ts'
import type { Format } from '../../src-main/contract/result.ts'
import { DAY, HOUR, MINUTE } from '../../src-main/contract/wall-clock.ts'

const MOST_STEP_PIXELS = 8
const EDGE_PIXELS = 5
const CLOCK_STEPS = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, DAY]

export function stepOf({ range: [from, to], width }: Viewport, format?: Format): number {
  const most = (MOST_STEP_PIXELS * (to - from)) / width
  if (format === 'date-time') return CLOCK_STEPS.findLast((step) => step <= most) ?? MINUTE
  if (format === 'hour-of-day') return (CLOCK_STEPS.findLast((step) => step <= most * HOUR) ?? MINUTE) / HOUR
  return Math.max(format === 'year' ? 1 : 0, 10 ** Math.floor(Math.log10(most)))
}

function tidy(value: number): number {
  return Number(value.toPrecision(15))
}

/** The least period with round ends that holds all these times. */
export function periodAround(times: number[], step: number): Range {
  return [tidy(Math.floor(Math.min(...times) / step) * step), tidy((Math.floor(Math.max(...times) / step) + 1) * step)]
}

/** What a press at this pixel takes hold of: an end of the period, all of it, or nothing. */
export function gripAt(x: number, period: Range | undefined, viewport: Viewport): 0 | 1 | 'whole' | undefined {
  if (!period) return undefined
  const [left, right] = period.map((end) => pixelOf(end, viewport))
  if (x < left - EDGE_PIXELS || x > right + EDGE_PIXELS) return undefined
  const inset = Math.min(EDGE_PIXELS, (right - left) / 4)
  return x < left + inset ? 0 : x > right - inset ? 1 : 'whole'
}

/** The period after a drag from one pixel to another, given what it was when the drag began. */
export function draggedPeriod(
  start: number,
  x: number,
  before: Range | undefined,
  viewport: Viewport,
  step: number,
): Range {
  const rounded = (value: number): number => tidy(Math.round(value / step) * step)
  const grip = gripAt(start, before, viewport)
  const [first, last] = [valueAt(start, viewport), valueAt(x, viewport)]
  if (before && grip === 'whole')
    return [tidy(before[0] + rounded(last - first)), tidy(before[1] + rounded(last - first))]
  const fixed = before && typeof grip === 'number' ? before[1 - grip] : rounded(first)
  const [from, to] = [fixed, rounded(last)].sort((a, b) => a - b)
  return [from, to > from ? to : tidy(from + step)]
}

/** Where the period shows. Among times of day without dates it comes round again on the second day. */
export function pixelsOfPeriod(period: Range | undefined, viewport: Viewport, format?: Format): number[][] {
  if (!period) return []
  const shifts = format === 'hour-of-day' && period[1] - period[0] < 24 ? [-24, 0, 24] : [0]
  return shifts
    .map((shift) => period.map((end) => pixelOf(end + shift, viewport)))
    .filter(([left, right]) => right >= 0 && left <= viewport.width)
    .map(([left, right]) => [Math.max(0, left), Math.min(viewport.width, right)])
}

/** The events from a threshold upwards, and how far the size of each exceeds it. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { rowNotices } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { sorted } from '../../../numerics/statistics.ts'
import { pointsAt } from '../kriging.ts'
import { markedPatternOf, valuesAt } from '../marks.ts'
import type { Pattern } from '../pattern.ts'
import type { LocalOptions } from './options.ts'

const FEWEST_EVENTS = 5

export interface Sizes {
  pattern: Pattern
  name: string
  isLog: boolean
  threshold: number
  rounding: number
  largeSize: number
  /** m0: where the exponential distribution starts, after any logarithm. */
  origin: number
  /** m - m0 for each event, and for the smallest large one. */
  excess: Float64Array
  largeExcess: number
}

/** The least gap between sizes, where some are tied and all lie a whole number of such gaps apart. Otherwise 0. */
function roundingStep(ascending: Float64Array): number {
  const gaps = ascending.subarray(1).map((size, i) => size - ascending[i])
  if (!gaps.includes(0)) return 0
  const step = gaps.reduce((least, gap) => (gap > 0 ? Math.min(least, gap) : least), Infinity)
  const isWhole = (gap: number): boolean => Math.abs(gap / step - Math.round(gap / step)) < 1e-3
  return gaps.every(isWhole) ? Number(step.toPrecision(8)) : 0
}

export function sizesOf(data: Dataset, options: LocalOptions): Sizes {
  const marked = markedPatternOf(data, { atLeast: FEWEST_EVENTS, transform: 'none' })
  const [{ name, values }] = marked.marks
  const isLog = options.transform === 'log'
  const threshold = options.threshold ?? sorted(values).find((size) => size > 0 || !isLog) ?? 0
  const kept = Int32Array.from(values.keys()).filter((i) => values[i] >= threshold)
  const recorded = valuesAt(values, kept)
  const ascending = sorted(recorded)
  if (kept.length < FEWEST_EVENTS || ascending[0] === ascending[kept.length - 1]) {
    throw new InputError(
      `This analysis needs at least ${FEWEST_EVENTS} events, not all of one size, and has ` +
        `${countOf(kept.length, 'event')} with "${name}" of ${threshold} or more. Lower the option "threshold".`,
    )
  }
  const rounding = options.rounding ?? roundingStep(ascending)

  /** The least true size that would be recorded as `size` or more. */
  const floorOf = (size: number): number =>
    rounding === 0 ? size : ascending[0] + rounding * (Math.ceil((size - ascending[0]) / rounding - 1e-3) - 0.5)
  if (isLog && floorOf(threshold) <= 0) {
    throw new InputError(
      `Sizes of "${name}" start from ${formatNumber(floorOf(threshold))}, which has no logarithm. ` +
        'Raise the option "threshold", or use the mark as recorded.',
    )
  }
  const largeSize = options.largeSize ?? ascending[Math.floor(0.95 * kept.length)]
  if (largeSize < threshold)
    throw new InputError(`The option "largeSize" must be at least the threshold, ${threshold}, not ${largeSize}.`)

  const scaled = (size: number): number => (isLog ? Math.log(size) : size)
  const origin = scaled(floorOf(threshold))
  const small = [...marked.rows.filter((_, i) => values[i] < threshold)]
  const text = `Left out ${countOf(small.length, 'event')} with "${name}" below ${threshold}.`
  const { window, shape, plane, units } = marked
  const pattern = {
    ...{ window, shape, plane, units, ...pointsAt(marked, kept) },
    records: kept.map((i) => marked.records[i]),
    rows: kept.map((i) => marked.rows[i]),
    notices: [...marked.notices, ...rowNotices(small, { level: 'info', text })],
  }
  const excess = recorded.map((size) => scaled(size) - origin)
  const largeExcess = scaled(floorOf(largeSize)) - origin
  return { pattern, name, isLog, threshold, rounding, largeSize, origin, excess, largeExcess }
}

/** The size, as recorded, that exceeds the origin by this much. */
export function sizeOf({ origin, isLog }: Sizes, excess: number): number {
  return isLog ? Math.exp(origin + excess) : origin + excess
}

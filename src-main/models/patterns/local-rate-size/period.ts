/** How long the events were observed, and the equal blocks of that time which are resampled. */
import type { Times } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { DAY } from '../../../contract/wall-clock.ts'
import { countOf } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Pattern } from '../pattern.ts'
import { type LocalOptions, MOST_BLOCKS } from './options.ts'

const FEWEST_BLOCKS = 5
const BLOCKS_WITHOUT_YEARS = 10
const YEAR = 365.2425 * DAY

export interface Period {
  /** Absent when neither the data nor the analyst tell it: rates are then counts over the whole period. */
  duration?: number
  unit: 'year' | 'time unit'
  /** 0 when events count as independent, and then every event is in block 0. */
  blocks: number
  blockOf: Int32Array
  notices: Notice[]
}

/** Dates cover whole days, or whole calendar years where that adds under 1%. */
function spanOf({ scale, start }: Times): { from: number; to: number; length: number } {
  const [first, last] = extent(start)
  if (scale !== 'date-time') {
    const to = scale === 'year' ? last + 1 : last
    return { from: first, to, length: to - first }
  }
  const [firstYear, lastYear] = [first, last].map((time) => new Date(time).getUTCFullYear())
  const [opening, closing] = [firstYear, lastYear + 1].map((year) => new Date(0).setUTCFullYear(year))
  const [from, to] = [Math.floor(first / DAY) * DAY, (Math.floor(last / DAY) + 1) * DAY]
  if (closing - opening < 1.01 * (to - from)) return { from: opening, to: closing, length: lastYear + 1 - firstYear }
  return { from, to, length: (to - from) / YEAR }
}

export function periodOf(times: Times | undefined, { records, rows }: Pattern, options: LocalOptions): Period {
  const { duration, timeBlocks } = options
  const unit = times?.scale === 'number' ? 'time unit' : 'year'
  const independent = {
    duration,
    unit,
    blocks: 0,
    blockOf: new Int32Array(records.length),
    notices: [],
  } satisfies Period
  if (timeBlocks && timeBlocks < FEWEST_BLOCKS)
    throw new InputError(`The option "timeBlocks" must be 0 or at least ${FEWEST_BLOCKS}, not ${timeBlocks}.`)

  const [first, last] = extent(Float64Array.from(records, (record) => times?.start[record] ?? NaN))
  if (!times || times.scale === 'clock' || !(first < last)) {
    if (!timeBlocks) return independent
    throw new InputError(
      'Blocks of time need events at different dates. Choose a time column, or set the option "timeBlocks" to 0.',
      'columns',
    )
  }
  const { from, to, length } = spanOf(times)
  const hasYears = unit === 'year' && length >= FEWEST_BLOCKS
  const blocks = timeBlocks ?? (hasYears ? Math.min(MOST_BLOCKS, Math.round(length)) : BLOCKS_WITHOUT_YEARS)
  if (blocks === 0) return { ...independent, duration: duration ?? length }

  const undated: number[] = []
  const blockOf = records.map((record, i) => {
    const share = (times.start[record] - from) / (to - from)
    return Number.isNaN(share)
      ? undated.push(rows[i]) % blocks
      : Math.min(blocks - 1, Math.floor(share * blocks + 1e-9))
  })
  const text = `Shared ${countOf(undated.length, 'event')} with no time evenly among the blocks of time.`
  return { duration: duration ?? length, unit, blocks, blockOf, notices: rowNotices(undated, { level: 'info', text }) }
}

/** Times on a 12-hour clock that have been parted from their AM and PM. */
import type { Times } from '../../contract/dataset.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { hourOf } from './time-column.ts'

/** This many times before 13:00 and none after are unlikely to be chance. */
const LEAST_TIMES = 30

export function warnOfLostMeridiem(columns: Columns, { start, scale, wholeDays }: Times, log: Log): void {
  if (wholeDays || (scale !== 'date-time' && scale !== 'clock')) return
  let count = 0
  for (const time of start) {
    const hour = hourOf(time)
    if (hour < 1 || hour > 12) return
    if (!Number.isNaN(hour)) count++
  }
  const meridiem = columns.table.names.find((name) => {
    const sample = columns.sample(name)
    return sample.every((text) => /^[ap]\.? ?m\.?$/i.test(text)) && sample.some((text) => /^p/i.test(text))
  })
  if (meridiem) {
    log.warn(
      `The AM and PM in ${quote(meridiem)} are not used, so afternoons were read as mornings. Join them to the times in the file.`,
    )
  } else if (count >= LEAST_TIMES) {
    log.warn('Every start is between 01:00 and 12:59. If the file has lost its AM and PM, export it again with them.')
  }
}

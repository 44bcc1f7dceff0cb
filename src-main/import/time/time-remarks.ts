/** What is said of the rows whose times were set aside or completed. */
import type { TimeScale } from '../../contract/dataset.ts'
import type { Columns } from '../columns.ts'
import { quote, type RowRemark } from '../log.ts'
import type { Side } from './moments.ts'

const UNREADABLE_AS: Record<TimeScale, string> = {
  'date-time': 'a date or time that exists',
  clock: 'a time of day',
  year: 'a year',
  number: 'a number',
}

interface Setting {
  columns: Columns
  start: Side
  end: Side
  scale: TimeScale
  zone?: string
  /** Whether a row without a usable time is set aside, or kept without one. */
  isRequired: boolean
}

export type TimeMark =
  | `${'unreadable' | 'far'}${'Start' | 'End'}`
  | `unreadable${'Start' | 'End'}Clock`
  | 'noStart'
  | 'noLatestYear'
  | 'reversed'
  | 'swapped'
  | 'startUsed'
  | 'noEnd'
  | 'noEndWholeDay'
  | 'noStartClock'
  | 'noEndClock'
  | 'sameDay'
  | 'nextDay'
  | 'skipped'
  | 'repeated'

export function timeRemarks({ columns, start, end, scale, zone, isRequired }: Setting): Record<TimeMark, RowRemark> {
  const lost = (count: string): string => (isRequired ? `Set aside ${count}` : `Left the time out of ${count}`)
  const cellOf =
    (name = '') =>
    (row: number) =>
      columns.table.cell(columns.indexOf(name), row)
  const startName = quote(start.main ?? start.clock ?? '')
  const endName = quote(end.main ?? end.clock ?? '')
  const unreadable = (name = '', as: string): RowRemark => ({
    level: 'warning',
    text: (count) => `${lost(count)} whose ${quote(name)} is not ${as}`,
    cell: cellOf(name),
  })
  const far = (name = ''): RowRemark => ({
    level: 'warning',
    text: (count) => `${lost(count)} whose ${quote(name)} is so far from the other dates that it looks mistyped`,
    advice: 'If it is right, keep far-off dates.',
    setting: 'keepFarDates',
    cell: cellOf(name),
  })
  const info = (text: RowRemark['text']): RowRemark => ({ level: 'info', text })
  const reversed = (text: RowRemark['text']): RowRemark => ({ level: 'warning', text, setting: 'reversed' })
  const backwards = `where the end (${endName}) is before the start (${startName})`

  return {
    unreadableStart: unreadable(start.main ?? start.clock, UNREADABLE_AS[scale]),
    unreadableStartClock: unreadable(start.clock, UNREADABLE_AS.clock),
    unreadableEnd: {
      ...unreadable(end.main ?? end.clock, UNREADABLE_AS[scale]),
      advice: 'If that only means "no end", add it to the missing values.',
      setting: 'missing',
    },
    unreadableEndClock: unreadable(end.clock, UNREADABLE_AS.clock),
    noStart: { level: 'warning', text: (count) => `${lost(count)} with no start in ${startName}` },
    farStart: far(start.main),
    farEnd: far(end.main),
    noLatestYear: {
      level: 'warning',
      text: (count) => `${lost(count)} with no latest year in ${endName}, as the earliest is only a lower bound`,
    },
    reversed: {
      ...reversed((count) => `${lost(count)} ${backwards}`),
      advice: 'You can swap the two instead, or use the start alone.',
    },
    swapped: reversed((count) => `Swapped the start and the end of ${count} ${backwards}`),
    startUsed: reversed((count) => `Used the start alone for ${count} ${backwards}`),
    noEnd: info((count) => `Took ${count} with no end in ${endName} as exact, at the start`),
    noEndWholeDay: info((count) => `Took ${count} with no end in ${endName} to cover the whole date of the start`),
    noStartClock: info((count) => `Took ${count} with a start date but no time of day from the beginning of that day`),
    noEndClock: info((count) => `Took ${count} with an end date but no end time to run to the end of that day`),
    sameDay: info((count) => `Took ${count} with an end time but no end date to end on the day of the start`),
    nextDay: info((count) =>
      scale === 'clock'
        ? `Took ${count} with an end earlier in the day than the start to pass midnight`
        : `Took ${count} with no end date, and an end time earlier than the start, to end on the next day`,
    ),
    skipped: {
      level: 'warning',
      text: (count) => `Moved forward a time that does not exist in ${zone}, as the clocks skipped it, in ${count}`,
      setting: 'zone',
    },
    repeated: {
      ...info((count) => `Found a time that occurs twice in ${zone}, as the clocks went back, in ${count}`),
      advice: 'A start was taken as the first occurrence and an end as the second.',
      setting: 'zone',
    },
  }
}

/** The times of a dataset of intervals or points. */
import type { Times } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Reading, RoleColumns } from '../../contract/reading.ts'
import { countOf, formatCount, listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote, RowMarks } from '../log.ts'
import { hasWord, PAPERWORK_WORDS } from '../roles/vocabulary.ts'
import { gather, keepRows } from '../rows.ts'
import { hintAtPlaceholders } from '../variables.ts'
import { warnOfLostMeridiem } from './half-days.ts'
import { Intervals } from './intervals.ts'
import { readMoments, sidesOf } from './moments.ts'
import { hasRange, rowsInRange } from './range.ts'
import { timeRemarks } from './time-remarks.ts'

interface TimesRead {
  /** The rows in the chosen range; when times are required, only those that have one. */
  rows: Int32Array
  /** One entry per table row. */
  times: Times
}

/** Says what the file lacks, with a warning if a column that was not recognised might supply it. */
function reportGaps(
  columns: Columns,
  roles: RoleColumns,
  reading: Reading,
  { wholeDays, scale }: Times,
  log: Log,
): void {
  const { start, end } = sidesOf(roles)
  if (!wholeDays && (end || scale === 'year')) return
  const text = wholeDays
    ? 'The dates have no time of day, so each record covers whole days.'
    : `There is no column for the end, so each event is taken as exact, at ${quote(start?.clock ?? start?.main ?? '')}.`
  const used = Object.values(roles).flat()
  const wanted = end ? ['time'] : ['time', 'date', 'date-time']
  const others = columns.table.names.filter(
    (name) => !used.includes(name) && wanted.includes(columns.info(name).type) && !hasWord(name, PAPERWORK_WORDS),
  )
  if (others.length === 0 || reading.columns?.end?.length === 0) return log.info(text, 'columns')
  log.warn(`${text} The times in ${listOf(others.map(quote))} are not used.`, 'columns')
}

/** Undefined when no column has a time role. */
export function readTimes(
  columns: Columns,
  roles: RoleColumns,
  reading: Reading,
  rows: Int32Array,
  isRequired: boolean,
  log: Log,
): TimesRead | undefined {
  const { start, end } = sidesOf(roles)
  if (!start) {
    if (!end) return undefined
    throw new InputError('There is a column for the latest time, but none for the earliest. Choose one.', 'columns')
  }
  const moments = readMoments(columns, end ? [start, end] : [start], reading, log, isRequired)
  const { scale, numbers, zone } = moments
  const remarks = timeRemarks({ columns, start, end: end ?? {}, scale, zone: zone?.name, isRequired })
  const marks = new RowMarks(columns.table.rowCount, remarks)
  const intervals = new Intervals(moments, reading, marks)
  for (let i = 0; i < rows.length; i++) intervals.resolve(rows[i])
  const { times, paired, backwards } = intervals

  const couldBeBp = numbers && numbers !== 'bp' && !reading.timeNumbers && !reading.reversed
  if (couldBeBp && backwards > paired / 2) {
    delete log.decided.timeNumbers
    log.ask({
      setting: 'timeNumbers',
      text: `The start is the larger number in ${formatCount(backwards)} of ${countOf(paired, 'row')}. Are these years BP, which count backwards from 1950?`,
      choices: [
        { label: 'Years BP', answer: { timeNumbers: 'bp' } },
        { label: 'No: swap the start and the end of those rows', answer: { timeNumbers: numbers, reversed: 'swap' } },
        { label: 'No: set those rows aside', answer: { timeNumbers: numbers } },
      ],
    })
  }

  const chosen = rowsInRange(rows, times.start, scale, reading, log)
  intervals.blankUnusable()
  marks.report(chosen, log)
  warnOfLostMeridiem(columns, times, log)
  if (scale === 'number' || scale === 'year') {
    for (const name of [start.main, end?.main]) if (name) hintAtPlaceholders(columns, name, chosen, 'warning', log)
  }
  if (isRequired) reportGaps(columns, roles, reading, times, log)
  const needsTime = isRequired || hasRange(reading)
  return { times, rows: needsTime ? keepRows(chosen, (row) => !Number.isNaN(times.start[row])) : chosen }
}

/** One entry per record. */
export function gatherTimes(times: Times, rows: Int32Array): Times {
  if (rows.length === times.start.length && rows.every((row, i) => row === i)) return times
  const start = gather(times.start, rows)
  const end = gather(times.end, rows)
  if (times.startInstant === times.start) return { ...times, start, end, startInstant: start, endInstant: end }
  return {
    ...times,
    start,
    end,
    startInstant: gather(times.startInstant, rows),
    endInstant: gather(times.endInstant, rows),
  }
}

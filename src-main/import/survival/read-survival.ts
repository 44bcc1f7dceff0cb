/** Follow-up times with their censoring and delayed entry. */
import type { Survival } from '../../contract/dataset.ts'
import type { Reading, RoleColumns } from '../../contract/reading.ts'
import { countOf, listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote, RowMarks, type RowRemark } from '../log.ts'
import { gather, keepRows, rowsWhere } from '../rows.ts'
import { plausibleDates } from '../time/far-dates.ts'
import { rowsInRange } from '../time/range.ts'
import { midnightOf } from '../time/stamp.ts'
import { hintAtPlaceholders } from '../variables.ts'
import { type Durations, type FollowUp, readFollowUp } from './follow-up.ts'
import { warnOfRepeats } from './repeats.ts'
import { Status } from './status.ts'

type Fault = 'noTime' | 'negative' | 'crossed' | 'noStatus' | 'conflict' | 'badEntry' | 'exitFirst' | 'noRisk'
/** Registries write 9999-12-31 for an event that has not happened, often in most of their rows. */
const PLACEHOLDERS_FROM = midnightOf(2200, 1, 1)

type Bounds = [left: number, right: number]

function remarksOf({ columns, origin }: FollowUp, status?: Status): Record<Fault, RowRemark> {
  const { time, left, right, eventDate, lastSeen, entry } = columns
  const named = (...some: (Durations | Status | undefined)[]): string =>
    some.flatMap((column) => (column ? quote(column.name) : [])).join(' or ')
  const ends = named(time, left, right, eventDate, lastSeen)
  const setAside = (why: string): RowRemark => ({ level: 'warning', text: (count) => `Set aside ${count} ${why}` })
  return {
    noTime: setAside(
      left ? `with no bounds in ${ends}` : time ? `whose time in ${ends} is missing` : `with no end date in ${ends}`,
    ),
    negative: setAside(
      eventDate || lastSeen ? `whose ${ends} is before ${named(origin)}` : `with a negative time in ${ends}`,
    ),
    crossed: setAside(`whose ${named(right)} is before ${named(left)}`),
    noStatus: setAside(`with no status in ${named(status)}`),
    conflict: setAside(`whose mark of censoring in ${ends} disagrees with ${named(status)}`),
    badEntry: setAside(`whose entry time in ${named(entry)} is missing or negative`),
    exitFirst: setAside(`whose exit (${ends}) is before entry (${named(entry)})`),
    noRisk: setAside(`with no time at risk, as ${ends} equals ${named(entry)}`),
  }
}

function boundsOf({ columns }: FollowUp, status: Status | undefined, row: number): Bounds | Fault {
  const { time, left, right, eventDate, lastSeen } = columns
  const isEvent = status?.isEvent(row)
  if (left && right) {
    const [low, high] = [left.values[row], right.values[row]]
    if (Number.isNaN(low) && Number.isNaN(high)) return 'noTime'
    if (low < 0 || high < 0) return 'negative'
    if (high < low) return 'crossed'
    if (status && isEvent === undefined) return 'noStatus'
    if (isEvent === false) return [Number.isNaN(low) ? high : low, Infinity]
    return [low || 0, Number.isNaN(high) ? (isEvent ? low : Infinity) : high]
  }
  const hasEventDate = eventDate !== undefined && !Number.isNaN(eventDate.values[row])
  const exit = (hasEventDate ? eventDate : (time ?? lastSeen))?.values[row] ?? NaN
  if (Number.isNaN(exit)) return 'noTime'
  if (exit < 0) return 'negative'
  if (status && isEvent === undefined) return 'noStatus'
  const mark = time?.marks?.[row] ?? 0
  if (mark !== 0 && isEvent === mark > 0) return 'conflict'
  if (mark < 0) return [0, exit]
  return [exit, (isEvent ?? (time ? mark === 0 : hasEventDate)) ? exit : Infinity]
}

function entryFault(entry: number, [left, right]: Bounds): Fault | undefined {
  if (!(entry >= 0)) return 'badEntry'
  const exit = right === Infinity ? left : right
  return exit < entry ? 'exitFirst' : exit === entry ? 'noRisk' : undefined
}

/** Sets aside the rows with a cell that cannot be read, or a date that is missing or far off. */
function readableRows(
  columns: Columns,
  followUp: FollowUp,
  reading: Reading,
  chosen: Int32Array,
  log: Log,
): Int32Array {
  const { origin, dates } = followUp
  let rows = chosen
  const setAside = (isBad: (row: number) => boolean, why: string, more: Partial<RowRemark> = {}): void => {
    log.rows(rowsWhere(rows, isBad), { level: 'warning', text: (count) => `Set aside ${count} ${why}`, ...more })
    rows = keepRows(rows, (row) => !isBad(row))
  }
  for (const { name, unreadable } of [...(origin ? [origin] : []), ...Object.values(followUp.columns)]) {
    const cell = (row: number): string => columns.table.cell(columns.indexOf(name), row)
    setAside(
      (row) => unreadable.has(row),
      `whose ${quote(name)} cannot be read as a ${dates.length > 1 ? 'date' : 'number'}`,
      { cell },
    )
  }
  if (!origin || dates.length < 2) return rows
  setAside((row) => Number.isNaN(origin.values[row]), `with no date in ${quote(origin.name)}`)
  if (reading.keepFarDates) return rows
  // Each column is judged alone, since births lie a lifetime before deaths.
  const limits = dates.map((column) => plausibleDates([column]))
  const isFar = (row: number): boolean =>
    dates.some(
      ({ values }, i) => values[row] < limits[i][0] || values[row] > limits[i][1] || values[row] >= PLACEHOLDERS_FROM,
    )
  setAside(isFar, 'with a date so far from the others that it looks mistyped', {
    advice: 'If it means "no date", add it to the missing values; if it is right, keep far-off dates.',
    setting: 'keepFarDates',
  })
  return rows
}

/** Without a status column, the times themselves say how each follow-up ended. */
function reportEndings({ left, right }: Survival, { columns }: FollowUp, log: Log): Survival['statuses'] {
  const endings = ['event', 'interval-censored', 'left-censored', 'right-censored']
  const counts = endings.map(() => 0)
  left.forEach((low, i) => counts[low === right[i] ? 0 : right[i] === Infinity ? 3 : low > 0 ? 1 : 2]++)
  const statuses = endings
    .map((value, i) => ({ value, count: counts[i], isEvent: i < 3 }))
    .filter(({ count }) => count > 0)
  const tally = listOf(
    statuses.map(({ value, count }) =>
      value === 'event' ? countOf(count, 'exact event') : countOf(count, `${value} row`),
    ),
  )
  const { time, eventDate, lastSeen } = columns
  if (time?.marks) log.info(`Marks such as + and > in ${quote(time.name)} were read as censoring: ${tally}.`)
  else if (time || (lastSeen && !eventDate)) {
    log.warn(
      `There is no status column, so every row was taken as ${time ? 'an event' : 'censored'}: ${tally}. Choose one if that is wrong.`,
      'columns',
    )
  } else if (eventDate) log.info(`A date in ${quote(eventDate.name)} was taken as the event: ${tally}.`)
  else log.info(`The bounds give ${tally}.`)
  return statuses
}

export function readSurvival(
  columns: Columns,
  roles: RoleColumns,
  reading: Reading,
  candidates: Int32Array,
  log: Log,
): { rows: Int32Array; survival: Survival } {
  const { rowCount } = columns.table
  const followUp = readFollowUp(columns, roles, reading, log)
  const { origin } = followUp
  const unit = origin ? followUp.unit : (reading.timeUnit ?? followUp.unit)
  if (reading.timeUnit && reading.timeUnit !== unit)
    log.warn(
      `Follow-up from dates is counted in ${unit}, so the unit ${quote(reading.timeUnit)} is not used.`,
      'timeUnit',
    )
  const statusName = (roles.event ?? roles.censored)?.[0]
  if (roles.event && roles.censored)
    log.warn(`${quote(roles.censored[0])} is not used, as ${quote(roles.event[0])} gives the status.`, 'columns')
  const status = statusName ? new Status(columns, statusName, !roles.event, reading, log) : undefined
  if (reading.event?.length && !status)
    log.warn('The values chosen as the event are not used, as there is no status column.', 'event')
  const chosen = origin ? rowsInRange(candidates, origin.values, 'date-time', reading, log) : candidates
  const readable = readableRows(columns, followUp, reading, chosen, log)

  const marks = new RowMarks(rowCount, remarksOf(followUp, status))
  const [left, right] = [new Float64Array(rowCount), new Float64Array(rowCount)]
  const entry = followUp.columns.entry?.values
  const rows = keepRows(readable, (row) => {
    const bounds = boundsOf(followUp, status, row)
    const fault = typeof bounds === 'string' ? bounds : entry && entryFault(entry[row], bounds)
    if (fault) marks.add(row, fault)
    else [left[row], right[row]] = bounds as Bounds
    return !fault
  })
  marks.report(readable, log)

  const survival: Survival = {
    left: gather(left, rows),
    right: gather(right, rows),
    ...(entry && { entry: gather(entry, rows) }),
    ...(unit && { unit }),
    statuses: [],
  }
  if (rows.length === 0) return { rows, survival }
  survival.statuses = status ? status.report(rows, log) : reportEndings(survival, followUp, log)
  log.rows(
    rowsWhere(rows, (row) => left[row] === 0 && (right[row] === 0 || right[row] === Infinity)),
    {
      level: 'info',
      text: (count) => `Kept ${count} with a time of zero`,
      advice: 'An event at zero counts as happening at the very start; a row censored at zero adds no time at risk.',
    },
  )
  const { eventDate, lastSeen } = followUp.columns
  if (eventDate && lastSeen) {
    log.rows(
      rowsWhere(rows, (row) => right[row] < Infinity && Number.isNaN(eventDate.values[row])),
      {
        level: 'warning',
        text: (count) =>
          `Took the event to be on ${quote(lastSeen.name)} in ${count} with no date in ${quote(eventDate.name)}`,
      },
    )
  }
  if (roles.time) hintAtPlaceholders(columns, roles.time[0], chosen, 'warning', log)
  // With entry times, a subject's follow-up is often cut into several rows on purpose.
  if (roles.id && !entry) warnOfRepeats(columns, roles.id[0], Object.values(roles).flat(), rows, log)
  return { rows, survival }
}

/** The subjects of a survival analysis, by group: what every survival model starts from. */
import { z } from 'zod'
import type { ModelInfo } from '../../contract/analysis.ts'
import type { Dataset, Survival } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import { countOf, formatCount, formatNumber, listOfRows } from '../../contract/wording.ts'
import { extent, sum } from '../../numerics/statistics.ts'

const MAX_GROUPS = 12

/** The roles of a model that takes right censoring and delayed entry. */
export const FOLLOW_UP_ROLES: ModelInfo['roles'] = [
  { role: 'time', required: true },
  { role: 'event', required: false },
  { role: 'entry', required: false },
]

/** Each is at risk on (entry, exit]. Without delayed entry, entry is 0 and an exit at time 0 is possible. */
export interface Subjects {
  entry: Float64Array
  exit: Float64Array
  /** 1 where the exit is the event, and 0 where it is censored. */
  event: Uint8Array
  /** Only with left or interval censoring: where this is below the exit, the event lies in (lower, exit]. */
  lower?: Float64Array
  /** Each one's position in the dataset's arrays, and its data row. */
  records: Int32Array
  rows: Int32Array
}

export interface Group extends Subjects {
  /** Empty when there is no group column. */
  name: string
}

export interface FollowUp {
  all: Subjects
  /** One, holding everyone, when there is no group column. None is empty. */
  groups: Group[]
  groupColumn?: string
  /** The earliest entry and the last exit. Survival is conditional on being event-free at `start`. */
  start: number
  end: number
  /** Such as `days`, where it is known. */
  unit?: string
  notices: Notice[]
}

export const startTimeOption = z.number().min(0).optional().meta({
  title: 'Start the clock at',
  description: 'Uses only what happened after this time, and gives survival among those still event-free then.',
  placeholder: 'The earliest entry',
  advanced: true,
})

/** The subjects at these positions. */
export function pick({ entry, exit, event, lower, records, rows }: Subjects, positions: Int32Array): Subjects {
  const floats = (values: Float64Array): Float64Array =>
    new Float64Array(positions.length).map((_, i) => values[positions[i]])
  return {
    entry: floats(entry),
    exit: floats(exit),
    event: new Uint8Array(positions.length).map((_, i) => event[positions[i]]),
    ...(lower && { lower: floats(lower) }),
    records: positions.map((position) => records[position]),
    rows: positions.map((position) => rows[position]),
  }
}

/** The subjects whose position passes the test, and the data rows of the others. */
export function keep(subjects: Subjects, test: (position: number) => boolean): [Subjects, number[]] {
  const kept = subjects.rows.map((_, position) => position).filter(test)
  if (kept.length === subjects.rows.length) return [subjects, []]
  return [pick(subjects, kept), Array.from(subjects.rows.filter((_, position) => !test(position)))]
}

export function eventsOf({ event }: Subjects): number {
  return sum(event)
}

export function exposureOf({ entry, exit }: Subjects): number {
  return sum(exit.map((time, i) => time - entry[i]))
}

/** Events per unit of time at risk, counting half an event where there is none: the scale of default priors. */
export function crudeRateOf(subjects: Subjects): number {
  return Math.max(eventsOf(subjects), 0.5) / exposureOf(subjects)
}

/** "365 days", or "time 365" when the unit is not known. */
export function describeTime(time: number, unit: string | undefined): string {
  return unit ? `${formatNumber(time, 4)} ${unit}` : `time ${formatNumber(time, 4)}`
}

function subjectsOf({ left, right, entry }: Survival, rows: Int32Array): Subjects {
  const bracketed = Array.from(rows.filter((_, i) => right[i] !== left[i] && right[i] !== Infinity))
  if (bracketed.length > 0) {
    throw new InputError(
      `This analysis needs exact or right-censored times, but in ${listOfRows(bracketed)} the event is known only to lie ` +
        'before a time or between two. Filling in a time would understate the uncertainty, so use "gp-survival", which allows for interval censoring.',
    )
  }
  return {
    entry: entry ?? new Float64Array(left.length),
    exit: left,
    event: new Uint8Array(left.length).map((_, i) => Number(right[i] === left[i])),
    records: rows.map((_, record) => record),
    rows,
  }
}

function bracketedSubjectsOf(survival: Survival, rows: Int32Array, startTime = 0): Subjects {
  const { left, right } = survival
  if (right.every((time, i) => time === left[i] || time === Infinity)) return subjectsOf(survival, rows)
  const entry = survival.entry ?? new Float64Array(left.length)
  const exit = right.map((time, i) => (time === Infinity ? left[i] : time))
  const lower = left.map((time, i) => Math.max(time, entry[i]))
  const unsure = Array.from(rows.filter((_, i) => lower[i] < startTime && startTime < exit[i]))
  if (unsure.length > 0) {
    throw new InputError(
      `In ${listOfRows(unsure)} it is not known whether the event came before ${startTime}, so the clock cannot start then. ` +
        'Change or clear the option "startTime".',
    )
  }
  const event = Uint8Array.from(right, (time) => Number(time !== Infinity))
  return { entry, exit, event, lower, records: rows.map((_, record) => record), rows }
}

function splitIntoGroups(all: Subjects, codes: Int32Array, levels: string[], column: string): Group[] {
  const present = [...new Set(all.records.map((record) => codes[record]))].sort((a, b) => a - b)
  if (present.length > MAX_GROUPS) {
    throw new InputError(
      `"${column}" has ${formatCount(present.length)} different values, and at most ${MAX_GROUPS} groups can be compared. ` +
        'Choose another column, or keep only the rows of some groups.',
      'columns',
    )
  }
  return present.map((code) => ({ name: levels[code], ...keep(all, (i) => codes[all.records[i]] === code)[0] }))
}

function groupNotices(groups: Group[], levels: string[]): Notice[] {
  const warn = (text: string): Notice => ({ level: 'warning', text })
  const empty = levels.filter((level) => !groups.some(({ name }) => name === level))
  return [
    ...empty.map((level) => warn(`The group "${level}" has no usable rows, and is left out.`)),
    ...groups
      .filter((group) => eventsOf(group) === 0)
      .map(({ name }) =>
        warn(
          `${name ? `The group "${name}" has` : 'There are'} no events, so the data show only that the risk is not high.`,
        ),
      ),
  ]
}

/** Refuses left and interval censoring. Rows with no group, or over by `startTime`, are left out with a notice. */
export function followUpOf(data: Dataset, startTime?: number): FollowUp {
  return followUpFrom(subjectsOf, data, startTime)
}

/** The same for a model that can take left and interval censoring, and so reads `lower`. */
export function bracketedFollowUpOf(data: Dataset, startTime?: number): FollowUp {
  return followUpFrom(bracketedSubjectsOf, data, startTime)
}

function followUpFrom(
  read: typeof bracketedSubjectsOf,
  { survival, rowNumbers, variables }: Dataset,
  startTime?: number,
): FollowUp {
  if (!survival) throw new InputError('This analysis needs follow-up times. Choose the time column.', 'columns')
  const group = variables.group?.find((variable) => variable.type === 'category')
  const given = read(survival, rowNumbers, startTime)
  const [grouped, ungrouped] = keep(given, (i) => !group || group.codes[i] >= 0)
  const [late, early] = keep(grouped, (i) => !startTime || grouped.exit[i] > startTime)
  const all = startTime ? { ...late, entry: late.entry.map((entry) => Math.max(entry, startTime)) } : late
  if (grouped.rows.length === 0)
    throw new InputError(`No row has a value in "${group?.name}". Choose another group column.`, 'columns')
  if (all.rows.length === 0)
    throw new InputError(`Nobody is followed beyond ${startTime}. Lower the option "startTime".`)
  const [start, end] = [extent(all.entry)[0], extent(all.exit)[1]]
  if (end <= start)
    throw new InputError('Every follow-up time is 0, so no time was observed. Check the time column.', 'columns')

  const groups = group ? splitIntoGroups(all, group.codes, group.levels, group.name) : [{ name: '', ...all }]
  const notices = [
    ...rowNotices(ungrouped, {
      level: 'warning',
      text: `Left out ${countOf(ungrouped.length, 'row')} with no value in "${group?.name}".`,
    }),
    ...rowNotices(early, {
      level: 'info',
      text: `Left out ${countOf(early.length, 'row')} whose follow-up ended by ${startTime}.`,
    }),
    ...groupNotices(groups, group?.levels ?? []),
  ]
  return { all, groups, groupColumn: group?.name, start, end, unit: survival.unit, notices }
}

/** The patients of a two-arm trial, checked, with both of their times. */
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { countOf, formatCount, listOf, listOfNames, listOfRows } from '../../../contract/wording.ts'
import { type FollowUp, followUpOf, type Group, keep, type Subjects } from '../follow-up.ts'
import type { SemiCompetingOptions } from './options.ts'

const MAX_PATIENTS = 20_000
const CONTROL_NAME = /^(?:control|ctrl|placebo|obs|observation|standard|usual care|untreated|none)$/i
const STATUSES = new Map(Object.entries({ 0: 0, no: 0, n: 0, false: 0, 1: 1, yes: 1, y: 1, true: 1 }))

/** One arm's log times, each seen (1) or censored (0). */
export interface Outcomes {
  progression: Float64Array
  death: Float64Array
  progressed: Uint8Array
  died: Uint8Array
}

export interface Trial {
  /** Its two groups are the control arm and then the treated one. */
  followUp: FollowUp
  outcomes: Outcomes[]
  notices: Notice[]
}

function rowsWhere(subjects: Subjects, test: (position: number) => boolean): number[] {
  return keep(subjects, (i) => !test(i))[1]
}

function refuse(rows: number[], message: (where: string) => string): void {
  if (rows.length > 0) throw new InputError(message(listOfRows(rows)), 'columns')
}

/** By record; -1 where it is missing. */
function statusesOf({ name, codes, levels }: Extract<Variable, { type: 'category' }>, all: Subjects): Int32Array {
  const meanings = levels.map((level) => STATUSES.get(level.toLowerCase().replace(/[.,]0+$/, '')))
  refuse(
    rowsWhere(all, (i) => codes[all.records[i]] >= 0 && meanings[codes[all.records[i]]] === undefined),
    (where) =>
      `The progression status "${name}" must be 0 or 1, or no or yes, but holds ${listOfNames(levels.filter((_, code) => meanings[code] === undefined))} in ${where}. Recode it, or choose another column.`,
  )
  return codes.map((code) => meanings[code] ?? -1)
}

function armsOf({ groups, groupColumn }: FollowUp, control?: string | number): Group[] {
  if (groupColumn === undefined)
    throw new InputError('This analysis compares two arms. Choose the column of the arm as the group.', 'columns')
  const names = listOf(
    groups.map(({ name, rows }) => `"${name}" (${listOfRows(Array.from(rows))})`),
    12,
  )
  if (groups.length === 1)
    throw new InputError(
      `This analysis compares two arms, but "${groupColumn}" has only one: ${names}. Include the rows of the other arm, or choose another group column.`,
      'columns',
    )
  if (groups.length > 2)
    throw new InputError(
      `This analysis compares two arms, but "${groupColumn}" has ${groups.length}: ${names}. Keep only the rows of two of them.`,
      'where',
    )
  const first = groups.findIndex(({ name }) =>
    control === undefined ? CONTROL_NAME.test(name) : name === String(control),
  )
  if (first < 0 && control !== undefined)
    throw new InputError(`The option "control" must be "${groups[0].name}" or "${groups[1].name}", not "${control}".`)
  return first === 1 ? groups.toReversed() : groups
}

function checkTimes(all: Subjects, column: string, timeOf: (position: number) => number): void {
  refuse(
    rowsWhere(all, (i) => all.entry[i] > 0),
    (where) =>
      `Every patient must be followed from randomisation, but entry is later in ${where}. Count the times from randomisation, with no entry column.`,
  )
  refuse(
    rowsWhere(all, (i) => timeOf(i) > all.exit[i]),
    (where) =>
      `Progression cannot come after death or the end of follow-up, but "${column}" is later than that in ${where}. Correct the times, or check that the two columns are not swapped.`,
  )
  refuse(
    rowsWhere(all, (i) => timeOf(i) <= 0),
    (where) =>
      `Times must be above 0, as their logs are modelled, but are not in ${where}. Correct them, or add a small amount such as half a day to every time.`,
  )
}

function checkEvents({ name, rows }: Group, { progressed, died }: Outcomes): void {
  const lacking = [!died.includes(1) && 'no deaths', !progressed.includes(1) && 'no progressions'].filter(
    (text) => text !== false,
  )
  if (lacking.length === 0) return
  throw new InputError(
    `The arm "${name}" has ${listOf(lacking)} (${listOfRows(Array.from(rows))}), and this analysis needs both kinds of event in each arm. Check the status columns, or compare one outcome with "beta-stacy".`,
    'columns',
  )
}

export function trialOf(data: Dataset, { control, incomplete }: SemiCompetingOptions): Trial {
  const { progressionTime: [time] = [], progression: [status] = [], covariates = [] } = data.variables
  if (time?.type !== 'number' || status?.type !== 'category') {
    throw new InputError(
      'This analysis needs columns for the time of progression (progressionTime) and its status (progression).',
      'columns',
    )
  }
  const given = followUpOf(data)
  const arms = armsOf(given, control)
  if (given.all.rows.length > MAX_PATIENTS) {
    throw new InputError(
      `This analysis takes at most ${formatCount(MAX_PATIENTS)} patients, and ${formatCount(given.all.rows.length)} would need hours. Keep a random sample of the rows.`,
      'where',
    )
  }
  const statuses = statusesOf(status, given.all)
  const lacks = (variable: Variable, record: number): boolean => {
    if (variable.type === 'category') return variable.codes[record] < 0
    return !Number.isFinite(variable.values[record]) && (variable !== time || statuses[record] === 1)
  }
  const needed = [time, status, ...covariates]
  const complete = (subjects: Subjects): [Subjects, number[]] =>
    keep(subjects, (i) => !needed.some((variable) => lacks(variable, subjects.records[i])))
  const [all, gaps] = complete(given.all)
  const gappy = listOfNames(
    needed.filter((variable) => given.all.records.some((record) => lacks(variable, record))).map(({ name }) => name),
  )
  if (incomplete === 'refuse')
    refuse(
      gaps,
      (where) =>
        `Values of ${gappy} are missing in ${where}. Fill them in, do without that covariate, or set the option "incomplete" to leave those patients out.`,
    )
  const groups = arms.map((arm) => ({ name: arm.name, ...complete(arm)[0] }))
  const emptied = groups.find(({ rows }) => rows.length === 0)
  if (emptied)
    throw new InputError(
      `Every patient in the arm "${emptied.name}" lacks a value of ${gappy}. Choose other columns.`,
      'columns',
    )

  const timeOf = ({ records, exit }: Subjects, i: number): number =>
    Number.isFinite(time.values[records[i]]) ? time.values[records[i]] : exit[i]
  checkTimes(all, time.name, (i) => timeOf(all, i))
  const outcomes = groups.map((group) => ({
    progression: group.exit.map((_, i) => Math.log(timeOf(group, i))),
    death: group.exit.map(Math.log),
    progressed: Uint8Array.from(group.records, (record) => statuses[record]),
    died: group.event,
  }))
  groups.forEach((group, arm) => checkEvents(group, outcomes[arm]))

  const untimed = rowsWhere(all, (i) => !Number.isFinite(time.values[all.records[i]]))
  const notices: Notice[] = [
    ...given.notices,
    ...rowNotices(gaps, {
      level: 'warning',
      text: `Left out ${countOf(gaps.length, 'patient')} with a missing value of ${gappy}. The arms may no longer be comparable.`,
    }),
    ...rowNotices(untimed, {
      level: 'info',
      text: `Took ${countOf(untimed.length, 'patient')} with no progression and no "${time.name}" as free of it throughout follow-up.`,
    }),
  ]
  if (control === undefined)
    notices.push({
      level: 'info',
      text: `Took "${groups[0].name}" as the control arm. The option "control" changes that.`,
    })
  return { followUp: { ...given, all, groups }, outcomes, notices }
}

/** The kind of dataset and the role of each column: as given, or else guessed and reported. */
import { InputError } from '../../contract/errors.ts'
import {
  type DatasetKind,
  LIST_ROLES,
  type Reading,
  type Role,
  ROLE_TITLES,
  type RoleColumns,
  ROLES,
  ROLES_OF_KIND,
} from '../../contract/reading.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { wordsOf } from '../names.ts'
import { guessLocationRoles } from '../space/index.ts'
import { guessSurvivalRoles, hasCensorMarks, holdsDates, isSettledStatus } from './survival-roles.ts'
import { guessTimeRoles } from './time-parts.ts'
import { type Guess, hasWord, OCCURRENCE_WORDS } from './vocabulary.ts'

const ID_NAME =
  /^(?:u?subj(?:ect)?|patient|pat|pt|participant|person|case|record|animal|unit)?(?:id|no|nr|number)$|^(?:subject|patient|participant)$/
const LOCATION_ROLES: Role[] = ['x', 'y', 'location']

function entriesOf(roles: RoleColumns): [Role, string[]][] {
  return ROLES.flatMap((role) => (roles[role] ? [[role, roles[role]] as [Role, string[]]] : []))
}

function only(roles: RoleColumns, isKept: (role: Role, names: string[]) => boolean): RoleColumns {
  return Object.fromEntries(entriesOf(roles).filter(([role, names]) => isKept(role, names)))
}

function unused(columns: Columns, ...taken: RoleColumns[]): string[] {
  const used = new Set(taken.flatMap((roles) => Object.values(roles).flat()))
  return columns.table.names.filter((name) => !used.has(name))
}

function guessLocation(columns: Columns, reading: Reading, given: RoleColumns): RoleColumns {
  const guessed = guessLocationRoles(columns, { ...reading, columns: given })
  return only(guessed, (role) => !given[role])
}

function guessRoles(columns: Columns, kind: DatasetKind, reading: Reading, given: RoleColumns): Guess {
  const isLocated = kind === 'intervals' || kind === 'points' || kind === 'regions'
  const location = isLocated ? guessLocation(columns, { ...reading, as: kind }, given) : {}
  const free = unused(columns, given, location)
  const guess: Guess =
    kind === 'intervals' || kind === 'points'
      ? guessTimeRoles(columns, given, free)
      : kind === 'survival'
        ? guessSurvivalRoles(columns, given, free)
        : { roles: {} }
  const id = given.id || kind === 'regions' ? undefined : free.find((name) => ID_NAME.test(wordsOf(name).join('')))
  const roles = { ...(id && { id: [id] }), ...location, ...guess.roles }
  return { ...guess, roles: only(roles, (role) => ROLES_OF_KIND[kind].includes(role)) }
}

function holdsPolygons(columns: Columns, reading: Reading, given: RoleColumns): boolean {
  if (columns.table.geometry) return columns.table.geometry.type === 'polygons'
  const [name] = guessLocationRoles(columns, { ...reading, as: 'regions', columns: given }).location ?? []
  return name !== undefined && columns.sample(name).some((text) => /polygon/i.test(text))
}

function looksLikeSurvival(columns: Columns, given: RoleColumns, isLocated: boolean): boolean {
  const roles = { ...given, ...guessSurvivalRoles(columns, given, unused(columns, given)).roles }
  const [time, status] = [roles.time?.[0], roles.event?.[0] ?? roles.censored?.[0]]
  if (time && hasCensorMarks(columns, time)) return true
  if (isLocated) return false
  const hasStatus = status !== undefined && (columns.info(status).type === 'number' || isSettledStatus(columns, status))
  if (roles.origin)
    return Boolean(roles.eventDate) || (Boolean(roles.lastSeen) && hasStatus && isSettledStatus(columns, status))
  return Boolean(roles.left && roles.right) || (Boolean(time) && hasStatus)
}

function guessKind(columns: Columns, reading: Reading, given: RoleColumns): DatasetKind {
  const named = entriesOf(reading.columns ?? {}).filter(([, names]) => names.length > 0)
  const fits = (kind: DatasetKind): boolean => named.every(([role]) => ROLES_OF_KIND[kind].includes(role))
  const location = {
    ...only(given, (role) => LOCATION_ROLES.includes(role)),
    ...guessLocation(columns, reading, given),
  }
  if (holdsPolygons(columns, reading, given) && fits('regions')) return 'regions'
  const isLocated = Boolean(
    columns.table.geometry ?? (location.location?.length || (location.x?.length && location.y?.length)),
  )
  const times = { ...given, ...guessTimeRoles(columns, given, unused(columns, given, location)).roles }
  const start = (times.start ?? times.startDate ?? times.startYear ?? times.startTime)?.[0]
  const hasEnd = Boolean((times.end ?? times.endDate ?? times.endYear ?? times.endTime)?.length)
  const isCalendar =
    start !== undefined &&
    (Boolean(times.startTime ?? times.startYear) || columns.info(start).type !== 'number' || holdsDates(columns, start))
  // One time for each place is a pattern of points, unless its name says that the time is what was recorded.
  const isAboutTime = start !== undefined && (hasEnd || (isLocated ? hasWord(start, OCCURRENCE_WORDS) : isCalendar))

  const likely: [DatasetKind, boolean][] = [
    ['survival', looksLikeSurvival(columns, given, isLocated)],
    ['intervals', isAboutTime],
    ['points', isLocated],
    ['table', true],
    ['intervals', !given.time],
    ['survival', true],
    ['points', true],
  ]
  return likely.find(([kind, isLikely]) => isLikely && fits(kind))?.[0] ?? 'table'
}

function describeRoles(roles: RoleColumns): string {
  const parts = entriesOf(roles).map(
    ([role, names]) => `${listOf(names.map(quote))} as ${ROLE_TITLES[role].toLowerCase()}`,
  )
  return listOf(parts, ROLES.length)
}

function check(columns: Columns, given: RoleColumns): void {
  for (const [role, names] of entriesOf(given)) {
    for (const name of names) columns.indexOf(name)
    if (names.length > 1 && !LIST_ROLES.includes(role)) {
      const text = `The role "${ROLE_TITLES[role]}" takes one column, not ${listOf(names.map(quote))}. Choose one.`
      throw new InputError(text, 'columns')
    }
  }
}

export function decideKind(columns: Columns, reading: Reading): DatasetKind {
  const isKnown = (name: string): boolean => columns.table.names.includes(name)
  return (
    reading.as ??
    guessKind(
      columns,
      reading,
      only(reading.columns ?? {}, (_, names) => names.every(isKnown)),
    )
  )
}

/** Only roles that have a column. */
export function decideRoles(columns: Columns, kind: DatasetKind, reading: Reading, log: Log): RoleColumns {
  const all = reading.columns ?? {}
  const given = only(all, (role) => ROLES_OF_KIND[kind].includes(role))
  check(columns, all)
  const idle = only(all, (role, names) => !given[role] && names.length > 0)
  if (entriesOf(idle).length > 0)
    log.warn(`A dataset of the kind "${kind}" has no use for ${describeRoles(idle)}.`, 'columns')

  const { roles: guessed, question } = guessRoles(columns, kind, reading, given)
  if (question && kind === 'points') {
    log.warn(`${question.text} The points have no times until one is chosen.`, 'columns')
    return decideRoles(columns, kind, { ...reading, columns: { ...given, start: [] } }, log)
  }
  const roles = { ...given, ...guessed }
  if (question) log.ask(question)
  else {
    // Given back, these roles must not lead to further guesses.
    const further = entriesOf(guessRoles(columns, kind, reading, roles).roles).map(([role]) => [role, []])
    log.decided.columns = { ...all, ...roles, ...Object.fromEntries(further) }
  }
  if (entriesOf(guessed).length > 0) log.info(`Guessed the columns: ${describeRoles(guessed)}.`, 'columns')
  return only(roles, (_, names) => names.length > 0)
}

/** Guesses the columns of follow-up times and of what ended them. */
import type { Question, Role, RoleColumns } from '../../contract/reading.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { quote } from '../log.ts'
import { isNumberText } from '../number-text.ts'
import { splitCensorMark } from '../survival/censor-marks.ts'
import { codingOf, isNamedReversed, statusKey } from '../survival/status-coding.ts'
import { decideScale } from '../time/scale.ts'
import * as words from './vocabulary.ts'
import { best, countShared, type Guess, hasWord, nameWords, wordSet } from './vocabulary.ts'

const ENTRY_WORDS = wordSet('entry enter entered start tstart begin truncation trunc eintritt entree entrada')
const EXIT_WORDS = wordSet('exit stop tstop end')
const LEFT_WORDS = wordSet('left lower l lo low ltime lb links gauche')
const RIGHT_WORDS = wordSet('right upper r u hi high rtime ub rechts droite')
const ORIGIN_WORDS = wordSet(`diagnosis diagnosed diag dx origin baseline index randomisation randomization randomised
  randomized rand randdt enrolment enrollment enrolled entry inclusion start surgery operation transplant admission
  onset installed diagnose diagnostic diagnostico diagnosi`)
const LAST_SEEN_WORDS = wordSet(`last contact seen followup follow fu exit end stop censor censored censoring alive
  letzter kontakt dernier derniere dernieres ultimo ultima`)
const DATE_WORDS: [Role, Set<string>][] = [
  ['eventDate', new Set([...words.DEATH_WORDS, 'event'])],
  ['lastSeen', LAST_SEEN_WORDS],
  ['origin', ORIGIN_WORDS],
]
const IDLE_WORDS = wordSet('in of at to up t age obs observed total overall length is flag ind indicator code bound')
const MOST_STATUSES = 8

function isPlain(word: string): boolean {
  return words.DURATION_WORDS.has(word) || words.UNIT_WORDS.has(word) || IDLE_WORDS.has(word)
}

function namesDeath(name: string): boolean {
  return nameWords(name).some((word) => /^(?:dea|died|deceased|dod$|os$|vital)/.test(word))
}

function holdsDurations(columns: Columns, name: string): boolean {
  const sample = columns.sample(name)
  const isDuration = (text: string): boolean => isNumberText(splitCensorMark(text).number) || /^\+?inf/i.test(text)
  return sample.length > 0 && sample.filter(isDuration).length >= 0.7 * sample.length
}

export function holdsDates(columns: Columns, name: string): boolean {
  const { type } = columns.info(name)
  if (type === 'date' || type === 'date-time') return true
  return columns.sample(name).some(isNumberText) && decideScale(columns, [name]).scale === 'date-time'
}

export function hasCensorMarks(columns: Columns, name: string): boolean {
  return columns.sample(name).some((text) => splitCensorMark(text).mark === 'right') && holdsDurations(columns, name)
}

/** Whether the values alone say which of them are events. */
export function isSettledStatus(columns: Columns, name: string): boolean {
  return codingOf(name, [...new Set(columns.sample(name).map(statusKey))], false).isSettled
}

/** "os_status" is named after a time, and is none. */
function isFlagName(name: string): boolean {
  const parts = nameWords(name)
  const namesTime = parts.some((word) => word === 'time' || words.UNIT_WORDS.has(word))
  return !namesTime && parts.some((word) => /^(?:stat|event|cens|cnsr|flag|ind)/.test(word))
}

function likeliestStatuses(columns: Columns, names: string[], timeName = ''): string[] {
  const sets = [words.STATUS_WORDS, words.DEATH_WORDS, words.CENSOR_WORDS, words.SURVIVOR_WORDS]
  const isStatusWord = (word: string): boolean => sets.some((set) => set.has(word))
  const candidates = names.filter((name) => {
    const parts = nameWords(name)
    const values = new Set(columns.sample(name).map(statusKey))
    const isTime =
      parts.some((word) => word === 'time' || words.UNIT_WORDS.has(word)) ||
      holdsDates(columns, name) ||
      hasWord(name, words.DATE_NOUNS)
    const isCovariate = /marital|smok|performance|ecog|menopaus|nodal|employ/i.test(name)
    // d and E are the textbooks' letters for it.
    return (
      (parts.some(isStatusWord) || /^[de]$/i.test(name)) &&
      !isTime &&
      !isCovariate &&
      values.size > 0 &&
      values.size <= MOST_STATUSES
    )
  })
  return best(candidates, (name) => {
    const parts = nameWords(name)
    const isBare = parts.every((word) => isStatusWord(word) || isPlain(word))
    const shared = countShared(
      parts.filter((word) => !IDLE_WORDS.has(word)),
      nameWords(timeName),
    )
    return 8 * shared + (isSettledStatus(columns, name) ? 4 : 0) + (isBare ? 2 : 0) + (namesDeath(name) ? 1 : 0)
  })
}

function likeliestTimes(columns: Columns, names: string[], statusName = ''): string[] {
  const statusWords = nameWords(statusName).filter((word) => !IDLE_WORDS.has(word))
  const isNamedTime = (word: string): boolean =>
    words.DURATION_WORDS.has(word) || words.UNIT_WORDS.has(word) || EXIT_WORDS.has(word)
  const candidates = names.filter((name) => {
    const parts = nameWords(name)
    if (hasCensorMarks(columns, name)) return !parts.includes('age') || parts.some(isNamedTime)
    if (parts.includes('age') && !hasWord(name, EXIT_WORDS) && !hasWord(name, words.DEATH_WORDS)) return false
    if (isFlagName(name)) return false
    const isNamed = parts.some(isNamedTime) || parts.join() === 't'
    return isNamed && !hasWord(name, ENTRY_WORDS) && holdsDurations(columns, name)
  })
  return best(candidates, (name) => {
    const parts = nameWords(name)
    const others = parts.filter((word) => !isPlain(word) && !EXIT_WORDS.has(word) && !statusWords.includes(word))
    return (
      (hasCensorMarks(columns, name) ? 8 : 0) +
      4 * countShared(parts, statusWords) -
      2 * others.length +
      (hasWord(name, words.DURATION_WORDS) ? 1 : 0)
    )
  })
}

function statusRole(name: string): Role {
  return hasWord(name, words.CENSOR_WORDS) && isNamedReversed(name) ? 'censored' : 'event'
}

/** Asks which of some equally likely columns is meant. */
function questionOf(what: string, names: string[], given: RoleColumns, roleOf: (name: string) => Role): Question {
  return {
    setting: 'columns',
    text: `Which column holds ${what}? ${listOf(names.map(quote))} could each be it.`,
    choices: names.map((name) => ({ label: quote(name), answer: { columns: { ...given, [roleOf(name)]: [name] } } })),
  }
}

function numberNamed(columns: Columns, names: string[], wanted: Set<string>): string | undefined {
  const isOnlySo = (name: string): boolean => nameWords(name).every((word) => wanted.has(word) || isPlain(word))
  return names.find((name) => hasWord(name, wanted) && isOnlySo(name) && holdsDurations(columns, name))
}

function guessDates(columns: Columns, given: RoleColumns, names: string[]): RoleColumns {
  const roles: RoleColumns = {}
  let free = names.filter((name) => holdsDates(columns, name))
  for (const [role, wanted] of DATE_WORDS) {
    const [name] = best(
      free.filter((other) => hasWord(other, wanted)),
      (other) => Number(namesDeath(other)),
    )
    if (given[role] || name === undefined) continue
    roles[role] = [name]
    free = free.filter((other) => other !== name)
  }
  return roles
}

/** A flag of relapse says nothing about a date of death. */
function isStatusOf(status: string, eventDate: string | undefined): boolean {
  if (!eventDate || !hasWord(status, words.DEATH_WORDS) || !hasWord(eventDate, words.DEATH_WORDS)) return true
  return (namesDeath(status) && namesDeath(eventDate)) || countShared(nameWords(status), nameWords(eventDate)) > 0
}

/** `names` are the columns that have no role yet. Roles that are given, even as empty, are left alone. */
export function guessSurvivalRoles(columns: Columns, given: RoleColumns, names: string[]): Guess {
  const has = (...wanted: Role[]): boolean => wanted.some((role) => given[role]?.length)
  const open = (role: Role, name: string | undefined): RoleColumns => (given[role] || !name ? {} : { [role]: [name] })
  const isByDates = has('origin', 'eventDate', 'lastSeen')
  if (!has('time') && !isByDates) {
    const bounds = {
      ...open('left', numberNamed(columns, names, LEFT_WORDS)),
      ...open('right', numberNamed(columns, names, RIGHT_WORDS)),
    }
    if ((bounds.left && bounds.right) || has('left', 'right')) return { roles: bounds }
  }
  if (has('left', 'right')) return { roles: {} }

  const givenStatus = given.event?.[0] ?? given.censored?.[0]
  const statuses = givenStatus || given.event ? [] : likeliestStatuses(columns, names, given.time?.[0])
  const free = names.filter((name) => name !== statuses[0])
  const times = given.time || isByDates ? [] : likeliestTimes(columns, free, givenStatus ?? statuses[0])
  const dates = has('time') ? {} : guessDates(columns, given, names)
  // A length of something else, such as "treatment_days", does not beat a full set of dates.
  const isOwnTime = (name: string): boolean =>
    nameWords(name).every((word) => isPlain(word) || nameWords(statuses[0] ?? '').includes(word))
  const isByTime = has('time') || (times.length > 0 && (isOwnTime(times[0]) || !(dates.origin && dates.eventDate)))

  const roles = isByTime
    ? { ...open('time', times[0]), ...open('entry', numberNamed(columns, free, ENTRY_WORDS)) }
    : dates
  const fitting = statuses.filter((name) => isStatusOf(name, (given.eventDate ?? roles.eventDate)?.[0]))
  if (fitting.length > 0) Object.assign(roles, open(statusRole(fitting[0]), fitting[0]))
  if (fitting.length > 1) return { roles, question: questionOf('the status', fitting, given, statusRole) }
  // "days" and "years" are one time in two units.
  const areRivals = isByTime && new Set(times.map(words.unitOfName)).size < times.length
  return { roles, question: areRivals ? questionOf('the follow-up time', times, given, () => 'time') : undefined }
}

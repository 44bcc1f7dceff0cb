/** Guesses the columns of follow-up times and of what ended them. */
import type { Role, RoleColumns } from '../../contract/reading.ts'
import type { Columns } from '../columns.ts'
import { isNumberText } from '../number-text.ts'
import { splitCensorMark } from '../survival/censor-marks.ts'
import { codingOf, statusKey } from '../survival/status-coding.ts'
import { decideScale } from '../time/scale.ts'
import * as words from './vocabulary.ts'
import { best, countShared, hasWord, nameWords, wordSet } from './vocabulary.ts'

const ENTRY_WORDS = wordSet('entry enter entered start tstart begin truncation trunc eintritt entree entrada')
const EXIT_WORDS = wordSet('exit stop tstop end')
const LEFT_WORDS = wordSet('left lower l lo low ltime lb links gauche')
const RIGHT_WORDS = wordSet('right upper r u hi high rtime ub rechts droite')
const ORIGIN_WORDS = wordSet(`diagnosis diagnosed diag dx origin baseline index randomisation randomization randomised
  randomized rand randdt enrolment enrollment enrolled entry inclusion start surgery operation transplant admission
  onset installed diagnose diagnostic diagnostico diagnosi`)
const LAST_SEEN_WORDS = wordSet(`last contact seen followup follow fu exit end stop censor censored censoring alive
  letzter kontakt dernier derniere dernieres ultimo ultima`)
const IDLE_WORDS = wordSet('in of at to up t age obs observed total overall length is flag ind indicator code')
const MOST_STATUSES = 8

function isPlain(word: string): boolean {
  return words.DURATION_WORDS.has(word) || words.UNIT_WORDS.has(word) || IDLE_WORDS.has(word)
}

function holdsDurations(columns: Columns, name: string): boolean {
  const sample = columns.sample(name)
  const isDuration = (text: string): boolean => isNumberText(splitCensorMark(text).number) || /^\+?inf/i.test(text)
  return sample.length > 0 && sample.filter(isDuration).length >= 0.7 * sample.length
}

export function holdsDates(columns: Columns, name: string): boolean {
  const { type } = columns.info(name)
  if (type === 'date' || type === 'date-time') return true
  return type !== 'empty' && hasWord(name, words.DATE_NOUNS) && decideScale(columns, [name]).scale === 'date-time'
}

export function hasCensorMarks(columns: Columns, name: string): boolean {
  return columns.sample(name).some((text) => splitCensorMark(text).mark === 'right') && holdsDurations(columns, name)
}

/** Whether the values alone say which of them are events. */
export function isSettledStatus(columns: Columns, name: string): boolean {
  return codingOf(name, [...new Set(columns.sample(name).map(statusKey))], false).isSettled
}

function guessStatus(columns: Columns, names: string[], timeName = ''): string | undefined {
  const sets = [words.STATUS_WORDS, words.DEATH_WORDS, words.CENSOR_WORDS, words.SURVIVOR_WORDS]
  const isStatusWord = (word: string): boolean => sets.some((set) => set.has(word))
  const candidates = names.filter((name) => {
    const parts = nameWords(name)
    const values = new Set(columns.sample(name).map(statusKey))
    const isTime = parts.some((word) => word === 'time' || words.UNIT_WORDS.has(word)) || holdsDates(columns, name)
    const isCovariate = /marital|smok|performance|ecog|menopaus|nodal|employ/i.test(name)
    return parts.some(isStatusWord) && !isTime && !isCovariate && values.size > 0 && values.size <= MOST_STATUSES
  })
  return best(candidates, (name) => {
    const parts = nameWords(name)
    const isBare = parts.every((word) => isStatusWord(word) || isPlain(word))
    const isDeath = parts.some((word) => /^(dea|died|os$|vital)/.test(word))
    const shared = countShared(
      parts.filter((word) => !IDLE_WORDS.has(word)),
      nameWords(timeName),
    )
    return 8 * shared + (isSettledStatus(columns, name) ? 4 : 0) + (isBare ? 2 : 0) + (isDeath ? 1 : 0)
  })[0]
}

function guessTime(columns: Columns, names: string[], statusName = ''): string | undefined {
  const statusWords = nameWords(statusName).filter((word) => !IDLE_WORDS.has(word))
  const isNamedTime = (word: string): boolean =>
    words.DURATION_WORDS.has(word) || words.UNIT_WORDS.has(word) || EXIT_WORDS.has(word)
  const candidates = names.filter((name) => {
    const parts = nameWords(name)
    if (hasCensorMarks(columns, name)) return !parts.includes('age') || parts.some(isNamedTime)
    if (parts.includes('age') && !hasWord(name, EXIT_WORDS) && !hasWord(name, words.DEATH_WORDS)) return false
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
  })[0]
}

/** `names` are the columns that have no role yet. Roles that are given, even as empty, are left alone. */
export function guessSurvivalRoles(columns: Columns, given: RoleColumns, names: string[]): RoleColumns {
  const roles: RoleColumns = {}
  let free = names
  const nameOf = (role: Role): string | undefined => (given[role] ?? roles[role])?.[0]
  const set = (role: Role, name: string | undefined): void => {
    if (given[role] || name === undefined) return
    roles[role] = [name]
    free = free.filter((other) => other !== name)
  }
  const number = (wanted: Set<string>): string | undefined =>
    free.find(
      (name) =>
        hasWord(name, wanted) &&
        nameWords(name).every((word) => wanted.has(word) || isPlain(word) || word === 'bound') &&
        holdsDurations(columns, name),
    )
  const date = (...wanted: Set<string>[]): string | undefined =>
    free.find((name) => wanted.some((set) => hasWord(name, set)) && holdsDates(columns, name))
  const hasAny = (...wanted: Role[]): boolean => wanted.some(nameOf)

  const isByDates = hasAny('origin', 'eventDate', 'lastSeen')
  if (!hasAny('time') && !isByDates) {
    const [left, right] = [nameOf('left') ?? number(LEFT_WORDS), nameOf('right') ?? number(RIGHT_WORDS)]
    if (left && right) {
      set('left', left)
      set('right', right)
    }
  }
  if (hasAny('left', 'right')) return roles

  const givenStatus = nameOf('event') ?? nameOf('censored')
  const status = givenStatus ?? (given.event ? undefined : guessStatus(columns, free, nameOf('time')))
  if (!givenStatus && status) set(hasWord(status, words.CENSOR_WORDS) ? 'censored' : 'event', status)
  if (!isByDates) set('time', guessTime(columns, free, status))
  if (hasAny('time')) {
    set('entry', number(ENTRY_WORDS))
    return roles
  }
  set('eventDate', date(words.DEATH_WORDS, wordSet('event')))
  set('lastSeen', date(LAST_SEEN_WORDS))
  set('origin', date(ORIGIN_WORDS))
  return roles
}

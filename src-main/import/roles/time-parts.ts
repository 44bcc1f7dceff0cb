/** Guesses the roles of time where dates may be split into year, month and day, and times of day into hour and minute. */
import type { Role, RoleColumns } from '../../contract/reading.ts'
import type { Columns, MadeColumn } from '../columns.ts'
import { wordsOf } from '../names.ts'
import { DATE_PARTS, joinedDate, monthOf, type SideName, SIDES, wholeNumberOf } from '../time/parts.ts'
import { candidateOf, sideOf } from './time-candidates.ts'
import { guessWholeTimes } from './time-roles.ts'
import { type Guess, MONTH_WORDS, wordSet } from './vocabulary.ts'

interface Part {
  words: Set<string>
  fits(text: string): boolean
}

function isBetween(value: number, least: number, most: number): boolean {
  return value >= least && value <= most
}

const YEAR: Part = {
  words: wordSet('year yr yyyy yy jahr annee ano anno jaar rok ar'),
  fits: (text) => wholeNumberOf(text) < 100 || isBetween(wholeNumberOf(text), 1000, 2200),
}
const MONTH: Part = { words: new Set([...MONTH_WORDS, 'mo', 'mm', 'mth']), fits: (text) => monthOf(text) <= 12 }
const DAY: Part = {
  words: wordSet('day dy dd tag jour dia giorno dag dzien den'),
  fits: (text) => isBetween(wholeNumberOf(text), 1, 31),
}
const HOUR: Part = {
  words: wordSet('hour hr hh stunde heure hora ora uur godzina'),
  fits: (text) => wholeNumberOf(text) <= 24,
}
const MINUTE: Part = {
  words: wordSet('minute min mi mm minuto minuut minuta'),
  fits: (text) => wholeNumberOf(text) < 60,
}

/** The others may be codes for "unknown", such as 99. */
const LEAST_FITTING = 0.7

/** What is left of a column's name without the word for the part, if it holds that part: "occ" of OCC_YEAR, "i" of iyear. */
function ownerOf(columns: Columns, name: string, { words, fits }: Part): string | undefined {
  const written = wordsOf(name)
    .join(' ')
    .replace(/\bday ?of ?(?:the )?month\b/, 'day')
    .split(' ')
  const letters = written.join('')
  const glued = [...words].find((word) => word.length > 2 && (letters.endsWith(word) || letters.startsWith(word)))
  const at = written.findIndex((word) => words.has(word))
  const owner = at >= 0 ? written.toSpliced(at, 1).join('') : glued && letters.replace(glued, '')
  if (owner === undefined) return undefined
  const sample = columns.sample(name)
  return sample.length > 0 && sample.filter(fits).length >= LEAST_FITTING * sample.length ? owner : undefined
}

/** Each is the names of a year, a month and a day that have one owner. */
function splitDates(columns: Columns, names: string[]): string[][] {
  return names.flatMap((year) => {
    const owner = ownerOf(columns, year, YEAR)
    if (owner === undefined) return []
    const [month, day] = [MONTH, DAY].map((part) => names.find((name) => ownerOf(columns, name, part) === owner))
    return month && day ? [[year, month, day]] : []
  })
}

/** A whole date beside the parts is the same date or a better one, unless it is of the paperwork or of the other side. */
function isNeeded(columns: Columns, joined: string, wholes: string[]): boolean {
  const own = candidateOf(columns, joined, 'none')
  return wholes.every((name) => {
    const other = candidateOf(columns, name, 'none')
    return other?.holds !== 'date' || other.rank < (own?.rank ?? 0) || (other.side === 'end') !== (own?.side === 'end')
  })
}

function minutesFor(columns: Columns, roles: RoleColumns, names: string[]): RoleColumns {
  const minutes: RoleColumns = {}
  for (const side of SIDES) {
    const hour = roles[`${side}Time`]?.[0]
    const owner = hour && !roles[`${side}Minute`] ? ownerOf(columns, hour, HOUR) : undefined
    if (owner === undefined) continue
    const isFree = (name: string): boolean => !Object.values(roles).flat().includes(name)
    const minute = names.find((name) => isFree(name) && ownerOf(columns, name, MINUTE) === owner)
    if (minute) minutes[`${side}Minute`] = [minute]
  }
  return minutes
}

function partRoles(side: SideName): Role[] {
  return DATE_PARTS.map((part) => `${side}${part}` as const)
}

/** The other parts of a split date of which the analyst has chosen some. */
function completions(given: RoleColumns, found: string[][]): RoleColumns {
  const completed: RoleColumns = {}
  for (const roles of SIDES.map(partRoles)) {
    const chosen = roles.map((role) => given[role]?.[0])
    const match = chosen.some(Boolean) && found.find((parts) => chosen.every((name, i) => !name || name === parts[i]))
    for (const [i, role] of roles.entries()) if (match && !given[role]) completed[role] = [match[i]]
  }
  return completed
}

/** The dates that the analyst gave in parts, as columns in the roles of whole dates. */
function givenDates(columns: Columns, given: RoleColumns): { made: MadeColumn[]; roles: RoleColumns } {
  const made: MadeColumn[] = []
  const roles: RoleColumns = {}
  for (const side of SIDES) {
    const parts = partRoles(side).flatMap((role) => given[role] ?? [])
    if (parts.length === 0) continue
    const date = parts.length > 1 ? [joinedDate(columns, parts)] : []
    made.push(...date)
    roles[`${side}Date`] = date.map(({ name }) => name)
  }
  return { made, roles }
}

/** Gives the role of each joined date to its parts. */
function splitAgain(whole: RoleColumns, partsOf: Map<string, string[]>): RoleColumns {
  const entries = Object.entries(whole).flatMap(([role, names]) => {
    const parts = partsOf.get(names[0])
    const side = role.startsWith('end') ? 'end' : 'start'
    return parts ? partRoles(side).map((part, i) => [part, [parts[i]]]) : [[role, names]]
  })
  return Object.fromEntries(entries)
}

/**
 * Each split date is joined into a column, which is guessed like any other and then split again.
 * `names` are the columns that have no role yet. Roles that are given, even as empty, are left alone.
 */
export function guessTimeRoles(columns: Columns, given: RoleColumns, names: string[]): Guess {
  const found = splitDates(columns, columns.table.names)
  const completed = completions(given, found)
  const chosen = givenDates(columns, { ...given, ...completed })
  const isOpen = (parts: string[]): boolean =>
    parts.every((name) => names.includes(name)) &&
    !partRoles(sideOf(parts[0], true) ?? 'start').some((role) => given[role])
  const open = found.filter(isOpen)
  const made = open.map((parts) => joinedDate(columns, parts))
  const joined = columns.with([...chosen.made, ...made])
  const free = [
    ...names.filter((name) => !found.flat().includes(name)),
    ...made.map(({ name }) => name).filter((name) => isNeeded(joined, name, names)),
  ]
  const { roles, question } = guessWholeTimes(joined, { ...given, ...chosen.roles }, free)

  const partsOf = new Map(made.map(({ name }, i) => [name, open[i]]))
  const finish = (whole: RoleColumns): RoleColumns => {
    const own = Object.entries(whole).filter(([role]) => !(role in chosen.roles))
    const split = { ...completed, ...splitAgain(Object.fromEntries(own), partsOf) }
    return { ...split, ...minutesFor(columns, { ...given, ...split }, names) }
  }
  const choices = question?.choices.map(({ label, answer }) => ({
    label,
    answer: { columns: finish(answer.columns ?? {}) },
  }))
  return { roles: finish(roles), question: question && choices && { ...question, choices } }
}

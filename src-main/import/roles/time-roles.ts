/** Guesses which columns say when each event happened. */
import type { Question, RoleColumns } from '../../contract/reading.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { quote } from '../log.ts'
import { isNumberText } from '../number-text.ts'
import { ClockEvidence } from '../time/clocks.ts'
import { decideScale } from '../time/scale.ts'
import { Stamp } from '../time/stamp.ts'
import { eraOfName, parseYear } from '../time/years.ts'
import * as words from './vocabulary.ts'
import { best, countShared, hasWord, nameWords } from './vocabulary.ts'

type SideName = 'start' | 'end'

interface Candidate {
  name: string
  /** `number` covers years too. */
  holds: 'date' | 'number' | 'clock'
  side?: SideName
  /** The words that say whose time it is, such as `cmplnt` in CMPLNT_FR_DT. */
  stem: string[]
  /** 1 for the event's own time, -1 for paperwork, otherwise 0. */
  rank: number
}

export interface TimeGuess {
  roles: RoleColumns
  question?: Question
}

const NUMERIC_TIME_WORDS = words.wordSet('t day days year years yr age cal bp bc bce ad ce dating')
const SIDE_WORDS = [words.START_WORDS, words.END_WORDS, words.WEAK_START_WORDS, words.WEAK_END_WORDS]
const NOUNS = [words.DATE_NOUNS, words.CLOCK_NOUNS, NUMERIC_TIME_WORDS, words.UNIT_WORDS]

function isIn(sets: { has(word: string): boolean }[], word: string): boolean {
  return sets.some((set) => set.has(word))
}

function sideOf(name: string, allowWeak: boolean): SideName | undefined {
  const parts = nameWords(name)
  // What was last seen safe went missing afterwards.
  if (/\blast (seen|known|secure|checked)/.test(parts.join(' '))) return 'start'
  for (let strength = 0; strength < (allowWeak ? 4 : 2); strength += 2) {
    const [isStart, isEnd] = [0, 1].map((i) => parts.some((word) => SIDE_WORDS[strength + i].has(word)))
    if (isStart !== isEnd) return isStart ? 'start' : 'end'
  }
  return undefined
}

function holdsClockNumbers(sample: string[]): boolean {
  const evidence = new ClockEvidence()
  for (const text of sample) evidence.add(text)
  return evidence.kind !== undefined
}

/** With no date beside them, numbers are times of day only if they could hardly be anything else. */
function isSurelyClock(sample: string[]): boolean {
  if (!sample.every((text) => /^\d{1,4}$/.test(text) && +text <= 2400 && +text % 100 < 60)) return false
  const telling = new Set(sample.filter((text) => +text > 100 && +text % 10 !== 0))
  return sample.some((text) => /^0\d{3}$/.test(text)) || telling.size >= 12
}

function candidateOf(columns: Columns, name: string, hasDates: boolean): Candidate | undefined {
  const { type } = columns.info(name)
  const sample = columns.sample(name)
  const parts = nameWords(name)
  const stem = parts.filter((word) => !isIn([...SIDE_WORDS, ...NOUNS], word))
  const rank = hasWord(name, words.PAPERWORK_WORDS) ? -1 : hasWord(name, words.OCCURRENCE_WORDS) ? 1 : 0
  const as = (holds: Candidate['holds'], allowWeak = true): Candidate => ({
    name,
    holds,
    stem,
    rank,
    side: sideOf(name, allowWeak),
  })
  if (type === 'time') return as('clock')
  if (type === 'date' || type === 'date-time') return as('date')

  const isNamedDate = hasWord(name, words.DATE_NOUNS)
  const isNamedClock = hasWord(name, words.CLOCK_NOUNS)
  const isNamedTime = parts.some((word) => isIn(NOUNS, word))
  const isBareSide = stem.length === 0 && sideOf(name, false) !== undefined
  if (!isNamedTime && !isBareSide && rank < 1 && !sample.some((text) => parseYear(text)?.era)) return undefined
  if (sample.length === 0) return undefined
  const share = (isMatch: (text: string) => unknown): number => sample.filter(isMatch).length / sample.length
  const stamp = new Stamp()
  if (share((text) => isNumberText(text) || stamp.scan(text) || parseYear(text)) < 0.5) return undefined

  const { scale } = decideScale(columns, [name])
  if (scale === 'clock') return as('clock')
  if (isNamedClock && !isNamedDate && (hasDates ? holdsClockNumbers(sample) : isSurelyClock(sample))) {
    // Serial dates are also the size of 4:50:78, but no clock shows such numbers for long.
    if (scale !== 'date-time' || share((text) => /^[2-5]\d{4}([.,]|$)/.test(text)) < 1) return as('clock')
  }
  if (scale === 'date-time') return isNamedTime || isBareSide ? as('date') : undefined
  const hasEra = eraOfName(name) !== undefined || share((text) => parseYear(text)?.era) > 0.3
  const isOwnTime = stem.length === 0 || rank === 1
  if (hasEra || isBareSide || (isNamedTime && (isOwnTime || sideOf(name, false))))
    return as('number', isNamedTime || hasEra)
  return undefined
}

function candidatesOf(columns: Columns, names: string[]): Candidate[] {
  const find = (among: string[], hasDates: boolean): Candidate[] =>
    among.flatMap((name) => candidateOf(columns, name, hasDates) ?? [])
  const hasDates = find(columns.table.names, false).some(({ holds }) => holds === 'date')
  const candidates = find(names, hasDates)
  // A lone age is no time, and nor is a year or a day that is only part of a date.
  const isSplit = columns.table.names.some((name) => hasWord(name, words.MONTH_WORDS))
  const isWhole = ({ name, side }: Candidate): boolean => Boolean(side) || !(isSplit || nameWords(name).includes('age'))
  return candidates.filter((candidate) => candidate.holds !== 'number' || (!hasDates && isWhole(candidate)))
}

/** Whether its times of day, if it has any, are only the midnights of one zone. */
function lacksClocks(columns: Columns, name: string): boolean {
  const stamp = new Stamp()
  const sample = columns.sample(name)
  const minutes = (text: string): number => {
    if (stamp.scan(text)) return stamp.clock / 60_000 || 0
    const value = Number(text.replace(',', '.'))
    return value > 1e11 ? (value / 60_000) % 1440 : value > 1e8 ? (value / 60) % 1440 : (value % 1) * 1440 || 0
  }
  const distinct = new Set(sample.map(minutes))
  return distinct.size <= 2 && [...distinct].every((minute) => minute % 30 === 0)
}

function startScore({ side, rank, holds }: Candidate): number {
  return (rank < 0 ? -8 : rank) + (side === 'start' ? 2 : 0) + (holds === 'clock' ? -4 : 0)
}

function nearest(candidates: Candidate[], stem: string[]): Candidate | undefined {
  return best(candidates, (other) => 3 * countShared(other.stem, stem) - other.stem.length)[0]
}

function questionOf(tied: Candidate[], rolesFor: (start: string, end?: string) => RoleColumns): Question {
  const names = tied.map(({ name }) => name)
  const choices = names.map((name) => ({ label: `${quote(name)}`, answer: { columns: rolesFor(name) } }))
  if (names.length === 2 && !tied[0].side) {
    choices.unshift({
      label: `Between ${quote(names[0])} and ${quote(names[1])}`,
      answer: { columns: rolesFor(names[0], names[1]) },
    })
  }
  return {
    setting: 'columns',
    text: `Which column says when each event happened? ${listOf(names.map(quote))} could each be the start.`,
    choices,
  }
}

/** Adds to the roles given, from the columns that have none. `chosen` stands in for the roles of a question's answer. */
function complete(
  columns: Columns,
  given: RoleColumns,
  candidates: Candidate[],
  chosen: { start?: string; end?: string },
): RoleColumns {
  const roles: RoleColumns = {}
  let free = candidates.filter(({ name }) => name !== chosen.start && name !== chosen.end)
  const take = (candidate?: Candidate): string | undefined => {
    free = free.filter((other) => other !== candidate)
    return candidate?.name
  }
  const describe = (name?: string): Candidate | undefined => (name ? candidateOf(columns, name, true) : undefined)
  const startName =
    chosen.start ?? (given.start ?? given.startDate ?? given.time)?.[0] ?? given.startDate?.[0] ?? given.startTime?.[0]
  if (!startName) return roles
  const start = candidates.find(({ name }) => name === startName) ?? describe(startName)
  const stem = start?.stem ?? []
  const isPeer = ({ rank }: Candidate): boolean => rank >= 0 === (start?.rank ?? 0) >= 0
  const clockOf = (side: SideName | undefined, date?: string): Candidate | undefined => {
    if (start?.holds !== 'date' || (date && !lacksClocks(columns, date))) return undefined
    return nearest(
      free.filter((other) => other.holds === 'clock' && other.side === side && isPeer(other)),
      stem,
    )
  }

  const startClock = given.startTime ? undefined : take(clockOf('start', startName) ?? clockOf(undefined, startName))
  const isEndOpen = !given.end && !given.endDate && !given.time?.length
  const ends = free.filter((other) => other.side === 'end' && other.holds === start?.holds && isPeer(other))
  const end =
    chosen.end ?? (isEndOpen && !(start?.holds === 'clock' && given.endTime) ? take(nearest(ends, stem)) : undefined)
  const endName = end ?? given.end?.[0] ?? given.endDate?.[0]
  const endClock = given.endTime || !(endName || isEndOpen) ? undefined : take(clockOf('end', endName))

  // Numbers such as 930 are times of day only in a role that says so.
  const isBareClock = start?.holds === 'clock' && columns.info(startName).type !== 'time'
  if (chosen.start)
    roles[isBareClock ? 'startTime' : startClock || given.startTime?.length ? 'startDate' : 'start'] = [chosen.start]
  if (startClock) roles.startTime = [startClock]
  if (end) roles[isBareClock ? 'endTime' : endClock || given.endTime?.length ? 'endDate' : 'end'] = [end]
  if (endClock) roles.endTime = [endClock]
  return roles
}

/** `names` are the columns that have no role yet. Roles that are given, even as empty, are left alone. */
export function guessTimeRoles(columns: Columns, given: RoleColumns, names: string[]): TimeGuess {
  const candidates = candidatesOf(columns, names)
  const isStartOpen = !given.start && !given.startDate && !given.time?.length
  const starts = candidates.filter(
    ({ side, holds }) => side !== 'end' && !(given.startTime?.length && holds !== 'date'),
  )
  const tied = isStartOpen ? best(starts, startScore) : []
  const rolesFor = (start?: string, end?: string): RoleColumns => complete(columns, given, candidates, { start, end })

  // Of a date and the same date with its time of day, the second says more.
  const full = tied.filter(({ name, holds }) => holds === 'date' && !lacksClocks(columns, name))
  const isRepeated = full.length === 1 && tied.every(({ stem }) => stem.join() === full[0].stem.join())
  const rivals = isRepeated ? full : tied
  const question =
    rivals.length > 1 ? questionOf(rivals, (start, end) => ({ ...given, ...rolesFor(start, end) })) : undefined
  return { roles: rolesFor(rivals[0]?.name), question }
}

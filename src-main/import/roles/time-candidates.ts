/** The columns that could say when an event happened, by their names and their contents. */
import type { TimeScale } from '../../contract/dataset.ts'
import { DAY } from '../../contract/wall-clock.ts'
import type { Columns } from '../columns.ts'
import { isNumberText } from '../number-text.ts'
import { ClockEvidence } from '../time/clocks.ts'
import type { SideName } from '../time/parts.ts'
import { decideScale } from '../time/scale.ts'
import { Stamp } from '../time/stamp.ts'
import { eraOfName, parseYear } from '../time/years.ts'
import * as words from './vocabulary.ts'
import { hasWord, nameWords } from './vocabulary.ts'

export interface Candidate {
  name: string
  /** `number` covers years too. */
  holds: 'date' | 'number' | 'clock'
  side?: SideName
  /** The words that say whose time it is, such as `cmplnt` in CMPLNT_FR_DT. */
  stem: string[]
  /** 1 for the event's own time, -1 for paperwork, otherwise 0. */
  rank: number
}

const NUMERIC_TIME_WORDS = words.wordSet('t day days year years yr age cal bp bc bce ad ce dating')
const SIDE_WORDS = [words.START_WORDS, words.END_WORDS, words.WEAK_START_WORDS, words.WEAK_END_WORDS]
const NOUNS = [words.DATE_NOUNS, words.CLOCK_NOUNS, NUMERIC_TIME_WORDS, words.UNIT_WORDS]

function isIn(sets: { has(word: string): boolean }[], word: string): boolean {
  return sets.some((set) => set.has(word))
}

export function sideOf(name: string, allowWeak: boolean): SideName | undefined {
  const parts = nameWords(name)
  // What was last seen safe went missing afterwards.
  if (/\blast (seen|known|secure|checked)/.test(parts.join(' '))) return 'start'
  for (let strength = 0; strength < (allowWeak ? 4 : 2); strength += 2) {
    const [isStart, isEnd] = [0, 1].map((i) => parts.some((word) => SIDE_WORDS[strength + i].has(word)))
    if (isStart !== isEnd) return isStart ? 'start' : 'end'
  }
  return undefined
}

/** Which dates the file has for a time of day to go with. */
type Dates = 'none' | 'paperwork' | 'event'

function clockNumbersIn(sample: string[]): string | undefined {
  const evidence = new ClockEvidence()
  for (const text of sample) evidence.add(text)
  return evidence.kind
}

/** With no date beside them, numbers are times of day only if they could hardly be anything else. */
function isSurelyClock(sample: string[], leastValues: number): boolean {
  if (!sample.every((text) => /^\d{1,4}$/.test(text) && +text <= 2400 && +text % 100 < 60)) return false
  return (
    sample.some((text) => /^0\d{3}$/.test(text)) || new Set(sample.filter((text) => +text > 100)).size >= leastValues
  )
}

function holdsClockNumbers(name: string, sample: string[], scale: TimeScale, dates: Dates): boolean {
  const isNamedClock = hasWord(name, words.CLOCK_NOUNS)
  const hasSide = sideOf(name, false) !== undefined
  // A serial date such as 45012 could pass for 4:50:12, but a column of times is not all before dawn.
  if (scale === 'date-time' && sample.every((text) => /^[2-5]\d{4}([.,]|$)/.test(text))) return false
  if (hasWord(name, words.DATE_NOUNS) || hasWord(name, words.YEAR_WORDS) || eraOfName(name)) return false
  if (isNamedClock)
    return dates === 'none' ? isSurelyClock(sample, hasSide ? 3 : 20) : clockNumbersIn(sample) !== undefined
  if (!hasSide || nameWords(name).length > 1) return false
  if (dates === 'event') return /^(?:hours|fractions)/.test(clockNumbersIn(sample) ?? '')
  return scale !== 'year' && isSurelyClock(sample, 20)
}

export function candidateOf(columns: Columns, name: string, dates: Dates): Candidate | undefined {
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

  const isNamedTime = parts.some((word) => isIn(NOUNS, word))
  const isBareSide = stem.length === 0 && sideOf(name, false) !== undefined
  if (!isNamedTime && !isBareSide && rank < 1 && !sample.some((text) => parseYear(text)?.era)) return undefined
  if (sample.length === 0) return undefined
  const share = (isMatch: (text: string) => unknown): number => sample.filter(isMatch).length / sample.length
  const stamp = new Stamp()
  if (share((text) => isNumberText(text) || stamp.scan(text) || parseYear(text)) < 0.5) return undefined

  const { scale } = decideScale(columns, [name])
  if (scale === 'clock' || holdsClockNumbers(name, sample, scale, dates)) return as('clock')
  if (scale === 'date-time') return isNamedTime || isBareSide ? as('date') : undefined
  const hasEra = eraOfName(name) !== undefined || share((text) => parseYear(text)?.era) > 0.3
  const isOwnTime = stem.length === 0 || rank === 1
  if (hasEra || isBareSide || (isNamedTime && (isOwnTime || sideOf(name, false))))
    return as('number', isNamedTime || hasEra)
  return undefined
}

export function candidatesOf(columns: Columns, names: string[]): Candidate[] {
  const find = (among: string[], dates: Dates): Candidate[] =>
    among.flatMap((name) => candidateOf(columns, name, dates) ?? [])
  const dates = find(columns.table.names, 'none').filter(({ holds }) => holds === 'date')
  const hasEventDates = dates.some(({ rank }) => rank >= 0)
  const isSplit = columns.table.names.some((name) => hasWord(name, words.MONTH_WORDS))
  const isTime = ({ name, side }: Candidate): boolean => {
    // A lone age is no time, and nor is a year or a day that is only part of a date.
    if (!side) return dates.length === 0 && !isSplit && !nameWords(name).includes('age')
    return !hasEventDates || hasWord(name, words.YEAR_WORDS) || eraOfName(name) !== undefined
  }
  const candidates = find(names, hasEventDates ? 'event' : dates.length > 0 ? 'paperwork' : 'none')
  if (dates.length === 0) matchSides(columns, candidates)
  return candidates.filter((candidate) => candidate.holds !== 'number' || isTime(candidate))
}

/** The numbers of a start and its end are both times of day, or neither is. */
function matchSides(columns: Columns, candidates: Candidate[]): void {
  const sided = candidates.filter(({ side, name }) => side && columns.sample(name).every(isNumberText))
  if (!sided.some(({ holds }) => holds === 'clock')) return
  const areClocks = sided.every(({ name }) => isSurelyClock(columns.sample(name), 0))
  for (const candidate of sided) candidate.holds = areClocks ? 'clock' : 'number'
}

/** Whether its times of day, if it has any, are only midnights: as written, or of one zone and written in UTC. */
export function lacksClocks(columns: Columns, name: string): boolean {
  const stamp = new Stamp()
  const midnights = new Set<number>()
  for (const text of columns.sample(name)) {
    const value = Number(text.replace(',', '.'))
    const isStamp = stamp.scan(text)
    const isUtc = isStamp ? stamp.offset === 0 : value > 1e8
    const days = isStamp ? stamp.clock / DAY : value / (value > 1e11 ? DAY : isUtc ? DAY / 1000 : 1)
    const minutes = Math.round((days % 1) * 1440) || 0
    if (isUtc ? minutes % 30 !== 0 : minutes !== 0) return false
    midnights.add(minutes)
  }
  return midnights.size <= 2
}

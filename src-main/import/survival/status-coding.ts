/** Which values of a status column mean that the event happened. */
import { fold, wordsOf } from '../names.ts'
import { CENSOR_WORDS, DEATH_WORDS, hasWord, nameWords, SURVIVOR_WORDS, wordSet } from '../roles/vocabulary.ts'

const YES = wordSet('yes y true t ja j oui si sim tak wahr vrai verdadero vero waar')
const NO = wordSet('no n false f nein non nao nee nej nie falsch faux falso onwaar')
const EVENT_WORDS = new Set([
  ...DEATH_WORDS,
  ...wordSet(`event expired progressed recurred observed uncensored broken tot ereignis mort morta morto decedee muerto
    muerta fallecido fallecida deceduto deceduta falecido dood dod zmarl`),
])
const CENSORED_WORDS = new Set([
  ...CENSOR_WORDS,
  ...SURVIVOR_WORDS,
  ...wordSet(`live lost ltfu withdrawn withdrew withdrawal dropout dropped ongoing running working suspended suspension
    surviving survivor emigrated moved lebt vivante viva perdu perdido perso levend levande zyje`),
])
const NEGATIONS = wordSet('no not non without free kein keine nicht sans pas sin')
/** A death of another cause is an event in one analysis and censoring in the next. */
const QUALIFIERS = wordSet('other unrelated competing andere autre otra altra')

interface Coding {
  /** The keys of the values that count as the event: a best guess, when it is not settled. */
  events: string[]
  isSettled: boolean
  /** Whether the column flags censoring, so that 0 or "no" is the event. */
  isReversed: boolean
}

/** The same for `Dead` and `DEAD`, and for `1` and `1.0`. */
export function statusKey(text: string): string {
  return /^[+-]?\d+(?:[.,]0+)?$/.test(text) ? String(parseInt(text, 10)) : fold(text).replace(/\s+/g, ' ').trim()
}

function isEventWord(key: string, isReversed: boolean): boolean | undefined {
  if (key === '0' || key === '1' || YES.has(key) || NO.has(key)) return (key === '1' || YES.has(key)) !== isReversed
  const parts = wordsOf(key)
  const has = (words: Set<string>): boolean => parts.some((word) => words.has(word))
  if (has(EVENT_WORDS) === has(CENSORED_WORDS) || has(QUALIFIERS)) return undefined
  if (!has(NEGATIONS)) return has(EVENT_WORDS)
  // "No event" and "not censored" are clear; "died without relapse" is not.
  return parts.length === 2 ? !has(EVENT_WORDS) : undefined
}

/** What a name such as "status (0=dead, 1=alive)" says of its own values. */
function legendOf(name: string): Map<string, string> {
  return new Map(
    Array.from(fold(name).matchAll(/(\d+) ?[=:] ?(\p{L}[\p{L} ]*)/gu), ([, key, meaning]) => [key, meaning.trim()]),
  )
}

/** Whether a flag of this name is set when the event was not seen. */
export function isNamedReversed(name: string): boolean {
  const title = name.split(/\d+ ?[=:]/)[0]
  const isSurvivor = hasWord(title, SURVIVOR_WORDS) && !hasWord(title, DEATH_WORDS)
  return (hasWord(title, CENSOR_WORDS) || isSurvivor) !== hasWord(title, NEGATIONS)
}

/** The event's codes, and whether they are beyond doubt. */
function readCodes(name: string, keys: string[], isReversed: boolean): [string[], boolean] {
  const isWithin = (...allowed: string[]): boolean => keys.every((key) => allowed.includes(key))
  const among = (wanted: string): string[] => keys.filter((key) => key === wanted)
  const namesEvent = hasWord(name, DEATH_WORDS)
  // R's own data sets call an event flag "cens", and trial data call a censoring flag so.
  const isNameOpen = nameWords(name).includes('cens') || (namesEvent && hasWord(name, SURVIVOR_WORDS))
  if (isReversed) return [among('0'), !isNameOpen && (keys.includes('0') || isWithin('1'))]
  if (isWithin('0', '1')) return [among('1'), !isNameOpen]
  // In a column such as "died", 1 and 2 are as often yes and no.
  if (isWithin('1', '2')) return [among('2'), keys.length === 2 && !namesEvent]
  return [keys.filter((key) => key !== '0'), false]
}

export function codingOf(name: string, keys: string[], isCensorRole: boolean): Coding {
  const isReversed = isCensorRole || isNamedReversed(name)
  const legend = legendOf(name)
  if (legend.size === 0 && keys.every((key) => /^\d+$/.test(key))) {
    const [events, isSettled] = readCodes(name, keys, isReversed)
    return { events, isSettled, isReversed }
  }
  const verdicts = keys.map((key) => {
    if (legend.size === 0) return isEventWord(key, isReversed)
    const meaning = legend.get(key)
    if (meaning) return isEventWord(meaning, isReversed)
    // "1=dead" leaves the only other value to mean the opposite.
    const opposite =
      keys.length === 2 && legend.size === 1 ? isEventWord([...legend.values()][0], isReversed) : undefined
    return opposite === undefined || !keys.some((other) => legend.has(other)) ? undefined : !opposite
  })
  return { events: keys.filter((_, i) => verdicts[i] !== false), isSettled: !verdicts.includes(undefined), isReversed }
}

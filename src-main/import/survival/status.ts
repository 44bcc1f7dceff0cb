/** A status column as events and censorings: decided from all its rows, or asked. */
import type { Survival } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { compareLevels } from '../../contract/levels.ts'
import type { Question, Reading } from '../../contract/reading.ts'
import { countOf, formatCount, listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { codingOf, statusKey } from './status-coding.ts'

const MOST_VALUES = 50
const MOST_CHOICES = 6
const UNKNOWN = new Set(['unknown', 'unk', 'missing', '?', '-', 'unbekannt', 'inconnu', 'desconocido'])

export class Status {
  readonly name: string
  /** For each table row, the position of its value in `values`, or -1 for none. */
  private readonly codes: Int32Array
  /** Each as it is first written. */
  private readonly values: string[] = []
  private readonly keys: string[] = []
  private readonly events: boolean[]
  private readonly isReversed: boolean
  private readonly isChosen: boolean

  constructor(columns: Columns, name: string, isCensorRole: boolean, reading: Reading, log: Log) {
    this.name = name
    this.codes = this.readCodes(columns, reading)
    const coding = codingOf(name, this.keys, isCensorRole)
    const eventKeys = reading.event?.map((value) => this.keyOfGiven(value)) ?? coding.events
    this.events = this.keys.map((key) => eventKeys.includes(key))
    this.isReversed = coding.isReversed
    this.isChosen = reading.event !== undefined
    if (this.isChosen) return
    if (coding.isSettled) log.decided.event = this.sorted((i) => this.events[i]).map((i) => this.values[i])
    else log.ask(this.question())
  }

  /** Undefined for a row with no status. */
  isEvent(row: number): boolean | undefined {
    return this.events[this.codes[row]]
  }

  /** Counts the values in these rows and says how each was read. */
  report(rows: Int32Array, log: Log): Survival['statuses'] {
    const counts = this.values.map(() => 0)
    for (const row of rows) counts[this.codes[row]]++
    const statuses = this.sorted((i) => counts[i] > 0).map((i) => ({
      value: this.values[i],
      count: counts[i],
      isEvent: this.events[i],
    }))
    const describe = (isEvent: boolean): string => {
      const some = statuses.filter((status) => status.isEvent === isEvent)
      const list = listOf(
        some.map(({ value, count }) => `${quote(value)} (${countOf(count, 'row')})`),
        MOST_VALUES,
      )
      return some.length === 0 ? 'no value was' : `${list} ${some.length > 1 ? 'were' : 'was'}`
    }
    const total = statuses.reduce((sum, { count, isEvent }) => sum + (isEvent ? count : 0), 0)
    const text = `In ${quote(this.name)}, ${describe(true)} taken as the event, and ${describe(false)} taken as censored: ${countOf(total, 'event')} in ${countOf(rows.length, 'row')}.`
    // The codings that people most often get backwards deserve a second look.
    const isEasilyInverted =
      (this.isReversed && !/cnsr|censored/i.test(this.name)) || (!this.keys.includes('0') && this.keys.includes('2'))
    if (total === 0 || (isEasilyInverted && !this.isChosen)) log.warn(text, 'event')
    else log.info(text, 'event')
    return statuses
  }

  private sorted(isWanted: (i: number) => boolean): number[] {
    return [...this.keys.keys()].filter(isWanted).sort((a, b) => compareLevels(this.keys[a], this.keys[b]))
  }

  private readCodes(columns: Columns, reading: Reading): Int32Array {
    const { table } = columns
    const index = columns.indexOf(this.name)
    const codes = new Int32Array(table.rowCount)
    const known = new Map<string, number>()
    const given = reading.event?.map(statusKey) ?? []
    const codeOf = (text: string): number => {
      const key = statusKey(text)
      if (columns.isMissing(text) || (UNKNOWN.has(key) && !given.includes(key))) return -1
      if (!this.keys.includes(key)) {
        this.keys.push(key)
        this.values.push(text)
      }
      if (this.keys.length <= MOST_VALUES) return this.keys.indexOf(key)
      const advice = 'Choose the column that says whether each event happened.'
      throw new InputError(
        `${quote(this.name)} has over ${MOST_VALUES} different values, too many for a status. ${advice}`,
        'columns',
      )
    }
    for (let row = 0; row < table.rowCount; row++) {
      const text = table.cell(index, row)
      if (!known.has(text)) known.set(text, codeOf(text))
      codes[row] = known.get(text) ?? -1
    }
    return codes
  }

  private listed(): string {
    return listOf(
      this.sorted(() => true).map((i) => quote(this.values[i])),
      MOST_VALUES,
    )
  }

  private keyOfGiven(value: string): string {
    const key = statusKey(value.trim())
    if (this.keys.includes(key)) return key
    const present = this.keys.length > 0 ? `Its values are ${this.listed()}.` : 'It is empty.'
    throw new InputError(`No row has the status ${quote(value)} in ${quote(this.name)}. ${present}`, 'event')
  }

  private question(): Question {
    const guess = this.sorted((i) => this.events[i]).map((i) => this.values[i])
    const singles = this.sorted(() => true).map((i) => [this.values[i]])
    const answers = [...(guess.length > 1 ? [guess] : []), ...singles.slice(0, MOST_CHOICES)]
    const count = this.keys.length === 1 ? 'only the value' : `${formatCount(this.keys.length)} values,`
    return {
      setting: 'event',
      text: `The status column ${quote(this.name)} has ${count} ${this.listed()}. Which count as the event? The others are taken as censored.`,
      choices: answers.map((event) => ({ label: listOf(event.map(quote)), answer: { event } })),
    }
  }
}

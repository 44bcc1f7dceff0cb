/** The columns of a table: finding them by name, their types, and their cells as numbers. */
import { InputError } from '../contract/errors.ts'
import type { ColumnInfo } from '../contract/preview.ts'
import type { Reading, ReadingSetting } from '../contract/reading.ts'
import { listOf } from '../contract/wording.ts'
import { nearestName } from './names.ts'
import { DecimalEvidence, type DecimalMark, isNumberText, parseNumber } from './number-text.ts'
import type { Report, Table } from './table.ts'
import { stampType } from './time/stamp.ts'

const MISSING_MARKERS = ['', 'na', 'n/a', '#n/a', 'null', '(null)', '<null>', '<na>', 'nan', '.']
const SAMPLE_SIZE = 400
/** A column is of a type when this share of its filled cells are. The others are reported when it is used. */
const TYPE_SHARE = 0.7

/** A column that is put together from others. */
export interface MadeColumn {
  name: string
  cell(row: number): string
}

interface NumberColumn extends Report {
  /** One per table row: NaN where the cell is missing or unreadable. */
  values: Float64Array
  /** The table rows, from 0, whose cell is neither missing nor a number. */
  unreadable: number[]
  mark: DecimalMark
}

export class Columns {
  readonly table: Table
  private readonly reading: Reading
  private readonly markers: Set<string>
  private readonly longestMarker: number
  /** Markers such as -999, which match however the number is written. */
  private readonly missingNumbers: number[]
  private readonly indices: Map<string, number>
  private readonly samples = new Map<string, string[]>()
  private readonly infos = new Map<string, ColumnInfo>()
  private readonly numberColumns = new Map<string, NumberColumn>()

  constructor(table: Table, reading: Reading) {
    this.table = table
    this.reading = reading
    const given = (reading.missing ?? []).map((text) => text.trim().toLowerCase())
    this.markers = new Set([...MISSING_MARKERS, ...given])
    this.longestMarker = Math.max(...[...this.markers].map((marker) => marker.length))
    this.missingNumbers = given.map((text) => parseNumber(text, '.')).filter((value) => !Number.isNaN(value))
    this.indices = new Map(table.names.map((name, index) => [name, index]))
  }

  /** These columns, followed by some more. */
  with(made: MadeColumn[]): Columns {
    if (made.length === 0) return this
    const { table } = this
    const own = table.names.length
    const extended: Table = {
      ...table,
      names: [...table.names, ...made.map(({ name }) => name)],
      cell: (column, row) => (column < own ? table.cell(column, row) : made[column - own].cell(row)),
      isTypedNumber: (column, row) => column < own && (table.isTypedNumber?.(column, row) ?? false),
    }
    return new Columns(extended, this.reading)
  }

  indexOf(name: string, setting: ReadingSetting = 'columns'): number {
    const index = this.indices.get(name)
    if (index !== undefined) return index
    const { names } = this.table
    const nearest = nearestName(name, names)
    const known = names.length > 0 ? `The columns are ${listOf(names, 40)}.` : 'The file has no columns.'
    throw new InputError(
      `There is no column "${name}".${nearest ? ` Did you mean "${nearest}"?` : ''} ${known}`,
      setting,
    )
  }

  isMissing(text: string): boolean {
    if (text === '') return true
    const first = text.charCodeAt(0)
    const couldBeNumber = first === 45 || first === 0x2212 || (first >= 48 && first <= 57)
    if (couldBeNumber && this.markers.size === MISSING_MARKERS.length) return false
    if (text.length <= this.longestMarker && this.markers.has(text.toLowerCase())) return true
    return couldBeNumber && this.missingNumbers.includes(parseNumber(text.replace(/,(0{1,2})$/, '.$1'), '.'))
  }

  /** Filled cells from all over the column, or every one of a short column. */
  sample(name: string): string[] {
    let sample = this.samples.get(name)
    if (sample) return sample
    sample = []
    const { table } = this
    const column = this.indexOf(name)
    const stride = Math.ceil(table.rowCount / SAMPLE_SIZE)
    for (let first = 0; first < table.rowCount; first += stride) {
      for (let row = first; row < Math.min(first + stride, table.rowCount); row++) {
        const text = table.cell(column, row)
        if (this.isMissing(text)) continue
        // A copy, since a slice would keep alive the whole block of text that it was cut from.
        sample.push(stride > 1 ? structuredClone(text) : text)
        break
      }
    }
    this.samples.set(name, sample)
    return sample
  }

  info(name: string): ColumnInfo {
    const info = this.infos.get(name) ?? { name, type: typeOf(this.sample(name)) }
    this.infos.set(name, info)
    return info
  }

  numbers(name: string): NumberColumn {
    const column = this.numberColumns.get(name) ?? this.readNumbers(name)
    this.numberColumns.set(name, column)
    return column
  }

  /** Numbers that are part of a cell, such as the 7 of `7+`. `numberIn` gives the part, or '' for no number. */
  readNumbers(name: string, numberIn: (text: string) => string = (text) => text): NumberColumn {
    const { table } = this
    const column = this.indexOf(name)
    const values = new Float64Array(table.rowCount).fill(NaN)
    const evidence = new DecimalEvidence()
    let unreadable: number[] = []
    const readAll = (parse: (text: string) => number): void => {
      unreadable = []
      for (let row = 0; row < table.rowCount; row++) {
        const cell = table.cell(column, row)
        const text = this.isMissing(cell) ? '' : numberIn(cell)
        if (text === '') continue
        values[row] = table.isTypedNumber?.(column, row) ? parseNumber(text, '.') : parse(text)
        if (Number.isNaN(values[row])) unreadable.push(row)
      }
    }
    readAll((text) => evidence.add(text))
    const { mark, notices = [], questions = [] } = this.decideMark(name, evidence)
    if (mark === ',') readAll((text) => parseNumber(text, ','))
    return { values, unreadable, mark, decided: {}, notices, questions }
  }

  private decideMark(name: string, evidence: DecimalEvidence): Partial<Report> & { mark: DecimalMark } {
    const given = this.reading.decimal
    const { ambiguous, points, commas } = evidence
    // One setting serves every column, so it gives way where a column can be read only the other way.
    if (given)
      return { mark: (given === '.' ? points : commas) > 0 || points + commas === 0 ? given : commas ? ',' : '.' }
    if (evidence.mark || !ambiguous) return { mark: evidence.mark ?? '.' }

    const written = ambiguous.includes(',') ? ',' : '.'
    const meaning = (mark: DecimalMark): string => `${parseNumber(ambiguous, mark)}`
    const mark = this.markOfOtherColumns(name) ?? this.markOfFormat(written)
    if (mark === '.' && written === '.') return { mark }
    if (mark) {
      const text = `In "${name}", ${ambiguous} was read as ${meaning(mark)}: its ${written === ',' ? 'comma' : 'point'} marks ${mark === written ? 'decimals' : 'thousands'}, to judge by the rest of the file.`
      return { mark, notices: [{ level: 'info', text, setting: 'decimal' }] }
    }
    const text = `In "${name}", ${ambiguous} could be ${meaning('.')} or ${meaning(',')}. Is the decimal mark a point or a comma?`
    const choices = (['.', ','] as const).map((decimal) => ({
      label: `Decimal ${decimal === '.' ? 'point' : 'comma'}: ${meaning(decimal)}`,
      answer: { decimal },
    }))
    return { mark: written, questions: [{ setting: 'decimal', text, choices }] }
  }

  private markOfOtherColumns(name: string): DecimalMark | undefined {
    // A typed cell is always written with a point, whatever the habits of whoever typed the text cells.
    if (this.table.format !== 'delimited') return undefined
    const marks = new Set<DecimalMark>()
    for (const other of this.table.names) {
      if (other === name || this.info(other).type !== 'number') continue
      const evidence = new DecimalEvidence()
      for (const text of this.sample(other)) evidence.add(text)
      if (evidence.mark) marks.add(evidence.mark)
    }
    return marks.size === 1 ? [...marks][0] : undefined
  }

  /** Programs separate with semicolons where the comma is the decimal mark, and with commas where it is not. */
  private markOfFormat(written: DecimalMark): DecimalMark | undefined {
    if (this.table.format !== 'delimited') return written === '.' && this.table.format !== 'xlsx' ? '.' : undefined
    const delimiter = this.table.decided.delimiter ?? this.reading.delimiter
    if (delimiter === ',' || delimiter === 'comma') return '.'
    return (delimiter === ';' || delimiter === 'semicolon') && written === ',' ? ',' : undefined
  }
}

function typeOf(sample: string[]): ColumnInfo['type'] {
  if (sample.length === 0) return 'empty'
  const isMost = (count: number): boolean => count >= TYPE_SHARE * sample.length
  const numbers = sample.filter(isNumberText).length
  if (isMost(numbers)) return sample.some((text) => /^0\d+$/.test(text)) ? 'text' : 'number'
  const types = sample.map(stampType)
  const count = (type: ColumnInfo['type']): number => types.filter((other) => other === type).length
  if (isMost(count('date') + count('date-time'))) return count('date-time') > 0 ? 'date-time' : 'date'
  return isMost(count('time')) ? 'time' : 'text'
}

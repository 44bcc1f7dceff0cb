/** One worksheet as a grid. A formula gives the value that was saved with it. */
import type { Notice } from '../../contract/notice.ts'
import { countOf, listOf } from '../../contract/wording.ts'
import type { OnFraction } from './encoding.ts'
import type { Grid } from './grid.ts'
import { Growing } from './growing.ts'
import { formatted } from './number-formats.ts'
import { TypedCells } from './typed-cells.ts'
import { isTrue, RichText, type Workbook } from './workbook.ts'
import { attribute, damagedWorkbook, scanXml, type XmlHandler } from './xml.ts'

const [placeOf, typeOf, styleOf, hiddenOf, rangeOf] = ['r', 't', 's', 'hidden', 'ref'].map(attribute)
const PLACES_NAMED = 6

/** 0 for A7, 27 for AB7. */
function columnOf(place: string): number {
  let column = 0
  for (let at = 0; place.charCodeAt(at) > 64; at++) column = 26 * column + (place.charCodeAt(at) & 31)
  return column - 1
}

/** Counts the places where something odd was met, and keeps the first few. */
class Oddity {
  private readonly places: string[] = []
  private count = 0

  add(place: string): void {
    if (++this.count <= PLACES_NAMED) this.places.push(place)
  }

  notices(level: Notice['level'], noun: string, word: (counted: string) => string): Notice[] {
    if (this.count === 0) return []
    const places = this.count > PLACES_NAMED ? `${this.places.join(', ')} and others` : listOf(this.places)
    return [{ level, text: word(`${countOf(this.count, noun)} (${places})`) }]
  }
}

class SheetReader implements XmlHandler {
  readonly cells = new TypedCells()
  readonly lines = new Growing(Int32Array)
  private readonly errors = new Oddity()
  private readonly uncomputed = new Oddity()
  private readonly hiddenRows = new Oddity()
  private readonly merges = new Oddity()
  private readonly rich = new RichText()
  private readonly workbook: Workbook
  private line = 0
  private isHidden = false
  private column = -1
  private attributes = ''
  private hasFormula = false

  constructor(workbook: Workbook) {
    this.workbook = workbook
  }

  open(name: string, attributes: string): void {
    if (name === 'c') {
      const place = placeOf(attributes)
      this.column = place === undefined ? this.column + 1 : columnOf(place)
      if (this.column < 0) throw damagedWorkbook()
      this.attributes = attributes
      this.hasFormula = false
      this.rich.take()
    } else if (name === 'row') {
      const line = Number(placeOf(attributes) ?? this.line + 1)
      if (!(line > this.line && line === (line | 0))) throw damagedWorkbook()
      this.line = line
      this.isHidden = isTrue(hiddenOf(attributes))
      this.column = -1
    } else if (name === 'f') this.hasFormula = true
    else if (name === 'mergeCell') {
      const range = rangeOf(attributes) ?? ''
      const [top, bottom = top] = range.match(/\d+/g) ?? []
      if (top !== bottom) this.merges.add(range)
    } else this.rich.mark(name, true)
  }

  text(text: string): void {
    this.rich.add(text)
  }

  close(name: string): void {
    if (name !== 'c') return this.rich.mark(name, false)
    const value = this.valueOf(this.rich.take())
    if (value === '') return
    const { lines, line } = this
    if (lines.length === 0 || lines.values[lines.length - 1] !== line) {
      lines.push(line)
      this.cells.addRecord()
      if (this.isHidden) this.hiddenRows.add(String(line))
    }
    this.cells.set(this.column, value)
  }

  private valueOf(text: string): number | string {
    const { strings, formats, is1904 } = this.workbook
    const type = typeOf(this.attributes) ?? 'n'
    if (type === 'e' || (text === '' && this.hasFormula && type === 'n')) {
      const oddity = type === 'e' ? this.errors : this.uncomputed
      oddity.add(placeOf(this.attributes) ?? `row ${this.line}`)
      return ''
    }
    if (text === '' || type === 'str' || type === 'inlineStr') return text
    if (type === 'b') return isTrue(text) ? 'TRUE' : 'FALSE'
    if (type === 's') {
      const shared = strings[Number(text)]
      if (shared === undefined) throw damagedWorkbook()
      return shared
    }
    const format = formats[Number(styleOf(this.attributes) ?? 0)] ?? 'number'
    if (type === 'd') {
      const stamp = text.replace(/Z$/, '').replace('T', ' ').trim()
      return format === 'date' ? stamp.replace(/ 00:00:00(?:\.0+)?$/, '') : stamp
    }
    const number = Number(text)
    return Number.isFinite(number) ? formatted(number, format, is1904) : text
  }

  notices(): Notice[] {
    return [
      ...this.errors.notices('info', 'cell', (cells) => `Errors such as #N/A were read as missing, in ${cells}.`),
      ...this.uncomputed.notices(
        'warning',
        'cell',
        (cells) =>
          `Formulas were saved without their values in ${cells}, and were read as missing. Open the workbook in ` +
          'your spreadsheet program and save it again.',
      ),
      ...this.hiddenRows.notices(
        'warning',
        'sheet row',
        (rows) => `Rows that are hidden or filtered out in the sheet were read like the others: ${rows}.`,
      ),
      ...this.merges.notices(
        'warning',
        'place',
        (places) => `Cells are merged across rows in ${places}. Only the top row of each holds the value.`,
      ),
    ]
  }
}

export function readSheet(
  bytes: Uint8Array,
  workbook: Workbook,
  onFraction?: OnFraction,
): { grid: Grid; notices: Notice[] } {
  const reader = new SheetReader(workbook)
  scanXml(bytes, reader, onFraction)
  const { cells, lines } = reader
  const grid: Grid = {
    unit: 'sheet row',
    count: cells.count,
    width: (record) => cells.width(record),
    cell: (record, column) => cells.cell(record, column),
    line: (record) => lines.values[record],
    isTypedNumber: (record, column) => cells.isNumber(record, column),
  }
  return { grid, notices: reader.notices() }
}

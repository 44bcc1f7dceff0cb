import { checkLimit, MAX_COLUMNS, MAX_ROWS, MAX_TYPED_CELLS } from '../limits.ts'
import { Growing } from './growing.ts'

const EMPTY = 0
const NUMBER = 1
const TEXT = 2
const MOST_SHARED_TEXTS = 100_000

/** Records of numbers and texts, as sheets and JSON have them, at 9 bytes a cell plus the distinct texts. */
export class TypedCells {
  private readonly starts = new Growing(Int32Array)
  private readonly kinds = new Growing(Uint8Array)
  /** A number, or the index of a text. */
  private readonly values = new Growing(Float64Array)
  private readonly texts: string[] = []
  private readonly indexOfText = new Map<string, number>()

  get count(): number {
    return this.starts.length
  }

  addRecord(): void {
    checkLimit(this.count, MAX_ROWS, 'rows')
    this.starts.push(this.kinds.length)
  }

  /** Sets a cell of the last record. */
  set(column: number, value: number | string): void {
    const { kinds, values } = this
    const at = this.starts.values[this.count - 1] + column
    checkLimit(column + 1, MAX_COLUMNS, 'columns')
    checkLimit(at + 1, MAX_TYPED_CELLS, 'cells', 'Export fewer rows or columns, or save the data as CSV.')
    while (kinds.length <= at) {
      kinds.push(EMPTY)
      values.push(0)
    }
    kinds.values[at] = typeof value === 'number' ? NUMBER : TEXT
    values.values[at] = typeof value === 'number' ? value : this.indexOf(value)
  }

  private indexOf(text: string): number {
    const known = this.indexOfText.get(text)
    if (known !== undefined) return known
    if (this.texts.length < MOST_SHARED_TEXTS) this.indexOfText.set(text, this.texts.length)
    return this.texts.push(text) - 1
  }

  width(record: number): number {
    return (record + 1 < this.count ? this.starts.values[record + 1] : this.kinds.length) - this.starts.values[record]
  }

  private kind(record: number, column: number): number {
    return column < this.width(record) ? this.kinds.values[this.starts.values[record] + column] : EMPTY
  }

  isNumber(record: number, column: number): boolean {
    return this.kind(record, column) === NUMBER
  }

  cell(record: number, column: number): string {
    const kind = this.kind(record, column)
    if (kind === EMPTY) return ''
    const value = this.values.values[this.starts.values[record] + column]
    return kind === NUMBER ? String(value) : this.texts[value]
  }
}

/** Sorts and filters the rows of a table, as one reading understands them. */
import type { Dataset } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { DatasetView, RowFilter, RowOrder } from '../../contract/preview.ts'
import type { Columns } from '../columns.ts'
import { quote } from '../log.ts'
import { boundsOfRange } from '../time/range.ts'
import { folded, type Magnitudes, magnitudesOf, textRanks } from './column-keys.ts'
import { radixOrder } from './radix-order.ts'

function timesByRow({ times, survival, rowNumbers, rows }: Dataset): Float64Array | undefined {
  const values = times?.startInstant ?? survival?.left
  if (!values) return undefined
  const byRow = new Float64Array(rows).fill(NaN)
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(times?.start[i])) byRow[rowNumbers[i] - 1] = values[i]
  return byRow
}

export class RowQuery {
  private readonly columns: Columns
  private readonly view: DatasetView
  /** The same column is often asked about next: to be sorted the other way, or for another range. */
  private lastMagnitudes?: { name: string; value?: Magnitudes }
  private lastKeys?: { name: string | null; value: Float64Array }

  constructor(columns: Columns, view: DatasetView) {
    this.columns = columns
    this.view = view
  }

  /** The number of every row, counted from 1. */
  sorted({ column, descending }: RowOrder): Int32Array {
    if (this.lastKeys?.name !== column) this.lastKeys = { name: column, value: this.keysOf(column) }
    const order = radixOrder(this.lastKeys.value, descending)
    for (let i = 0; i < order.length; i++) order[i]++
    return order
  }

  /** 1 at the number of each row that passes. */
  filtered(filter: RowFilter): Uint8Array {
    const passes = new Uint8Array(this.columns.table.rowCount + 1)
    const test = this.testOf(filter)
    for (let row = 1; row < passes.length; row++) passes[row] = Number(test(row - 1))
    return passes
  }

  private magnitudes(name: string): Magnitudes | undefined {
    if (this.lastMagnitudes?.name !== name) {
      this.lastMagnitudes = { name, value: magnitudesOf(this.columns, name, this.view.preview) }
    }
    return this.lastMagnitudes.value
  }

  private keysOf(name: string | null): Float64Array {
    if (name === null) {
      const times = this.view.dataset && timesByRow(this.view.dataset)
      if (!times) throw new InputError('No times were read from these rows. Sort by one of the columns.')
      return times
    }
    const { values, offsets } = this.magnitudes(name) ?? { values: textRanks(this.columns, name) }
    return offsets ? values.map((value, row) => value - offsets[row]) : values
  }

  private testOf(filter: RowFilter): (row: number) => boolean {
    const { table } = this.columns
    const column = this.columns.indexOf(filter.column)
    if (filter.kind === 'values') {
      const wanted = new Set(filter.values)
      return (row) => wanted.has(table.cell(column, row))
    }
    if (filter.kind === 'text') {
      const wanted = folded(filter.text)
      return (row) => folded(table.cell(column, row)).includes(wanted)
    }
    const magnitudes = this.magnitudes(filter.column)
    if (!magnitudes) throw new InputError(`${quote(filter.column)} holds text, which has no range. Choose its values.`)
    const { values, scale } = magnitudes
    const [from, to] = boundsOfRange(filter, scale)
    if (from <= to) return (row) => values[row] >= from && values[row] <= to
    if (scale !== 'clock') throw new InputError('The range ends before it starts. Swap its ends.')
    // Times of day from 22:00 to 06:00 run through midnight.
    return (row) => values[row] >= from || values[row] <= to
  }
}

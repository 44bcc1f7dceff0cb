/** Reads one source in any number of ways, keeping the last table and dataset so that a live preview is quick. */
import type { Progress } from '../contract/analysis.ts'
import { InputError } from '../contract/errors.ts'
import type { ColumnValues, DatasetView, InspectedRecord, TablePage } from '../contract/preview.ts'
import {
  type Reading,
  READING_SETTINGS,
  type ReadingSetting,
  type SourceFile,
  type WindowChoice,
} from '../contract/reading.ts'
import { countBelow } from '../numerics/statistics.ts'
import { buildDataset, type Built } from './build.ts'
import { Columns } from './columns.ts'
import { readTable, TABLE_SETTINGS } from './formats/read-table.ts'
import { RowQuery } from './query/row-query.ts'
import { recordFields, type RecordFields } from './records.ts'
import { readWindow } from './space/index.ts'
import type { Table } from './table.ts'
import { columnValues } from './where.ts'

type OnProgress = (progress: Progress) => void

/** A table with what was last made from it. Each key holds the settings that its value depends on. */
interface Cache {
  key: string
  table: Promise<Table>
  columns?: { key: string; value: Columns }
  built?: { key: string; value: Built; query?: RowQuery }
}

function keyOf(reading: Reading, settings: readonly ReadingSetting[]): string {
  return JSON.stringify(settings.map((setting) => reading[setting]))
}

function cellsOf(table: Table, row: number): string[] {
  return table.names.map((_, column) => table.cell(column, row - 1))
}

export class Importer {
  private readonly files: SourceFile[]
  private last?: Cache

  constructor(files: SourceFile[]) {
    this.files = files
  }

  /** Throws an InputError only when no table can be made. Any other bad input is the preview's `problem`. */
  async read(reading: Reading, onProgress?: OnProgress): Promise<DatasetView> {
    const { preview, dataset } = (await this.build(reading, onProgress)).built
    return { preview, dataset }
  }

  /** The same for a further file of an analysis. */
  async readAttached(reading: Reading): Promise<DatasetView> {
    const { preview, dataset } = (await this.build(reading, undefined, true)).built
    return { preview, dataset }
  }

  /** Each record is made as it is asked for. */
  async records(reading: Reading): Promise<Iterable<InspectedRecord>> {
    const { columns, built } = await this.build(reading)
    const { dataset, preview, sourcePlaces } = built
    if (!dataset) throw new InputError(preview.problem?.message ?? 'The file cannot be read.', preview.problem?.setting)
    const { table } = columns
    return {
      *[Symbol.iterator]() {
        for (let i = 0; i < dataset.rowNumbers.length; i++) {
          const { row, ...fields } = recordFields(columns, dataset, sourcePlaces, i)
          const cells = Object.fromEntries(cellsOf(table, row).map((text, column) => [table.names[column], text]))
          yield { row, cells, ...fields }
        }
      },
    }
  }

  /** `rows` count from 1. Those past the end of the table are left out. */
  async tableRows(reading: Reading, rows: number[]): Promise<TablePage> {
    const { columns, built } = await this.build(reading)
    const { dataset, sourcePlaces } = built
    const { table } = columns
    const recordsOf = (row: number): RecordFields[] => {
      if (!dataset) return []
      const [first, next] = [row, row + 1].map((bound) => countBelow(dataset.rowNumbers, bound))
      return Array.from({ length: next - first }, (_, i) => recordFields(columns, dataset, sourcePlaces, first + i))
    }
    const present = rows.filter((row) => row >= 1 && row <= table.rowCount)
    return {
      columns: table.names,
      rows: present.map((row) => ({ row, cells: cellsOf(table, row), records: recordsOf(row) })),
    }
  }

  async columnValues(reading: Reading, column: string): Promise<ColumnValues> {
    return columnValues((await this.open(reading)).columns, column)
  }

  async query(reading: Reading): Promise<RowQuery> {
    const { columns, built } = await this.build(reading)
    const cached = this.last?.built
    return cached?.value === built ? (cached.query ??= new RowQuery(columns, built)) : new RowQuery(columns, built)
  }

  async readWindow(reading: Reading): Promise<WindowChoice> {
    return readWindow((await this.open(reading)).columns, reading)
  }

  private async open(reading: Reading, onProgress?: OnProgress): Promise<{ columns: Columns; cache: Cache }> {
    const tableKey = keyOf(reading, TABLE_SETTINGS)
    if (this.last?.key !== tableKey) {
      // Let go of the old table first: two large ones may not fit.
      this.last = undefined
      const table = readTable(this.files, reading, (fraction) => onProgress?.({ stage: 'Reading the file', fraction }))
      this.last = { key: tableKey, table }
    }
    const cache = this.last
    const table = await cache.table
    const key = keyOf(reading, ['decimal', 'missing'])
    if (cache.columns?.key !== key) cache.columns = { key, value: new Columns(table, reading) }
    return { columns: cache.columns.value, cache }
  }

  private async build(
    reading: Reading,
    onProgress?: OnProgress,
    isAttached = false,
  ): Promise<{ columns: Columns; built: Built }> {
    const { columns, cache } = await this.open(reading, onProgress)
    const key = `${isAttached} ${keyOf(reading, READING_SETTINGS)}`
    if (cache.built?.key !== key) {
      cache.built = undefined
      cache.built = { key, value: buildDataset(columns, reading, isAttached, (stage) => onProgress?.({ stage })) }
    }
    return { columns, built: cache.built.value }
  }
}

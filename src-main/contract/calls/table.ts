/** Calls that look into the rows of a dataset. */
import { z } from 'zod'
import { type HotSpots, hotSpotSettingsSchema } from '../hot-spots.ts'
import { type ColumnValues, rowFilterSchema, rowOrderSchema, type TablePage } from '../preview.ts'
import { multiPolygonSchema, readingSchema } from '../reading.ts'
import { rowListSchema } from '../row-list.ts'
import { id, name, source } from './fields.ts'

export const tableCalls = {
  /** The data rows with these numbers, counted from 1. */
  tableRows: z.strictObject({ source, reading: readingSchema, rows: z.array(z.int().min(1)).max(2000) }),
  columnValues: z.strictObject({ source, reading: readingSchema, column: z.string() }),
  sortRows: z.strictObject({ source, reading: readingSchema, order: rowOrderSchema }),
  filterRows: z.strictObject({ source, reading: readingSchema, filter: rowFilterSchema }),
  /**
   * Adds some rows of a dataset to the project as a dataset of their own. An `area` that they were selected by, in
   * longitude and latitude on the globe and else in x and y, narrows the study window.
   */
  keepRows: z.strictObject({ dataset: id, name, rows: rowListSchema, area: multiPolygonSchema.optional() }),
  /** Weighted by the posterior of `analysis`, a curve fitted to this dataset, or else by the classical weights. */
  hotSpots: hotSpotSettingsSchema.extend({ dataset: id, analysis: id.optional() }),
}

export interface TableAnswers {
  tableRows: TablePage
  columnValues: ColumnValues
  /** The number of every data row, in that order. */
  sortRows: Int32Array
  /** 1 at the number of each data row that passes. The first entry is not used. */
  filterRows: Uint8Array
  keepRows: { dataset: number }
  hotSpots: HotSpots
}

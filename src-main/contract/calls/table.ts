/** Calls that look into the rows of a dataset. */
import { z } from 'zod'
import type { ColumnValues, TablePage } from '../preview.ts'
import { readingSchema } from '../reading.ts'
import { source } from './fields.ts'

export const tableCalls = {
  /** The data rows with these numbers, counted from 1. */
  tableRows: z.strictObject({ source, reading: readingSchema, rows: z.array(z.int().min(1)).max(2000) }),
  columnValues: z.strictObject({ source, reading: readingSchema, column: z.string() }),
}

export interface TableAnswers {
  tableRows: TablePage
  columnValues: ColumnValues
}

/** What the window and `inspect` are shown of a source file. */
import { z } from 'zod'
import { type Dataset, TIME_SCALES } from './dataset.ts'
import { InputError } from './errors.ts'
import type { Notice } from './notice.ts'
import { DATASET_KINDS, type Question, type Reading, roleColumnsSchema } from './reading.ts'

const columnInfoSchema = z.object({
  /** Unique: a repeated or empty header is renamed. */
  name: z.string(),
  type: z.enum(['number', 'date-time', 'date', 'time', 'text', 'empty']),
})
export type ColumnInfo = z.output<typeof columnInfoSchema>

export interface CrsInfo {
  /** EPSG:N or ESRI:N; absent for a .prj that has no code. */
  code?: string
  name: string
  /** Where it is meant for. */
  area?: string
}

/** The few facts about a dataset that decide which questions it can answer. Saved in projects. */
export const datasetFactsSchema = z.object({
  kind: z.enum(DATASET_KINDS),
  rows: z.int(),
  used: z.int(),
  /** Records with a location. */
  located: z.int(),
  onGlobe: z.boolean(),
  timeScale: z.enum(TIME_SCALES).optional(),
  wholeDays: z.boolean().optional(),
  /** Some follow-up is left- or interval-censored. */
  bracketed: z.boolean().optional(),
  roles: roleColumnsSchema,
  columns: z.array(columnInfoSchema),
})
export type DatasetFacts = z.output<typeof datasetFactsSchema>

export interface Preview {
  format: 'delimited' | 'xlsx' | 'shapefile' | 'geojson' | 'wkt'
  /** The reading as given, with everything that was decided from the data filled in. */
  reading: Reading
  sheets: string[]
  layers: string[]
  crs?: CrsInfo
  facts: DatasetFacts
  notices: Notice[]
  /** While there are any, the rest is provisional and the dataset cannot be used. */
  questions: Question[]
  /** Why no dataset could be made from the table, such as a missing role or no usable rows. */
  problem?: { message: string; setting?: keyof Reading }
}

/** A preview with the dataset to draw. */
export interface DatasetView {
  preview: Preview
  dataset?: Dataset
}

/** A dataset that is fit to use. An open question or a problem is an error. */
export function settled({ preview, dataset }: DatasetView): Required<DatasetView> {
  const [question] = preview.questions
  if (question) throw new InputError(question.text, question.setting)
  if (!dataset || preview.problem) {
    throw new InputError(preview.problem?.message ?? 'The file holds no usable data.', preview.problem?.setting)
  }
  return { preview, dataset }
}

/** One usable record as `inspect` prints it. */
export interface InspectedRecord {
  row: number
  cells: Record<string, string>
  /** Local ISO date-times, HH:MM:SS for times of day, or numbers. */
  start?: string | number
  end?: string | number
  /** Elapsed hours from start to end. */
  hours?: number
  /** As in the file, after any swap of the axes. */
  x?: number
  y?: number
  lon?: number
  lat?: number
  /** Whether it lies in the study window, when one was chosen. */
  inside?: boolean
  /** Follow-up time for survival data; the time of a point. */
  time?: string | number
  event?: 0 | 1
  entry?: number
  /** Bounds of an interval-censored time; null where there is no bound. */
  left?: number | null
  right?: number | null
  id?: string
  areaKm2?: number
  /** In square units of the file, for regions that are not placed on the globe. */
  area?: number
  neighbours?: string[]
}

/** Some rows of the table, usable or not. */
export interface TablePage {
  columns: string[]
  rows: { row: number; cells: string[]; records: Omit<InspectedRecord, 'cells'>[] }[]
}

/** The commonest values of a column, for choosing rows or status values. */
export interface ColumnValues {
  distinct: number
  values: { value: string; count: number; isMissing?: boolean }[]
}

/** Rows with no value come last either way, and ties stay in the order of the file. */
export const rowOrderSchema = z.strictObject({
  /** Null for the time as it was read, which may come from several columns. */
  column: z.string().nullable(),
  descending: z.boolean(),
})
export type RowOrder = z.output<typeof rowOrderSchema>

export const rowFilterSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('values'), column: z.string(), values: z.array(z.string()) }),
  /** Whatever the case and accents. */
  z.strictObject({ kind: z.literal('text'), column: z.string(), text: z.string() }),
  /** Numbers, local ISO dates or date-times, or times of day, as the column holds. Both ends are included. */
  z.strictObject({
    kind: z.literal('range'),
    column: z.string(),
    from: z.string().optional(),
    to: z.string().optional(),
  }),
])
export type RowFilter = z.output<typeof rowFilterSchema>

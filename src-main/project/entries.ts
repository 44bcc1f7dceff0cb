/** Rows of the project file, validated. One that cannot be read becomes an entry with a problem, and blocks nothing. */
import { createHash } from 'node:crypto'
import type { z } from 'zod'
import { recipeSchema } from '../contract/analysis.ts'
import type { AnalysisEntry, DatasetEntry } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import { datasetFactsSchema } from '../contract/preview.ts'
import { type Reading, readingSchema } from '../contract/reading.ts'
import { convergenceSchema } from '../contract/result.ts'
import { isWithheld } from './source-parts.ts'

export interface DatasetRow {
  id: number
  name: string
  source: string
  facts: string
  reading: string
  note: string | null
}

export interface AnalysisRow {
  id: number
  dataset: number | null
  name: string
  status: string
  revision: number
  reading_hash: string
  recipe: string
  note: string | null
  results_only: number | null
}

export function unreadable(name: string): string {
  return `"${name}" cannot be read: it is damaged, or comes from a newer version of Whenabouts. The rest of the project is not affected.`
}

export function found<Entry>(entry: Entry | undefined, noun: string, id: number): Entry {
  if (entry === undefined) throw new InputError(`The project has no ${noun} ${id}. It may have been removed.`)
  return entry
}

export function parseStored<Schema extends z.ZodType>(schema: Schema, json: string): z.output<Schema> | undefined {
  try {
    return schema.safeParse(JSON.parse(json)).data
  } catch {
    return undefined
  }
}

/** The same for equal readings, whatever the order of their keys. */
export function hashOfReading(reading: Reading): string {
  const canonical = JSON.stringify(reading, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  )
  return createHash('sha256').update(canonical).digest('hex')
}

export function datasetEntry({ id, name, source, ...stored }: DatasetRow): DatasetEntry {
  const reading = parseStored(readingSchema, stored.reading)
  const facts = parseStored(datasetFactsSchema, stored.facts)
  const entry = { id, name, source, note: stored.note ?? undefined, resultsOnly: isWithheld(source) || undefined }
  return reading && facts ? { ...entry, reading, facts } : { ...entry, reading: {}, problem: unreadable(name) }
}

/** `readingHash` is that of the dataset's reading now. */
export function analysisEntry(row: AnalysisRow, readingHash: string | undefined): AnalysisEntry {
  const { id, name, revision } = row
  const dataset = row.dataset ?? undefined
  const entry = {
    id,
    dataset,
    name,
    revision,
    outOfDate: dataset !== undefined && row.reading_hash !== readingHash,
    note: row.note ?? undefined,
    resultsOnly: row.results_only !== null || undefined,
  }
  const recipe = parseStored(recipeSchema, row.recipe)
  const status = convergenceSchema.shape.status.safeParse(row.status).data
  return recipe && status ? { ...entry, recipe, status } : { ...entry, problem: unreadable(name) }
}

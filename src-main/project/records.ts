/** Datasets and analyses lifted out of a project exactly as stored, readable or not, to be put back or into another. */
import type { Source } from '../contract/reading.ts'
import { type AnalysisRow, type DatasetRow, found } from './entries.ts'
import { hasSource, readSourceFiles } from './source-parts.ts'
import type { Store } from './store.ts'

export type Kind = 'dataset' | 'analysis'
export const TABLES = { dataset: 'datasets', analysis: 'analyses' } as const

/** What a new fit of an analysis replaces. */
export interface FitRecord extends Pick<AnalysisRow, 'status' | 'reading_hash' | 'recipe'> {
  result: string
  draws: { name: string; numbers: Buffer }[]
}

export interface AnalysisRecord extends AnalysisRow, FitRecord {
  /** The keys of its further files. */
  attached: string[]
}

export function datasetRows(store: Store): DatasetRow[] {
  return store.all(
    `SELECT d.*, n.text AS note FROM datasets d LEFT JOIN ${store.table('notes')} n ON n.dataset = d.id ORDER BY id`,
  )
}

export function analysisRows(store: Store): AnalysisRow[] {
  return store.all(
    `SELECT id, a.dataset, name, status, revision, reading_hash, recipe, n.text AS note, r.analysis AS results_only
     FROM analyses a
     LEFT JOIN ${store.table('notes')} n ON n.analysis = a.id
     LEFT JOIN ${store.table('results_only')} r ON r.analysis = a.id
     ORDER BY id`,
  )
}

export function fitRecord(store: Store, id: number): FitRecord {
  const sql = 'SELECT status, reading_hash, recipe, result FROM analyses WHERE id = ?'
  return {
    ...found(store.all<Omit<FitRecord, 'draws'>>(sql, id).at(0), 'analysis', id),
    draws: store.all('SELECT name, numbers FROM draws WHERE analysis = ? ORDER BY rowid', id),
  }
}

export function analysisRecord(store: Store, row: AnalysisRow): AnalysisRecord {
  const attached = store.all<{ source: string }>('SELECT source FROM attachments WHERE analysis = ?', row.id)
  return { ...row, ...fitRecord(store, row.id), attached: attached.map(({ source }) => source) }
}

/** Those of the sources that the project holds. */
export function heldSources(store: Store, keys: string[]): Source[] {
  return store.use(() =>
    [...new Set(keys)]
      .filter((key) => hasSource(store.database, key))
      .map((key) => ({ key, files: readSourceFiles(store.database, key) })),
  )
}

export function writeNote(store: Store, kind: Kind, id: number, note: string | null): void {
  store.run(`DELETE FROM notes WHERE ${kind} = ?`, id)
  if (note) store.run(`INSERT INTO notes (${kind}, text) VALUES (?, ?)`, id, note)
}

function writeDraws(store: Store, id: number, draws: FitRecord['draws']): void {
  for (const { name, numbers } of draws) store.run('INSERT INTO draws VALUES (?, ?, ?)', id, name, numbers)
}

export function writeFit(store: Store, id: number, { status, reading_hash, recipe, result, draws }: FitRecord): void {
  const sql =
    'UPDATE analyses SET revision = revision + 1, status = ?, reading_hash = ?, recipe = ?, result = ? WHERE id = ?'
  store.run(sql, status, reading_hash, recipe, result, id)
  store.run('DELETE FROM draws WHERE analysis = ?', id)
  writeDraws(store, id, draws)
}

/** With an id of null it gets a new one. Ids are never used twice, so a removed record can have its own back. */
type Placed<Row> = Omit<Row, 'id'> & { id: number | null }

export function writeDataset(store: Store, record: Placed<DatasetRow>): number {
  const id = store.run('INSERT INTO datasets VALUES (:id, :name, :source, :facts, :reading)', record)
  writeNote(store, 'dataset', id, record.note)
  return id
}

export function writeAnalysis(store: Store, record: Placed<AnalysisRecord>): number {
  const sql = 'INSERT INTO analyses VALUES (:id, :dataset, :name, :status, :revision, :reading_hash, :recipe, :result)'
  const id = store.run(sql, record)
  for (const source of record.attached) store.run('INSERT INTO attachments VALUES (?, ?)', id, source)
  writeDraws(store, id, record.draws)
  writeNote(store, 'analysis', id, record.note)
  if (record.results_only !== null) store.run('INSERT INTO results_only VALUES (?)', id)
  return id
}

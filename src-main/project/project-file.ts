/** A project: its datasets and analyses in one SQLite file. Every change is one transaction, written at once. */
import { existsSync } from 'node:fs'
import type Database from 'better-sqlite3'
import type { Recipe } from '../contract/analysis.ts'
import type { AnalysisEntry, DatasetEntry } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import type { DatasetFacts } from '../contract/preview.ts'
import type { Reading, Source, SourceFile } from '../contract/reading.ts'
import { type Result, resultSchema } from '../contract/result.ts'
import { blankDatabase, copyDatabase, createDatabase, openDatabase } from './database.ts'
import {
  analysisEntry,
  type AnalysisRow,
  datasetEntry,
  type DatasetRow,
  hashOfReading,
  parseStored,
  unreadable,
} from './entries.ts'
import { readSourceFiles, removeUnusedSources, writeSource } from './source-parts.ts'
import { withStorageErrors } from './storage-errors.ts'

export interface NewDataset {
  name: string
  source: Source
  reading: Reading
  facts: DatasetFacts
}

/** The name under which a model's memo is kept among the draws. No quantity has an empty name. */
const MEMO = ''

export interface NewAnalysis {
  dataset?: number
  name: string
  /** The dataset's reading when the fit began. A later change to it marks the analysis as out of date. */
  datasetReading: Reading
  recipe: Recipe
  result: Result
  /** Each monitored quantity's draws, chain after chain. */
  draws: Map<string, Float64Array>
  memo?: Float64Array
  /** The sources of the recipe's attachments. */
  attached: Source[]
}

/** What a fit of an existing analysis replaces. */
export type Refit = Pick<NewAnalysis, 'recipe' | 'result' | 'draws' | 'memo'>

function found<Entry>(entry: Entry | undefined, noun: string, id: number): Entry {
  if (entry === undefined) throw new InputError(`The project has no ${noun} ${id}. It may have been removed.`)
  return entry
}

export class ProjectFile {
  /** Absent for a blank project, which is held in memory. */
  readonly path?: string
  private readonly database: Database.Database

  private constructor(database: Database.Database, path?: string) {
    this.database = database
    this.path = path
  }

  static blank(): ProjectFile {
    return new ProjectFile(blankDatabase())
  }

  /** Opening changes nothing in the file. */
  static open(path: string): ProjectFile {
    const project = new ProjectFile(
      withStorageErrors(path, () => openDatabase(path)),
      path,
    )
    try {
      project.analyses()
      return project
    } catch (error) {
      project.close()
      throw error
    }
  }

  static openOrCreate(path: string): ProjectFile {
    if (!existsSync(path)) withStorageErrors(path, () => createDatabase(path))
    return ProjectFile.open(path)
  }

  /** Writes a copy, replacing any file there, and opens it. This project stays open. */
  copyTo(path: string): ProjectFile {
    withStorageErrors(path, () => copyDatabase(this.database, path))
    return ProjectFile.open(path)
  }

  close(): void {
    this.database.close()
  }

  /** Several changes that are written together or not at all. */
  change<Value>(work: () => Value): Value {
    return this.use(() => this.database.transaction(work).immediate())
  }

  datasets(): DatasetEntry[] {
    return this.use(() => this.database.prepare<[], DatasetRow>('SELECT * FROM datasets ORDER BY id').all()).map(
      datasetEntry,
    )
  }

  dataset(id: number): DatasetEntry {
    return found(
      this.datasets().find((entry) => entry.id === id),
      'dataset',
      id,
    )
  }

  /** The dataset that has this source and reading already, if there is one. */
  findDataset(source: string, reading: Reading): DatasetEntry | undefined {
    const hash = hashOfReading(reading)
    return this.datasets().find(
      (entry) => entry.facts && entry.source === source && hashOfReading(entry.reading) === hash,
    )
  }

  sourceFiles(key: string): SourceFile[] {
    return this.use(() => readSourceFiles(this.database, key))
  }

  addDataset({ name, source, reading, facts }: NewDataset): number {
    return this.change(() => {
      writeSource(this.database, source)
      const sql = 'INSERT INTO datasets (name, source, facts, reading) VALUES (?, ?, ?, ?)'
      return this.run(sql, name, source.key, JSON.stringify(facts), JSON.stringify(reading))
    })
  }

  changeReading(id: number, reading: Reading, facts: DatasetFacts): void {
    this.change(() => {
      this.dataset(id)
      this.run(
        'UPDATE datasets SET reading = ?, facts = ? WHERE id = ?',
        JSON.stringify(reading),
        JSON.stringify(facts),
        id,
      )
    })
  }

  removeDataset(id: number): void {
    this.change(() => {
      this.run('DELETE FROM datasets WHERE id = ?', id)
      removeUnusedSources(this.database)
    })
  }

  analyses(): AnalysisEntry[] {
    const hashes = new Map<number | null, string>(
      this.datasets().map(({ id, reading }) => [id, hashOfReading(reading)]),
    )
    const sql = 'SELECT id, dataset, name, status, revision, reading_hash, recipe FROM analyses ORDER BY id'
    const rows = this.use(() => this.database.prepare<[], AnalysisRow>(sql).all())
    return rows.map((row) => analysisEntry(row, hashes.get(row.dataset)))
  }

  analysis(id: number): AnalysisEntry {
    return found(
      this.analyses().find((entry) => entry.id === id),
      'analysis',
      id,
    )
  }

  result(id: number): Result {
    const sql = 'SELECT name, result FROM analyses WHERE id = ?'
    const row = this.use(() => this.database.prepare<[number], { name: string; result: string }>(sql).get(id))
    const { name, result } = found(row, 'analysis', id)
    const parsed = parseStored(resultSchema, result)
    if (!parsed) throw new InputError(unreadable(name))
    return parsed
  }

  /** A quantity's draws, chain after chain. Undefined when they are not there. */
  draws(id: number, quantity: string): Float64Array | undefined {
    const sql = 'SELECT numbers FROM draws WHERE analysis = ? AND name = ?'
    const bytes = this.use(() => this.database.prepare<[number, string], Buffer>(sql).pluck().get(id, quantity))
    // A copy, since the bytes may not be aligned for doubles.
    return bytes && new Float64Array(new Uint8Array(bytes).buffer, 0, Math.floor(bytes.length / 8))
  }

  memo(id: number): Float64Array | undefined {
    return this.draws(id, MEMO)
  }

  addAnalysis({ dataset, name, datasetReading, attached, ...fit }: NewAnalysis): number {
    return this.change(() => {
      if (dataset !== undefined) this.dataset(dataset)
      const sql = "INSERT INTO analyses VALUES (NULL, ?, ?, '', 0, ?, '', '')"
      const id = this.run(sql, dataset ?? null, name, hashOfReading(datasetReading))
      for (const source of attached) {
        writeSource(this.database, source)
        this.run('INSERT INTO attachments VALUES (?, ?)', id, source.key)
      }
      this.replaceResult(id, fit)
      return id
    })
  }

  replaceResult(id: number, { recipe, result, draws, memo }: Refit): void {
    this.change(() => {
      this.analysis(id)
      const sql = 'UPDATE analyses SET status = ?, revision = revision + 1, recipe = ?, result = ? WHERE id = ?'
      this.run(sql, result.convergence.status, JSON.stringify(recipe), JSON.stringify(result), id)
      this.run('DELETE FROM draws WHERE analysis = ?', id)
      for (const [name, values] of memo ? new Map(draws).set(MEMO, memo) : draws) {
        this.run(
          'INSERT INTO draws VALUES (?, ?, ?)',
          id,
          name,
          Buffer.from(values.buffer, values.byteOffset, values.byteLength),
        )
      }
    })
  }

  removeAnalysis(id: number): void {
    this.change(() => {
      this.run('DELETE FROM analyses WHERE id = ?', id)
      removeUnusedSources(this.database)
    })
  }

  /** Returns the id of the row inserted, if any. */
  private run(sql: string, ...values: unknown[]): number {
    return Number(this.database.prepare(sql).run(...values).lastInsertRowid)
  }

  private use<Value>(work: () => Value): Value {
    return withStorageErrors(this.path ?? 'the untitled project', work)
  }
}

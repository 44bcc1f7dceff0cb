/** A project: its datasets and analyses in one SQLite file. Every change is one transaction, written at once. */
import { existsSync } from 'node:fs'
import type { Recipe } from '../contract/analysis.ts'
import type { AnalysisEntry, DatasetEntry } from '../contract/api.ts'
import { NEEDS_FULL_PROJECT } from '../contract/calls/keeping.ts'
import { InputError } from '../contract/errors.ts'
import type { DatasetFacts } from '../contract/preview.ts'
import type { Reading, Source, SourceFile } from '../contract/reading.ts'
import { type Result, resultSchema } from '../contract/result.ts'
import { blankDatabase, openDatabase } from './database.ts'
import { analysisEntry, datasetEntry, found, hashOfReading, parseStored, unreadable } from './entries.ts'
import {
  analysisRows,
  datasetRows,
  type FitRecord,
  type Kind,
  TABLES,
  writeAnalysis,
  writeDataset,
  writeFit,
} from './records.ts'
import { readSourceFiles, removeUnusedSources, writeSource } from './source-parts.ts'
import { withStorageErrors } from './storage-errors.ts'
import { Store } from './store.ts'
import { writeWhole } from './whole-file.ts'

export interface NewDataset {
  name: string
  source: Source
  reading: Reading
  facts: DatasetFacts
}

/** The name under which a model's memo is kept among the draws. No quantity has an empty name. */
const MEMO = ''

/** What a fit of an existing analysis replaces. */
export interface Refit {
  recipe: Recipe
  result: Result
  /** Each monitored quantity's draws, chain after chain. */
  draws: Map<string, Float64Array>
  memo?: Float64Array
  /** The dataset's reading when the fit began, unless it is that of the last fit. A change makes it out of date. */
  datasetReading?: Reading
}

export interface NewAnalysis extends Refit {
  dataset?: number
  name: string
  datasetReading: Reading
  /** The sources of the recipe's attachments. */
  attached: Source[]
}

export function recordOfFit({ recipe, result, draws, memo }: Refit, readingHash: string): FitRecord {
  return {
    status: result.convergence.status,
    reading_hash: readingHash,
    recipe: JSON.stringify(recipe),
    result: JSON.stringify(result),
    draws: [...(memo ? new Map(draws).set(MEMO, memo) : draws)].map(([name, values]) => ({
      name,
      numbers: Buffer.from(values.buffer, values.byteOffset, values.byteLength),
    })),
  }
}

export class ProjectFile {
  /** For the modules of this folder. */
  readonly store: Store

  private constructor(store: Store) {
    this.store = store
  }

  /** Absent for a blank project, which is held in memory. */
  get path(): string | undefined {
    return this.store.path
  }

  static blank(): ProjectFile {
    return new ProjectFile(new Store(blankDatabase()))
  }

  /** Opening changes nothing in the file. */
  static open(path: string): ProjectFile {
    const database = withStorageErrors(path, () => openDatabase(path))
    const project = new ProjectFile(new Store(database, path))
    try {
      project.analyses()
      return project
    } catch (error) {
      project.close()
      throw error
    }
  }

  /** Writes a new project, whole or not at all. Returns false if a file is there and is not to be replaced. */
  static write(path: string, replace: boolean, fill: (project: ProjectFile) => void): boolean {
    return withStorageErrors(path, () =>
      writeWhole(path, replace, (partial) => {
        const project = new ProjectFile(new Store(blankDatabase(partial), undefined, path))
        try {
          project.change(() => fill(project))
        } finally {
          project.close()
        }
      }),
    )
  }

  /** Another process may be making the same project; then both use the one that is finished first. */
  static openOrCreate(path: string): ProjectFile {
    if (!existsSync(path)) ProjectFile.write(path, false, () => {})
    return ProjectFile.open(path)
  }

  /** Returns false if a file is there and is not to be replaced. */
  writeCopy(path: string, replace: boolean): boolean {
    return withStorageErrors(path, () =>
      writeWhole(path, replace, (partial) => this.store.database.prepare('VACUUM INTO ?').run(partial)),
    )
  }

  /** Writes a copy, replacing any file there, and opens it. This project stays open. */
  copyTo(path: string): ProjectFile {
    this.writeCopy(path, true)
    return ProjectFile.open(path)
  }

  close(): void {
    this.store.database.close()
  }

  /** Several changes that are written together or not at all. */
  change<Value>(work: () => Value): Value {
    return this.store.change(work)
  }

  datasets(): DatasetEntry[] {
    return datasetRows(this.store).map(datasetEntry)
  }

  dataset(id: number): DatasetEntry {
    const row = datasetRows(this.store).find((each) => each.id === id)
    return datasetEntry(found(row, 'dataset', id))
  }

  /** The dataset that has this source and reading already, if there is one. */
  findDataset(source: string, reading: Reading): DatasetEntry | undefined {
    const hash = hashOfReading(reading)
    return this.datasets().find(
      (entry) => entry.facts && entry.source === source && hashOfReading(entry.reading) === hash,
    )
  }

  sourceFiles(key: string): SourceFile[] {
    return this.store.read(() => readSourceFiles(this.store.database, key))
  }

  addDataset({ name, source, reading, facts }: NewDataset): number {
    return this.change(() => {
      writeSource(this.store.database, source)
      const stored = { facts: JSON.stringify(facts), reading: JSON.stringify(reading) }
      return writeDataset(this.store, { id: null, name, source: source.key, note: null, ...stored })
    })
  }

  /** A dataset takes its analyses with it. */
  remove(kind: Kind, id: number): void {
    this.change(() => {
      this[kind](id)
      this.store.run(`DELETE FROM ${TABLES[kind]} WHERE id = ?`, id)
      if (removeUnusedSources(this.store.database) || kind === 'dataset') this.store.scrub()
    })
  }

  analyses(): AnalysisEntry[] {
    return this.store.read(() => {
      const hashes = new Map<number | null, string>(
        this.datasets().map(({ id, reading }) => [id, hashOfReading(reading)]),
      )
      return analysisRows(this.store).map((row) => analysisEntry(row, hashes.get(row.dataset)))
    })
  }

  analysis(id: number): AnalysisEntry {
    return this.store.read(() => {
      const row = found(
        analysisRows(this.store).find((each) => each.id === id),
        'analysis',
        id,
      )
      return analysisEntry(row, row.dataset === null ? undefined : hashOfReading(this.dataset(row.dataset).reading))
    })
  }

  result(id: number): Result {
    const rows = this.store.all<{ name: string; result: string }>('SELECT name, result FROM analyses WHERE id = ?', id)
    const { name, result } = found(rows.at(0), 'analysis', id)
    const parsed = parseStored(resultSchema, result)
    if (!parsed) throw new InputError(unreadable(name))
    return parsed
  }

  /** A quantity's draws, chain after chain. Undefined when they are not there, and an error when they were withheld. */
  draws(id: number, quantity: string): Float64Array | undefined {
    const sql = 'SELECT numbers FROM draws WHERE analysis = ? AND name = ?'
    const bytes = this.store.all<{ numbers: Buffer }>(sql, id, quantity).at(0)?.numbers
    if (!bytes && this.analysis(id).resultsOnly) throw new InputError(NEEDS_FULL_PROJECT)
    // A copy, since the bytes may not be aligned for doubles.
    return bytes && new Float64Array(new Uint8Array(bytes).buffer, 0, Math.floor(bytes.length / 8))
  }

  memo(id: number): Float64Array | undefined {
    return this.draws(id, MEMO)
  }

  addAnalysis({ dataset, name, attached, ...fit }: NewAnalysis): number {
    return this.change(() => {
      if (dataset !== undefined) this.dataset(dataset)
      for (const source of attached) writeSource(this.store.database, source)
      return writeAnalysis(this.store, {
        ...recordOfFit(fit, hashOfReading(fit.datasetReading)),
        id: null,
        dataset: dataset ?? null,
        name,
        revision: 1,
        note: null,
        results_only: null,
        attached: attached.map(({ key }) => key),
      })
    })
  }

  replaceResult(id: number, fit: Refit): void {
    this.change(() => {
      const row = analysisRows(this.store).find((each) => each.id === id)
      const { reading_hash: lastHash } = found(row, 'analysis', id)
      writeFit(this.store, id, recordOfFit(fit, fit.datasetReading ? hashOfReading(fit.datasetReading) : lastHash))
    })
  }
}

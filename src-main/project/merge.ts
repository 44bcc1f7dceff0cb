/** Joins projects, entry by entry and exactly as stored, into one that is being written. */
import { createHash } from 'node:crypto'
import { parse } from 'node:path'
import type { DatasetEntry } from '../contract/api.ts'
import { type Labels, MAX_NAME_LENGTH } from '../contract/calls/keeping.ts'
import type { Reading } from '../contract/reading.ts'
import { listOf } from '../contract/wording.ts'
import { datasetEntry, hashOfReading } from './entries.ts'
import { labelling } from './edits.ts'
import type { ProjectFile } from './project-file.ts'
import {
  analysisRecord,
  analysisRows,
  datasetRows,
  heldSources,
  type Kind,
  writeAnalysis,
  writeDataset,
} from './records.ts'
import { hasSource, writeSource } from './source-parts.ts'

export interface MergeCounts {
  datasets: number
  analyses: number
  /** Analyses that an earlier input had too. */
  duplicates: number
}

function fingerprint(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex')
}

/** The rows that a reading keeps, such as "district = North". */
function selectionOf({ where = [], from, to }: Reading): string {
  const parts = where.map(({ column, values }) => `${column} = ${listOf(values, 3)}`)
  return [...parts, from && `from ${from}`, to && `to ${to}`].filter(Boolean).join(', ')
}

function qualified(name: string, qualifier: string): string {
  const ending = ` (${qualifier.slice(0, MAX_NAME_LENGTH / 2)})`
  return name.endsWith(ending) ? name : name.slice(0, MAX_NAME_LENGTH - ending.length) + ending
}

/** A name that an earlier merge has qualified still counts as that name. */
function isShared(name: string, others: { name: string }[]): boolean {
  return others.some((other) => other.name === name || other.name.startsWith(`${name} (`))
}

export class Merger {
  private readonly output: ProjectFile
  /** Ids in the output, by fingerprint. */
  private readonly known = new Map<string, number>()
  /** The name of the file that each of the output's datasets came from. */
  private readonly origins = new Map<number | undefined, string>()
  private duplicates = 0

  constructor(output: ProjectFile) {
    this.output = output
  }

  add(input: ProjectFile): void {
    const { store } = input
    store.read(() => {
      const ids = new Map<number | null, number>()
      for (const row of datasetRows(store)) {
        const { reading, problem } = datasetEntry(row)
        const key = fingerprint(row.source, problem ? row.reading : hashOfReading(reading), Boolean(problem))
        const id = this.place('dataset', key, row.note, () => writeDataset(this.output.store, { ...row, id: null }))
        ids.set(row.id, id)
        if (!this.origins.has(id)) this.origins.set(id, parse(input.path ?? '').name)
        this.copySources(input, [row.source])
      }
      for (const row of analysisRows(store)) {
        const record = { ...analysisRecord(store, row), id: null, dataset: ids.get(row.dataset) ?? null }
        // The result includes how long the fit took, so only copies of one fit are alike.
        const key = fingerprint(record.dataset, record.recipe, record.result)
        if (this.known.has(key)) this.duplicates++
        this.place('analysis', key, row.note, () => writeAnalysis(this.output.store, record))
        this.copySources(input, record.attached)
      }
    })
  }

  /** Gives entries that share a name the words that tell them apart. */
  finish(): MergeCounts {
    const [datasets, analyses] = [this.output.datasets(), this.output.analyses()]
    const qualifiers = new Map<number | undefined, string>(
      datasets.map((dataset) => [dataset.id, this.qualifierOf(dataset, datasets)]),
    )
    for (const { id, name } of datasets) {
      const others = datasets.filter((other) => other.id !== id)
      if (isShared(name, others)) this.label('dataset', id, { name: qualified(name, qualifiers.get(id) ?? '') })
    }
    for (const { id, dataset, name } of analyses) {
      const qualifier = qualifiers.get(dataset)
      const elsewhere = analyses.filter((other) => other.dataset !== dataset)
      if (qualifier && isShared(name, elsewhere)) this.label('analysis', id, { name: qualified(name, qualifier) })
    }
    return { datasets: datasets.length, analyses: analyses.length, duplicates: this.duplicates }
  }

  /** The first of its selection, its name and the name of its file that is its alone. */
  private qualifierOf(dataset: DatasetEntry, all: DatasetEntry[]): string {
    const ways: ((entry: DatasetEntry) => string | undefined)[] = [
      ({ reading }) => selectionOf(reading),
      ({ name }) =>
        isShared(
          name,
          all.filter(({ id }) => id !== dataset.id),
        )
          ? undefined
          : name,
      ({ id }) => this.origins.get(id),
    ]
    const own = ways.find(
      (way) => way(dataset) && all.every((other) => other === dataset || way(other) !== way(dataset)),
    )
    return own?.(dataset) ?? [selectionOf(dataset.reading), `dataset ${dataset.id}`].filter(Boolean).join(', ')
  }

  /** Writes an entry unless it is there already. A note that only this copy of it has is added. */
  private place(kind: Kind, key: string, note: string | null, write: () => number): number {
    const earlier = this.known.get(key)
    const id = earlier ?? write()
    this.known.set(key, id)
    if (earlier !== undefined && note) {
      const present = this.output[kind](id).note
      if (!present?.includes(note)) this.label(kind, id, { note: present ? `${present}\n\n${note}` : note })
    }
    return id
  }

  private label(kind: Kind, id: number, labels: Labels): void {
    labelling(kind, id, labels).apply(this.output)
  }

  private copySources(input: ProjectFile, keys: string[]): void {
    const { database } = this.output.store
    const lacking = keys.filter((key) => !hasSource(database, key))
    // Its own `use`, so that a full disk is not blamed on the input.
    for (const source of heldSources(input.store, lacking)) this.output.store.use(() => writeSource(database, source))
  }
}

/** Changes that can be taken back. What a change removes is held in memory, never in the file or beside it. */
import type { Labels, Subject } from '../contract/calls/keeping.ts'
import type { DatasetFacts } from '../contract/preview.ts'
import type { Reading, Source } from '../contract/reading.ts'
import { found } from './entries.ts'
import type { ProjectFile, Refit } from './project-file.ts'
import {
  analysisRecord,
  analysisRows,
  datasetRows,
  type FitRecord,
  fitRecord,
  heldSources,
  type Kind,
  TABLES,
  writeAnalysis,
  writeDataset,
  writeFit,
  writeNote,
} from './records.ts'
import { writeSource } from './source-parts.ts'

export interface Edit {
  /** Makes the change, and gives the one that takes it back. Call it inside a transaction. */
  apply(project: ProjectFile): Edit
  /** What there is to look at once it is applied. */
  subject?: Subject
  /** The memory that it holds, where that can be much. */
  bytes?: number
}

function subjectOf(project: ProjectFile, kind: Kind, id: number): Subject {
  return kind === 'dataset' ? { dataset: id } : { dataset: project.analysis(id).dataset, analysis: id }
}

function sizeOf(fits: FitRecord[], sources: Source[] = []): number {
  const parts = [
    ...fits.flatMap(({ result, draws }) => [result, ...draws.map(({ numbers }) => numbers)]),
    ...sources.flatMap(({ files }) => files.map(({ bytes }) => bytes)),
  ]
  return parts.reduce((total, { length }) => total + length, 0)
}

export function labelling(kind: Kind, id: number, { name, note }: Labels): Edit {
  return {
    apply(project) {
      const before = project[kind](id)
      if (name !== undefined) project.store.run(`UPDATE ${TABLES[kind]} SET name = ? WHERE id = ?`, name, id)
      if (note !== undefined) writeNote(project.store, kind, id, note)
      const back = { name: name && before.name, note: note === undefined ? undefined : (before.note ?? '') }
      return { ...labelling(kind, id, back), subject: subjectOf(project, kind, id) }
    },
  }
}

export function removal(kind: Kind, id: number): Edit {
  return {
    apply(project) {
      const { store } = project
      const subject = subjectOf(project, kind, id)
      const datasets = datasetRows(store).filter((row) => kind === 'dataset' && row.id === id)
      const analyses = analysisRows(store)
        .filter((row) => (kind === 'dataset' ? row.dataset : row.id) === id)
        .map((row) => analysisRecord(store, row))
      const keys = [...datasets.map(({ source }) => source), ...analyses.flatMap(({ attached }) => attached)]
      // Even those that stay are held, since another process could remove them meanwhile.
      const sources = heldSources(store, keys)
      project.remove(kind, id)
      return {
        subject,
        bytes: sizeOf(analyses, sources),
        apply(later) {
          if (kind === 'analysis' && subject.dataset !== undefined) later.dataset(subject.dataset)
          for (const source of sources) writeSource(later.store.database, source)
          for (const dataset of datasets) writeDataset(later.store, dataset)
          for (const analysis of analyses) writeAnalysis(later.store, analysis)
          return removal(kind, id)
        },
      }
    },
  }
}

function swappingReading(id: number, stored: { reading: string; facts: string }): Edit {
  return {
    subject: { dataset: id },
    apply({ store }) {
      const before = datasetRows(store).find((row) => row.id === id)
      store.run('UPDATE datasets SET reading = ?, facts = ? WHERE id = ?', stored.reading, stored.facts, id)
      return swappingReading(id, found(before, 'dataset', id))
    },
  }
}

export function rereading(id: number, reading: Reading, facts: DatasetFacts): Edit {
  return swappingReading(id, { reading: JSON.stringify(reading), facts: JSON.stringify(facts) })
}

function replacingFit(id: number, replace: (project: ProjectFile) => void): Edit {
  return {
    apply(project) {
      const before = fitRecord(project.store, id)
      replace(project)
      return {
        ...replacingFit(id, ({ store }) => writeFit(store, id, before)),
        subject: subjectOf(project, 'analysis', id),
        bytes: sizeOf([before]),
      }
    },
  }
}

export function refitting(id: number, fit: Refit): Edit {
  return replacingFit(id, (project) => project.replaceResult(id, fit))
}

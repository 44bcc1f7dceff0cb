/** A copy of a project that holds results only. It is built up from nothing, so no page of the original reaches it. */
import type { AnalysisEntry, DatasetEntry } from '../../contract/api.ts'
import type { ShareSummary } from '../../contract/calls/keeping.ts'
import { InputError } from '../../contract/errors.ts'
import type { Result } from '../../contract/result.ts'
import { countOf, listOf } from '../../contract/wording.ts'
import { hashOfReading } from '../entries.ts'
import { type ProjectFile, recordOfFit } from '../project-file.ts'
import { writeAnalysis, writeDataset } from '../records.ts'
import { withheldSourceKey } from '../source-parts.ts'
import { StorageError } from '../storage-errors.ts'
import { readingWithoutRows, recipeWithoutRows, type Removed, resultWithoutRows } from './result.ts'

/** Matches no reading, so the analysis stays out of date. */
const EARLIER_READING = 'earlier'
const MOST_NAMED = 4

interface SharedAnalysis {
  entry: AnalysisEntry & Required<Pick<AnalysisEntry, 'recipe'>>
  result: Result
  removed: Removed
}

export interface ResultsOnly {
  summary: ShareSummary
  /** Puts it in an empty project. */
  fill(copy: ProjectFile): void
}

/** What cannot be read cannot be checked, and so is not shared. */
function sharedAnalysis(project: ProjectFile, entry: AnalysisEntry, datasets: DatasetEntry[]): SharedAnalysis[] {
  const { recipe } = entry
  const dataset = datasets.find(({ id }) => id === entry.dataset)
  if (!recipe || dataset?.problem) return []
  let full: Result
  try {
    full = project.result(entry.id)
  } catch (error) {
    if (error instanceof InputError && !(error instanceof StorageError)) return []
    throw error
  }
  const columns = dataset?.facts?.columns.map(({ name }) => name)
  const { result, removed } = resultWithoutRows(full, recipe, columns)
  // The result of an earlier copy says already what it lacks.
  if (entry.resultsOnly) result.notices.shift()
  return [{ entry: { ...entry, recipe }, result, removed }]
}

function summaryOf(shared: SharedAnalysis[], unreadable: number, notes: number, withNotes: boolean): ShareSummary {
  const all = shared.map(({ removed }) => removed)
  const blocks = all.flatMap((removed) => removed.blocks)
  const titles = [...new Set(blocks)].map((title) => `“${title}”`)
  const notices = all.flatMap((removed) => removed.notices).length
  const statements = all.reduce((total, removed) => total + removed.statements, 0)
  const windows = all.filter((removed) => removed.window).length
  const ifAny = (count: number, line: (counted: string) => string, noun: string, plural?: string): string[] =>
    count > 0 ? [line(countOf(count, noun, plural))] : []
  return {
    removed: [
      'Every data file and attached file, and every selection of rows.',
      'All draws, and the scores of single records.',
      ...ifAny(
        blocks.length,
        (n) => `${n} that could give away single records: ${listOf(titles, MOST_NAMED)}.`,
        'figure or table',
        'figures or tables',
      ),
      ...ifAny(notices, (n) => `${n} about rows, cells or how the file was read.`, 'notice'),
      ...ifAny(
        statements,
        (n) => `${n} about single records.`,
        'finding, estimate or line of a table',
        'findings, estimates and lines of tables',
      ),
      ...ifAny(
        windows,
        (n) => `${n} drawn round the points. Map cells there move by up to half their width.`,
        'study window',
      ),
      ...ifAny(withNotes ? 0 : notes, (n) => `${n} of your own.`, 'note'),
      ...ifAny(unreadable, (n) => `${n} that cannot be read.`, 'analysis', 'analyses'),
    ],
    remaining: [
      `The findings, estimates, curves and maps of ${countOf(shared.length, 'analysis', 'analyses')}, with options and diagnostics.`,
      'Counts and ranges, such as the study period and the longest follow-up.',
      'The names of datasets, analyses, columns and groups, and the study windows and regions that you supplied.',
      ...ifAny(withNotes ? notes : 0, (n) => `${n} of your own.`, 'note'),
    ],
  }
}

/** Notes are free text, which may name anyone, so they go only when asked for. */
export function resultsOnly(project: ProjectFile, withNotes: boolean): ResultsOnly {
  const { datasets, analyses, shared } = project.store.read(() => {
    const [datasets, analyses] = [project.datasets(), project.analyses()]
    return { datasets, analyses, shared: analyses.flatMap((entry) => sharedAnalysis(project, entry, datasets)) }
  })
  if (shared.length === 0) throw new InputError('The project has no results to share. Run an analysis first.')
  const used = datasets.filter(({ id }) => shared.some(({ entry }) => entry.dataset === id))
  const notes = [...used, ...shared.map(({ entry }) => entry)].filter(({ note }) => note).length
  const noteOf = ({ note }: { note?: string }): string | null => (withNotes && note) || null

  function fill({ store }: ProjectFile): void {
    const hashes = new Map<number | undefined, string>()
    for (const dataset of used) {
      const { id, name, facts } = dataset
      const reading = readingWithoutRows(dataset.reading)
      const stored = { facts: JSON.stringify(facts), reading: JSON.stringify(reading) }
      writeDataset(store, { id, name, source: withheldSourceKey(), note: noteOf(dataset), ...stored })
      hashes.set(id, hashOfReading(reading))
    }
    for (const { entry, result } of shared) {
      const { id, dataset, name, recipe, outOfDate } = entry
      const hash = (!outOfDate && hashes.get(dataset)) || EARLIER_READING
      writeAnalysis(store, {
        ...recordOfFit({ recipe: recipeWithoutRows(recipe), result, draws: new Map() }, hash),
        ...{ id, dataset: dataset ?? null, name, revision: 1, note: noteOf(entry), results_only: id, attached: [] },
      })
    }
  }

  return { fill, summary: summaryOf(shared, analyses.length - shared.length, notes, withNotes) }
}

/** Whole results of a project as files. The window and the command line both go through here. */
import { basename } from 'node:path'
import type { AnalysisEntry } from '../contract/api.ts'
import type { Exported, ResultFormat } from '../contract/calls/export.ts'
import { NEEDS_FULL_PROJECT } from '../contract/calls/keeping.ts'
import { InputError } from '../contract/errors.ts'
import type { Result } from '../contract/result.ts'
import type { StoredDraws } from '../export/csv.ts'
import type { Reported } from '../export/report/subject.ts'
import { describeModel } from '../models/options.ts'
import { MODELS } from '../models/registry.ts'
import type { ProjectFile } from '../project/project-file.ts'
import { heldFiles } from '../project/source-list.ts'
import type { Engine } from './engine.ts'

/** An analysis whose result cannot be read gets a `problem`, and holds up no other. */
export function withResult(project: ProjectFile, analysis: AnalysisEntry): Pick<Reported, 'analysis' | 'result'> {
  try {
    return { analysis, result: analysis.problem ? undefined : project.result(analysis.id) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { analysis: { ...analysis, problem: error.message } }
  }
}

function reportedOf(project: ProjectFile, analysis: AnalysisEntry): Reported {
  const dataset = analysis.dataset === undefined ? undefined : project.dataset(analysis.dataset)
  const model = MODELS.find(({ id }) => id === analysis.recipe?.model)
  const files = heldFiles(project).filter(({ source }) => source === dataset?.source)
  return {
    ...withResult(project, analysis),
    dataset,
    files: files.map(({ name }) => name),
    model: model && describeModel(model),
  }
}

function storedDraws(project: ProjectFile, { id, name, resultsOnly }: AnalysisEntry, result: Result): StoredDraws {
  const { run, monitors = [] } = result.convergence
  if (!run) throw new InputError(`"${name}" was computed directly, so it has no chains of draws.`)
  if (resultsOnly) throw new InputError(NEEDS_FULL_PROJECT)
  const quantities = monitors.map((monitor): StoredDraws['quantities'][number] => {
    const values = project.draws(id, monitor.name)
    if (values?.length === run.chains * run.draws) return [monitor.name, values]
    throw new InputError(`The project holds no draws of "${monitor.label}". Run the analysis again to export them.`)
  })
  return { chains: run.chains, quantities }
}

export interface Shelf {
  project: ProjectFile
  /** Absent while the project is untitled. */
  path?: string
}

export function exportResult(
  { exporter }: Engine,
  { project, path }: Shelf,
  id: number,
  format: ResultFormat,
): Promise<Exported> {
  const reported = reportedOf(project, project.analysis(id))
  const { analysis, result } = reported
  if (!result) throw new InputError(analysis.problem ?? '')
  if (format === 'json') return exporter.remote.json(result)
  if (format === 'draws') return exporter.remote.draws(storedDraws(project, analysis, result))
  return exporter.remote.report({ file: path && basename(path), analyses: [reported] })
}

export function exportProject({ exporter }: Engine, { project, path }: Shelf, title: string): Promise<Exported> {
  const analyses = project.analyses().map((analysis) => reportedOf(project, analysis))
  if (analyses.length === 0) throw new InputError('The project has no results to export. Run an analysis first.')
  return exporter.remote.report({ file: path && basename(path), title, analyses })
}

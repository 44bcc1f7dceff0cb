/** Commands that work through the analyses of a project file. */
import { isDeepStrictEqual } from 'node:util'
import type { AnalysisEntry, DatasetEntry } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import type { Source } from '../contract/reading.ts'
import type { Result } from '../contract/result.ts'
import type { FitControl } from '../jobs/model-pool.ts'
import { ProjectFile, type Refit } from '../project/project-file.ts'
import { StorageError } from '../project/storage-errors.ts'
import type { Engine } from './engine.ts'
import { type Inputs, inputsOf } from './recipes.ts'
import { rescue } from './rescue.ts'
import { restoreSource } from './sources.ts'
import { sameFit, type StoredFit, storedFit, updatedFit } from './stored-fits.ts'

export interface ProjectContents {
  datasets: DatasetEntry[]
  /** Every analysis. Those without a `problem` match `results`, in order. */
  analyses: AnalysisEntry[]
  results: Result[]
}

export async function withProject<Value>(
  project: ProjectFile,
  work: (project: ProjectFile) => Value,
): Promise<Awaited<Value>> {
  try {
    return await work(project)
  } finally {
    project.close()
  }
}

/** Runs `work` on each analysis. One that fails on bad input gets a `problem`, and the others go on. */
async function eachAnalysis(
  project: ProjectFile,
  analyses: AnalysisEntry[],
  work: (analysis: AnalysisEntry) => Result | Promise<Result>,
): Promise<ProjectContents> {
  const results: Result[] = []
  for (const analysis of analyses) {
    try {
      if (!analysis.problem) results.push(await work(analysis))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      analysis.problem = error.message
    }
  }
  return { datasets: project.datasets(), analyses, results }
}

export function showProject(path: string): Promise<ProjectContents> {
  return withProject(ProjectFile.open(path), (project) =>
    eachAnalysis(project, project.analyses(), ({ id }) => project.result(id)),
  )
}

export interface RerunRequest {
  path: string
  /** Without it, all of them. */
  analysis?: number
  /** Replace the stored results with the new ones. */
  save: boolean
  /** Fit only those that are out of date, to their datasets as those are read now. */
  update?: boolean
}

function numbersOf({ estimates, blocks }: Result): unknown {
  const figures = Object.entries(estimates).map(([name, { mean, sd, lower, upper }]) => [name, mean, sd, lower, upper])
  return JSON.parse(JSON.stringify([figures, blocks.map(({ id, columns }) => [id, columns])]))
}

export interface Rerun extends ProjectContents {
  /** For each result, whether its numbers are exactly the stored ones. */
  reproduced: boolean[]
  /** Why a result could not be saved, and where it is kept instead. */
  unsaved?: string[]
}

/** Puts a further fit of a stored analysis, with its data, in a project of its own. */
function asNewAnalysis(
  { dataset: entry, name }: StoredFit,
  { main, attached }: Inputs,
  fit: Refit,
): (project: ProjectFile) => void {
  return (project) => {
    const reading = fit.datasetReading ?? fit.recipe.reading
    const dataset = main && entry?.facts && project.addDataset({ ...entry, source: main, reading, facts: entry.facts })
    project.addAnalysis({ ...fit, dataset, name, datasetReading: reading, attached })
  }
}

export function rerunProject(
  engine: Engine,
  { path, analysis, save, update }: RerunRequest,
  control: FitControl,
): Promise<Rerun> {
  return withProject(ProjectFile.open(path), async (project) => {
    if (save) project.store.checkWritable()
    const reproduced: boolean[] = []
    const unsaved: string[] = []
    const named = analysis === undefined ? project.analyses() : [project.analysis(analysis)]
    const chosen = named.filter(({ outOfDate }) => outOfDate || !update)
    const contents = await eachAnalysis(project, chosen, async (entry) => {
      const stored = storedFit(project, entry.id)
      const { recipe, toStore } = update ? updatedFit(stored) : sameFit(stored)
      const find = (key: string): Promise<Source> => restoreSource(key, project.sourceFiles(key))
      const inputs = await inputsOf(stored.dataset?.source, recipe, find)
      const fit = toStore(await engine.analyse(inputs, recipe, control))
      try {
        if (save) project.replaceResult(entry.id, fit)
      } catch (error) {
        if (!(error instanceof StorageError)) throw error
        unsaved.push(rescue(error, asNewAnalysis(stored, inputs, fit)))
      }
      if (update) Object.assign(entry, { outOfDate: false, recipe: fit.recipe, status: fit.result.convergence.status })
      reproduced.push(isDeepStrictEqual(numbersOf(fit.result), numbersOf(stored.result)))
      return fit.result
    })
    return { ...contents, reproduced, ...(unsaved.length > 0 && { unsaved }) }
  })
}

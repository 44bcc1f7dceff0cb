/** Commands that work through the analyses of a project file. */
import { isDeepStrictEqual } from 'node:util'
import type { AnalysisEntry, DatasetEntry } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import type { Result } from '../contract/result.ts'
import type { FitControl } from '../jobs/model-pool.ts'
import { ProjectFile } from '../project/project-file.ts'
import { type Engine, inputsOf } from './engine.ts'
import { restoreSource } from './sources.ts'
import { sameFit, storedFit } from './stored-fits.ts'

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
}

function numbersOf({ estimates, blocks }: Result): unknown {
  const figures = Object.entries(estimates).map(([name, { mean, sd, lower, upper }]) => [name, mean, sd, lower, upper])
  return JSON.parse(JSON.stringify([figures, blocks.map(({ id, columns }) => [id, columns])]))
}

/** `reproduced` says, for each result, whether its numbers are exactly the stored ones. */
export function rerunProject(
  engine: Engine,
  { path, analysis, save }: RerunRequest,
  control: FitControl,
): Promise<ProjectContents & { reproduced: boolean[] }> {
  return withProject(ProjectFile.open(path), async (project) => {
    const reproduced: boolean[] = []
    const chosen = analysis === undefined ? project.analyses() : [project.analysis(analysis)]
    const contents = await eachAnalysis(project, chosen, async ({ id }) => {
      const stored = storedFit(project, id)
      const { dataset, result } = stored
      const { recipe, toStore } = sameFit(stored)
      const inputs = await inputsOf(dataset?.source, recipe, (key) => restoreSource(key, project.sourceFiles(key)))
      const fit = await engine.analyse(inputs, recipe, control)
      if (save) project.replaceResult(id, toStore(fit))
      reproduced.push(isDeepStrictEqual(numbersOf(fit.result), numbersOf(result)))
      return fit.result
    })
    return { ...contents, reproduced }
  })
}

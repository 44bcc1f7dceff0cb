/** The service's work for a command that runs once: no open project, no queue and no memory of recent files. */
import { accessSync, constants, existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { ModelInfo, Run } from '../contract/analysis.ts'
import type { AnalysisEntry, DatasetEntry } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import type { InspectedRecord, Preview } from '../contract/preview.ts'
import type { Reading } from '../contract/reading.ts'
import type { Result } from '../contract/result.ts'
import type { FitControl } from '../jobs/model-pool.ts'
import { describeModel } from '../models/options.ts'
import { findModel, MODELS } from '../models/registry.ts'
import { ProjectFile } from '../project/project-file.ts'
import { withStorageErrors } from '../project/storage-errors.ts'
import { checkRecipe, type Engine } from './engine.ts'
import { nameOfSource, restoreSource, sourceFromPaths } from './sources.ts'
import { storedFit } from './stored-fits.ts'

/** A reading whose study window may still have to be read from a file. */
export interface ReadingRequest {
  reading: Reading
  windowFile?: string
}

export interface FitRequest extends ReadingRequest {
  model: string
  /** Absent for the model's example. */
  file?: string
  options: Record<string, unknown>
  run: Run
  /** Created if it is not there. */
  project?: string
  name?: string
}

export interface ProjectContents {
  datasets: DatasetEntry[]
  /** Every analysis. Those without a `problem` match `results`, in order. */
  analyses: AnalysisEntry[]
  results: Result[]
}

/** All models, or the one named. */
export function listModels(id?: string): ModelInfo[] {
  return (id === undefined ? MODELS : [findModel(id)]).map(describeModel)
}

async function withWindow(engine: Engine, { reading, windowFile }: ReadingRequest): Promise<Reading> {
  if (windowFile === undefined) return reading
  try {
    return { ...reading, window: await engine.reader.remote.readWindow(await sourceFromPaths([windowFile]), {}) }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`The study window: ${error.message}`, 'window') : error
  }
}

export async function inspectFile(
  engine: Engine,
  request: ReadingRequest & { file: string },
  { onProgress }: FitControl,
): Promise<{ preview: Preview; batches: AsyncIterable<InspectedRecord[]> }> {
  engine.reader.start()
  const source = await sourceFromPaths([request.file])
  const reading = await withWindow(engine, request)
  const { preview } = await engine.load(source, reading, onProgress)
  const { remote } = engine.reader
  async function* batches(): AsyncIterable<InspectedRecord[]> {
    await remote.openRecords(source, reading)
    for (let batch; (batch = await remote.nextRecords()).length > 0;) yield batch
  }
  return { preview, batches: batches() }
}

async function withProject<Value>(
  project: ProjectFile,
  work: (project: ProjectFile) => Value,
): Promise<Awaited<Value>> {
  try {
    return await work(project)
  } finally {
    project.close()
  }
}

/** Finds out before a long fit, not after it, that its result could not be saved. */
function checkSavable(path: string): void {
  withStorageErrors(path, () => accessSync(dirname(resolve(path)), constants.W_OK))
  if (!existsSync(path)) return
  ProjectFile.open(path).close()
  withStorageErrors(path, () => accessSync(path, constants.W_OK))
}

export async function fitFile(engine: Engine, request: FitRequest, control: FitControl): Promise<Result> {
  const model = findModel(request.model)
  const { file, project: path, run } = request
  const example = file === undefined ? model.example : undefined
  const options = { ...example?.options, ...request.options }
  checkRecipe({ model: model.id, options })
  if (path !== undefined) checkSavable(path)

  engine.reader.start()
  const source = await (file === undefined ? engine.exampleSource(model) : sourceFromPaths([file]))
  const reading = { ...example?.reading, ...(await withWindow(engine, request)), as: model.data }
  const { facts, ...fit } = await engine.analyse(source, { model: model.id, reading, options, run }, control)
  if (path === undefined) return fit.result

  await withProject(ProjectFile.openOrCreate(path), (project) =>
    project.change(() => {
      const dataset =
        project.findDataset(source.key, reading)?.id ??
        project.addDataset({ name: example?.title ?? nameOfSource(source), source, reading, facts })
      project.addAnalysis({ dataset, name: request.name ?? model.title, datasetReading: reading, ...fit })
    }),
  )
  return fit.result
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
      const { dataset, recipe, givenOptions, result } = storedFit(project, id)
      const source = await restoreSource(dataset.source, project.sourceFiles(dataset.source))
      const fit = await engine.analyse(source, recipe, control)
      if (save) project.replaceResult(id, { ...fit, recipe: { ...recipe, options: givenOptions } })
      reproduced.push(isDeepStrictEqual(numbersOf(fit.result), numbersOf(result)))
      return fit.result
    })
    return { ...contents, reproduced }
  })
}

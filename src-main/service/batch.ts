/** The service's work for a command that runs once: no open project, no queue and no memory of recent files. */
import { accessSync, constants, existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { ModelInfo, Recipe, Run } from '../contract/analysis.ts'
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
import { blockAsData } from './block-as-data.ts'
import { attachFiles, checkRecipe, type Engine, type Inputs, inputsOf } from './engine.ts'
import { nameOfSource, restoreSource, sourceFromPaths } from './sources.ts'
import { storedFit } from './stored-fits.ts'

/** A reading whose study window may still have to be read from a file. */
export interface ReadingRequest {
  reading: Reading
  windowFile?: { path: string; reading: Reading }
}

export interface FitRequest extends ReadingRequest {
  model: string
  file?: string
  /** Use the model's example in place of a file. */
  example: boolean
  /** Paths, by the name of the attachment. */
  attach: Record<string, string>
  options: Record<string, unknown>
  run: Run
  /** Created if it is not there. */
  project?: string
  name?: string
  /** A block of simulated records to add to the project as a dataset. */
  keep?: string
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
    return { ...reading, window: await engine.readWindow(await sourceFromPaths([windowFile.path]), windowFile.reading) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const remedy = error.setting === 'layer' || error.setting === 'crs' ? ` Use --window-${error.setting}.` : ''
    throw new InputError(`In "${windowFile.path}": ${error.message}${remedy}`)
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
  const preview = await engine.reader.remote.check(source, reading, onProgress)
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

async function inputsFor(
  engine: Engine,
  request: FitRequest,
): Promise<Inputs & Pick<Recipe, 'reading' | 'attachments'>> {
  const model = findModel(request.model)
  const example = request.example ? await engine.exampleInputs(model) : undefined
  const own = await attachFiles(request.attach)
  return {
    main: request.file === undefined ? example?.main : await sourceFromPaths([request.file]),
    attached: [...(example?.attached ?? []), ...own.attached],
    attachments: { ...example?.attachments, ...own.attachments },
    reading: {
      ...(example && (await engine.exampleReading(model))),
      ...(await withWindow(engine, request)),
      as: model.data,
    },
  }
}

export async function fitFile(engine: Engine, request: FitRequest, control: FitControl): Promise<Result> {
  const model = findModel(request.model)
  const { project: path, run, keep } = request
  const example = request.example ? model.example : undefined
  const options = { ...example?.options, ...request.options }
  checkRecipe({ model: model.id, options }, request.example || request.file !== undefined)
  if (path !== undefined) checkSavable(path)

  engine.reader.start()
  const { reading, attachments, ...inputs } = await inputsFor(engine, request)
  const { facts, ...fit } = await engine.analyse(
    inputs,
    { model: model.id, reading, options, run, attachments },
    control,
  )
  if (path === undefined) return fit.result

  const kept = keep === undefined ? undefined : await blockAsData(fit.result, keep)
  const keptFacts = kept && (await engine.reader.remote.check(kept.source, kept.reading, control.onProgress)).facts
  const { main: source } = inputs
  await withProject(ProjectFile.openOrCreate(path), (project) =>
    project.change(() => {
      const dataset =
        source &&
        facts &&
        (project.findDataset(source.key, reading)?.id ??
          project.addDataset({ name: example?.title ?? nameOfSource(source), source, reading, facts }))
      project.addAnalysis({ dataset, name: request.name ?? model.title, datasetReading: reading, ...fit })
      if (kept && keptFacts) project.addDataset({ ...kept, facts: keptFacts })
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
      const inputs = await inputsOf(dataset?.source, recipe, (key) => restoreSource(key, project.sourceFiles(key)))
      const fit = await engine.analyse(inputs, recipe, control)
      if (save) project.replaceResult(id, { ...fit, recipe: { ...recipe, options: givenOptions } })
      reproduced.push(isDeepStrictEqual(numbersOf(fit.result), numbersOf(result)))
      return fit.result
    })
    return { ...contents, reproduced }
  })
}

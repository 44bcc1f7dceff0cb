/** The service's work for a command that runs once: no open project, no queue and no memory of recent files. */
import { accessSync, constants, existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { ModelInfo, Recipe, Run } from '../contract/analysis.ts'
import { InputError } from '../contract/errors.ts'
import type { InspectedRecord, Preview } from '../contract/preview.ts'
import type { Reading } from '../contract/reading.ts'
import type { Result } from '../contract/result.ts'
import type { FitControl } from '../jobs/model-pool.ts'
import { describeModel } from '../models/options.ts'
import { findModel, MODELS } from '../models/registry.ts'
import { ProjectFile } from '../project/project-file.ts'
import { withStorageErrors } from '../project/storage-errors.ts'
import { withProject } from './batch-project.ts'
import { blockAsData } from './block-as-data.ts'
import type { Engine } from './engine.ts'
import { attachFiles, checkRecipe, type Inputs } from './recipes.ts'
import { rescue } from './rescue.ts'
import { nameOfSource, sourceFromPaths } from './sources.ts'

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

/** The fit finished, so its result is still to be shown. */
export class FailedAfterFit extends InputError {
  readonly result: Result

  constructor(message: string, result: Result) {
    super(message)
    this.result = result
  }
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

/** Finds out before a long fit, not after it, that its result could not be saved. */
async function checkSavable(path: string): Promise<void> {
  if (existsSync(path)) await withProject(ProjectFile.open(path), ({ store }) => store.checkWritable())
  else withStorageErrors(path, () => accessSync(dirname(resolve(path)), constants.W_OK))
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

async function keepBlock(engine: Engine, path: string, result: Result, block: string): Promise<void> {
  try {
    const kept = await blockAsData(result, block)
    const { facts } = await engine.reader.remote.check(kept.source, kept.reading, () => {})
    await withProject(ProjectFile.open(path), (project) => project.addDataset({ ...kept, facts }))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new FailedAfterFit(`${error.message} The analysis itself is saved in "${path}".`, result)
  }
}

export async function fitFile(engine: Engine, request: FitRequest, control: FitControl): Promise<Result> {
  const model = findModel(request.model)
  const { project: path, run, keep } = request
  const example = request.example ? model.example : undefined
  const options = { ...example?.options, ...request.options }
  const named = Object.keys({ ...example?.attachments, ...request.attach })
  checkRecipe({ model: model.id, options }, request.example || request.file !== undefined, named)
  if (path !== undefined) await checkSavable(path)

  engine.reader.start()
  const { reading, attachments, ...inputs } = await inputsFor(engine, request)
  const { facts, ...fit } = await engine.analyse(
    inputs,
    { model: model.id, reading, options, run, attachments },
    control,
  )
  if (path === undefined) return fit.result

  const { main: source } = inputs
  const save = (project: ProjectFile): void =>
    project.change(() => {
      const dataset =
        source &&
        facts &&
        (project.findDataset(source.key, reading)?.id ??
          project.addDataset({ name: example?.title ?? nameOfSource(source), source, reading, facts }))
      project.addAnalysis({ dataset, name: request.name ?? model.title, datasetReading: reading, ...fit })
    })
  try {
    await withProject(ProjectFile.openOrCreate(path), save)
  } catch (error) {
    throw error instanceof InputError ? new FailedAfterFit(rescue(error, save), fit.result) : error
  }
  if (keep !== undefined) await keepBlock(engine, path, fit.result, keep)
  return fit.result
}

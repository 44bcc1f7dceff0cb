/** From a source to a dataset to a result, all in workers. The window and the command line both go through here. */
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { Attachments, Progress, Recipe } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import { CancelledError } from '../contract/errors.ts'
import { type DatasetFacts, type DatasetView, settled } from '../contract/preview.ts'
import type { Reading, Source, WindowChoice } from '../contract/reading.ts'
import { rolesAskedFor } from '../contract/role-guesses.ts'
import type { Fitted } from '../jobs/fit.ts'
import type { ImportMethods } from '../jobs/import-worker.ts'
import type { ModelMethods } from '../jobs/model-methods.ts'
import { type FitControl, ModelPool } from '../jobs/model-pool.ts'
import { WorkerClient } from '../jobs/worker-client.ts'
import type { Model } from '../models/model.ts'
import { findModel } from '../models/registry.ts'
import type { ExportMethods } from './export-worker.ts'
import type { Installation } from './installation.ts'
import { attachFiles, checkRecipe, declaredAttachment, type Inputs } from './recipes.ts'
import { guessRequiredRoles } from './required-roles.ts'
import { nameOfSource, sourceFromPaths } from './sources.ts'

export interface Analysed extends Fitted {
  /** As given, but with all that was decided about the reading filled in. */
  recipe: Recipe
  /** Absent when there was no data file. */
  facts?: DatasetFacts
  attached: Source[]
}

interface Loaded extends Pick<Analysed, 'recipe' | 'facts'> {
  dataset: Dataset
}

function whenAborted(signal: AbortSignal | undefined): Promise<never> {
  return new Promise((_, reject) => signal?.addEventListener('abort', () => reject(new CancelledError())))
}

/** Each worker takes memory of its own, and few fits have more pieces than this. */
const MAX_DEFAULT_WORKERS = 8

export class Engine {
  /** These two are apart from the pool, so that previews, tables, traces and probes are answered while chains run. */
  readonly reader: WorkerClient<ImportMethods>
  readonly inspector: WorkerClient<Pick<ModelMethods, 'trace' | 'probe'>>
  /** Started only when something is exported. */
  readonly exporter: WorkerClient<ExportMethods>
  private readonly pool: ModelPool
  private readonly examples: string
  private isStopped = false

  constructor(installation: Installation, workers: number = Math.min(availableParallelism(), MAX_DEFAULT_WORKERS)) {
    this.reader = new WorkerClient(installation.importWorker)
    this.inspector = new WorkerClient(installation.modelWorker)
    this.exporter = new WorkerClient(installation.exportWorker)
    this.pool = new ModelPool(installation.modelWorker, workers, findModel)
    this.examples = installation.examples
  }

  async exampleInputs({ example }: Model): Promise<Inputs & { attachments: Attachments }> {
    const paths = Object.entries(example.attachments ?? {}).map(([name, file]) => [name, join(this.examples, file)])
    const main = example.file === undefined ? undefined : await sourceFromPaths([join(this.examples, example.file)])
    return { main, ...(await attachFiles(Object.fromEntries(paths))) }
  }

  /** An example's reading, with the study window from its file if it has one. */
  async exampleReading({ example, data }: Model): Promise<Reading> {
    const reading = { ...example.reading, as: data }
    if (example.window === undefined) return reading
    return {
      ...reading,
      window: await this.readWindow(await sourceFromPaths([join(this.examples, example.window)]), {}),
    }
  }

  /** A file's polygons as a study window, named after the file. */
  async readWindow(source: Source, reading: Reading): Promise<WindowChoice> {
    const window = await this.reader.remote.readWindow(source, reading)
    return window.kind === 'polygon' ? { ...window, name: nameOfSource(source) } : window
  }

  /** An open question or a problem is an error. */
  async load(
    source: Source,
    reading: Reading,
    onProgress: (progress: Progress) => void,
  ): Promise<Required<DatasetView>> {
    return settled(await this.reader.remote.read(source, reading, onProgress))
  }

  /** The dataset that a recipe's model is given. */
  async loadInputs(
    { main, attached }: Inputs,
    recipe: Recipe,
    onProgress: (progress: Progress) => void,
  ): Promise<Loaded> {
    const { preview, dataset } = main
      ? await this.loadForModel(main, recipe, onProgress)
      : { preview: undefined, dataset: await this.reader.remote.datasetWithoutFile(recipe.reading) }
    const attachments: Attachments = {}
    for (const [name, { source: key, reading }] of Object.entries(recipe.attachments ?? {})) {
      const { kind, title } = declaredAttachment(findModel(recipe.model), name)
      const source = attached.find((candidate) => candidate.key === key)
      if (!source) throw new Error(`The file of the attachment "${name}" was not passed on.`)
      const host = { title, plane: dataset.plane, crs: preview?.crs?.code }
      const read = await this.reader.remote.readAttachment(source, { ...reading, as: kind }, host)
      dataset.attached = { ...dataset.attached, [name]: read.dataset }
      dataset.notices.push(...read.notices)
      attachments[name] = { source: key, reading: read.reading }
    }
    return {
      dataset,
      facts: preview?.facts,
      recipe: { ...recipe, reading: preview?.reading ?? recipe.reading, attachments },
    }
  }

  async analyse(inputs: Inputs, given: Recipe, control: FitControl): Promise<Analysed> {
    checkRecipe(given, inputs.main !== undefined)
    if (control.signal?.aborted) throw new CancelledError()
    control.onProgress({ stage: 'Reading the data' })
    const loading = this.loadForFit(inputs, given, control)
    this.pool.warmUp(given)
    if (control.onDraft) this.standBy()
    const { dataset, recipe, facts } = await Promise.race([loading, whenAborted(control.signal)])
    return { ...(await this.pool.fit(recipe, dataset, control)), recipe, facts, attached: inputs.attached }
  }

  /** Gets ready for a fit that is likely to be asked for soon. */
  standBy(): void {
    if (!this.isStopped) this.pool.standBy()
  }

  stop(): void {
    this.isStopped = true
    for (const workers of [this.reader, this.inspector, this.exporter, this.pool]) workers.stop()
  }

  private async loadForModel(
    source: Source,
    { model, reading, options }: Recipe,
    onProgress: (progress: Progress) => void,
  ): Promise<Required<DatasetView>> {
    const view = await this.load(source, reading, onProgress)
    const { facts } = view.preview
    const wanted = rolesAskedFor(findModel(model), options, facts.roles)
    const { columns, notices } = guessRequiredRoles(wanted, facts, reading.columns)
    if (notices.length === 0) return view
    const completed = await this.load(source, { ...reading, columns: { ...reading.columns, ...columns } }, onProgress)
    completed.dataset.notices.push(...notices)
    return completed
  }

  /** The reader is shared with the import screen, and cancelling there must not cancel a fit. */
  private async loadForFit(inputs: Inputs, recipe: Recipe, control: FitControl): Promise<Loaded> {
    for (;;) {
      try {
        return await this.loadInputs(inputs, recipe, control.onProgress)
      } catch (error) {
        if (!(error instanceof CancelledError) || control.signal?.aborted || this.isStopped) throw error
      }
    }
  }
}

/** From a source to a dataset to a result, all in workers. The window and the command line both go through here. */
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { Progress, Recipe } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import { CancelledError, InputError } from '../contract/errors.ts'
import type { DatasetFacts, Preview } from '../contract/preview.ts'
import { type Reading, type Role, type RoleColumns, ROLES_OF_KIND, type Source } from '../contract/reading.ts'
import type { Trace } from '../contract/result.ts'
import type { Fitted } from '../jobs/fit.ts'
import type { ImportMethods } from '../jobs/import-worker.ts'
import type { ModelMethods } from '../jobs/model-methods.ts'
import { type FitControl, ModelPool } from '../jobs/model-pool.ts'
import { WorkerClient } from '../jobs/worker-client.ts'
import type { Model } from '../models/model.ts'
import { parseOptions } from '../models/options.ts'
import { findModel } from '../models/registry.ts'
import type { Installation } from './installation.ts'
import { sourceFromPaths } from './sources.ts'

export interface Analysed extends Fitted {
  /** As given, but with all that was decided about the reading filled in. */
  recipe: Recipe
  facts: DatasetFacts
}

/** A dataset's reading as a model needs it: of the model's kind, with the analysis's own choice of columns. */
export function readingFor(model: Model, reading: Reading, columns: RoleColumns = {}): Reading {
  const inherited = Object.entries(reading.columns ?? {}).filter(([role]) =>
    ROLES_OF_KIND[model.data].includes(role as Role),
  )
  return { ...reading, as: model.data, columns: { ...Object.fromEntries(inherited), ...columns } }
}

/** Refuses an unknown model or a bad option before any work is done or queued. */
export function checkRecipe({ model, options }: Pick<Recipe, 'model' | 'options'>): void {
  parseOptions(findModel(model), options)
}

function whenAborted(signal: AbortSignal | undefined): Promise<never> {
  return new Promise((_, reject) => signal?.addEventListener('abort', () => reject(new CancelledError())))
}

export class Engine {
  /** Apart from the pool, so that previews, tables and traces are answered while chains run. */
  readonly reader: WorkerClient<ImportMethods>
  private readonly tracer: WorkerClient<ModelMethods>
  private readonly pool: ModelPool
  private readonly examples: string
  private isStopped = false

  constructor(installation: Installation, workers: number = availableParallelism()) {
    this.reader = new WorkerClient(installation.importWorker)
    this.tracer = new WorkerClient(installation.modelWorker)
    this.pool = new ModelPool(installation.modelWorker, workers)
    this.examples = installation.examples
  }

  exampleSource({ example }: Model): Promise<Source> {
    return sourceFromPaths([join(this.examples, example.file)])
  }

  /** A dataset that is fit to use: an open question or a problem is an error. */
  async load(
    source: Source,
    reading: Reading,
    onProgress: (progress: Progress) => void,
  ): Promise<{ preview: Preview; dataset: Dataset }> {
    const { preview, dataset } = await this.reader.remote.read(source, reading, onProgress)
    const [question] = preview.questions
    if (question) throw new InputError(question.text, question.setting)
    if (!dataset || preview.problem) {
      throw new InputError(preview.problem?.message ?? 'The file holds no usable data.', preview.problem?.setting)
    }
    return { preview, dataset }
  }

  async analyse(source: Source, recipe: Recipe, control: FitControl): Promise<Analysed> {
    checkRecipe(recipe)
    if (control.signal?.aborted) throw new CancelledError()
    control.onProgress({ stage: 'Reading the data' })
    const loading = this.loadForFit(source, recipe.reading, control)
    this.pool.warmUp(recipe.run.chains)
    const { preview, dataset } = await Promise.race([loading, whenAborted(control.signal)])
    const fitted = await this.pool.fit(recipe, dataset, control)
    return { ...fitted, recipe: { ...recipe, reading: preview.reading }, facts: preview.facts }
  }

  trace(...args: Parameters<ModelMethods['trace']>): Promise<Trace> {
    return this.tracer.remote.trace(...args)
  }

  stop(): void {
    this.isStopped = true
    for (const workers of [this.reader, this.tracer, this.pool]) workers.stop()
  }

  /** The reader is shared with the import screen, and cancelling there must not cancel a fit. */
  private async loadForFit(source: Source, reading: Reading, control: FitControl): ReturnType<Engine['load']> {
    for (;;) {
      try {
        return await this.load(source, reading, control.onProgress)
      } catch (error) {
        if (!(error instanceof CancelledError) || control.signal?.aborted || this.isStopped) throw error
      }
    }
  }
}

/** The workers that fits run in. One fit at a time has them all. */
import type { Progress, Recipe } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import { CancelledError } from '../contract/errors.ts'
import type { Draft } from '../contract/result.ts'
import type { Model } from '../models/model.ts'
import { Drafts } from './drafts.ts'
import { type Fitted, runFit } from './fit.ts'
import type { ModelMethods } from './model-methods.ts'
import { WorkerClient } from './worker-client.ts'

export interface FitControl {
  onProgress(progress: Progress): void
  /** Without it, no drafts are made. */
  onDraft?(draft: Draft): void
  signal?: AbortSignal
}

/** Drafts need a further copy of the data. */
const MAX_DRAFTED_RECORDS = 300_000

export class ModelPool {
  private readonly workers: WorkerClient<ModelMethods>[]
  private readonly drafter: WorkerClient<ModelMethods>
  private readonly findModel: (id: string) => Model

  constructor(workerPath: string, size: number, findModel: (id: string) => Model) {
    this.findModel = findModel
    this.workers = Array.from({ length: size }, () => new WorkerClient(workerPath))
    this.drafter = new WorkerClient(workerPath)
  }

  /** Starts the workers that a fit will use. */
  warmUp(recipe: Recipe): void {
    for (const worker of this.workersFor(recipe)) worker.start()
  }

  /** Starts every worker, for a window in which any fit may be asked for next. */
  standBy(): void {
    for (const worker of [this.drafter, ...this.workers]) worker.start()
  }

  async fit(recipe: Recipe, data: Dataset, { onProgress, onDraft, signal }: FitControl): Promise<Fitted> {
    if (signal?.aborted) throw new CancelledError()
    const { model, options, run } = recipe
    const sessions = this.workersFor(recipe).map(({ remote }) => remote)
    const cancel = (): void => this.stop()
    signal?.addEventListener('abort', cancel)
    const isDrafted = onDraft && data.rowNumbers.length <= MAX_DRAFTED_RECORDS
    const drafts = isDrafted ? new Drafts(this.drafter, recipe, data, onDraft) : undefined
    try {
      onProgress({ stage: 'Preparing' })
      await drafts?.headStart
      if (signal?.aborted) throw new CancelledError()
      // All prepare alike, so a refusal leaves them idle, and they need not be started again.
      const openings = sessions.map((session) => session.open(model, data, options, run))
      await Promise.allSettled(openings).then(() => Promise.all(openings))
      const fitted = await runFit(model, run, sessions, onProgress, drafts).catch((error: unknown) => {
        // The other workers may be deep in their chains, and only ending them is prompt.
        this.stop()
        throw error
      })
      await Promise.all(sessions.map((session) => session.close()))
      return fitted
    } finally {
      drafts?.end()
      signal?.removeEventListener('abort', cancel)
    }
  }

  stop(): void {
    for (const worker of [...this.workers, this.drafter]) worker.stop()
  }

  /** Each worker holds a copy of the data, so none is started that would have nothing to do. */
  private workersFor({ model: id, run }: Recipe): WorkerClient<ModelMethods>[] {
    const model = this.findModel(id)
    return model.tasks ? this.workers : this.workers.slice(0, model.sampler ? run.chains : 1)
  }
}

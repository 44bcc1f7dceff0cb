/** The workers that fits run in. One fit at a time has them all. */
import type { Progress, Recipe } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import { CancelledError } from '../contract/errors.ts'
import { type Fitted, runFit } from './fit.ts'
import type { ModelMethods } from './model-methods.ts'
import { WorkerClient } from './worker-client.ts'

export interface FitControl {
  onProgress(progress: Progress): void
  signal?: AbortSignal
}

export class ModelPool {
  private readonly workers: WorkerClient<ModelMethods>[]

  constructor(workerPath: string, size: number) {
    this.workers = Array.from({ length: size }, () => new WorkerClient(workerPath))
  }

  /** Starts the workers that a fit of this many chains will use. */
  warmUp(chains: number): void {
    for (const worker of this.workersFor(chains)) worker.start()
  }

  async fit({ model, options, run }: Recipe, data: Dataset, { onProgress, signal }: FitControl): Promise<Fitted> {
    if (signal?.aborted) throw new CancelledError()
    const sessions = this.workersFor(run.chains).map(({ remote }) => remote)
    const cancel = (): void => this.stop()
    signal?.addEventListener('abort', cancel)
    try {
      onProgress({ stage: 'Preparing' })
      await Promise.all(sessions.map((session) => session.open(model, data, options, run)))
      const fitted = await runFit(model, run, sessions, onProgress)
      await Promise.all(sessions.map((session) => session.close()))
      return fitted
    } catch (error) {
      // The other workers may be deep in their chains, and only ending them is prompt.
      this.stop()
      throw error
    } finally {
      signal?.removeEventListener('abort', cancel)
    }
  }

  stop(): void {
    for (const worker of this.workers) worker.stop()
  }

  /** Each worker holds a copy of the data, so no more are used than there are chains. */
  private workersFor(chains: number): WorkerClient<ModelMethods>[] {
    return this.workers.slice(0, chains)
  }
}

/** Asks for drafts while a fit runs: a sketch at once, and then refinements, spaced so that they cost the fit little. */
import { setTimeout as delay } from 'node:timers/promises'
import type { Recipe } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import type { Draft } from '../contract/result.ts'
import type { ChainSample } from '../inference/chain.ts'
import { sum } from '../numerics/statistics.ts'
import type { ModelMethods } from './model-methods.ts'
import type { WorkerClient } from './worker-client.ts'

/** A sketch that takes longer than this is the fit itself over again. */
const SKETCH_PATIENCE_MS = 4000
/** With few cores, the fit would slow the first picture more than this wait slows the fit. */
const HEAD_START_MS = 350
const LEAST_GAP_MS = 400
/** The gap after a draft, in multiples of the time that it took. */
const GAP_FACTOR = 6
const LEAST_DRAWS = 50
const MOST_DRAWS = 400

export class Drafts {
  /** Over when the sketch is made, or has had its time. */
  readonly headStart: Promise<unknown>
  private readonly worker: WorkerClient<ModelMethods>
  private readonly open: () => Promise<void>
  private readonly onDraft: (draft: Draft) => void
  private answers: unknown[] = []
  private isFollowing = false
  private refiningMs = 0
  private dueAt = 0
  private hasEnded = false

  constructor(worker: WorkerClient<ModelMethods>, recipe: Recipe, data: Dataset, onDraft: (draft: Draft) => void) {
    this.worker = worker
    this.onDraft = onDraft
    this.open = () => worker.remote.openDrafts(recipe.model, data, recipe.options, recipe.run)
    const impatience = setTimeout(() => this.hasEnded || worker.stop(), SKETCH_PATIENCE_MS).unref()
    const sketching = this.attempt(async () => {
      const [, sketch] = await Promise.all([this.open(), worker.remote.sketch()])
      return sketch
    }).then(() => clearTimeout(impatience))
    this.headStart = Promise.race([sketching, delay(HEAD_START_MS)])
  }

  /** The fit's tasks are done, and these are their answers. */
  follow(answers: unknown[]): void {
    this.answers = answers
  }

  /** The chains have paused. `sample` is called only if a draft is due. */
  offer(sample: (most: number) => Promise<ChainSample[]>): void {
    if (this.hasEnded || performance.now() < this.dueAt) return
    void this.attempt(async () => {
      const samples = await sample(MOST_DRAWS)
      const draws = sum(samples.map(({ count }) => count))
      if (draws < LEAST_DRAWS || this.hasEnded) return undefined
      // All are sent at once, so that none can start the worker again after the fit has ended.
      const opening = this.isFollowing ? [] : [this.open(), this.worker.remote.follow(this.answers)]
      this.isFollowing = true
      const started = performance.now()
      const [draft] = await Promise.all([this.worker.remote.refine(samples, draws), ...opening])
      this.refiningMs = performance.now() - started
      return draft
    })
  }

  end(): void {
    this.hasEnded = true
    if (this.worker.isBusy) this.worker.stop()
    else if (this.worker.isRunning) this.worker.remote.close().catch(() => {})
  }

  private async attempt(make: () => Promise<Draft | undefined>): Promise<void> {
    this.dueAt = Infinity
    // A summary of so few draws may fail where that of the whole fit will not, and the fit reports its own failures.
    const draft = await make().catch(() => undefined)
    if (draft && !this.hasEnded) this.onDraft(draft)
    this.dueAt = performance.now() + Math.max(LEAST_GAP_MS, GAP_FACTOR * this.refiningMs)
  }
}

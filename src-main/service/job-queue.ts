/** Fits waiting, running and failed. They run one at a time, in order, and a failure touches no other. */
import type { JobEntry, ServiceEvent } from '../contract/api.ts'
import { toFailure } from '../contract/errors.ts'
import type { Draft } from '../contract/result.ts'
import type { FitControl } from '../jobs/model-pool.ts'
import { StorageError } from '../project/storage-errors.ts'

export type JobDescription = Pick<JobEntry, 'dataset' | 'model' | 'name' | 'replaces'>

/** Puts a finished fit in the project, and gives the id of its analysis. */
type Save = () => number

interface Job {
  entry: JobEntry
  work(control: FitControl): Promise<Save>
  /** Kept while the disk refuses it, so that the fit is not lost. */
  save?: Save
  draft?: Draft
  controller: AbortController
}

interface Listener {
  /** The list of jobs, or the state of one, has changed. */
  changed(): void
  emit(event: ServiceEvent): void
}

export class JobQueue {
  private readonly listener: Listener
  private jobs: Job[] = []
  private isRunning = false
  private nextId = 1

  constructor(listener: Listener) {
    this.listener = listener
  }

  entries(): JobEntry[] {
    return this.jobs.map(({ entry }) => ({ ...entry }))
  }

  draftOf(id: number): Draft | undefined {
    return this.jobs.find(({ entry }) => entry.id === id)?.draft
  }

  /** Fits that closing or leaving the project would lose. */
  unfinished(): JobEntry[] {
    return this.entries().filter(({ state, isUnsaved }) => state !== 'failed' || isUnsaved)
  }

  add(description: JobDescription, work: Job['work']): number {
    const entry: JobEntry = { id: this.nextId++, ...description, state: 'waiting' }
    this.jobs.push({ entry, work, controller: new AbortController() })
    this.listener.changed()
    void this.runAll()
    return entry.id
  }

  /** Cancels the jobs chosen, and forgets them. */
  cancel(isChosen: (entry: JobEntry) => boolean): void {
    for (const { entry, controller } of this.jobs) if (isChosen(entry)) controller.abort()
    this.jobs = this.jobs.filter(({ controller }) => !controller.signal.aborted)
  }

  /** Tries again to save those of the chosen jobs that finished and could not be saved. */
  saveAgain(isChosen: (entry: JobEntry) => boolean): void {
    for (const job of this.jobs) if (job.save && isChosen(job.entry)) this.save(job, job.save)
  }

  private async runAll(): Promise<void> {
    if (this.isRunning) return
    this.isRunning = true
    for (let job; (job = this.jobs.find(({ entry }) => entry.state === 'waiting'));) await this.run(job)
    this.isRunning = false
  }

  private async run(job: Job): Promise<void> {
    const { entry, controller } = job
    entry.state = 'running'
    this.listener.changed()
    try {
      const save = await job.work({
        signal: controller.signal,
        onProgress: (progress) => {
          if (controller.signal.aborted) return
          entry.progress = progress
          this.listener.emit({ type: 'progress', job: entry.id, progress })
        },
        onDraft: (draft) => {
          job.draft = draft
          this.listener.emit({ type: 'draft', job: entry.id })
        },
      })
      if (!controller.signal.aborted) this.save(job, save)
    } catch (error) {
      if (!controller.signal.aborted) this.fail(job, error)
    }
  }

  private save(job: Job, save: Save): void {
    let analysis: number
    try {
      analysis = save()
    } catch (error) {
      return this.fail(job, error, error instanceof StorageError ? save : undefined)
    }
    this.jobs = this.jobs.filter((other) => other !== job)
    this.listener.changed()
    this.listener.emit({ type: 'finished', job: job.entry.id, analysis })
  }

  private fail(job: Job, error: unknown, save?: Save): void {
    job.save = save
    job.draft = undefined
    const isUnsaved = save && true
    Object.assign(job.entry, { state: 'failed', progress: undefined, failure: toFailure(error), isUnsaved })
    this.listener.changed()
  }
}

/** Fits waiting, running and failed. They run one at a time, in order, and a failure touches no other. */
import type { JobEntry, ServiceEvent } from '../contract/api.ts'
import { toFailure } from '../contract/errors.ts'
import type { FitControl } from '../jobs/model-pool.ts'

export type JobDescription = Pick<JobEntry, 'dataset' | 'model' | 'name' | 'replaces'>

interface Job {
  entry: JobEntry
  /** Gives the id of the analysis that it saved. */
  work(control: FitControl): Promise<number>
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
    let analysis: number
    try {
      analysis = await job.work({
        signal: controller.signal,
        onProgress: (progress) => {
          if (controller.signal.aborted) return
          entry.progress = progress
          this.listener.emit({ type: 'progress', job: entry.id, progress })
        },
      })
    } catch (error) {
      if (controller.signal.aborted) return
      Object.assign(entry, { state: 'failed', progress: undefined, failure: toFailure(error) })
      return this.listener.changed()
    }
    this.jobs = this.jobs.filter((other) => other !== job)
    this.listener.changed()
    this.listener.emit({ type: 'finished', job: entry.id, analysis })
  }
}

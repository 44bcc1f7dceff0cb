/** One worker thread, started on demand. If it dies, its own calls fail and the next call starts a fresh one. */
import { Worker } from 'node:worker_threads'
import { CancelledError, fromFailure } from '../contract/errors.ts'
import type { Remote, WorkerReply, WorkerRequest } from './worker-protocol.ts'

/** V8 would let short-lived objects fill 192 MB in each worker, for no gain in speed. */
const YOUNG_GENERATION_MB = 24

interface Pending {
  resolve(value: unknown): void
  reject(error: Error): void
  onProgress?: (progress: unknown) => void
}

function deathOf(cause: Error & { code?: string }): Error {
  const reason = cause.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : cause.message
  return new Error(
    `A background worker stopped (${reason}). Nothing was changed. Try again, with fewer rows if it recurs.`,
  )
}

export class WorkerClient<Methods> {
  /** A function given as the last argument receives the worker's reports of progress. */
  readonly remote: Remote<Methods>
  private readonly path: string
  private readonly pending = new Map<number, Pending>()
  private worker?: Worker
  private nextId = 0

  constructor(path: string) {
    this.path = path
    const method =
      (name: string) =>
      (...args: unknown[]) =>
        this.call(name, args)
    this.remote = new Proxy(
      {},
      { get: (_, name: string) => (name === 'then' ? undefined : method(name)) },
    ) as Remote<Methods>
  }

  /** Starting takes a moment, which can be spent while something else is under way. */
  start(): Worker {
    if (this.worker) return this.worker
    const worker = new Worker(this.path, { resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB } })
    const died = (cause: Error): void => {
      if (this.worker === worker) this.stop(deathOf(cause))
    }
    worker.on('message', (reply: WorkerReply) => this.receive(reply))
    worker.on('error', died).on('messageerror', died)
    worker.on('exit', (code) => died(new Error(`exit code ${code}`)))
    return (this.worker = worker)
  }

  /** Ends the thread at once, wherever it is, and fails its unfinished calls. */
  stop(reason: Error = new CancelledError()): void {
    void this.worker?.terminate()
    this.worker = undefined
    for (const { reject } of this.pending.values()) reject(reason)
    this.pending.clear()
  }

  get isRunning(): boolean {
    return this.worker !== undefined
  }

  get isBusy(): boolean {
    return this.pending.size > 0
  }

  private call(method: string, args: unknown[]): Promise<unknown> {
    const last = args.at(-1)
    const onProgress = typeof last === 'function' ? (last as Pending['onProgress']) : undefined
    const request: WorkerRequest = {
      id: this.nextId++,
      method,
      args: onProgress ? args.slice(0, -1) : args,
      reports: !!onProgress,
    }
    return new Promise((resolve, reject) => {
      this.start().postMessage(request)
      this.pending.set(request.id, { resolve, reject, onProgress })
    })
  }

  private receive(reply: WorkerReply): void {
    const pending = this.pending.get(reply.id)
    if (!pending) return
    if ('progress' in reply) return pending.onProgress?.(reply.progress)
    this.pending.delete(reply.id)
    if (reply.outcome.ok) pending.resolve(reply.outcome.value)
    else pending.reject(fromFailure(reply.outcome))
  }
}

/** The worker's side: answers requests one at a time, in order. */
import { parentPort } from 'node:worker_threads'
import { outcomeOf, toFailure } from '../contract/errors.ts'
import type { WorkerReply, WorkerRequest } from './worker-protocol.ts'

const MS_BETWEEN_REPORTS = 100

function reply(message: WorkerReply): void {
  parentPort?.postMessage(message)
}

function progressReporter(id: number): (progress: unknown) => void {
  let last = -Infinity
  return (progress) => {
    const now = performance.now()
    if (now - last < MS_BETWEEN_REPORTS) return
    last = now
    reply({ id, progress })
  }
}

/** `holderOf` gives the object that has the method named. */
export function serve(holderOf: (method: string) => object): void {
  async function answer({ id, method, args, reports }: WorkerRequest): Promise<void> {
    const outcome = await outcomeOf(() => {
      const holder = holderOf(method) as Record<string, (...args: unknown[]) => unknown>
      return holder[method](...args, ...(reports ? [progressReporter(id)] : []))
    })
    try {
      reply({ id, outcome })
    } catch (error) {
      reply({ id, outcome: { ok: false, ...toFailure(error) } })
    }
  }
  let previous = Promise.resolve()
  parentPort?.on('message', (request: WorkerRequest) => {
    previous = previous.then(() => answer(request))
  })
}

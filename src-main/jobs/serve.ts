/** The worker's side: answers requests one at a time, in order. */
import { parentPort } from 'node:worker_threads'
import { outcomeOf, toFailure } from '../contract/errors.ts'
import type { WorkerReply, WorkerRequest } from './worker-protocol.ts'

const MS_BETWEEN_REPORTS = 100

const LARGE_BYTES = 1 << 20

type Copies = Map<Float64Array | Int32Array, Float64Array<ArrayBuffer> | Int32Array<ArrayBuffer>>

/** Cloning an array takes two or three times its memory on the way. A copy that is handed over takes it once. */
function withCopies(value: unknown, copies: Copies): unknown {
  if ((value instanceof Float64Array || value instanceof Int32Array) && value.byteLength >= LARGE_BYTES) {
    if (!copies.has(value)) copies.set(value, value.slice())
    return copies.get(value)
  }
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withCopies(item, copies)]))
}

function reply(message: WorkerReply): void {
  const copies: Copies = new Map()
  const sent = withCopies(message, copies)
  parentPort?.postMessage(
    sent,
    Array.from(copies.values(), ({ buffer }) => buffer),
  )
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

/** The messages between a WorkerClient and its worker. */
import type { Outcome } from '../contract/errors.ts'

export interface WorkerRequest {
  id: number
  method: string
  args: unknown[]
  /** The method's last parameter is a progress callback, which the worker must supply. */
  reports: boolean
}

export type WorkerReply = { id: number; outcome: Outcome<unknown> } | { id: number; progress: unknown }

/** A worker's methods as its client calls them. */
export type Remote<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Answer
    ? (...args: Args) => Promise<Awaited<Answer>>
    : never
}

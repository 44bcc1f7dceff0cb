/** What a worker that runs models can be asked: to open a fit, and then whatever a FitSession does. */
import type { Dataset } from '../contract/dataset.ts'
import { traceOf } from '../inference/trace.ts'
import type { Model } from '../models/model.ts'
import { FitSession } from './fit-session.ts'
import { serve } from './serve.ts'

interface OwnMethods {
  open(model: string, data: Dataset, options: Record<string, unknown>, seed: number): void
  /** Lets go of the data and the chains. */
  close(): void
  trace: typeof traceOf
}

export type ModelMethods = OwnMethods & FitSession

export function serveModels(findModel: (id: string) => Model): void {
  let session: FitSession | undefined
  const own: OwnMethods = {
    open: (model, data, options, seed) => void (session = new FitSession(findModel(model), data, options, seed)),
    close: () => (session = undefined),
    trace: traceOf,
  }
  serve((method) => {
    if (method in own) return own
    if (!session) throw new Error('A background worker stopped during the fit. Nothing was changed. Try again.')
    return session
  })
}

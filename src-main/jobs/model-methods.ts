/** What a worker that runs models can be asked: to open a fit or its drafts, and then whatever that session does. */
import type { Run } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import type { Probed } from '../contract/result.ts'
import { traceOf } from '../inference/trace.ts'
import type { Model } from '../models/model.ts'
import { parseOptions } from '../models/options.ts'
import { DraftSession } from './draft-session.ts'
import { FitSession } from './fit-session.ts'
import { serve } from './serve.ts'

interface OwnMethods {
  open(model: string, data: Dataset, options: Record<string, unknown>, run: Run): void
  openDrafts(model: string, data: Dataset, options: Record<string, unknown>, run: Run): void
  /** Lets go of the data and the chains. */
  close(): void
  trace: typeof traceOf
  probe(model: string, memo: Float64Array, options: Record<string, unknown>, x: number, y: number): Probed
}

export type ModelMethods = OwnMethods & FitSession & Pick<DraftSession, 'sketch' | 'follow' | 'refine'>

export function serveModels(findModel: (id: string) => Model): void {
  let session: FitSession | DraftSession | undefined
  const own: OwnMethods = {
    open: (model, data, options, run) => void (session = new FitSession(findModel(model), data, options, run)),
    openDrafts: (model, data, options, run) => void (session = new DraftSession(findModel(model), data, options, run)),
    close: () => (session = undefined),
    trace: traceOf,
    probe(id, memo, options, x, y) {
      const model = findModel(id)
      if (!model.probe) throw new InputError(`The model "${id}" has nothing to say about single places.`)
      return model.probe(memo, parseOptions(model, options), x, y)
    },
  }
  serve((method) => {
    if (method in own) return own
    if (!session) throw new Error('A background worker stopped during the fit. Nothing was changed. Try again.')
    return session
  })
}

import type { ResultAnswers } from '../../contract/calls/result.ts'
import { InputError } from '../../contract/errors.ts'
import { compareStored } from '../comparison/stored.ts'
import type { CallContext, Handlers } from './context.ts'

export function resultHandlers({ workspace, engine }: CallContext): Handlers<keyof ResultAnswers> {
  return {
    result: ({ analysis }) => workspace.project.result(analysis),

    compare: ({ analyses }) => compareStored(workspace.project, analyses),

    trace({ analysis, quantity }) {
      const { run } = workspace.project.result(analysis).convergence
      const draws = workspace.project.draws(analysis, quantity)
      if (!run || draws?.length !== run.chains * run.draws) {
        throw new InputError(`The project holds no draws of "${quantity}". Run the analysis again to see its trace.`)
      }
      return engine.inspector.remote.trace(quantity, draws, run)
    },

    probe({ analysis, x, y }) {
      const { model, options } = workspace.project.result(analysis)
      const memo = workspace.project.memo(analysis)
      if (!memo)
        throw new InputError('The project holds no draws for this map. Run the analysis again to ask about a place.')
      return engine.inspector.remote.probe(model, memo, options, x, y)
    },
  }
}

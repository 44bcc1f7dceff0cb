import type { ExportAnswers } from '../../contract/calls/export.ts'
import { blockAsData } from '../block-as-data.ts'
import type { CallContext, Handlers } from './context.ts'

export function exportHandlers(context: CallContext): Handlers<keyof ExportAnswers> {
  const { workspace } = context
  return {
    async keepBlock({ analysis, block }) {
      const { source, reading, name } = await blockAsData(workspace.project.result(analysis), block)
      return { dataset: await context.addDataset(source, reading, name) }
    },
  }
}

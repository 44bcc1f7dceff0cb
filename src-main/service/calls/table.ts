import type { TableAnswers } from '../../contract/calls/table.ts'
import type { CallContext, Handlers } from './context.ts'

export function tableHandlers(context: CallContext): Handlers<keyof TableAnswers> {
  const { remote } = context.engine.reader
  return {
    tableRows: async ({ source, reading, rows }) => remote.tableRows(await context.source(source), reading, rows),
    columnValues: async ({ source, reading, column }) =>
      remote.columnValues(await context.source(source), reading, column),
  }
}

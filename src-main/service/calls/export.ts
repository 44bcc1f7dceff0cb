import type { ExportAnswers } from '../../contract/calls/export.ts'
import { fileNameOf } from '../../export/file-names.ts'
import { blockAsData } from '../block-as-data.ts'
import { exportProject, exportResult } from '../stored-exports.ts'
import type { CallContext, Handlers } from './context.ts'

export function exportHandlers(context: CallContext): Handlers<keyof ExportAnswers> {
  const { workspace, engine } = context
  return {
    async keepBlock({ analysis, block }) {
      const { source, reading, name } = await blockAsData(workspace.project.result(analysis), block)
      return { dataset: await context.addDataset(source, reading, name) }
    },

    exportBlock: async ({ figure, format, size }) => ({
      ...(await engine.exporter.remote.block(figure, format, size)),
      name: fileNameOf(figure.block.title),
      format,
    }),

    async exportResult({ analysis, format }) {
      const { project } = workspace
      const name = fileNameOf(project.analysis(analysis).name) + (format === 'draws' ? '-draws' : '')
      return {
        ...(await exportResult(engine, { project, path: workspace.view().path }, analysis, format)),
        name,
        format,
      }
    },

    async exportProject() {
      const { name, path } = workspace.view()
      const report = await exportProject(engine, { project: workspace.project, path }, name)
      return { ...report, name: fileNameOf(name), format: 'html' }
    },
  }
}

import type { DatasetEntry } from '../../contract/api.ts'
import type { TableAnswers } from '../../contract/calls/table.ts'
import { CancelledError, InputError } from '../../contract/errors.ts'
import { CURVE_MODEL } from '../../contract/hot-spots.ts'
import { type FittedCurve, shareNamesOf } from '../../models/intervals/hot-spots/hour-weights.ts'
import type { ProjectFile } from '../../project/project-file.ts'
import type { CallContext, Handlers } from './context.ts'

function readableDataset(project: ProjectFile, id: number): DatasetEntry {
  const entry = project.dataset(id)
  if (entry.problem) throw new InputError(entry.problem)
  return entry
}

function fittedCurve(project: ProjectFile, analysis: number, dataset: number): FittedCurve {
  const entry = project.analysis(analysis)
  const { model, options } = project.result(analysis)
  if (entry.dataset !== dataset || model !== CURVE_MODEL || options.cycle === 'none') {
    throw new InputError(`"${entry.name}" is not a daily or weekly curve of this dataset. Fit one, and choose that.`)
  }
  if (entry.outOfDate) throw new InputError(`The dataset has changed since "${entry.name}" was fitted. Run it again.`)
  const shares = shareNamesOf(options).map((name) => {
    const draws = project.draws(analysis, name)
    if (draws?.length) return draws
    throw new InputError(`The project holds no draws of "${entry.name}". Run the analysis again.`)
  })
  return { options, shares }
}

export function tableHandlers(context: CallContext): Handlers<keyof TableAnswers> {
  const { workspace } = context
  const { remote } = context.engine.reader
  return {
    tableRows: async ({ source, reading, rows }) => remote.tableRows(await context.source(source), reading, rows),
    columnValues: async ({ source, reading, column }) =>
      remote.columnValues(await context.source(source), reading, column),
    sortRows: async ({ source, reading, order }) => remote.sortRows(await context.source(source), reading, order),
    filterRows: async ({ source, reading, filter }) => remote.filterRows(await context.source(source), reading, filter),

    async keepRows({ dataset, name, rows, area }) {
      const { key } = workspace.view()
      const entry = readableDataset(workspace.project, dataset)
      const source = await context.source(entry.source)
      const reading = await remote.readingOfSelection(source, entry.reading, { rows, area })
      // Another project may have been opened meanwhile.
      if (workspace.view().key !== key) throw new CancelledError()
      return { dataset: await context.addDataset(source, reading, name) }
    },

    async hotSpots({ dataset, analysis, ...settings }) {
      const { source, reading } = readableDataset(workspace.project, dataset)
      const curve = analysis === undefined ? undefined : fittedCurve(workspace.project, analysis, dataset)
      return remote.hotSpots(await context.source(source), reading, settings, curve)
    },
  }
}

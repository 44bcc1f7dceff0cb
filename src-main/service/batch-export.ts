/** The work of `whenabouts export`. */
import { join, parse } from 'node:path'
import { type Exported, type ExportFormat, FILE_TYPES, type Size } from '../contract/calls/export.ts'
import { InputError } from '../contract/errors.ts'
import { cautionsOf } from '../export/cautions.ts'
import { fileNameOf, pathGiver } from '../export/file-names.ts'
import { ProjectFile } from '../project/project-file.ts'
import { withProject } from './batch-project.ts'
import type { Engine } from './engine.ts'
import { isFigureFormat, type Item, itemsFor, onlyItem, type Stored, type Wanted } from './export-plan.ts'
import { checkTarget, writeTarget } from './export-targets.ts'
import { exportProject, exportResult, type Shelf, withResult } from './stored-exports.ts'

export interface ExportRequest extends Wanted {
  path: string
  analysis?: number
  size: Size
  /** Without either, the one file goes to the listener. */
  file?: string
  folder?: string
}

export interface ExportListener {
  tell(message: string): void
  wrote(path: string, replaced: boolean): Promise<void>
  receive(bytes: Uint8Array): Promise<void>
}

interface Output {
  path?: string
  format: ExportFormat
  make(): Promise<Exported>
}

function storedIn(project: ProjectFile, id: number | undefined, tell: ExportListener['tell']): Stored[] {
  const entries = project.analyses()
  if (entries.length === 0) throw new InputError('The project has no results to export. Run an analysis first.')
  if (id !== undefined && !entries.some((entry) => entry.id === id))
    throw new InputError(
      `The project has no analysis ${id}. Choose from: ${entries.map((entry) => entry.id).join(', ')}.`,
    )
  const stored = entries
    .filter((entry) => (id ?? entry.id) === entry.id)
    .flatMap((entry) => {
      const { analysis, result } = withResult(project, entry)
      if (!result) tell(`Analysis ${analysis.id}: ${analysis.problem}`)
      return result ? [{ analysis, result }] : []
    })
  if (stored.length === 0) throw new InputError('Nothing could be exported.')
  return stored
}

export function listExports(path: string, id: number | undefined, tell: ExportListener['tell']): Promise<Stored[]> {
  return withProject(ProjectFile.open(path), (project) => storedIn(project, id, tell))
}

function outputOf(engine: Engine, shelf: Shelf, item: Item, size: Size): Output {
  const { remote } = engine.exporter
  const make = (): Promise<Exported> => {
    if (!item.figure) return exportResult(engine, shelf, item.analysis.id, item.format)
    return item.format === 'json' ? remote.json(item.figure.block) : remote.block(item.figure, item.format, size)
  }
  return { format: item.format, make }
}

/** Each of several analyses has a folder of its own. */
function pathsIn(folder: string, isNested: boolean): (item: Item) => string {
  const give = pathGiver()
  return ({ analysis, figure, format }) => {
    const names = { html: 'report', json: 'result', draws: 'draws' }
    const name = figure ? [figure.block.id, figure.layer ?? ''].join(' ') : names[format]
    const own = isNested ? `${analysis.id}-${fileNameOf(analysis.name)}` : ''
    return give(join(folder, own, fileNameOf(name)), FILE_TYPES[format].extensions[0])
  }
}

function planOf(engine: Engine, shelf: Shelf, request: ExportRequest, tell: ExportListener['tell']): Output[] {
  const { analysis, size, file, folder } = request
  const all = itemsFor(storedIn(shelf.project, analysis, tell), request)
  const isWhole = analysis === undefined && shelf.project.analyses().length > 1
  // The reports of several analyses are one report.
  const items = all.filter(({ format }) => !(isWhole && format === 'html'))
  const report: Output[] =
    items.length < all.length
      ? [
          {
            path: folder ? join(folder, 'report.html') : file,
            format: 'html',
            make: () => exportProject(engine, shelf, parse(request.path).name),
          },
        ]
      : []
  const only = folder === undefined && items.length > 0 ? onlyItem(items) : undefined
  if (only?.remark) tell(only.remark)
  for (const { id, status, outOfDate } of new Set(all.map((item) => item.analysis))) {
    for (const caution of cautionsOf({ unconverged: status === 'unconverged', outOfDate }))
      tell(`Analysis ${id}: ${caution}`)
  }
  if (only) return [{ ...outputOf(engine, shelf, only.item, size), path: file }]
  const pathOf = pathsIn(folder ?? '', isWhole)
  return [...report, ...items.map((item) => ({ ...outputOf(engine, shelf, item, size), path: pathOf(item) }))]
}

/** Every target is checked before any is written. In a folder, a file that cannot be made holds up no other. */
export function exportFiles(engine: Engine, request: ExportRequest, listener: ExportListener): Promise<void> {
  engine.exporter.start()
  return withProject(ProjectFile.open(request.path), async (project) => {
    const outputs = planOf(engine, { project, path: request.path }, request, listener.tell)
    const { width, height, dpi } = request.size
    if ((width ?? height ?? dpi) !== undefined && !outputs.some(({ format }) => isFigureFormat(format)))
      throw new InputError('A size applies only to figures, as svg or png.')
    const replaces = outputs.map(({ path }) => path !== undefined && checkTarget(path, project))
    const told = new Set<string>()
    let failures = 0
    for (const [index, { path, make }] of outputs.entries()) {
      const made = await (async () => make())().catch((error: unknown) => {
        if (outputs.length === 1 || !(error instanceof InputError)) throw error
        listener.tell(`${path} was not written. ${error.message}`)
        failures++
      })
      if (!made) continue
      if (path === undefined) await listener.receive(made.bytes)
      else {
        writeTarget(path, made.bytes)
        await listener.wrote(path, replaces[index])
      }
      for (const warning of made.warnings.filter((text) => !told.has(text))) {
        told.add(warning)
        listener.tell(`Warning${outputs.length > 1 ? ` (first for ${path})` : ''}: ${warning}`)
      }
    }
    if (failures > 0) throw new InputError('Not every file could be written.')
  })
}

/** The system's file dialogs. Electron's forget their folder, so the last one used is kept here. */
import { basename, dirname, join } from 'node:path'
import type { BrowserWindow, Dialog } from 'electron'
import { z } from 'zod'
import { DATA_EXTENSIONS, PROJECT_EXTENSION } from '../../contract/api.ts'
import { FILE_TYPES } from '../../contract/calls/export.ts'
import type { FileToSave } from '../../contract/desktop.ts'
import type { DialogRequest } from './channels.ts'

const requestSchema: z.ZodType<DialogRequest> = z.union([
  z.strictObject({ kind: z.literal('data') }),
  z.strictObject({ kind: z.literal('project') }),
  z.strictObject({ kind: z.literal('save'), suggestedName: z.string() }),
])

const PROJECTS = [{ name: 'Whenabouts projects', extensions: [PROJECT_EXTENSION] }]
const DATA = [
  { name: 'Data files', extensions: DATA_EXTENSIONS },
  { name: 'All files', extensions: ['*'] },
]

export class FileDialogs {
  private readonly dialog: Dialog
  private folder: string

  constructor(dialog: Dialog, firstFolder: string) {
    this.dialog = dialog
    this.folder = firstFolder
  }

  /** No paths when the analyst cancels. */
  async choose(window: BrowserWindow, request: unknown): Promise<string[]> {
    const paths = await this.show(window, requestSchema.parse(request))
    if (paths.length > 0) this.folder = dirname(paths[0])
    return paths
  }

  /** Null when the analyst cancels. */
  async chooseExportPath(window: BrowserWindow, name: string, format: FileToSave['format']): Promise<string | null> {
    const { title, extensions } = FILE_TYPES[format]
    const { canceled, filePath } = await this.dialog.showSaveDialog(window, {
      defaultPath: join(this.folder, `${basename(name)}.${extensions[0]}`),
      filters: [{ name: title, extensions }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled) return null
    this.folder = dirname(filePath)
    return filePath
  }

  private async show(window: BrowserWindow, request: DialogRequest): Promise<string[]> {
    if (request.kind === 'save') {
      const name = basename(request.suggestedName, `.${PROJECT_EXTENSION}`)
      const { canceled, filePath } = await this.dialog.showSaveDialog(window, {
        defaultPath: join(this.folder, `${name}.${PROJECT_EXTENSION}`),
        filters: PROJECTS,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      return canceled ? [] : [filePath]
    }
    const { canceled, filePaths } = await this.dialog.showOpenDialog(window, {
      defaultPath: this.folder,
      filters: request.kind === 'data' ? DATA : PROJECTS,
      properties: request.kind === 'data' ? ['openFile', 'multiSelections'] : ['openFile'],
    })
    return canceled ? [] : filePaths
  }
}

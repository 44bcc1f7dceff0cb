/** Saves what the page has exported where the analyst says. The page never names a path. */
import { randomUUID } from 'node:crypto'
import type { BrowserWindow } from 'electron'
import { z } from 'zod'
import { BLOCK_FORMATS, RESULT_FORMATS } from '../../contract/calls/export.ts'
import type { FileToSave } from '../../contract/desktop.ts'
import type { Service } from '../../service/service.ts'
import type { FileDialogs } from './dialogs.ts'
import { type Electron, PAGE } from './window.ts'

const fileSchema: z.ZodType<FileToSave> = z.object({
  name: z.string(),
  format: z.enum([...BLOCK_FORMATS, ...RESULT_FORMATS, 'pdf']),
  bytes: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array),
})

const REPORT_HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
}
/** Electron fills the elements of these classes. Their text has no size until it is given one. */
const PAGE_NUMBERS = {
  displayHeaderFooter: true,
  headerTemplate: '<span></span>',
  footerTemplate:
    '<div style="width: 100%; text-align: center; font: 8px sans-serif"><span class="pageNumber"></span></div>',
}

export class Saver {
  private readonly electron: Electron
  private readonly dialogs: FileDialogs
  private readonly service: Service
  /** Reports that are being printed, by their address. Its host is not the page's, so they can call nothing. */
  private readonly printing = new Map<string, Uint8Array>()

  constructor(electron: Electron, dialogs: FileDialogs, service: Service) {
    this.service = service
    this.electron = electron
    this.dialogs = dialogs
  }

  reportAt(url: string): Response | undefined {
    const html = this.printing.get(url)
    return html && new Response(new Uint8Array(html), { headers: REPORT_HEADERS })
  }

  /** The path, or null when the analyst cancels. The dialog has asked before replacing a file. */
  async save(window: BrowserWindow, given: unknown): Promise<string | null> {
    const { name, format, bytes } = fileSchema.parse(given)
    const path = await this.dialogs.chooseExportPath(window, name, format)
    if (path === null) return null
    this.service.saveExport(path, format === 'pdf' ? await this.pdfOf(bytes) : bytes)
    return path
  }

  /** A report has no fonts or pictures to wait for beyond its own loading. */
  private async pdfOf(html: Uint8Array): Promise<Uint8Array> {
    const url = `${PAGE.scheme}://report/${randomUUID()}`
    const hidden = new this.electron.BrowserWindow({
      show: false,
      webPreferences: {
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        javascript: false,
        spellcheck: false,
      },
    })
    this.printing.set(url, html)
    try {
      await hidden.loadURL(url)
      return await hidden.webContents.printToPDF({ pageSize: 'A4', printBackground: true, ...PAGE_NUMBERS })
    } finally {
      this.printing.delete(url)
      hidden.destroy()
    }
  }
}

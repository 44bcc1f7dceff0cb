/** The one window: sandboxed, and able to show nothing but our own page. */
import { join } from 'node:path'
import type * as ElectronModule from 'electron'
import type { BrowserWindow, IpcMainInvokeEvent } from 'electron'
import type { Installation } from '../../service/installation.ts'

export type Electron = typeof ElectronModule

export const PAGE = { scheme: 'app', host: 'bundle' }

/** Compares the parts, because Node gives every custom scheme the origin "null". */
export function isPageUrl(url: string): boolean {
  const parsed = URL.parse(url)
  return parsed?.protocol === `${PAGE.scheme}:` && parsed.host === PAGE.host
}

export function isFromPage({ senderFrame }: IpcMainInvokeEvent): boolean {
  return senderFrame !== null && senderFrame.parent === null && isPageUrl(senderFrame.url)
}

export function createWindow({ BrowserWindow, nativeTheme, shell }: Electron, { root }: Installation): BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1000,
    minHeight: 640,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f5f6f8',
    webPreferences: {
      preload: join(root, 'dist', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker downloads its dictionaries, and the application works offline.
      spellcheck: false,
    },
  })
  const openOutside = (url: string): void => {
    if (URL.parse(url)?.protocol === 'https:') void shell.openExternal(url)
  }
  const { webContents } = window
  webContents.on('will-navigate', (event) => {
    event.preventDefault()
    openOutside(event.url)
  })
  webContents.setWindowOpenHandler(({ url }) => {
    openOutside(url)
    return { action: 'deny' }
  })
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  webContents.session.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)))
  webContents.session.setPermissionCheckHandler((_, permission) => isAllowed(permission))
  // The project is on disk and the fits run in this process, so a fresh page loses nothing.
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') webContents.reload()
  })
  return window
}

/** Every change is saved at once, so closing can lose only unfinished fits. */
export function confirmClosing({ dialog }: Electron, window: BrowserWindow, unfinishedJobs: () => number): void {
  let isConfirmed = false
  window.on('close', (event) => {
    if (isConfirmed || unfinishedJobs() === 0) return
    event.preventDefault()
    const asking = dialog.showMessageBox(window, {
      type: 'question',
      message: 'An analysis is still running, or could not be saved.',
      detail: 'Quitting loses it. Everything else is saved.',
      buttons: ['Go Back', 'Quit'],
      defaultId: 0,
      cancelId: 0,
    })
    void asking.then(({ response }) => {
      isConfirmed = response === 1
      if (isConfirmed) window.close()
    })
  })
}

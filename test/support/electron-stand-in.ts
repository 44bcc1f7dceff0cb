/**
 * Runs the built main and preload scripts against a recording stand-in for Electron, laid out as an installer would
 * lay them out. The real `electron` package is never loaded, since loading it starts a download.
 */
import { EventEmitter } from 'node:events'
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { isSharedArrayBuffer } from 'node:util/types'
import { onTestFinished, vi } from 'vitest'
import type { Bridge } from '../../src-main/contract/api.ts'
import { installation, scratchFolder } from './product.ts'

function rejectSharedMemory(value: unknown): void {
  if (typeof value !== 'object' || value === null) return
  if (isSharedArrayBuffer(ArrayBuffer.isView(value) ? value.buffer : value))
    throw new Error('An object could not be cloned.')
  if (!ArrayBuffer.isView(value)) Object.values(value).forEach(rejectSharedMemory)
}

function crossIpc<Value>(value: Value): Value {
  rejectSharedMemory(value)
  return structuredClone(value)
}

function makeElectron(hasLock: boolean) {
  const ready: PromiseWithResolvers<void> = Promise.withResolvers()
  const toPage = new EventEmitter()
  const handlers = new Map<string, (...args: any[]) => unknown>()
  const windows: FakeWindow[] = []

  const executeJavaScript = vi.fn()

  class FakeWindow extends EventEmitter {
    settings: any
    isClosed = false
    webContents = Object.assign(new EventEmitter(), {
      send: (channel: string, event: unknown) => toPage.emit(channel, {}, crossIpc(event)),
      setWindowOpenHandler: vi.fn(),
      executeJavaScript,
      printToPDF: vi.fn(async () => Buffer.from(`%PDF of ${await this.loaded?.text()}`)),
      session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
    })
    loaded?: Response
    loadURL = vi.fn(async (url: string) => {
      this.loaded = await electron.protocol.handle.mock.calls[0][1]({ url })
    })
    destroy = () => (this.isClosed = true)
    focus = vi.fn()
    isMinimized = () => false
    isDestroyed = () => this.isClosed

    constructor(settings: unknown) {
      super()
      this.settings = settings
      windows.push(this)
    }

    close() {
      const preventDefault = vi.fn()
      this.emit('close', { preventDefault })
      this.isClosed = preventDefault.mock.calls.length === 0
    }
  }

  const electron = {
    app: Object.assign(new EventEmitter(), {
      whenReady: () => ready.promise,
      requestSingleInstanceLock: vi.fn(() => hasLock),
      getPath: () => '/documents',
      ...{ quit: vi.fn(), exit: vi.fn(), addRecentDocument: vi.fn(), setPath: vi.fn(), userAgentFallback: '' },
    }),
    BrowserWindow: FakeWindow,
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    ipcMain: { handle: (channel: string, handler: () => unknown) => handlers.set(channel, handler) },
    Menu: { buildFromTemplate: (template: unknown) => template, setApplicationMenu: vi.fn() },
    nativeTheme: { shouldUseDarkColors: false },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    shell: { openExternal: vi.fn() },
  }
  const invokeFrom = async (senderFrame: unknown, channel: string, ...args: unknown[]) =>
    crossIpc(await handlers.get(channel)!({ senderFrame }, ...crossIpc(args)))
  return { electron, ready, toPage, windows, invokeFrom, executeJavaScript }
}

/** Gives the folder that stands for the archive. */
function layOut(): string {
  const folder = scratchFolder()
  const [archive, unpacked] = ['app.asar', 'app.asar.unpacked'].map((name) => join(folder, name))
  const copy = (to: string, ...paths: string[]) =>
    paths.forEach((path) => cpSync(join(installation.root, path), join(to, path), { recursive: true }))
  copy(archive, 'package.json', 'dist/electron-main.js', 'dist/preload.cjs', 'dist/renderer')
  copy(
    unpacked,
    'dist/model-worker.cjs',
    'dist/import-worker.cjs',
    'dist/export-worker.cjs',
    'dist/assets',
    'resources/examples',
  )
  const modules = join(archive, 'node_modules')
  mkdirSync(modules)
  symlinkSync(join(installation.root, 'node_modules', 'better-sqlite3'), join(modules, 'better-sqlite3'), 'junction')
  return archive
}

function install(archive: string, exported: string[]): string {
  const modules = join(archive, 'node_modules')
  mkdirSync(join(modules, 'electron'))
  writeFileSync(join(modules, 'electron', 'package.json'), '{ "type": "module", "main": "index.js" }')
  writeFileSync(
    join(modules, 'electron', 'index.js'),
    `export const { ${exported.join(', ')} } = globalThis.electronStandIn`,
  )
  return archive
}

/** Loads the main script, and leaves it to the test to call `becomeReady`. */
export function launchDesktop({ argv = [] as string[], hasLock = true, packaged = '' } = {}) {
  const { electron, ready, toPage, windows, invokeFrom, executeJavaScript } = makeElectron(hasLock)
  const archive = install(packaged || layOut(), Object.keys(electron))
  vi.stubGlobal('electronStandIn', electron)
  vi.stubEnv('WHENABOUTS_HOME', scratchFolder())
  const ownArgv = process.argv
  process.argv = ['whenabouts', ...argv]
  // `require` refuses a module that awaits at its top level, which in Electron would hang.
  createRequire(import.meta.url)(join(archive, 'dist', 'electron-main.js'))
  process.argv = ownArgv
  onTestFinished(() => {
    electron.app.emit('will-quit')
    vi.unstubAllEnvs()
  })

  function loadPreload(path: string): Bridge<{ path: string }> {
    const exposed: Record<string, any> = {}
    const sandboxed = {
      contextBridge: { exposeInMainWorld: (name: string, value: unknown) => (exposed[name] = value) },
      ipcRenderer: {
        invoke: (channel: string, ...args: unknown[]) =>
          invokeFrom({ url: 'app://bundle/', parent: null }, channel, ...args),
        on: toPage.on.bind(toPage),
      },
      webUtils: { getPathForFile: (file: { path: string }) => file.path },
    }
    const onlyElectron = (name: string) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}.`)
      return sandboxed
    }
    new Function('require', readFileSync(path, 'utf8'))(onlyElectron)
    return exposed.whenabouts
  }

  async function becomeReady() {
    ready.resolve()
    await vi.waitUntil(() => windows[0]?.loadURL.mock.calls.length)
    const [window] = windows
    const serve = (url: string): Promise<Response> => electron.protocol.handle.mock.calls[0][1]({ url })
    const fileMenu = (): any[] =>
      electron.Menu.setApplicationMenu.mock.lastCall![0].find(({ label }: any) => label === '&File').submenu
    return { window, serve, fileMenu, bridge: loadPreload(window.settings.webPreferences.preload) }
  }

  return { electron, windows, invokeFrom, executeJavaScript, becomeReady }
}

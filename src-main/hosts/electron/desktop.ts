/** Joins Electron to the service. Electron is passed in, so that all of this runs against a stand-in in plain Node. */
import type { BrowserWindow } from 'electron'
import type { ProjectView, ServiceEvent } from '../../contract/api.ts'
import type { HostCommand } from '../../contract/desktop.ts'
import { outcomeOf, toFailure } from '../../contract/errors.ts'
import { VERSION } from '../../contract/version.ts'
import { type Installation, userDataFolder } from '../../service/installation.ts'
import { Service } from '../../service/service.ts'
import { pageFile } from '../page-files.ts'
import { CHANNELS } from './channels.ts'
import { FileDialogs } from './dialogs.ts'
import { launchPaths } from './launch-paths.ts'
import { menuTemplate } from './menu.ts'
import { Saver } from './saving.ts'
import { SMOKE_TEST_FLAG, SmokeTest } from './smoke-test.ts'
import { confirmClosing, createWindow, type Electron, isFromPage, isPageUrl, PAGE } from './window.ts'

/** Holds commands, such as a file opened at launch, until the page listens. */
class Outbox {
  private waiting: HostCommand[] = []
  private window?: BrowserWindow

  readonly command = (command: HostCommand): void => {
    if (this.window) this.send(command)
    else this.waiting.push(command)
  }

  readonly openPaths = (paths: string[]): void => {
    if (paths.length > 0) this.command({ type: 'open-paths', paths })
  }

  send(event: ServiceEvent | HostCommand): void {
    if (this.window && !this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event)
  }

  connect(window: BrowserWindow, project: ProjectView): void {
    this.window = window
    this.send({ type: 'project', project })
    this.waiting.splice(0).forEach(this.command)
  }
}

/** Keeps the menu and the system's recent documents in step with the open project. */
function followProject({ app, Menu }: Electron, outbox: Outbox): (project: ProjectView) => void {
  let shown: string | undefined
  return ({ path, recent }) => {
    const current = JSON.stringify([path, recent])
    if (current === shown) return
    shown = current
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(recent, outbox.command)))
    if (path) app.addRecentDocument(path)
  }
}

async function openWindow(
  electron: Electron,
  installation: Installation,
  outbox: Outbox,
  smokeTest?: SmokeTest,
): Promise<void> {
  const { app, dialog, ipcMain, protocol } = electron
  const service = new Service({ installation, home: smokeTest?.home ?? userDataFolder() })
  const dialogs = new FileDialogs(dialog, service.lastFolder() ?? app.getPath('documents'))
  const saver = new Saver(electron, dialogs, service)
  protocol.handle(PAGE.scheme, async ({ url }) => {
    if (!isPageUrl(url)) return saver.reportAt(url) ?? new Response('Not found.', { status: 404 })
    const { body, ...init } = await pageFile(installation.page, new URL(url).pathname)
    return new Response(body, init)
  })

  app.on('will-quit', () => service.close())
  const follow = followProject(electron, outbox)
  follow(service.view())
  service.listen((event) => {
    if (event.type === 'project') follow(event.project)
    outbox.send(event)
  })

  const window = createWindow(electron, installation)
  confirmClosing(electron, window, () => service.unfinishedJobs())
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore()
    window.focus()
  })

  const handle = (channel: string, handler: (...args: unknown[]) => unknown): void =>
    ipcMain.handle(channel, (event, ...args: unknown[]) => {
      if (!isFromPage(event)) throw new Error('Only the Whenabouts page may call this.')
      return handler(...args)
    })
  handle(CHANNELS.call, (name, args) => service.call(name, args))
  handle(CHANNELS.dialog, (request) => dialogs.choose(window, request))
  handle(CHANNELS.save, (file) => outcomeOf(() => saver.save(window, file)))
  handle(CHANNELS.listening, () => outbox.connect(window, service.view()))
  await window.loadURL(`${PAGE.scheme}://${PAGE.host}/`)
  await smokeTest?.run(window, () => service.close())
}

/** All that precedes `whenReady` here must happen before the entry module finishes. */
export function startDesktop(electron: Electron, installation: Installation): void {
  const { app, dialog, protocol } = electron
  const paths = launchPaths(process.argv)
  const smokeTest = process.argv.includes(SMOKE_TEST_FLAG) ? new SmokeTest(app) : undefined
  // A second launch's own argv arrives reordered and relative to another folder, so it sends its paths itself.
  if (!app.requestSingleInstanceLock({ paths })) return app.quit()

  protocol.registerSchemesAsPrivileged([
    { scheme: PAGE.scheme, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
  // Tile servers require a stable name that does not pose as a browser.
  app.userAgentFallback = `Whenabouts/${VERSION}`

  const outbox = new Outbox()
  outbox.openPaths(paths)
  app.on('open-file', (event, path) => {
    event.preventDefault()
    outbox.openPaths([path])
  })
  app.on('second-instance', (_event, _argv, _folder, data) =>
    outbox.openPaths((data as { paths?: string[] } | null)?.paths ?? []),
  )
  app.on('window-all-closed', () => app.quit())

  app
    .whenReady()
    .then(() => openWindow(electron, installation, outbox, smokeTest))
    .catch((error: unknown) => {
      const { message } = toFailure(error)
      if (smokeTest) return smokeTest.fail(message)
      dialog.showErrorBox('Whenabouts could not start', message)
      app.exit(1)
    })
}

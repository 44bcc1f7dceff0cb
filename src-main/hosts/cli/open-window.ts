/** Opens the application: the desktop window where it can be had, and otherwise the browser host. */
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { InputError } from '../../contract/errors.ts'
import { type Installation, userDataFolder } from '../../service/installation.ts'
import { Service } from '../../service/service.ts'
import { startBrowserHost } from '../browser/server.ts'
import { SMOKE_TEST_FLAG } from '../electron/smoke-test.ts'
import { type Flags, numberFlags } from './common-flags.ts'
import { print, tell } from './terminal.ts'

/** Electron that fails within this time has failed to start, as opposed to crashing in use. */
const START_UP_MS = 10_000

function hasDisplay(): boolean {
  return ['win32', 'darwin'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

/** Runs the desktop window until it is closed. Returns the reason if it could not be opened. */
async function runDesktop(root: string, args: string[]): Promise<string | undefined> {
  if (!hasDisplay()) return 'there is no display'
  let entry: string
  try {
    entry = createRequire(join(root, 'package.json')).resolve('electron')
  } catch {
    return 'Electron is not installed'
  }
  // Loading the package gives the binary's path, and downloads it the first time, which may fail.
  if (!existsSync(join(entry, '..', 'path.txt'))) tell('Fetching Electron (once)...')
  const located = spawnSync(process.execPath, ['-p', 'require(process.argv[1])', entry], { encoding: 'utf8' })
  const binary = located.stdout.trim().split('\n').at(-1)
  if (located.status !== 0 || !binary) return 'Electron could not be downloaded'

  const started = performance.now()
  // Editors built on Electron set ELECTRON_RUN_AS_NODE in their terminals.
  const child = spawn(binary, [root, ...args], {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  })
  const [code] = await once(child, 'exit').catch(() => [1])
  if (code !== 0 && performance.now() - started < START_UP_MS) return 'Electron did not start'
  process.exitCode = code === 0 ? 0 : 1
  return undefined
}

function openInBrowser(url: string): void {
  const command = { win32: 'explorer.exe', darwin: 'open' }[process.platform as string] ?? 'xdg-open'
  // If this fails, the address has been printed.
  spawn(command, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

async function runBrowserHost(installation: Installation, paths: string[], flags: Flags): Promise<void> {
  const { port, workers } = numberFlags(flags)
  const service = new Service({ installation, home: userDataFolder(), workers })
  try {
    const commands = paths.length > 0 ? [{ type: 'open-paths' as const, paths }] : []
    const host = await startBrowserHost({ service, page: installation.page, port, commands })
    const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop))
    await print(host.url)
    tell('Whenabouts is running at the address above. Press Ctrl+C to stop it; your work is already saved.')
    if (flags.open && hasDisplay()) openInBrowser(host.url)
    await stopped
    host.close()
  } finally {
    service.close()
  }
}

export async function openWindow(installation: Installation, file: string | undefined, flags: Flags): Promise<void> {
  if (file !== undefined && !existsSync(file)) {
    throw new InputError(`"${file}" is neither a command nor a file. Check the path, or see "whenabouts --help".`)
  }
  const paths = file === undefined ? [] : [resolve(file)]
  if (flags.smokeTest) {
    const obstacle = await runDesktop(installation.root, [SMOKE_TEST_FLAG])
    if (obstacle)
      throw new InputError(`The smoke test needs the desktop window, which cannot open because ${obstacle}.`)
    return
  }
  if (!flags.browser) {
    const obstacle = await runDesktop(installation.root, paths)
    if (!obstacle) return
    tell(`The desktop window cannot open because ${obstacle}, so Whenabouts will run in your browser.`)
  }
  await runBrowserHost(installation, paths, flags)
}

import { existsSync, readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test, vi } from 'vitest'
import { RUN_AN_EXAMPLE } from '../../src-main/hosts/electron/smoke-test.ts'
import { launchDesktop } from '../support/electron-stand-in.ts'
import { INCIDENTS, installation, scratchFolder } from '../support/product.ts'

test('the scheme and the lock are claimed before ready, and the window is sandboxed', async () => {
  const { electron, windows, becomeReady } = launchDesktop()
  expect(electron.protocol.registerSchemesAsPrivileged).toHaveBeenCalledExactlyOnceWith([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
  expect([windows.length, electron.protocol.handle.mock.calls.length]).toEqual([0, 0])
  expect(electron.app.userAgentFallback).toMatch(/^Whenabouts\/\d/)

  const { window, serve } = await becomeReady()
  expect(window.settings.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  })
  const page = await serve(window.loadURL.mock.calls[0][0])
  expect([page.status, page.headers.get('content-type')]).toEqual([200, 'text/html; charset=utf-8'])
  expect(page.headers.get('content-security-policy')).toContain("script-src 'self'")
  for (const url of ['app://bundle/..%2fpreload.cjs', 'app://other/']) expect((await serve(url)).status).toBe(404)
})

test('navigation, new windows, permissions and calls from other frames are refused', async () => {
  const { electron, invokeFrom, becomeReady } = launchDesktop()
  const { webContents } = (await becomeReady()).window
  const preventDefault = vi.fn()
  webContents.emit('will-navigate', { url: 'file:///dropped.csv', preventDefault })
  expect(preventDefault).toHaveBeenCalled()
  const openWindow = webContents.setWindowOpenHandler.mock.calls[0][0]
  for (const url of ['https://example.invalid/', 'file:///dropped.csv'])
    expect(openWindow({ url })).toEqual({ action: 'deny' })
  expect(electron.shell.openExternal.mock.calls).toEqual([['https://example.invalid/']])
  expect(webContents.session.setPermissionCheckHandler.mock.calls[0][0](null, 'geolocation')).toBe(false)
  for (const frame of [null, { url: 'app://other/', parent: null }, { url: 'app://bundle/', parent: {} }]) {
    await expect(invokeFrom(frame, 'whenabouts:call', 'project', {})).rejects.toThrow('Only the Whenabouts page')
  }
})

test('files opened before the page listens are delivered once it does', async () => {
  const launched = resolve('my study.whenabouts')
  const { electron, becomeReady } = launchDesktop({ argv: ['--switch=a.csv', '.', pathToFileURL(launched).href] })
  expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ paths: [launched] })
  electron.app.emit('open-file', { preventDefault() {} }, '/from/finder.whenabouts')
  const { bridge, window } = await becomeReady()
  const paths: string[] = []
  bridge.listen((event) => event.type === 'open-paths' && paths.push(...event.paths))
  electron.app.emit('second-instance', {}, ['ignored.whenabouts'], '/', { paths: ['/second.whenabouts'] })
  expect(paths).toEqual([launched, '/from/finder.whenabouts', '/second.whenabouts'])
  expect(window.focus).toHaveBeenCalled()
})

test('a second instance quits and starts nothing', () => {
  const { electron } = launchDesktop({ hasLock: false })
  expect(electron.app.quit).toHaveBeenCalled()
  expect(electron.protocol.registerSchemesAsPrivileged).not.toHaveBeenCalled()
})

test('through the preload script, unpacked workers fit an example, which is saved and listed as recent', async () => {
  const { electron, becomeReady } = launchDesktop()
  const { bridge, fileMenu } = await becomeReady()
  const events: any[] = []
  bridge.listen((event) => events.push(event))
  expect(await bridge.call('fitExample', { model: 'aoristic-weights' })).toMatchObject({ ok: true })
  const { analysis } = await vi.waitUntil(() => events.find(({ type }) => type === 'finished'), 60_000)
  expect(await bridge.call('result', { analysis })).toMatchObject({ value: { model: 'aoristic-weights' } })
  const received: any = await bridge.call('receiveFiles', {
    files: [{ name: 'a.csv', bytes: new TextEncoder().encode(INCIDENTS) }],
  })
  const read: any = await bridge.call('read', { source: received.value.source, reading: {} })
  expect(read.value.dataset.times.start).toHaveLength(40)

  const folder = scratchFolder()
  const path = join(folder, 'R&D.whenabouts')
  electron.dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: path })
  expect(await bridge.desktop!.chooseSavePath('Untitled')).toBe(path)
  await bridge.call('saveProjectAs', { path })
  expect(electron.app.addRecentDocument).toHaveBeenCalledWith(path)
  electron.dialog.showOpenDialog.mockResolvedValue({ canceled: true, filePaths: [] })
  expect(await bridge.desktop!.chooseProject()).toBeNull()
  expect(electron.dialog.showOpenDialog.mock.lastCall![1].defaultPath).toBe(folder)

  await bridge.call('newProject', {})
  const [recent] = fileMenu().find(({ label }) => label === 'Open Recent').submenu
  recent.click()
  expect([recent.label, events.at(-1)]).toEqual(['R&&D', { type: 'open-paths', paths: [path] }])
})

test('closing during a fit asks first', async () => {
  const { electron, becomeReady } = launchDesktop()
  const { bridge, window } = await becomeReady()
  const { value }: any = await bridge.call('fitExample', { model: 'aoristic-weights' })
  await bridge.call('fit', {
    dataset: value.dataset,
    model: 'aoristic-curve',
    name: 'x',
    options: {},
    run: { warmup: 10_000_000 },
  })
  for (const response of [0, 1]) {
    electron.dialog.showMessageBox.mockResolvedValue({ response })
    window.close()
    expect(window.isClosed).toBe(false)
    await new Promise(setImmediate)
    expect(window.isClosed).toBe(response === 1)
  }
})

test.each([
  ['exits with 0 once the page has drawn an example', () => Promise.resolve('A finding.'), 0],
  ['exits with 1, and shows no dialog, when the page fails', () => Promise.reject(new Error('No page.')), 1],
])('the smoke test keeps to a folder of its own, and %s', async (_, inPage, code) => {
  const { electron, executeJavaScript, becomeReady } = launchDesktop({ argv: ['--smoke-test'] })
  executeJavaScript.mockImplementation(inPage)
  const [[name, folder]] = electron.app.setPath.mock.calls
  expect([name, existsSync(folder)]).toEqual(['userData', true])
  await becomeReady()
  await vi.waitUntil(() => electron.app.exit.mock.calls.length)
  expect(executeJavaScript).toHaveBeenCalledExactlyOnceWith(RUN_AN_EXAMPLE)
  expect([electron.app.exit.mock.calls, electron.dialog.showErrorBox.mock.calls]).toEqual([[[code]], []])
  expect([existsSync(folder), readdirSync(process.env.WHENABOUTS_HOME!)]).toEqual([false, []])
})

test('electron-builder accepts the configuration, and would refuse a misspelt key', async () => {
  const { getConfig, validateConfiguration } = createRequire(import.meta.url)('app-builder-lib/out/util/config/config')
  const config = await getConfig(installation.root, 'electron.config.ts', null)
  const logger = { isEnabled: false, add() {} }
  await validateConfiguration(config, logger)
  expect(config.fileAssociations[0].ext).toBe('whenabouts')
  await expect(validateConfiguration({ ...config, asarUnpak: [] }, logger)).rejects.toThrow('asarUnpak')
})

/** electron-builder packs the application for real, round a stand-in for Electron's binary that holds only its fuses. */
import { existsSync, globSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import config from '../../electron.config.ts'
import { ASSETS } from '../../src-main/export/assets.ts'
import { MODELS } from '../../src-main/models/registry.ts'
import { launchDesktop } from '../support/electron-stand-in.ts'
import { installation, scratchFolder } from '../support/product.ts'

const require = createRequire(import.meta.url)
/** Electron marks its fuses with this text. A version and a count follow, and then a digit for each. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX'
const FUSES = [
  ...['runAsNode', 'enableCookieEncryption', 'enableNodeOptionsEnvironmentVariable', 'enableNodeCliInspectArguments'],
  ...['enableEmbeddedAsarIntegrityValidation', 'onlyLoadAppFromAsar', 'loadBrowserProcessSpecificV8Snapshot'],
  'grantFileProtocolExtraPrivileges',
]

async function pack(folder: string): Promise<string> {
  const electronDist = join(folder, 'electron')
  mkdirSync(join(electronDist, 'resources'), { recursive: true })
  writeFileSync(join(electronDist, 'electron'), `${FUSE_MARK}\x01\x0810110001`)
  const { build, Platform, DIR_TARGET } = require('electron-builder')
  await build({
    projectDir: installation.root,
    targets: Platform.LINUX.createTarget(DIR_TARGET),
    publish: 'never',
    config: { ...structuredClone(config), electronDist, directories: { ...config.directories, output: folder } },
  })
  return join(folder, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`)
}

test.skipIf(process.platform === 'win32')(
  'the packed application is whole, and fits and exports an example',
  async () => {
    const packed = await pack(scratchFolder())
    const wire = readFileSync(join(packed, 'whenabouts'), 'latin1').slice(FUSE_MARK.length + 2)
    expect(FUSES.filter((_, i) => wire[i] === '1')).toEqual([
      'enableEmbeddedAsarIntegrityValidation',
      'onlyLoadAppFromAsar',
    ])

    const asar = require('@electron/asar')
    const archive = join(packed, 'resources', 'app.asar')
    const listed: string[] = asar.listPackage(archive)
    expect(listed).toEqual(expect.arrayContaining(['/dist/renderer/index.html', '/dist/THIRD-PARTY-NOTICES.txt']))
    expect(
      listed.filter((path) => /^\/node_modules\/(node|node-\w+-(x64|arm64)|electron)$|^\/src-/.test(path)),
    ).toEqual([])
    const unpacked = `${archive}.unpacked`
    const needed = [
      ...['model', 'import', 'export'].map((job) => `dist/${job}-worker.cjs`),
      ...['win32-x64', 'darwin-arm64', 'darwin-x64', 'linux-x64'].map(
        (system) => `node_modules/better-sqlite3/prebuilds/${system}.node`,
      ),
      ...ASSETS.map((asset) => `dist/assets/${asset}`),
      ...MODELS.flatMap(({ example: { file, window, attachments = {} } }) =>
        [file, window, ...Object.values(attachments)].flatMap((name) => (name ? `resources/examples/${name}` : [])),
      ),
    ]
    expect(needed.filter((path) => !existsSync(join(unpacked, path)))).toEqual([])
    const worker = readFileSync(join(unpacked, 'dist', 'model-worker.cjs'), 'utf8')
    for (const kernel of globSync('*.ts', { cwd: join(installation.root, 'native') })) {
      const { WASM } = await import(join(installation.root, 'src-main', 'numerics', 'generated', kernel))
      expect(worker.includes(WASM), kernel).toBe(true)
    }

    // Plain Node cannot see into the archive, so a folder takes its place.
    asar.extractAll(archive, `${archive}.folder`)
    renameSync(archive, `${archive}.packed`)
    renameSync(`${archive}.folder`, archive)
    const { bridge } = await launchDesktop({ packaged: archive }).becomeReady()
    const events: any[] = []
    bridge.listen((event) => events.push(event))
    await bridge.call('fitExample', { model: 'aoristic-weights' })
    const { analysis } = await vi.waitUntil(() => events.find(({ type }) => type === 'finished'), 60_000)
    expect(await bridge.call('exportResult', { analysis, format: 'html' })).toMatchObject({ ok: true })
  },
)

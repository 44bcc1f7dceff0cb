// Installs Whenabouts outside the checkout, as a user would, and tries the command line and the browser host.
// It installs a tarball from `npm pack`, or with --git the last commit by its URL. Run it on the oldest Node supported.
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath, pathToFileURL } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const folder = mkdtempSync(join(tmpdir(), 'whenabouts-install-'))
const command = join(folder, 'node_modules', '.bin', 'whenabouts')
// The checkout's own Node must not be found. With a display named, only the lack of Electron can bring the browser.
const PATH = process.env.PATH.split(delimiter)
  .filter((entry) => !entry.includes('node_modules'))
  .join(delimiter)
const env = { ...process.env, PATH, DISPLAY: ':99', WHENABOUTS_HOME: join(folder, 'home'), XDG_CACHE_HOME: folder }

function run(program, args, cwd = folder) {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 })
}

function packed() {
  run('npm', ['pack', '--pack-destination', folder], root)
  return join(
    folder,
    readdirSync(folder).find((file) => file.endsWith('.tgz')),
  )
}

/** Gives what the host said on standard error. */
async function tryBrowserHost(args) {
  const host = spawn(command, [...args, '--no-open'], { cwd: folder, env })
  let said = ''
  host.stderr.on('data', (text) => (said += text))
  const closed = once(host, 'close')
  try {
    const failed = closed.then(() => Promise.reject(new Error(`The browser host did not start: ${said}`)))
    const [url] = await Promise.race([once(createInterface(host.stdout), 'line'), failed])
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())
    assert.equal((await fetch(new URL(script, url))).status, 200)
  } finally {
    host.kill()
    await closed
  }
  return said
}

try {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root).href.replace(/\/$/, '')}` : packed()
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source])
  assert.ok(!existsSync(join(folder, 'node_modules', 'electron')), 'Electron was installed.')

  const result = JSON.parse(run(command, ['fit', 'aoristic-curve', '--example', '--project', 'a.whenabouts', '--json']))
  assert.equal(result.convergence.status, 'converged')
  run(command, ['export', 'a.whenabouts', '--block', 'share', '--out', 'share.png'])
  assert.equal(readFileSync(join(folder, 'share.png'), 'latin1').slice(1, 4), 'PNG')
  await tryBrowserHost(['--browser'])
  assert.match(await tryBrowserHost([]), /Electron is not installed/)
  console.log(
    `Installed from ${source.startsWith('git+') ? 'git' : 'a tarball'} on Node ${run('node', ['-v']).trim()}: fit, export and the browser host work.`,
  )
} finally {
  rmSync(folder, { recursive: true, force: true })
}

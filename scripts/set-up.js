// Makes a fresh clone runnable: installs when the lock file has changed, then builds when the sources have.
// It runs on the system's Node 20 before any package exists, and writes only to standard error.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

function run(command, args, shell = false) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell })
  if (status !== 0) process.exit(status ?? 1)
}

function lockedPackages(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')).packages : {}
}

function isInstalled() {
  const installed = lockedPackages('node_modules/.package-lock.json')
  return Object.entries(lockedPackages('package-lock.json')).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  )
}

if (!isInstalled()) {
  console.error('Installing packages (once)...')
  run('npm ci --include=dev --no-audit --no-fund --loglevel=error', [], true)
}
run(join(root, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node'), ['scripts/build.ts'])

#!/usr/bin/env node
// SQLite's binary needs Node 22 or later, so an older Node hands over to the one from the `node` package.
import { spawn } from 'node:child_process'
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { dirname, join } from 'node:path'

if (Number.parseInt(process.versions.node) >= 22) {
  await import('../dist/cli.js')
} else {
  const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'))
  const node = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node')
  const child = spawn(node, process.argv.slice(1), { stdio: 'inherit' })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('error', (error) => {
    console.error(`Whenabouts needs Node 22 or later, and its own copy did not start (${error.message}).`)
    console.error('Install Node 22 or later, or install Whenabouts again with install scripts allowed.')
    process.exit(1)
  })
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
}

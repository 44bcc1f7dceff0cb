#!/usr/bin/env node
import { createRequire } from 'node:module'

// Required and not imported, so that a start loads only what it needs.
const require = createRequire(import.meta.url)
const { constants, homedir } = require('node:os')
const { dirname, join } = require('node:path')

function cacheFolder() {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env
  if (process.platform === 'win32') return LOCALAPPDATA || join(homedir(), 'AppData', 'Local')
  return process.platform === 'darwin'
    ? join(homedir(), 'Library', 'Caches')
    : XDG_CACHE_HOME || join(homedir(), '.cache')
}

/** Keeping compiled code between runs saves a third of a short one. Workers find the folder by the variable. */
function run() {
  process.env.NODE_COMPILE_CACHE ??= join(cacheFolder(), 'whenabouts')
  require('node:module').enableCompileCache?.(process.env.NODE_COMPILE_CACHE)
  require('../dist/cli.cjs')
}

/** SQLite's binary needs Node 22 or later, so an older Node hands over to the one from the `node` package. */
function handOver() {
  const node = join(
    dirname(require.resolve('node/package.json')),
    'bin',
    process.platform === 'win32' ? 'node.exe' : 'node',
  )
  const child = require('node:child_process').spawn(node, process.argv.slice(1), { stdio: 'inherit' })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('error', (error) => {
    console.error(`Whenabouts needs Node 22 or later, and its own copy did not start (${error.message}).`)
    console.error('Install Node 22 or later, or install Whenabouts again with install scripts allowed.')
    process.exit(1)
  })
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
}

if (Number.parseInt(process.versions.node) >= 22) run()
else handOver()

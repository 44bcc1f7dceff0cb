/** Builds dist/ from the sources. Without --force it does nothing when dist/ already matches them. */
import { createHash } from 'node:crypto'
import { cpSync, existsSync, globSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { ASSETS } from '../src-main/export/assets.ts'
import { licencesOf } from './licences.ts'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const STAMP = 'dist/.sources'
const SOURCES = [
  'src-main/**',
  'src-figures/**',
  'src-renderer/**',
  'native/**',
  'scripts/**',
  'docs/**',
  'resources/examples/**',
  'LICENSE',
  'package*.json',
  'vite.config.ts',
]

/** One self-contained file each: a worker unpacked from the desktop archive can import no sibling. */
const BUNDLES = [
  { input: 'src-main/hosts/cli/main.ts', file: 'cli.cjs' },
  { input: 'src-main/jobs/model-worker.ts', file: 'model-worker.cjs' },
  { input: 'src-main/jobs/import-worker.ts', file: 'import-worker.cjs' },
  { input: 'src-main/service/export-worker.ts', file: 'export-worker.cjs' },
  { input: 'src-main/hosts/electron/main.ts', file: 'electron-main.js' },
  { input: 'src-main/hosts/electron/preload.ts', file: 'preload.cjs' },
]

function hashOfSources(): string {
  const hash = createHash('sha256')
  for (const path of globSync(SOURCES, { exclude: ['**/generated/**'] }).sort()) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path))
  }
  return hash.digest('hex')
}

async function build(): Promise<void> {
  const [rolldown, vite] = await Promise.all([import('rolldown'), import('vite')])
  await import('./cut-crs-catalogue.ts')
  await import('./build-native.ts')
  rmSync('dist', { recursive: true, force: true })
  mkdirSync('dist')
  const bundles = BUNDLES.map(({ input, file }) =>
    rolldown.build({
      input,
      platform: 'node',
      external: ['electron', 'better-sqlite3'],
      output: {
        ...{ file: `dist/${file}`, format: file.endsWith('.cjs') ? 'cjs' : 'esm', codeSplitting: false },
        // Every thread reads its bundle at each start. Names stay, for stack traces and profiles.
        ...{ comments: false, minify: { compress: false, mangle: false } },
      },
    }),
  )
  const outputs = [await Promise.all(bundles), await vite.build({ configFile: 'vite.config.ts' })].flat()
  const pathOf = (file: string): string => fileURLToPath(import.meta.resolve(file))
  for (const asset of ASSETS) cpSync(pathOf(asset), `dist/assets/${asset}`)

  const chunks = outputs.flatMap((built) => ('output' in built ? built.output : []))
  const modules = chunks.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : []))
  writeFileSync(
    'dist/THIRD-PARTY-NOTICES.txt',
    licencesOf([...modules, ...[...ASSETS, '@esri/proj-codes'].map(pathOf)]),
  )
}

const hash = hashOfSources()
if (process.argv.includes('--force') || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== hash) {
  console.error('Building...')
  await build()
  writeFileSync(STAMP, hash)
}

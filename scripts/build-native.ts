/**
 * Compiles each native/NAME.ts to WebAssembly, and writes it as text in src-main/numerics/generated/NAME.ts. It thus
 * travels inside each worker's bundle, and no model has to read a file.
 */
import { createHash } from 'node:crypto'
import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const ROOT = fileURLToPath(new URL('..', import.meta.url))
const FOLDER = join(ROOT, 'src-main', 'numerics', 'generated')
// The caller owns all of the memory, so a kernel may have no static data, and allocates nothing.
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--importMemory', '--use', 'abort=']

async function compile(path: string): Promise<Uint8Array> {
  const asc = await import('assemblyscript/asc')
  let binary: Uint8Array | undefined
  const { error, stderr } = await asc.main([path, '--baseDir', ROOT, '--outFile', 'kernels.wasm', ...FLAGS], {
    writeFile(_, contents) {
      if (typeof contents !== 'string') binary = contents
    },
  })
  if (error || !binary) throw new Error(`${path} does not compile:\n${stderr.toString()}`)
  return binary
}

mkdirSync(FOLDER, { recursive: true })
const shared = globSync('native/lib/*.ts', { cwd: ROOT }).sort()
for (const path of globSync('native/*.ts', { cwd: ROOT })) {
  const hash = createHash('sha256').update(FLAGS.join(' '))
  for (const source of [path, ...shared]) hash.update(readFileSync(join(ROOT, source)))
  const heading = `// Made by scripts/build-native.ts from sources with the hash ${hash.digest('hex')}.\n`
  const target = join(FOLDER, basename(path))
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(heading)) continue
  writeFileSync(
    target,
    `${heading}export const WASM: string = '${Buffer.from(await compile(path)).toString('base64')}'\n`,
  )
}

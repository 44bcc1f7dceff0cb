/** Gathers the files of a dataset into a Source, from the disk or from bytes. */
import { createHash } from 'node:crypto'
import { open, readdir, stat } from 'node:fs/promises'
import { basename, dirname, extname, join, parse } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { InputError } from '../contract/errors.ts'
import type { Source, SourceFile } from '../contract/reading.ts'
import { formatMegabytes, MAX_SOURCE_BYTES } from '../import/limits.ts'
import { sharedBytes } from '../project/source-parts.ts'
import { explainStorageError } from '../project/storage-errors.ts'

const SHAPEFILE_PARTS = ['.shp', '.shx', '.dbf', '.prj', '.cpg']
/** Read or hashed at a stretch, so that other calls are answered meanwhile. */
const SLICE_BYTES = 16 << 20

function isShapefilePart(name: string): boolean {
  return SHAPEFILE_PARTS.includes(extname(name).toLowerCase())
}

/** Unlike the importer's check, it is also made part-way through a stream, so it cannot say how large the data are. */
export function checkSizeSoFar(bytes: number): void {
  if (bytes <= MAX_SOURCE_BYTES) return
  throw new InputError(
    `The data are larger than the ${formatMegabytes(MAX_SOURCE_BYTES)} that can be read. Export fewer rows or columns, or split the file.`,
  )
}

async function keyOf(files: SourceFile[]): Promise<string> {
  const hash = createHash('sha256')
  for (const { name, bytes } of files) {
    hash.update(JSON.stringify([name, bytes.length]))
    for (let offset = 0; offset < bytes.length; offset += SLICE_BYTES) {
      hash.update(bytes.subarray(offset, offset + SLICE_BYTES))
      await setImmediate()
    }
  }
  return hash.digest('hex')
}

function inSharedMemory(bytes: Uint8Array): Uint8Array {
  if (bytes.buffer instanceof SharedArrayBuffer) return bytes
  const shared = sharedBytes(bytes.length)
  shared.set(bytes)
  return shared
}

export async function sourceFromFiles(given: SourceFile[]): Promise<Source> {
  checkSizeSoFar(given.reduce((total, { bytes }) => total + bytes.length, 0))
  const files = given.map(({ name, bytes }) => ({ name, bytes: inSharedMemory(bytes) }))
  files.sort((a, b) => (a.name < b.name ? -1 : 1))
  return { key: await keyOf(files), files }
}

/** Any part of a shapefile stands for all its parts, and a folder for the shapefiles in it. */
async function withCompanions(path: string): Promise<string[]> {
  if ((await stat(path)).isDirectory()) {
    const parts = (await readdir(path)).filter(isShapefilePart)
    if (parts.length > 0) return parts.map((name) => join(path, name))
    throw new InputError(`"${path}" is a folder with no shapefile in it. Choose the data file itself.`)
  }
  if (!isShapefilePart(path)) return [path]
  const stem = parse(path).name.toLowerCase()
  const parts = (await readdir(dirname(path))).filter(
    (name) => isShapefilePart(name) && parse(name).name.toLowerCase() === stem,
  )
  return parts.map((name) => join(dirname(path), name))
}

async function readBytes(path: string): Promise<Uint8Array> {
  const file = await open(path)
  try {
    const status = await file.stat()
    checkSizeSoFar(status.size)
    if (!status.isFile()) {
      // A pipe tells its size only by ending.
      const pieces: Buffer[] = []
      let size = 0
      for await (const piece of file.createReadStream({ autoClose: false })) {
        checkSizeSoFar((size += piece.length))
        pieces.push(piece)
      }
      return Buffer.concat(pieces)
    }
    const bytes = sharedBytes(status.size)
    for (let offset = 0; offset < bytes.length;) {
      const { bytesRead } = await file.read(bytes, offset, Math.min(SLICE_BYTES, bytes.length - offset))
      if (bytesRead === 0) throw new InputError(`"${path}" changed while it was being read. Try again.`)
      offset += bytesRead
    }
    return bytes
  } finally {
    await file.close()
  }
}

function explained<Value>(work: (path: string) => Promise<Value>): (path: string) => Promise<Value> {
  return (path) => work(path).catch((error: unknown) => Promise.reject(explainStorageError(error, path)))
}

export async function sourceFromPaths(given: string[]): Promise<Source> {
  const paths = new Set((await Promise.all(given.map(explained(withCompanions)))).flat())
  const files: SourceFile[] = []
  let size = 0
  for (const path of paths) {
    const bytes = await explained(readBytes)(path)
    checkSizeSoFar((size += bytes.length))
    files.push({ name: basename(path), bytes })
  }
  return sourceFromFiles(files)
}

/** Files read back from a project must be the ones that were put there. */
export async function restoreSource(key: string, files: SourceFile[]): Promise<Source> {
  if ((await keyOf(files)) === key) return { key, files }
  throw new InputError('The copy of the data file inside the project is damaged. Import the file again.')
}

/** A dataset's first name: its main file's, without the extension. */
export function nameOfSource({ files }: Source): string {
  const main = files.find(({ name }) => extname(name).toLowerCase() === '.shp') ?? files[0]
  return parse(main.name).name.trim().slice(0, 200) || 'Data'
}

/** Writing exported files, whole or not at all, and never over a project or the data that one was made from. */
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { InputError } from '../contract/errors.ts'
import { formatOf } from '../project/database.ts'
import type { ProjectFile } from '../project/project-file.ts'
import { heldFiles } from '../project/source-list.ts'
import { withStorageErrors } from '../project/storage-errors.ts'
import { writeWhole } from '../project/whole-file.ts'
import { hasProjectExtension } from './project-paths.ts'

const OPENING_BYTES = 4096

function openingOf(path: string): Buffer {
  const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(OPENING_BYTES)]
  try {
    return bytes.subarray(0, readSync(file, bytes))
  } finally {
    closeSync(file)
  }
}

function firstLineOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, OPENING_BYTES))
    .toString('latin1')
    .split(/[\r\n]/)[0]
}

/** A project keeps no paths, so a source is known by its bytes or, if it has grown since, by its name and first line. */
function isSourceOf(project: ProjectFile, path: string, size: number): boolean {
  const isNamesake = (name: string): boolean => name.toLowerCase() === basename(realpathSync(path)).toLowerCase()
  return heldFiles(project)
    .filter((held) => held.size === size || isNamesake(held.name))
    .flatMap(({ source }) => project.sourceFiles(source))
    .some(
      ({ name, bytes }) =>
        (isNamesake(name) && firstLineOf(bytes) === firstLineOf(openingOf(path))) ||
        (bytes.length === size && readFileSync(path).equals(bytes)),
    )
}

/** Says whether an ordinary file is there, which writing would replace. */
export function checkTarget(path: string, project?: ProjectFile): boolean {
  return withStorageErrors(path, () => {
    const status = statSync(path, { throwIfNoEntry: false })
    let folder = dirname(resolve(path))
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder)
    if (!statSync(folder).isDirectory())
      throw new InputError(`"${folder}" is a file, not a folder. Choose another name.`)
    if (status?.isDirectory()) throw new InputError(`"${path}" is a folder. Choose another name.`)
    if (hasProjectExtension(path) || (status?.isFile() && formatOf(openingOf(path)) !== undefined)) {
      throw new InputError(`"${path}" names a project, which an export never replaces. Choose another name.`)
    }
    if (status?.isFile() && project && isSourceOf(project, path, status.size)) {
      throw new InputError(
        `"${path}" is a data file of this project, which an export never replaces. Choose another name.`,
      )
    }
    return status?.isFile() ?? false
  })
}

export function writeTarget(path: string, bytes: Uint8Array): void {
  withStorageErrors(path, () => {
    const status = statSync(path, { throwIfNoEntry: false })
    // A pipe or a device is written to, and a link is followed. Neither is replaced.
    if (status && !status.isFile()) return writeFileSync(path, bytes)
    if (!status) mkdirSync(dirname(path), { recursive: true })
    writeWhole(status ? realpathSync(path) : path, true, (partial) => writeFileSync(partial, bytes))
  })
}

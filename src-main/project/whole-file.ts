/** Files that appear whole or not at all, and the clearing of what a killed process left half written. */
import { closeSync, existsSync, fsyncSync, linkSync, openSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { newProcessTag, taggedFiles } from './process-tag.ts'

/** Tidying must never stop the work, as it would in a folder that is read-only. */
export function removeIfAllowed(path: string): void {
  try {
    rmSync(path, { force: true })
  } catch {
    // It stays for a process that may remove it.
  }
}

export function removeAbandonedFiles(folder: string): void {
  for (const { path, isAbandoned } of taggedFiles(folder, ['partial', 'partial-journal'])) {
    if (isAbandoned) removeIfAllowed(path)
  }
}

function flush(path: string, flags: 'r' | 'r+'): void {
  const file = openSync(path, flags)
  try {
    fsyncSync(file)
  } finally {
    closeSync(file)
  }
}

/** Makes a new name outlast a power cut. */
function flushFolder(folder: string): void {
  try {
    flush(folder, 'r')
  } catch {
    // Windows and some network disks cannot flush a folder.
  }
}

function putInPlace(partial: string, path: string, replace: boolean): boolean {
  // A journal left by a crash of an earlier file of this name would be played back into the new one.
  const journal = `${path}-journal`
  if (existsSync(journal) && (replace || !existsSync(path))) rmSync(journal, { force: true })
  if (!replace) {
    try {
      // Unlike a rename, a link never replaces a file.
      linkSync(partial, path)
      return true
    } catch {
      // Some file systems have no links.
      if (existsSync(path)) return false
    }
  }
  renameSync(partial, path)
  return true
}

/** `write` fills an empty file beside `path`. Returns false if a file is there and is not to be replaced. */
export function writeWhole(path: string, replace: boolean, write: (partial: string) => void): boolean {
  const folder = dirname(path)
  removeAbandonedFiles(folder)
  const partial = join(folder, `whenabouts-${newProcessTag()}.partial`)
  closeSync(openSync(partial, 'wx'))
  try {
    write(partial)
    flush(partial, 'r+')
    return putInPlace(partial, path, replace)
  } finally {
    for (const left of [partial, `${partial}-journal`]) removeIfAllowed(left)
    flushFolder(folder)
  }
}

/** A folder's contents, for the page's own Open and Save dialogs. */
import { readdirSync, statSync } from 'node:fs'
import { dirname, join, resolve, sep } from 'node:path'
import type { FolderListing } from '../contract/api.ts'
import { withStorageErrors } from '../project/storage-errors.ts'
import { hasProjectExtension } from './project-paths.ts'

function isFolderLink(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

export function listFolder(given: string): FolderListing {
  const folder = resolve(given)
  const entries = withStorageErrors(folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry): FolderListing['entries'] => {
      const { name } = entry
      const path = join(folder, name)
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolderLink(path))) return [{ name, path, kind: 'folder' }]
      return hasProjectExtension(name) ? [{ name, path, kind: 'project' }] : []
    })
    .sort((a, b) => a.kind.localeCompare(b.kind, 'en') || a.name.localeCompare(b.name, 'en', { numeric: true }))
  return { path: folder, parent: dirname(folder) === folder ? undefined : dirname(folder), separator: sep, entries }
}

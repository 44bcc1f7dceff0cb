/** Where a command keeps a finished fit that its project would not take. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { PROJECT_EXTENSION } from '../contract/api.ts'
import { ProjectFile } from '../project/project-file.ts'
import { StorageError, withStorageErrors } from '../project/storage-errors.ts'
import { userDataFolder } from './installation.ts'
import { newUntitledPath } from './recent-projects.ts'

type Fill = (project: ProjectFile) => void

function keepUntitled(fill: Fill): string {
  const path = newUntitledPath(userDataFolder())
  ProjectFile.write(path, false, fill)
  return path
}

/** In a folder that only the user can read. */
function keepTemporarily(fill: Fill): string {
  const folder = withStorageErrors(tmpdir(), () => mkdtempSync(join(tmpdir(), 'whenabouts-')))
  const path = join(folder, `unsaved.${PROJECT_EXTENSION}`)
  try {
    ProjectFile.write(path, false, fill)
    return path
  } catch (error) {
    rmSync(dirname(path), { recursive: true, force: true })
    throw error
  }
}

/** Saves the fit as a project of its own, on whichever disk takes it, and gives the message that says so. */
export function rescue(cause: Error, fill: Fill): string {
  for (const keep of [keepUntitled, keepTemporarily]) {
    try {
      return `${cause.message} The fit is not lost: it is kept, with its data, in "${keep(fill)}". Open that project, or merge it with yours.`
    } catch (error) {
      if (!(error instanceof StorageError)) throw error
    }
  }
  return `${cause.message} No other disk would take the fit, so keep the result that was printed.`
}

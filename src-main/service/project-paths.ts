/** The names of project files. */
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { PROJECT_EXTENSION } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'

export function hasProjectExtension(path: string): boolean {
  return path.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`)
}

export function withProjectExtension(given: string): string {
  return resolve(hasProjectExtension(given) ? given : `${given}.${PROJECT_EXTENSION}`)
}

/** The path for a name typed in a dialog, whose "Replace?" was about that name without any added extension. */
export function pathToSave(given: string, replace: boolean): string {
  const path = withProjectExtension(given)
  if (existsSync(path) && !(replace && hasProjectExtension(given))) {
    throw new InputError(`"${path}" already exists. Choose another name, or choose that file to replace it.`)
  }
  return path
}

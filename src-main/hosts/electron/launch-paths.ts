/** The files among a launch's arguments. Chromium adds and reorders switches, so position says nothing. */
import { extname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { DATA_EXTENSIONS, PROJECT_EXTENSION } from '../../contract/api.ts'

export function launchPaths(argv: string[]): string[] {
  return argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .map((argument) => (argument.startsWith('file:///') ? fileURLToPath(argument) : resolve(argument)))
    .filter((path) => [PROJECT_EXTENSION, ...DATA_EXTENSIONS].includes(extname(path).slice(1).toLowerCase()))
}

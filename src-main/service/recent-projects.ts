/** The user's data folder: untitled projects, the list of recent ones, and which was open last. */
import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, parse, resolve } from 'node:path'
import { z } from 'zod'
import { PROJECT_EXTENSION } from '../contract/api.ts'
import { namesIn } from '../project/process-tag.ts'
import { withStorageErrors } from '../project/storage-errors.ts'
import { removeAbandonedFiles, writeWhole } from '../project/whole-file.ts'
import { hasProjectExtension } from './project-paths.ts'

const MAX_RECENT = 10
export const UNTITLED = 'Untitled'

const memorySchema = z.object({
  open: z.string().optional(),
  recent: z.array(z.object({ name: z.string(), path: z.string() })),
})
type Memory = z.output<typeof memorySchema>

function untitledFolder(home: string): string {
  return resolve(home, 'untitled')
}

export function newUntitledPath(home: string): string {
  const folder = untitledFolder(home)
  withStorageErrors(folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }))
  return join(folder, `${randomBytes(6).toString('hex')}.${PROJECT_EXTENSION}`)
}

export class RecentProjects {
  /** The project that was open last, whether the program was closed or crashed. */
  readonly last?: string
  /** Newest first. */
  entries: Memory['recent'] = []
  private readonly memoryPath: string
  private readonly untitledFolder: string

  constructor(home: string) {
    this.memoryPath = resolve(home, 'projects.json')
    this.untitledFolder = untitledFolder(home)
    for (const folder of [home, this.untitledFolder]) removeAbandonedFiles(folder)
    const { open, recent } = this.recall()
    this.last = open
    this.refresh(recent)
  }

  isUntitled(path: string | undefined): boolean {
    return path === undefined || dirname(path) === this.untitledFolder
  }

  /** Records which project is open now. */
  visit(path: string | undefined): void {
    const others = this.entries.filter((entry) => entry.path !== path && existsSync(entry.path))
    this.refresh(path ? [this.entryOf(path), ...others] : others)
    const memory: Memory = { open: path, recent: this.entries }
    try {
      mkdirSync(dirname(this.memoryPath), { recursive: true, mode: 0o700 })
      writeWhole(this.memoryPath, true, (partial) => writeFileSync(partial, JSON.stringify(memory)))
    } catch (error) {
      // The project itself is safe, so the analyst's action goes ahead.
      console.warn(`The list of recent projects could not be saved: ${String(error)}`)
    }
  }

  forget(path: string): void {
    this.entries = this.entries.filter((entry) => entry.path !== path)
  }

  /** This list is the only way back to an untitled project, so it has them all, whichever process made them. */
  private refresh(listed: Memory['recent']): void {
    const kept = listed.filter((entry, index) => index < MAX_RECENT || this.isUntitled(entry.path))
    const unlisted = namesIn(this.untitledFolder)
      .filter(hasProjectExtension)
      .map((name) => join(this.untitledFolder, name))
      .filter((path) => !kept.some((entry) => entry.path === path))
    this.entries = [...kept, ...unlisted.map((path) => this.entryOf(path))]
  }

  private entryOf(path: string): Memory['recent'][number] {
    if (!this.isUntitled(path)) return { name: parse(path).name, path }
    const changed = statSync(path, { throwIfNoEntry: false })?.mtime.toISOString().slice(0, 10)
    return { name: changed ? `${UNTITLED} (${changed})` : UNTITLED, path }
  }

  private recall(): Memory {
    try {
      return memorySchema.parse(JSON.parse(readFileSync(this.memoryPath, 'utf8')))
    } catch {
      return { recent: [] }
    }
  }
}

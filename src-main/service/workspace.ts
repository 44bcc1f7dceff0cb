/** Which project is open, and the recent ones. An untitled project is a real file in the user's data folder. */
import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, parse, resolve } from 'node:path'
import { z } from 'zod'
import { PROJECT_EXTENSION, type ProjectView } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import { ProjectFile } from '../project/project-file.ts'
import { withStorageErrors } from '../project/storage-errors.ts'

const MAX_RECENT = 10
const UNTITLED = 'Untitled'

const memorySchema = z.object({
  open: z.string().optional(),
  recent: z.array(z.object({ name: z.string(), path: z.string() })),
})
type Memory = z.output<typeof memorySchema>

export function hasProjectExtension(path: string): boolean {
  return path.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`)
}

export class Workspace {
  project = ProjectFile.blank()
  private key = 1
  private recent: Memory['recent']
  private readonly memoryPath: string
  private readonly untitledFolder: string

  /** Goes back to the project that was open last, whether the program was closed or crashed. */
  constructor(home: string) {
    this.memoryPath = resolve(home, 'projects.json')
    this.untitledFolder = resolve(home, 'untitled')
    const { open, recent } = this.recall()
    this.recent = recent
    try {
      if (open) this.switchTo(ProjectFile.open(open))
    } catch (error) {
      // It stays among the recent projects, where choosing it gives the reason.
      if (!(error instanceof InputError)) throw error
    }
  }

  view(): Omit<ProjectView, 'jobs'> {
    const { key, project } = this
    const path = this.isUntitled(project.path) ? undefined : project.path
    return {
      key,
      name: path ? parse(path).name : UNTITLED,
      path,
      datasets: project.datasets(),
      analyses: project.analyses(),
      recent: this.recent.filter((entry) => entry.path !== project.path),
    }
  }

  /** The open project, put on disk first if it is still blank. */
  writable(): ProjectFile {
    if (!this.project.path) this.switchTo(this.project.copyTo(this.newUntitledPath()))
    return this.project
  }

  startNew(): void {
    this.key++
    this.switchTo(ProjectFile.blank())
  }

  open(path: string): void {
    const project = ProjectFile.open(resolve(path))
    this.key++
    this.switchTo(project)
  }

  /** A project that came as bytes, with no place on this disk, opens as an untitled copy. */
  openCopy(name: string, bytes: Uint8Array): void {
    const path = this.newUntitledPath()
    try {
      withStorageErrors(path, () => writeFileSync(path, bytes, { flush: true }))
      this.open(path)
    } catch (error) {
      rmSync(path, { force: true })
      throw error instanceof InputError ? new InputError(error.message.replaceAll(path, () => name)) : error
    }
  }

  saveAs(given: string, replace: boolean): void {
    const path = resolve(hasProjectExtension(given) ? given : `${given}.${PROJECT_EXTENSION}`)
    const previous = this.project.path
    if (existsSync(path)) {
      if (previous && existsSync(previous) && realpathSync(path) === realpathSync(previous)) return
      // A dialog's "Replace?" was about the name as typed, not about that name with the extension added.
      if (!replace || !hasProjectExtension(given)) {
        throw new InputError(`"${path}" already exists. Choose another name, or choose that file to replace it.`)
      }
    }
    const saved = this.project.copyTo(path)
    if (this.isUntitled(previous)) this.recent = this.recent.filter((entry) => entry.path !== previous)
    this.switchTo(saved)
    if (previous && this.isUntitled(previous)) rmSync(previous, { force: true })
  }

  /** Where the analyst last kept a project. */
  lastFolder(): string | undefined {
    const last = this.recent.find(({ path }) => !this.isUntitled(path) && existsSync(path))
    return last && dirname(last.path)
  }

  private isUntitled(path: string | undefined): boolean {
    return path === undefined || dirname(path) === this.untitledFolder
  }

  private newUntitledPath(): string {
    withStorageErrors(this.untitledFolder, () => mkdirSync(this.untitledFolder, { recursive: true, mode: 0o700 }))
    return join(this.untitledFolder, `${randomBytes(6).toString('hex')}.${PROJECT_EXTENSION}`)
  }

  private switchTo(project: ProjectFile): void {
    this.project.close()
    this.project = project
    const { path } = project
    const others = this.recent.filter((entry) => entry.path !== path && existsSync(entry.path))
    const all = path ? [{ name: this.recentName(path), path }, ...others] : others
    // This list is the only way back to an untitled project, so those never drop off it.
    this.recent = all.filter((entry, index) => index < MAX_RECENT || this.isUntitled(entry.path))
    this.remember({ open: path, recent: this.recent })
  }

  private recentName(path: string): string {
    return this.isUntitled(path) ? `${UNTITLED} (${statSync(path).mtime.toISOString().slice(0, 10)})` : parse(path).name
  }

  private recall(): Memory {
    try {
      return memorySchema.parse(JSON.parse(readFileSync(this.memoryPath, 'utf8')))
    } catch {
      return { recent: [] }
    }
  }

  private remember(memory: Memory): void {
    const partial = `${this.memoryPath}.${process.pid}`
    try {
      mkdirSync(dirname(this.memoryPath), { recursive: true, mode: 0o700 })
      writeFileSync(partial, JSON.stringify(memory), { flush: true })
      renameSync(partial, this.memoryPath)
    } catch (error) {
      // The project itself is safe, so the analyst's action goes ahead.
      console.warn(`The list of recent projects could not be saved: ${String(error)}`)
    }
  }
}

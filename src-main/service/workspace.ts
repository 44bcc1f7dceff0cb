/** Which project is open, and what can be undone in it. An untitled project is a real file in the user's data folder. */
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, parse, resolve } from 'node:path'
import type { ProjectView } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import type { Edit } from '../project/edits.ts'
import { ProjectFile } from '../project/project-file.ts'
import { withStorageErrors } from '../project/storage-errors.ts'
import { isSameFile } from '../project/store.ts'
import { removeIfAllowed, writeWhole } from '../project/whole-file.ts'
import { History } from './history.ts'
import { Presence } from './presence.ts'
import { pathToSave, withProjectExtension } from './project-paths.ts'
import { newUntitledPath, RecentProjects, UNTITLED } from './recent-projects.ts'

export class Workspace {
  project = ProjectFile.blank()
  history = new History()
  /** Changes when another project is opened. */
  key = 1
  private readonly home: string
  private readonly recent: RecentProjects
  private readonly presence: Presence
  private seen: { version?: number; condition?: ProjectView['condition'] } = {}

  /** Goes back to the project that was open last. */
  constructor(home: string) {
    this.home = home
    this.recent = new RecentProjects(home)
    this.presence = new Presence(home)
    try {
      if (this.recent.last) this.switchTo(ProjectFile.open(this.recent.last))
    } catch (error) {
      // It stays among the recent projects, where choosing it gives the reason.
      if (!(error instanceof InputError)) throw error
    }
  }

  view(): Omit<ProjectView, 'jobs'> {
    const { key, project } = this
    const path = this.recent.isUntitled(project.path) ? undefined : project.path
    return {
      key,
      name: path ? parse(path).name : UNTITLED,
      path,
      ...project.store.read(() => ({ datasets: project.datasets(), analyses: project.analyses() })),
      recent: this.recent.entries.filter((entry) => entry.path !== project.path),
      ...this.history.view(),
      condition: this.condition(),
    }
  }

  /** Whether, since this was last asked, another process has changed the file, or opened, closed or moved it. */
  hasChangedOutside(): boolean {
    const before = this.seen
    const condition = this.condition()
    // The journal of a file that has taken this one's place must not be mistaken for its own.
    const version = condition === 'moved' ? undefined : this.project.store.version()
    this.seen = { version: version ?? before.version, condition }
    return this.seen.version !== before.version || this.seen.condition !== before.condition
  }

  /** The open project, to add to: it is put on disk first if it is still blank. */
  writable(): ProjectFile {
    if (!this.project.path) this.switchTo(this.project.copyTo(newUntitledPath(this.home)))
    this.history.forgetRedo()
    return this.project
  }

  /** Makes a change that can be undone. */
  edit(label: string, edit: Edit): void {
    this.history.perform(this.project, label, edit)
  }

  startNew(): void {
    this.leaveFor(ProjectFile.blank())
  }

  open(path: string): void {
    this.leaveFor(ProjectFile.open(resolve(path)))
  }

  /** A project that came as bytes, with no place on this disk, opens as an untitled copy. */
  openCopy(name: string, bytes: Uint8Array): void {
    const path = newUntitledPath(this.home)
    try {
      withStorageErrors(path, () => writeWhole(path, true, (partial) => writeFileSync(partial, bytes)))
      this.open(path)
    } catch (error) {
      rmSync(path, { force: true })
      throw error instanceof InputError ? new InputError(error.message.replaceAll(path, () => name)) : error
    }
  }

  saveAs(given: string, replace: boolean): void {
    const { path: previous, store } = this.project
    const hasMoved = store.obstacle() === 'moved'
    if (previous && !hasMoved && isSameFile(withProjectExtension(given), previous)) return store.checkWritable()
    const path = pathToSave(given, replace)
    this.refuseIfOpenElsewhere(path)
    this.switchTo(this.project.copyTo(path))
    // Another instance that has the untitled project open goes on saving its work there.
    if (previous && previous !== path && this.recent.isUntitled(previous) && !this.presence.isOpenElsewhere(previous)) {
      removeIfAllowed(previous)
      this.recent.forget(previous)
    }
  }

  refuseIfOpenElsewhere(path: string): void {
    if (!this.presence.isOpenElsewhere(path)) return
    throw new InputError(`"${path}" is open in another Whenabouts. Close it there first, or choose another name.`)
  }

  /** Where the analyst last kept a project. */
  lastFolder(): string | undefined {
    const last = this.recent.entries.find(({ path }) => !this.recent.isUntitled(path) && existsSync(path))
    return last && dirname(last.path)
  }

  close(): void {
    this.project.close()
    this.presence.declare(undefined)
  }

  private condition(): ProjectView['condition'] {
    const { path, store } = this.project
    return store.obstacle() ?? (path && this.presence.isOpenElsewhere(path) ? 'open-elsewhere' : undefined)
  }

  private leaveFor(project: ProjectFile): void {
    this.key++
    this.history = new History()
    this.switchTo(project)
  }

  private switchTo(project: ProjectFile): void {
    this.project.close()
    this.project = project
    this.presence.declare(project.path)
    this.recent.visit(project.path)
    this.seen = { version: project.store.version(), condition: this.condition() }
  }
}

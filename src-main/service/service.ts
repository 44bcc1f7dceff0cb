/** The one service behind the window: it validates each call, answers it, and tells its listeners what changed. */
import { homedir } from 'node:os'
import type { Progress } from '../contract/analysis.ts'
import {
  type Answers,
  type CallName,
  callSchemas,
  type ProjectView,
  type Received,
  type ServiceEvent,
} from '../contract/api.ts'
import { CancelledError, InputError, type Outcome, outcomeOf } from '../contract/errors.ts'
import type { DatasetFacts } from '../contract/preview.ts'
import type { Reading, Source, SourceFile } from '../contract/reading.ts'
import { parseInput } from '../contract/validation.ts'
import { RecentlyUsed } from '../jobs/recently-used.ts'
import { describeModel } from '../models/options.ts'
import { MODELS } from '../models/registry.ts'
import { formatOf } from '../project/database.ts'
import { rereading } from '../project/edits.ts'
import type { CallContext, Handlers } from './calls/context.ts'
import { exportHandlers } from './calls/export.ts'
import { fitHandlers } from './calls/fit.ts'
import { keepingHandlers } from './calls/keeping.ts'
import { resultHandlers } from './calls/result.ts'
import { tableHandlers } from './calls/table.ts'
import { Engine } from './engine.ts'
import { checkTarget, writeTarget } from './export-targets.ts'
import { listFolder } from './folders.ts'
import type { Installation } from './installation.ts'
import { JobQueue } from './job-queue.ts'
import { hasProjectExtension } from './project-paths.ts'
import { nameOfSource, restoreSource, sourceFromFiles, sourceFromPaths } from './sources.ts'
import { Workspace } from './workspace.ts'

export interface ServiceSettings {
  installation: Installation
  /** The user's data folder. */
  home: string
  workers?: number
}

/** Sources held in memory. One that a project has is read back from it when it is wanted again. */
const HELD_SOURCES = 6
/** How often to look for what other processes have done to the open project. */
const WATCH_MS = 1000

export class Service {
  private readonly engine: Engine
  private readonly workspace: Workspace
  private readonly sources = new RecentlyUsed<Source>(HELD_SOURCES)
  private readonly listeners = new Set<(event: ServiceEvent) => void>()
  private readonly jobs = new JobQueue({ changed: () => this.announce(), emit: (event) => this.emit(event) })
  private readonly onReading = (progress: Progress): void => this.emit({ type: 'reading', progress })

  private readonly watch = setInterval(() => this.announce(() => this.workspace.hasChangedOutside()), WATCH_MS).unref()
  private readonly handlers: Handlers

  private readonly ownHandlers = {
    models: () => MODELS.map(describeModel),
    project: () => this.view(),
    newProject: () => this.leaveProject(() => this.workspace.startNew()),
    openProject: ({ path }) => this.leaveProject(() => this.workspace.open(path)),
    saveProjectAs: ({ path, replace = false }) => {
      this.change(() => this.workspace.saveAs(path, replace))
      this.jobs.saveAgain(() => true)
      return this.view()
    },
    listFolder: ({ path }) => listFolder(path ?? this.lastFolder() ?? homedir()),

    receiveFiles: ({ files }) => this.receiveFiles(files),
    receivePaths: ({ paths }) => this.receivePaths(paths),
    read: async ({ source, reading }) => {
      const view = await this.engine.reader.remote.read(await this.source(source), reading, this.onReading)
      this.engine.standBy()
      return view
    },
    cancelReading: () => {
      if (this.engine.reader.isBusy) this.engine.reader.stop()
      return null
    },
    readWindow: async ({ source, reading }) => this.engine.readWindow(await this.source(source), reading),
    searchCrs: ({ query }) => this.engine.reader.remote.searchCrs(query),

    addDataset: async ({ source, reading, name }) => ({
      dataset: await this.addDataset(this.source(source), reading, name),
    }),
    changeReading: ({ dataset, reading }) => this.changeReading(dataset, reading),
  } satisfies Partial<Handlers>

  constructor({ installation, home, workers }: ServiceSettings) {
    this.engine = new Engine(installation, workers)
    this.workspace = new Workspace(home)
    const context: CallContext = {
      engine: this.engine,
      workspace: this.workspace,
      jobs: this.jobs,
      change: (work) => this.change(work),
      hold: (source) => void this.hold(source),
      source: (key) => this.source(key),
      addDataset: (source, reading, name) => this.addDataset(source, reading, name),
    }
    this.handlers = {
      ...this.ownHandlers,
      ...fitHandlers(context),
      ...keepingHandlers(context),
      ...tableHandlers(context),
      ...resultHandlers(context),
      ...exportHandlers(context),
    }
  }

  /** Takes whatever came from the page, and never throws. */
  call<Name extends CallName>(name: Name, args: unknown): Promise<Outcome<Answers[Name]>>
  call(name: unknown, args: unknown): Promise<Outcome<unknown>>
  call(name: unknown, args: unknown): Promise<Outcome<unknown>> {
    return outcomeOf(() => {
      if (typeof name !== 'string' || !Object.hasOwn(callSchemas, name))
        throw new InputError(`There is no call "${String(name)}".`)
      const handler = this.handlers[name as CallName] as (args: unknown) => unknown
      return handler(parseInput(callSchemas[name as CallName], args, 'setting'))
    })
  }

  /** Returns the way to stop listening. */
  listen(listener: (event: ServiceEvent) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  view(): ProjectView {
    return { ...this.workspace.view(), jobs: this.jobs.entries() }
  }

  /** Refuses the path of a project, or of a file that the open one was made from. */
  saveExport(path: string, bytes: Uint8Array): void {
    checkTarget(path, this.workspace.project)
    writeTarget(path, bytes)
  }

  lastFolder(): string | undefined {
    return this.workspace.lastFolder()
  }

  /** Fits that closing or leaving the project would lose. */
  unfinishedJobs(): number {
    return this.jobs.unfinished().length
  }

  close(): void {
    clearInterval(this.watch)
    this.listeners.clear()
    this.jobs.cancel(() => true)
    this.engine.stop()
    this.workspace.close()
  }

  private emit(event: ServiceEvent): void {
    for (const listener of this.listeners) listener(event)
  }

  private announce(isDue: () => boolean = () => true): void {
    try {
      if (this.listeners.size > 0 && isDue()) this.emit({ type: 'project', project: this.view() })
    } catch (error) {
      // A file that is locked or unplugged just now must not stop the queue; the next call reports it.
      if (!(error instanceof InputError)) throw error
    }
  }

  private change(work: () => void): null {
    try {
      work()
      return null
    } finally {
      this.announce()
    }
  }

  private leaveProject(leave: () => void): ProjectView {
    const unfinished = this.jobs.unfinished()
    if (unfinished.some(({ isUnsaved }) => isUnsaved)) {
      throw new InputError('A finished analysis is not saved yet. Save the project elsewhere, or discard it, first.')
    }
    if (unfinished.length > 0) {
      throw new InputError('An analysis is still running in this project. Wait for it to finish, or cancel it, first.')
    }
    this.change(() => {
      leave()
      this.jobs.cancel(() => true)
    })
    return this.view()
  }

  private async source(key: string): Promise<Source> {
    return (
      this.sources.get(key) ?? this.sources.set(key, await restoreSource(key, this.workspace.project.sourceFiles(key)))
    )
  }

  private hold(source: Source): Received {
    this.sources.set(source.key, source)
    return { kind: 'data', source: source.key, name: nameOfSource(source) }
  }

  private async receiveFiles(files: SourceFile[]): Promise<Received> {
    const [{ name, bytes }] = files
    if (files.length > 1 || !(hasProjectExtension(name) || formatOf(bytes)))
      return this.hold(await sourceFromFiles(files))
    this.leaveProject(() => this.workspace.openCopy(name, bytes))
    return { kind: 'project' }
  }

  private async receivePaths(paths: string[]): Promise<Received> {
    if (paths.length > 1 || !hasProjectExtension(paths[0])) return this.hold(await sourceFromPaths(paths))
    this.leaveProject(() => this.workspace.open(paths[0]))
    return { kind: 'project' }
  }

  /** Cancels if another project is opened meanwhile, since the data were not meant for that one. */
  private async check(
    pending: Source | Promise<Source>,
    reading: Reading,
  ): Promise<{ source: Source; facts: DatasetFacts }> {
    const { key } = this.workspace
    const source = await pending
    const { facts } = await this.engine.reader.remote.check(source, reading, this.onReading)
    if (this.workspace.key !== key) throw new CancelledError()
    return { source, facts }
  }

  private async addDataset(pending: Source | Promise<Source>, given: Reading, name: string): Promise<number> {
    const { source, facts } = await this.check(pending, given)
    const dataset = this.workspace.writable().addDataset({ name, source, reading: { ...given, as: facts.kind }, facts })
    this.announce()
    return dataset
  }

  private async changeReading(id: number, given: Reading): Promise<null> {
    const { source: key, name } = this.workspace.project.dataset(id)
    const { facts } = await this.check(this.source(key), given)
    const edit = rereading(id, { ...given, as: facts.kind }, facts)
    return this.change(() => this.workspace.edit(`change the reading of “${name}”`, edit))
  }
}

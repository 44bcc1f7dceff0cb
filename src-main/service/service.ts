/** The one service behind the window: it validates each call, answers it, and tells its listeners what changed. */
import { homedir } from 'node:os'
import {
  type Answers,
  type CallName,
  callSchemas,
  type ParsedArguments,
  type ProjectView,
  type Received,
  type ServiceEvent,
} from '../contract/api.ts'
import { type Progress, type Recipe, runSchema } from '../contract/analysis.ts'
import { CancelledError, InputError, type Outcome, outcomeOf } from '../contract/errors.ts'
import type { Reading, Source, SourceFile } from '../contract/reading.ts'
import { parseInput } from '../contract/validation.ts'
import type { FitControl } from '../jobs/model-pool.ts'
import { RecentlyUsed } from '../jobs/recently-used.ts'
import { describeModel, questionOfExample } from '../models/options.ts'
import { findModel, MODELS } from '../models/registry.ts'
import { formatOf } from '../project/database.ts'
import type { CallContext, Handlers } from './calls/context.ts'
import { exportHandlers } from './calls/export.ts'
import { resultHandlers } from './calls/result.ts'
import { tableHandlers } from './calls/table.ts'
import { type Analysed, checkRecipe, Engine, inputsOf, readingFor } from './engine.ts'
import { listFolder } from './folders.ts'
import type { Installation } from './installation.ts'
import { JobQueue } from './job-queue.ts'
import { nameOfSource, restoreSource, sourceFromFiles, sourceFromPaths } from './sources.ts'
import { longerRecipe, storedFit } from './stored-fits.ts'
import { hasProjectExtension, Workspace } from './workspace.ts'

export interface ServiceSettings {
  installation: Installation
  /** The user's data folder. */
  home: string
  workers?: number
}

/** Sources held in memory. One that a project has is read back from it when it is wanted again. */
const HELD_SOURCES = 6

export class Service {
  private readonly engine: Engine
  private readonly workspace: Workspace
  private readonly sources = new RecentlyUsed<Source>(HELD_SOURCES)
  private readonly listeners = new Set<(event: ServiceEvent) => void>()
  private readonly jobs = new JobQueue({ changed: () => this.announce(), emit: (event) => this.emit(event) })
  private readonly onReading = (progress: Progress): void => this.emit({ type: 'reading', progress })

  private readonly handlers: Handlers

  private readonly ownHandlers = {
    models: () => MODELS.map(describeModel),
    project: () => this.view(),
    newProject: () => this.leaveProject(() => this.workspace.startNew()),
    openProject: ({ path }) => this.leaveProject(() => this.workspace.open(path)),
    saveProjectAs: ({ path, replace = false }) => {
      this.change(() => this.workspace.saveAs(path, replace))
      return this.view()
    },
    listFolder: ({ path }) => listFolder(path ?? this.lastFolder() ?? homedir()),

    receiveFiles: ({ files }) => this.receiveFiles(files),
    receivePaths: ({ paths }) => this.receivePaths(paths),
    read: async ({ source, reading }) =>
      this.engine.reader.remote.read(await this.source(source), reading, this.onReading),
    cancelReading: () => {
      if (this.engine.reader.isBusy) this.engine.reader.stop()
      return null
    },
    readWindow: async ({ source, reading }) => this.engine.readWindow(await this.source(source), reading),
    searchCrs: ({ query }) => this.engine.reader.remote.searchCrs(query),

    addDataset: async ({ source, reading, name }) => ({
      dataset: await this.addDataset(await this.source(source), reading, name),
    }),
    changeReading: ({ dataset, reading }) => this.changeReading(dataset, reading),
    removeDataset: ({ dataset }) =>
      this.change(() => {
        this.workspace.project.removeDataset(dataset)
        this.jobs.cancel((job) => job.dataset === dataset)
      }),

    fit: (args) => ({ job: this.queueFit(args) }),
    fitExample: ({ model }) => this.fitExample(model),
    runLonger: ({ analysis }) => ({ job: this.queueLonger(analysis) }),
    cancelJob: ({ job }) => this.change(() => this.jobs.cancel(({ id }) => id === job)),
    removeAnalysis: ({ analysis }) =>
      this.change(() => {
        this.workspace.project.removeAnalysis(analysis)
        this.jobs.cancel((job) => job.replaces === analysis)
      }),
  } satisfies Partial<Handlers>

  constructor({ installation, home, workers }: ServiceSettings) {
    this.engine = new Engine(installation, workers)
    this.workspace = new Workspace(home)
    const context: CallContext = {
      engine: this.engine,
      workspace: this.workspace,
      source: (key) => this.source(key),
      addDataset: (source, reading, name) => this.addDataset(source, reading, name),
    }
    this.handlers = {
      ...this.ownHandlers,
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

  lastFolder(): string | undefined {
    return this.workspace.lastFolder()
  }

  /** Fits that closing or leaving the project would lose. */
  unfinishedJobs(): number {
    return this.jobs.entries().filter(({ state }) => state !== 'failed').length
  }

  close(): void {
    this.listeners.clear()
    this.jobs.cancel(() => true)
    this.engine.stop()
    this.workspace.project.close()
  }

  private emit(event: ServiceEvent): void {
    for (const listener of this.listeners) listener(event)
  }

  private announce(): void {
    try {
      if (this.listeners.size > 0) this.emit({ type: 'project', project: this.view() })
    } catch (error) {
      // A file that is locked or unplugged just now must not stop the queue; the next call reports it.
      if (!(error instanceof InputError)) throw error
    }
  }

  private change(work: () => void): null {
    work()
    this.announce()
    return null
  }

  private leaveProject(leave: () => void): ProjectView {
    if (this.unfinishedJobs() > 0) {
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

  private async addDataset(source: Source, given: Reading, name: string): Promise<number> {
    const { facts } = await this.engine.reader.remote.check(source, given, this.onReading)
    const dataset = this.workspace.writable().addDataset({ name, source, reading: { ...given, as: facts.kind }, facts })
    this.announce()
    return dataset
  }

  private async changeReading(id: number, given: Reading): Promise<null> {
    const key = this.workspace.project.dataset(id).source
    const { facts } = await this.engine.reader.remote.check(await this.source(key), given, this.onReading)
    // Another project may have been opened meanwhile.
    if (this.workspace.project.dataset(id).source !== key) throw new CancelledError()
    return this.change(() => this.workspace.project.changeReading(id, { ...given, as: facts.kind }, facts))
  }

  private async analyse(main: string | undefined, recipe: Recipe, control: FitControl): Promise<Analysed> {
    return this.engine.analyse(await inputsOf(main, recipe, (key) => this.source(key)), recipe, control)
  }

  private queueFit({ dataset, window, model, name, columns, ...settings }: ParsedArguments<'fit'>): number {
    const entry = dataset === undefined ? undefined : this.workspace.project.dataset(dataset)
    if (entry?.problem) throw new InputError(entry.problem)
    const datasetReading = entry?.reading ?? { window }
    const recipe = { model, reading: readingFor(findModel(model), datasetReading, columns), ...settings }
    checkRecipe(recipe, entry !== undefined)
    return this.jobs.add({ dataset, model, name }, async (control) => {
      const fit = await this.analyse(entry?.source, recipe, control)
      return this.workspace.writable().addAnalysis({ dataset, name, datasetReading, ...fit })
    })
  }

  private async fitExample(id: string): Promise<Answers['fitExample']> {
    const model = findModel(id)
    const { title, options = {} } = model.example
    const { main, attached, attachments } = await this.engine.exampleInputs(model)
    const reading = await this.engine.exampleReading(model)
    for (const source of attached) this.hold(source)
    const dataset =
      main &&
      (this.workspace.project.findDataset(main.key, reading)?.id ?? (await this.addDataset(main, reading, title)))
    const [name, run] = [questionOfExample(model), runSchema.parse({})]
    return {
      dataset,
      job: this.queueFit({ dataset, window: reading.window, model: id, name, options, attachments, run }),
    }
  }

  private queueLonger(analysis: number): number {
    const stored = storedFit(this.workspace.project, analysis)
    const recipe = longerRecipe(stored)
    const { dataset, name, givenOptions } = stored
    return this.jobs.add({ dataset: dataset?.id, model: recipe.model, name, replaces: analysis }, async (control) => {
      const fit = await this.analyse(dataset?.source, recipe, control)
      this.workspace.project.replaceResult(analysis, { ...fit, recipe: { ...recipe, options: givenOptions } })
      return analysis
    })
  }
}

/** The one API between the page and the service: each call's arguments, its answer, and the events. */
import { z } from 'zod'
import { attachmentsSchema, type ModelInfo, type Progress, type Recipe, runSchema } from './analysis.ts'
import { type ExportAnswers, exportCalls } from './calls/export.ts'
import { id, name, source } from './calls/fields.ts'
import { type KeepingAnswers, keepingCalls } from './calls/keeping.ts'
import { type ResultAnswers, resultCalls } from './calls/result.ts'
import { type TableAnswers, tableCalls } from './calls/table.ts'
import type { Desktop, HostCommand } from './desktop.ts'
import type { Failure, Outcome } from './errors.ts'
import type { CrsInfo, DatasetFacts, DatasetView } from './preview.ts'
import { type Reading, readingSchema, roleColumnsSchema, type WindowChoice, windowChoiceSchema } from './reading.ts'
import type { Convergence, Draft } from './result.ts'

export const PROJECT_EXTENSION = 'whenabouts'
/** What file dialogs offer. A file is recognised by its contents, whatever its extension. */
export const DATA_EXTENSIONS = ['csv', 'tsv', 'txt', 'xlsx', 'shp', 'zip', 'gz', 'geojson', 'json', 'wkt']

const none = z.strictObject({})
const files = z
  .array(z.strictObject({ name: z.string(), bytes: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array) }))
  .min(1)

export const callSchemas = {
  models: none,
  /** The open project. Later changes arrive as `project` events. */
  project: none,
  newProject: none,
  openProject: z.strictObject({ path: z.string() }),
  /** Goes on working in the new file. An existing file is refused unless `replace` is set. */
  saveProjectAs: z.strictObject({ path: z.string(), replace: z.boolean().optional() }),
  /** Folders and projects in a folder, for hosts with no file dialogs. Without a path, the last folder used. */
  listFolder: z.strictObject({ path: z.string().optional() }),

  /** Takes dropped, chosen or pasted files. A project is opened; data are held, unsaved, until `addDataset`. */
  receiveFiles: z.strictObject({ files }),
  /** The same for files on the service's own disk. A shapefile's companions are found. */
  receivePaths: z.strictObject({ paths: z.array(z.string()).min(1) }),
  /** Reads a received source or the source of a dataset. Progress arrives as `reading` events. */
  read: z.strictObject({ source, reading: readingSchema }),
  /** Fails every unfinished call that reads a source, with the code `cancelled`. */
  cancelReading: none,
  /** The polygons of a received source, to put in another source's reading as its `window`. */
  readWindow: z.strictObject({ source, reading: readingSchema }),
  searchCrs: z.strictObject({ query: z.string().max(200) }),

  addDataset: z.strictObject({ source, reading: readingSchema, name }),
  changeReading: z.strictObject({ dataset: id, reading: readingSchema }),
  /** Removes its analyses too. */
  removeDataset: z.strictObject({ dataset: id }),

  /** Queues a fit. `columns` adds to the dataset's roles for this analysis alone. */
  fit: z.strictObject({
    /** Left out, with a `window` in its place, for a model that needs no data. */
    dataset: id.optional(),
    window: windowChoiceSchema.optional(),
    attachments: attachmentsSchema.optional(),
    model: z.string(),
    name,
    options: z.record(z.string(), z.unknown()),
    columns: roleColumnsSchema.optional(),
    run: runSchema.prefault({}),
  }),
  /** Adds the model's example to the project and queues its fit. */
  fitExample: z.strictObject({ model: z.string() }),
  /** Queues the same fit at twice the length. Its result replaces the analysis. */
  runLonger: z.strictObject({ analysis: id }),
  /** Queues the same fit on its dataset as that is read now. Its result replaces the analysis. */
  runAgain: z.strictObject({ analysis: id }),
  /** Tries again to save a fit that `isUnsaved`. */
  saveJob: z.strictObject({ job: id }),
  /** A running job's latest draft, if it has one. Each is announced by a `draft` event. */
  draft: z.strictObject({ job: id }),
  /** Cancels a waiting or running job, or clears away a failed one. */
  cancelJob: z.strictObject({ job: id }),
  removeAnalysis: z.strictObject({ analysis: id }),

  ...keepingCalls,
  ...tableCalls,
  ...resultCalls,
  ...exportCalls,
}

export interface DatasetEntry {
  id: number
  name: string
  source: string
  reading: Reading
  /** Absent, with a `problem`, when the entry could not be read from the project file. */
  facts?: DatasetFacts
  problem?: string
  /** The analyst's own words. */
  note?: string
  /** It comes from a copy that holds results only, so its rows cannot be read. */
  resultsOnly?: boolean
}

export interface AnalysisEntry {
  id: number
  /** Absent for a simulation made with no data. */
  dataset?: number
  name: string
  /** Both absent, with a `problem`, when the entry could not be read from the project file. */
  recipe?: Recipe
  status?: Convergence['status']
  problem?: string
  /** The dataset's reading has changed since the fit. */
  outOfDate: boolean
  /** Changes when the result is replaced. */
  revision: number
  /** The analyst's own words. */
  note?: string
  /** It comes from a copy that holds results only: it has no draws, and cannot be run again. */
  resultsOnly?: boolean
}

export interface JobEntry {
  id: number
  dataset?: number
  model: string
  name: string
  /** The analysis that its result will replace. */
  replaces?: number
  state: 'waiting' | 'running' | 'failed'
  progress?: Progress
  failure?: Failure
  /** The fit finished, and only saving it failed. It is held until it is saved or cancelled. */
  isUnsaved?: boolean
}

export interface ProjectView {
  /** Changes when another project is opened, and not when this one is saved under a new name. */
  key: number
  name: string
  /** Absent while the project is untitled. It is kept safe all the same. */
  path?: string
  datasets: DatasetEntry[]
  analyses: AnalysisEntry[]
  jobs: JobEntry[]
  /** Newest first. An untitled project that was left for another is listed here too. */
  recent: { name: string; path: string }[]
  /** What undoing and redoing would do, such as: remove "Burglaries". Absent when there is nothing. */
  undo?: string
  redo?: string
  /** What the analyst should know about the file. */
  condition?: 'read-only' | 'moved' | 'open-elsewhere'
}

export type Received = { kind: 'project' } | { kind: 'data'; source: string; name: string }

export interface FolderListing {
  path: string
  parent?: string
  separator: string
  entries: { name: string; path: string; kind: 'folder' | 'project' }[]
}

export interface Answers extends KeepingAnswers, TableAnswers, ResultAnswers, ExportAnswers {
  models: ModelInfo[]
  project: ProjectView
  newProject: ProjectView
  openProject: ProjectView
  saveProjectAs: ProjectView
  listFolder: FolderListing
  receiveFiles: Received
  receivePaths: Received
  read: DatasetView
  cancelReading: null
  readWindow: WindowChoice
  searchCrs: CrsInfo[]
  addDataset: { dataset: number }
  changeReading: null
  removeDataset: null
  fit: { job: number }
  fitExample: { job: number; dataset?: number }
  runLonger: { job: number }
  runAgain: { job: number }
  saveJob: null
  draft: Draft | null
  cancelJob: null
  removeAnalysis: null
}

export type CallName = keyof typeof callSchemas
export type Arguments<Name extends CallName> = z.input<(typeof callSchemas)[Name]>
export type ParsedArguments<Name extends CallName> = z.output<(typeof callSchemas)[Name]>

export type ServiceEvent =
  /** Anything in the project view has changed, a job's state included. */
  | { type: 'project'; project: ProjectView }
  | { type: 'progress'; job: number; progress: Progress }
  | { type: 'draft'; job: number }
  /** Follows the `project` event that holds the analysis. */
  | { type: 'finished'; job: number; analysis: number }
  | { type: 'reading'; progress: Progress }

/** What a host gives the page. The preload script exposes it as `window.whenabouts`; the browser host has HTTP. */
export interface Bridge<DroppedFile = unknown> {
  call<Name extends CallName>(name: Name, args: Arguments<Name>): Promise<Outcome<Answers[Name]>>
  /** Commands that came before the page listened are delivered once it does. */
  listen(listener: (event: ServiceEvent | HostCommand) => void): void
  desktop?: Desktop<DroppedFile>
}

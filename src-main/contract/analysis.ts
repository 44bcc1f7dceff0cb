/** Models as the hosts see them, and what it takes to run one. */
import { z } from 'zod'
import type { TimeScale } from './dataset.ts'
import { type DatasetKind, readingSchema, type Role } from './reading.ts'

export const DEFAULT_SEED = 1
export const DEFAULT_CHAINS = 4

export const runSchema = z.strictObject({
  seed: z.int().min(0).max(0xffffffff).default(DEFAULT_SEED),
  chains: z.int().min(1).max(64).default(DEFAULT_CHAINS),
  warmup: z.int().min(0).max(10_000_000).optional(),
  /** Kept draws per chain. Giving it fixes the run's length. */
  draws: z.int().min(10).max(1_000_000).optional(),
  /** Iterations per chain to run before the first look at convergence: how "run longer" is asked for. */
  minIterations: z.int().min(1).max(1_000_000_000).optional(),
})
export type Run = z.output<typeof runSchema>

/** The further files of an analysis, by the names that its model declares: each one's source, and how to read it. */
export const attachmentsSchema = z.record(z.string(), z.strictObject({ source: z.string(), reading: readingSchema }))
export type Attachments = z.output<typeof attachmentsSchema>

/** All that decides a fit's numbers, apart from the source files. Saved in projects. */
export const recipeSchema = z.strictObject({
  model: z.string(),
  reading: readingSchema,
  options: z.record(z.string(), z.unknown()),
  run: runSchema,
  attachments: attachmentsSchema.optional(),
})
export type Recipe = z.output<typeof recipeSchema>

/** What an option's `.meta()` may say. It reaches the form through the JSON Schema. */
export interface OptionMeta {
  title: string
  description?: string
  /** Shown under Advanced. */
  advanced?: boolean
  /** Words for the values of an enum. */
  labels?: Record<string, string>
  /** What happens when an optional value is left empty, such as "From the data". */
  placeholder?: string
  /**
   * `time` is a position on the data's time axis: a local ISO date or date-time, or a number. `places` is a list of
   * [x, y], as longitude and latitude where the data are placed on the globe, which the form lets be picked on the map.
   * `profiles` is a list of objects that give values to the chosen covariates, which the form shows as a small table.
   *
   * The rest concern the columns in the role `of`. `category` is one value of its column, and `order` lists them all.
   * `eachColumn` is a list with one word of an enum for each of its columns.
   */
  input?: 'time' | 'places' | 'profiles' | 'category' | 'order' | 'eachColumn'
  of?: Role
  /** Shown only while each option named has one of the values listed; null stands for "not set". */
  shownWhen?: Record<string, (string | number | boolean | null)[]>
  /** Shown only while this role has a column. */
  shownWithRole?: Role
}

/** One way of asking a model something, in an analyst's words. */
export interface ModelQuestion {
  text: string
  /** The options that asking it this way sets. */
  options?: Record<string, unknown>
  /** The kinds of time that it applies to, when not all. */
  timeScales?: TimeScale[]
  /** It needs times of day, not dates alone. */
  needsTimeOfDay?: boolean
  /** Where a model's questions take different columns: the roles that this one uses, all of which it needs. */
  roles?: Role[]
}

/** A further file that a model can use, such as regions to predict for or a grid of covariates. */
export interface AttachmentInfo {
  name: string
  title: string
  description: string
  /** For `points` and `table`, every column with no other role arrives as a covariate. */
  kind: DatasetKind
  required?: boolean
}

export interface RoleInfo {
  role: Role
  required: boolean
  /** What this model calls it, such as "Region" for the group. */
  title?: string
  /** When no column is chosen for this list, it takes all that are left: those of numbers, or of any type. */
  takesRest?: 'numbers' | 'all'
}

export interface ModelInfo {
  id: string
  title: string
  /** The first of `questions`. */
  question: string
  questions: ModelQuestion[]
  /** What the answer looks like, in a sentence or two. */
  summary: string
  assumptions: string[]
  citation: string
  data: DatasetKind
  /** It can also run with no data file, on a study window alone. */
  dataOptional?: boolean
  roles: RoleInfo[]
  attachments?: AttachmentInfo[]
  /** JSON Schema of the options. */
  options: Record<string, unknown>
  example: { title: string; description: string; file?: string; simulated: boolean; credit: string; question: string }
}

export interface Progress {
  /** Such as "Reading the file" or "Sampling". */
  stage: string
  /** Of this stage, from 0 to 1, where it is known. */
  fraction?: number
  secondsLeft?: number
}

/** What a model declares. Models are pure: the same data, options and seed give the same numbers anywhere. */
import { z } from 'zod'
import type { ModelInfo } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import type { Notice } from '../contract/notice.ts'
import type { Reading } from '../contract/reading.ts'
import type { Block, Estimate, Loo, Probed } from '../contract/result.ts'
import type { Draws } from '../inference/draws.ts'
import type { Sampler } from '../inference/sampler.ts'
import type { Rng } from '../numerics/rng.ts'

export interface Example extends Omit<ModelInfo['example'], 'question'> {
  /** How to read `file`, which lies in resources/examples. */
  reading?: Reading
  /** The file of its study window, also in resources/examples. */
  window?: string
  options?: Record<string, unknown>
  /** Files in resources/examples, by the name of the attachment. */
  attachments?: Record<string, string>
}

export interface Prepared {
  /** Every option with its data-scaled default filled in. Given back as options, they must lead to the same fit. */
  options: Record<string, unknown>
  /** The records that the model uses. */
  used: number
  notices: Notice[]
}

/** Work that needs no chain and shares nothing with the other tasks. Its answer must survive `structuredClone`. */
export type Task<Answer> = (rng: Rng, onProgress: (fraction: number) => void) => Answer

export interface Evidence<Answer> {
  /** Absent when the model gave no sampler. */
  draws?: Draws
  /** The tasks' answers, in order. */
  answers: Answer[]
  rng: Rng
}

export interface Conclusions {
  /** Plain sentences, most important first, worded no more strongly than the intervals allow. */
  findings: string[]
  estimates: Record<string, Estimate>
  blocks: Block[]
  notices?: Notice[]
  loo?: Loo
  /** Whatever `probe` needs, packed as the model likes. It is saved in projects, so its layout is a file format. */
  memo?: Float64Array
}

/** The parts of a result, one after another. */
export function combine(parts: Partial<Conclusions>[]): Conclusions {
  return {
    findings: parts.flatMap(({ findings = [] }) => findings),
    estimates: Object.fromEntries(parts.flatMap(({ estimates = {} }) => Object.entries(estimates))),
    blocks: parts.flatMap(({ blocks = [] }) => blocks),
    notices: parts.flatMap(({ notices = [] }) => notices),
    loo: parts.find(({ loo }) => loo)?.loo,
  }
}

export interface Model<
  Options extends z.ZodObject = z.ZodObject,
  Ready extends Prepared = Prepared,
  Answer = unknown,
> extends Omit<ModelInfo, 'question' | 'options' | 'example'> {
  /** A strict object. Each option's `.meta()` is an OptionMeta. */
  options: Options
  example: Example
  /** Replace the analyst's options in the first draft of the figures, to leave out work that would delay it. */
  draftOptions?: Partial<z.input<Options>>
  /**
   * Sufficient statistics and data-scaled defaults. It runs once in each worker; bad input throws InputError.
   * `draws` is what the analyst asked for, if anything: a model with independent draws makes that many in all.
   */
  prepare(data: Dataset, options: z.output<Options>, draws?: number): Ready
  /** Spread over the workers before any chain starts, each with its own random stream. */
  tasks?(prepared: Ready): Task<Answer>[]
  /** A further round of tasks, which may depend on all answers so far. It is asked again until it gives none. */
  nextTasks?(prepared: Ready, answers: Answer[]): Task<Answer>[]
  /** No sampler means that the answer is exact or rests on independent draws, and has no chain diagnostics. */
  sampler?(prepared: Ready, answers: Answer[]): Sampler | undefined
  summarise(prepared: Ready, evidence: Evidence<Answer>): Conclusions
  /** Answers a click on a map that has `probe`, at a place in the plane, from the memo and the resolved options. */
  probe?(memo: Float64Array, options: z.output<Options>, x: number, y: number): Probed
}

/** Infers a declaration's types from its parts. */
export function defineModel<Options extends z.ZodObject, Ready extends Prepared, Answer = never>(
  model: Model<Options, Ready, Answer>,
): Model<Options, Ready, Answer> {
  return model
}

export const levelOption = z
  .number()
  .min(0.5)
  .max(0.999)
  .default(0.95)
  .meta({ title: 'Credible level', description: 'The probability that an interval or band holds.', advanced: true })

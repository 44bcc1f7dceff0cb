/** Calls that name, annotate, undo and share. */
import { z } from 'zod'
import { id, name } from './fields.ts'

export const MAX_NAME_LENGTH = name.maxLength ?? Infinity
export const MAX_NOTE_LENGTH = 10_000
export const NEEDS_FULL_PROJECT =
  'This comes from a copy that holds results only, without the data or the draws. Ask its author for the full project.'

/** What is left out stays as it is, and an empty note removes the note. */
export const labelsSchema = z.strictObject({
  name: name.optional(),
  note: z.string().trim().max(MAX_NOTE_LENGTH).optional(),
})
export type Labels = z.output<typeof labelsSchema>

export const keepingCalls = {
  labelDataset: labelsSchema.extend({ dataset: id }),
  labelAnalysis: labelsSchema.extend({ analysis: id }),
  undo: z.strictObject({}),
  redo: z.strictObject({}),
  /** What a copy that holds results only would leave out, and what it would hold. */
  previewShare: z.strictObject({ withNotes: z.boolean().default(false) }),
  /** Writes that copy. The open project stays open. An existing file is refused unless `replace` is set. */
  shareResults: z.strictObject({
    path: z.string(),
    replace: z.boolean().default(false),
    withNotes: z.boolean().default(false),
  }),
}

/** A dataset, or with `analysis` an analysis. */
export interface Subject {
  dataset?: number
  analysis?: number
}

/** In plain sentences. */
export interface ShareSummary {
  removed: string[]
  remaining: string[]
}

export const SHARING_CAUTION =
  'A small group, or a fine map of few events, can still point to a person. Look through the copy before you send it.'

export interface KeepingAnswers {
  previewShare: ShareSummary
  shareResults: ShareSummary & { path: string }
  labelDataset: null
  labelAnalysis: null
  /** What was changed, unless it is gone. */
  undo: Subject | null
  redo: Subject | null
}

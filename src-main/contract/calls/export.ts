/** Calls that take a result, or a part of one, elsewhere. */
import { z } from 'zod'
import { id } from './fields.ts'

export const exportCalls = {
  /** Adds a block that has `keepAs` to the project as a dataset. */
  keepBlock: z.strictObject({ analysis: id, block: z.string() }),
}

export interface ExportAnswers {
  keepBlock: { dataset: number }
}

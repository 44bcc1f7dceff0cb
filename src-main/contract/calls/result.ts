/** Calls that look into stored results. */
import { z } from 'zod'
import { type Comparison, MAX_COMPARED } from '../comparison.ts'
import type { Probed, Result, Trace } from '../result.ts'
import { id } from './fields.ts'

export const resultCalls = {
  result: z.strictObject({ analysis: id }),
  trace: z.strictObject({ analysis: id, quantity: z.string() }),
  /** Asks about a place, given in the plane of the result's geography, on a map that has `probe`. */
  probe: z.strictObject({ analysis: id, x: z.number(), y: z.number() }),
  /** The others are set against the first. */
  compare: z.strictObject({ analyses: z.array(id).max(MAX_COMPARED) }),
}

export interface ResultAnswers {
  result: Result
  trace: Trace
  probe: Probed
  compare: Comparison
}

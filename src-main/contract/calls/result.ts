/** Calls that look into stored results. */
import { z } from 'zod'
import type { Probed, Result, Trace } from '../result.ts'
import { id } from './fields.ts'

export const resultCalls = {
  result: z.strictObject({ analysis: id }),
  trace: z.strictObject({ analysis: id, quantity: z.string() }),
  /** Asks about a place, given in the plane of the result's geography, on a map that has `probe`. */
  probe: z.strictObject({ analysis: id, x: z.number(), y: z.number() }),
}

export interface ResultAnswers {
  result: Result
  trace: Trace
  probe: Probed
}

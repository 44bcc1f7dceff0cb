import { z } from 'zod'
import { READING_SETTINGS } from './reading.ts'

export const noticeSchema = z.object({
  level: z.enum(['info', 'warning']),
  text: z.string(),
  /** The data rows concerned, counted from 1: the first MAX_NOTICE_ROWS of them. The text gives the full count. */
  rows: z.array(z.int()).optional(),
  /** The reading setting that would change what was done. */
  setting: z.enum(READING_SETTINGS).optional(),
})
export type Notice = z.output<typeof noticeSchema>

export const MAX_NOTICE_ROWS = 10_000

/** A notice about some rows, or none when there are no such rows, so that callers can spread it into a list. */
export function rowNotices(rows: readonly number[], notice: Omit<Notice, 'rows'>): Notice[] {
  return rows.length === 0 ? [] : [{ ...notice, rows: rows.slice(0, MAX_NOTICE_ROWS) }]
}

/** Arguments that many calls share. */
import { z } from 'zod'

export const id = z.int()
export const name = z.string().trim().min(1).max(200)
/** The key of a received source, or of the source of a dataset. */
export const source = z.string()

/** The settings of a run as a form, with the contract's own bounds and defaults. */
import { z } from 'zod'
import { type OptionMeta, runSchema } from '../../src-main/contract/analysis.ts'
import type { Schema } from './schema.ts'

const WORDS: Record<string, OptionMeta> = {
  seed: { title: 'Seed' },
  chains: { title: 'Chains' },
  warmup: { title: 'Warm-up', placeholder: 'Automatic' },
  draws: { title: 'Draws per chain', placeholder: 'Until converged' },
}

const { properties } = z.toJSONSchema(runSchema, { io: 'input' }) as Schema

export const RUN_FORM: Schema = {
  properties: Object.fromEntries(
    Object.entries(WORDS).map(([name, words]) => [name, { ...properties?.[name], ...words }]),
  ),
}

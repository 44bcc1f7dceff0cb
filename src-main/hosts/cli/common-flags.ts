/** Flags that several commands take, and the engine that they set up. */
import { z } from 'zod'
import { parseInput } from '../../contract/validation.ts'
import type { FitControl } from '../../jobs/model-pool.ts'
import { Engine } from '../../service/engine.ts'
import type { Installation } from '../../service/installation.ts'
import { numberOrText } from './flag-values.ts'
import { clearProgress, progressPrinter } from './terminal.ts'

export const JSON_FLAG = ['--json', 'print JSON'] as const
export const WORKERS_FLAG = [
  '--workers <n>',
  'worker threads (default: one per core, up to 8); the numbers do not depend on it',
  numberOrText,
] as const

export interface Flags extends Record<string, unknown> {
  json?: boolean
  example?: boolean
  save?: boolean
  update?: boolean
  replace?: boolean
  resultsOnly?: boolean
  withNotes?: boolean
  out?: string
  set?: string[]
  attach?: string[]
  keep?: string
  project?: string
  name?: string
}

const numberFlagsSchema = z.object({
  workers: z.int().min(1).max(256).optional(),
  analysis: z.int().optional(),
  dataset: z.int().optional(),
  port: z.int().min(0).max(65535).optional(),
})

export function numberFlags(flags: Flags): z.output<typeof numberFlagsSchema> {
  return parseInput(numberFlagsSchema, flags, 'flag')
}

export async function withEngine<Value>(
  installation: Installation,
  flags: Flags,
  work: (engine: Engine, control: FitControl) => Promise<Value>,
): Promise<Value> {
  const engine = new Engine(installation, numberFlags(flags).workers)
  try {
    return await work(engine, { onProgress: progressPrinter() })
  } finally {
    clearProgress()
    engine.stop()
  }
}

/** Commands that start from a data file: `models`, `inspect` and `fit`. */
import { runSchema } from '../../contract/analysis.ts'
import { InputError } from '../../contract/errors.ts'
import { LIST_ROLES, type Role } from '../../contract/reading.ts'
import type { Result } from '../../contract/result.ts'
import { parseInput } from '../../contract/validation.ts'
import { FailedAfterFit, fitFile, inspectFile, listModels } from '../../service/batch.ts'
import type { Installation } from '../../service/installation.ts'
import { type Flags, withEngine } from './common-flags.ts'
import { describeModel, describeModels, describeReading, describeResult } from './describe.ts'
import { optionValue, splitPair } from './flag-values.ts'
import { readingFromFlags } from './reading-flags.ts'
import { clearProgress, print, printJson, tell, write } from './terminal.ts'

const SAMPLE_RECORDS = 10

export function models(id: string | undefined, { json }: Flags): Promise<void> {
  const chosen = listModels(id)
  if (json) return printJson(chosen)
  return print(id === undefined ? describeModels(chosen) : describeModel(chosen[0]))
}

export function inspect(installation: Installation, file: string, flags: Flags): Promise<void> {
  const request = { ...readingFromFlags(flags), file }
  return withEngine(installation, flags, async (engine, control) => {
    const { preview, batches } = await inspectFile(engine, request, control)
    clearProgress()
    if (!flags.json) {
      for await (const batch of batches) return print(describeReading(preview, batch.slice(0, SAMPLE_RECORDS)))
      return
    }
    const { facts, notices, reading, crs } = preview
    const roles = Object.entries(facts.roles).flatMap(([role, names]) =>
      names.length === 0 ? [] : [[role, LIST_ROLES.includes(role as Role) ? names : names[0]]],
    )
    const head = {
      kind: facts.kind,
      rows: facts.rows,
      used: facts.used,
      roles: Object.fromEntries(roles),
      reading,
      crs,
      notices,
    }
    // Batch by batch, since millions of records do not fit in one string.
    let separator = ''
    await write(`${JSON.stringify(head).slice(0, -1)},"records":[`)
    for await (const batch of batches) {
      await write(separator + JSON.stringify(batch).slice(1, -1))
      separator = ','
    }
    await write(']}\n')
  })
}

async function printResult(result: Result, { json }: Flags): Promise<void> {
  await (json ? printJson(result) : print(describeResult(result)))
  if (json && result.convergence.status === 'unconverged') tell(`Warning: ${result.convergence.verdict}`)
}

export async function fit(
  installation: Installation,
  model: string,
  file: string | undefined,
  flags: Flags,
): Promise<void> {
  const { seed, chains, warmup, draws, project, name, keep, example = false } = flags
  const [info] = listModels(model)
  if (file !== undefined && example) throw new InputError('Give either a file or --example, not both.')
  if (file === undefined && !example && !info.dataOptional) {
    throw new InputError("Give a data file, or --example for the model's own.")
  }
  if (keep !== undefined && project === undefined)
    throw new InputError('--keep needs a --project to keep the dataset in.')
  const attach = Object.fromEntries((flags.attach ?? []).map((pair) => splitPair(pair, '--attach', 'NAME=FILE')))
  const run = parseInput(runSchema, { seed, chains, warmup, draws }, 'flag')
  const schemas = info.options.properties as Record<string, { type?: string } | undefined>
  const pairs = (flags.set ?? []).map((pair) => splitPair(pair, '--set', 'OPTION=VALUE'))
  const options = Object.fromEntries(
    pairs.map(([option, value]) => [option, optionValue(value, schemas[option]?.type === 'array')]),
  )
  const request = { ...readingFromFlags(flags), model, file, example, attach, options, run, project, name, keep }
  try {
    await printResult(
      await withEngine(installation, flags, (engine, control) => fitFile(engine, request, control)),
      flags,
    )
  } catch (error) {
    if (error instanceof FailedAfterFit) await printResult(error.result, flags)
    throw error
  }
  if (project !== undefined) tell(`Saved in ${project}.`)
}

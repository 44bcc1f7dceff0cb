import { runSchema } from '../../src-main/contract/analysis.ts'
import type { Dataset, TimeScale } from '../../src-main/contract/dataset.ts'
import type { Result } from '../../src-main/contract/result.ts'
import { FitSession } from '../../src-main/jobs/fit-session.ts'
import { runFit } from '../../src-main/jobs/fit.ts'
import type { Model } from '../../src-main/models/model.ts'

/** The whole fit as the product runs it, but on this thread. */
export async function fitHere(model: Model, data: Dataset, options = {}, run = {}): Promise<Result> {
  const settings = runSchema.parse(run)
  const session = new FitSession(model, data, options, settings)
  return (await runFit(model.id, settings, [session], () => {})).result
}

export function columnsOf(result: Result, id: string): Record<string, any[]> {
  const block = result.blocks.find((candidate) => candidate.id === id)
  if (!block) throw new Error(`No block "${id}" among ${result.blocks.map((b) => b.id).join(', ')}`)
  return block.columns
}

/** A dataset of [start, end] pairs with no zone. */
export function intervalsOf(pairs: (readonly number[])[], scale: TimeScale = 'number'): Dataset {
  const start = Float64Array.from(pairs, ([from]) => from)
  const end = Float64Array.from(pairs, ([from, to]) => to ?? from)
  return {
    kind: 'intervals',
    rows: pairs.length,
    rowNumbers: Int32Array.from(pairs, (_, index) => index + 1),
    roles: {},
    notices: [],
    times: { scale, start, end, startInstant: start, endInstant: end, wholeDays: false },
    variables: {},
  }
}

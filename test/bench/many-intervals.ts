import { writeIncidents } from './incidents.ts'
import { atMost, type Row, runFit } from './measure.ts'

/** What 100,000 intervals cost a model. `flags` must fix the length of the run. */
export function scalingRows(scratch: string, model: string, flags: string[]): Row[] {
  const [small, large] = [10_000, 100_000].map((rows) => runFit([model, writeIncidents(scratch, rows), ...flags]))
  const ratio = large.result.seconds.sampling / small.result.seconds.sampling
  return [
    atMost(`\`${model}\`, cost per iteration of 100,000 intervals against 10,000`, ratio, 12, 'times'),
    atMost(`\`${model}\`, peak memory at 100,000 intervals`, large.megabytes, 1000, 'MB'),
  ]
}

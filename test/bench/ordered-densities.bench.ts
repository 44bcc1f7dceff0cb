import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { PAPER_MEANS, simulatedSample } from '../models/groups/ordered-densities/cases.ts'
import { atMost, convergesWithin, type Row, runFit } from './measure.ts'

/** Seconds of sampling per iteration and effective draws per CPU second, on the paper's case 2 with this many rows. */
function costOf(scratch: string, rows: number, draws: number) {
  const rng = seededRng(1)
  const lines = [PAPER_MEANS.first, PAPER_MEANS.shifted].flatMap((means, group) =>
    simulatedSample(rng, means, rows / 2).map((value) => `${value.toFixed(2)},${group}`),
  )
  const file = join(scratch, `ordered-densities-${rows}.csv`)
  writeFileSync(file, ['value,dose', ...lines].join('\n'))
  const flags = ['--col', 'response=value', '--col', 'group=dose', '--warmup', '200', '--draws', String(draws)]
  const { result, cpuSeconds } = runFit(['ordered-densities', file, ...flags])
  return { perIteration: result.seconds.sampling / (200 + draws), rate: (result.convergence.minEss ?? 0) / cpuSeconds }
}

export default function* (scratch: string): Iterable<Row> {
  const example = ['ordered-densities', '--example']
  yield convergesWithin('`ordered-densities` on its example', example, 30)
  yield atMost('`ordered-densities` on its example: peak memory', runFit(example).megabytes, 1000, 'MB')
  const [small, large] = [costOf(scratch, 200, 4000), costOf(scratch, 2000, 1000)]
  const measure = '`ordered-densities`: cost per iteration of 2,000 simulated rows over that of 200'
  yield atMost(measure, large.perIteration / small.perIteration, 12, 'times')
  yield {
    measure: '`ordered-densities`: effective draws per CPU second on those 200 and 2,000 rows',
    found: `${formatNumber(small.rate)} and ${formatNumber(large.rate)}`,
  }
}

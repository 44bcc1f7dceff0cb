import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { PAPER_MEANS, simulatedSample } from '../models/groups/ordered-densities/cases.ts'
import { type Row, runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 30 }

export default function* (scratch: string): Iterable<Row> {
  const rng = seededRng(1)
  const lines = [PAPER_MEANS.first, PAPER_MEANS.shifted].flatMap((means, group) =>
    simulatedSample(rng, means, 1000).map((value) => `${value.toFixed(1)},${group}`),
  )
  const file = join(scratch, 'ordered-densities.csv')
  writeFileSync(file, ['value,dose', ...lines].join('\n'))
  for (const [method, draws] of [
    ['split-merge', '1500'],
    ['gibbs', '10000'],
  ]) {
    const flags = ['--col', 'response=value', '--col', 'group=dose', '--set', `method=${method}`, '--draws', draws]
    const { result, cpuSeconds } = runFit(['ordered-densities', file, ...flags])
    const { minEss = 0, status } = result.convergence
    yield {
      measure: `\`ordered-densities\` by \`${method}\`, on 2,000 simulated rows of the paper's case 2`,
      found: `${formatNumber(minEss / cpuSeconds)} effective draws a CPU second, ${status}`,
    }
  }
}

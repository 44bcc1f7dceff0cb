import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { lacksShared, readCsv, sharedPath } from '../support/shared-data.ts'
import { atLeast, type Row, runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'

const FILE = 'regression/ordinal-linear-sim.csv'
const MEASURE = 'ordinal-monotone on 1,000 simulated rows: effective draws of the worst watched chance, whole process'
const TARGET = 25

export const model: ModelBench = { seconds: 30, scaling: { options: { compare: false } } }

export default function* (scratch: string): Iterable<Row> {
  if (lacksShared(FILE))
    return yield { measure: MEASURE, found: 'no data', target: `at least ${TARGET}`, verdict: 'not run' }
  const file = join(scratch, 'grades.csv')
  const rows = readCsv(sharedPath(FILE)).slice(0, 1000)
  writeFileSync(file, ['x1,x2,y', ...rows.map(({ x1, x2, y }) => [x1, x2, y].join())].join('\n'))
  const columns = ['response=y', 'covariates=x1', 'covariates=x2'].flatMap((pair) => ['--col', pair])
  // The number of steps would keep an automatic run going long after the chances have converged.
  const { cpuSeconds, result } = runFit(['ordinal-monotone', file, ...columns, '--draws', '6000'])
  const chances = result.convergence.monitors!.filter(({ name }) => name.startsWith('atLeast'))
  yield atLeast(MEASURE, Math.min(...chances.map(({ essBulk }) => essBulk!)) / cpuSeconds, TARGET, 'a CPU second')
}

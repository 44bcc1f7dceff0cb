import { lacksShared, sharedPath } from '../support/shared-data.ts'
import { type Row, runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'

const FILE = 'groups/perinatal.csv'

export const model: ModelBench = { seconds: 30 }

export function* whenNamed(): Iterable<Row> {
  const measure = 'ordered-densities on 2,313 gestations by quartile of DDE'
  const target = 'converges with the defaults'
  if (lacksShared(FILE)) return yield { measure, found: 'no data', target, verdict: 'not run' }
  const columns = ['--col', 'response=gestation_weeks', '--col', 'group=dde_quartile']
  const { result, seconds } = runFit([
    'ordered-densities',
    sharedPath(FILE),
    ...columns,
    '--set',
    'direction=decreasing',
  ])
  const { status } = result.convergence
  yield {
    measure,
    found: `${Math.round(seconds)} s, ${status}`,
    target,
    verdict: status === 'converged' ? 'met' : 'MISSED',
  }
}

import { formatNumber } from '../../src-main/contract/wording.ts'
import { atMost, convergesWithin, here, type Row, runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'

const FIRES = here('../../resources/examples/patterns/clmfires')
const FIT_FIRES = ['voronoi-intensity', `${FIRES}.csv`, '--window', `${FIRES}.window.wkt`]

export const model: ModelBench = { seconds: 15 }

export default function* (): Iterable<Row> {
  const { seconds, megabytes, result } = runFit(FIT_FIRES)
  const { status, maxRhat = NaN } = result.convergence
  const measure = '`voronoi-intensity` on 8,488 fires in their polygon'
  yield atMost(`${measure}, time`, seconds, 120, 's')
  yield atMost(`${measure}, peak memory`, megabytes, 1000, 'MB')
  yield {
    measure: `${measure}, convergence (their rounded places leave no proper posterior)`,
    found: `${status}, R-hat ${formatNumber(maxRhat)}`,
    target: 'converged',
    verdict: status === 'converged' ? 'met' : 'MISSED',
  }
  const advised = [...FIT_FIRES, '--set', 'dispersion=68']
  yield convergesWithin(`${measure}, with the dispersion that its warning advises`, advised, 120, 1)
}

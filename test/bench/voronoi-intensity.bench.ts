import { formatNumber } from '../../src-main/contract/wording.ts'
import { atMost, convergesWithin, here, type Row, runFit } from './measure.ts'

const FIRES = here('../../resources/examples/patterns/clmfires')

export default function* (): Iterable<Row> {
  yield convergesWithin('`voronoi-intensity` on 204 pines, to convergence', ['voronoi-intensity', '--example'], 15)

  const { seconds, megabytes, result } = runFit([
    'voronoi-intensity',
    `${FIRES}.csv`,
    '--window',
    `${FIRES}.window.wkt`,
  ])
  const { status, maxRhat = NaN } = result.convergence
  const measure = '`voronoi-intensity` on 8,488 fires in their polygon'
  yield atMost(`${measure}, time`, seconds, 120, 's')
  yield atMost(`${measure}, peak memory`, megabytes, 1000, 'MB')
  yield {
    measure: `${measure}, convergence`,
    found: `${status}, R-hat ${formatNumber(maxRhat)}`,
    target: 'converged',
    verdict: status === 'converged' ? 'met' : 'MISSED',
  }
}

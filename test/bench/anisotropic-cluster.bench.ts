import { formatNumber } from '../../src-main/contract/wording.ts'
import { convergesWithin, here, type Row, runFit } from './measure.ts'

const BEI = here('../fixtures/patterns/bei')

export default function* (): Iterable<Row> {
  yield convergesWithin(
    '`anisotropic-cluster` on the redwoods, to convergence',
    ['anisotropic-cluster', '--example'],
    15,
  )

  const run = ['--warmup', '150', '--draws', '100']
  const { result, megabytes } = runFit(['anisotropic-cluster', `${BEI}.csv`, '--window', `${BEI}.window.wkt`, ...run])
  yield {
    measure: '`anisotropic-cluster` on the 3,604 trees of bei, 4 chains of 250 iterations',
    found: `${formatNumber(result.seconds.sampling)} s, ${Math.round(megabytes)} MB`,
  }
}

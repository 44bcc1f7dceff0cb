/** Whole runs of the models of marks, on their examples and on a large simulated pattern. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { drawDesign } from '../../src-main/models/patterns/local-rate-size/simulate.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { atMost, medianRun, type Row, runFit } from './measure.ts'

const EVENTS = 50_000
const EXAMPLE_SECONDS = 5

export function* markedRows(model: string, scratch: string): Iterable<Row> {
  const example = medianRun(() => runFit([model, '--example']))
  yield atMost(`\`${model}\` on its example`, example.seconds, EXAMPLE_SECONDS, 's')

  const { x, y, mark } = drawDesign({ simulatedEvents: EVENTS, concentration: 2, clusterSpread: 0.002 }, seededRng(1))
  const file = join(scratch, 'marked.csv')
  writeFileSync(file, ['x,y,mark', ...x.map((at, i) => [at, y[i], mark[i]].join())].join('\n'))
  const { seconds, cpuSeconds, megabytes } = runFit([model, file, '--crs', 'planar'])
  yield {
    measure: `\`${model}\` on about ${formatCount(EVENTS)} simulated events, with its defaults`,
    found: `${formatNumber(seconds)} s (CPU ${formatNumber(cpuSeconds)} s), ${Math.round(megabytes)} MB`,
  }
}

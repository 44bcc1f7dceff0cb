/** Whole runs of the models of marks, on a large simulated pattern. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { drawDesign } from '../../src-main/models/patterns/local-rate-size/simulate.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { type Row, runFit } from './measure.ts'

const EVENTS = 20_000

export function largeMarkedRun(model: string, scratch: string): Row {
  const { x, y, mark } = drawDesign({ simulatedEvents: EVENTS, concentration: 2, clusterSpread: 0.002 }, seededRng(1))
  const file = join(scratch, 'marked.csv')
  writeFileSync(file, ['x,y,mark', ...x.map((at, i) => [at, y[i], mark[i]].join())].join('\n'))
  const { seconds, cpuSeconds, megabytes } = runFit([model, file, '--crs', 'planar'])
  return {
    measure: `\`${model}\` on about ${formatCount(EVENTS)} simulated events, with its defaults`,
    found: `${formatNumber(seconds)} s (CPU ${formatNumber(cpuSeconds)} s), ${Math.round(megabytes)} MB`,
  }
}

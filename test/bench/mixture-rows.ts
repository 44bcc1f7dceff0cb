import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { drawExponential } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { atMost, convergesWithin, type Row, runFit } from './measure.ts'

/** Ten times the Freireich trial. */
const ROWS = 420

/** The example, and then simulated Weibull times of shape 1.5 and scales 25 and 10, censored uniformly within 60. */
export function* mixtureRows(model: string, scratch: string): Iterable<Row> {
  yield convergesWithin(`${model} on its example`, [model, '--example'], 10, 1)
  yield atMost(`${model} on its example: memory`, runFit([model, '--example']).megabytes, 1000, 'MB')
  const rng = seededRng(1)
  const lines = Array.from({ length: ROWS }, (_, row) => {
    const [death, loss] = [(row % 2 ? 10 : 25) * drawExponential(rng) ** (1 / 1.5), 60 * rng()]
    return `${Math.min(death, loss)},${Number(death <= loss)},${'ab'[row % 2]}`
  })
  const file = join(scratch, 'weibull-groups.csv')
  writeFileSync(file, `time,event,group\n${lines.join('\n')}\n`)
  const { cpuSeconds, megabytes, result } = runFit([model, file])
  yield {
    measure: `${model} on ${ROWS} simulated rows, ten times its example`,
    found: `${formatNumber(cpuSeconds)} CPU s, ${Math.round(megabytes)} MB, ${result.convergence.status}`,
  }
}

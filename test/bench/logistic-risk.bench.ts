import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { simulatedLines } from '../models/survival/logistic-risk/cases.ts'
import { atMost, convergesWithin, type Row, runFit } from './measure.ts'

export default function* (scratch: string): Iterable<Row> {
  const example = ['logistic-risk', '--example']
  yield convergesWithin('logistic-risk on its example', example, 10, 1)
  yield atMost('logistic-risk on its example: peak memory', runFit(example).megabytes, 1000, 'MB')
  const file = join(scratch, 'bounded.csv')
  writeFileSync(file, `${simulatedLines(2050, 1).join('\n')}\n`)
  const tenfold = runFit(['logistic-risk', file, '--col', 'covariates=x1'])
  yield {
    measure: 'logistic-risk at ten times the rows (2,050, simulated)',
    found: `${formatNumber(tenfold.cpuSeconds)} CPU s, ${Math.round(tenfold.megabytes)} MB, ${tenfold.result.convergence.status}`,
  }
}

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { simulatedLines } from '../models/survival/time-varying-effect/cases.ts'
import { convergesWithin, type Row, runFit } from './measure.ts'

function simulatedRow(scratch: string, size: string, lines: string[]): Row {
  const file = join(scratch, 'fading.csv')
  writeFileSync(file, `${lines.join('\n')}\n`)
  const covariates = lines[0].replace('time,event,', 'covariates=')
  const { cpuSeconds, megabytes, result } = runFit(['time-varying-effect', file, '--col', covariates])
  return {
    measure: `time-varying-effect on ${size}, simulated`,
    found: `${formatNumber(cpuSeconds)} CPU s, ${Math.round(megabytes)} MB, ${result.convergence.status}`,
  }
}

export default function* (scratch: string): Iterable<Row> {
  yield convergesWithin('time-varying-effect on its example', ['time-varying-effect', '--example'], 10, 1)
  yield simulatedRow(scratch, '200 rows with 10 covariates', simulatedLines(200, 10))
  const twoArms = simulatedLines(100_000, 1, (rng) => Math.round(rng()))
  yield simulatedRow(scratch, '100,000 rows in two arms', twoArms)
}

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { ROLES, scenarioLines } from '../models/survival/semi-competing-risks/cases.ts'
import { atMost, type Row, runFit } from './measure.ts'

const MODEL = 'semi-competing-risks'

function shortRun(scratch: string, patients: number): Row {
  const file = join(scratch, 'trial.csv')
  writeFileSync(file, [[...ROLES, 'x1', 'x2'].join(), ...scenarioLines(patients)].join('\n'))
  const columns = [...ROLES.map((role) => `${role}=${role}`), 'covariates=x1,x2'].flatMap((column) => ['--col', column])
  const { cpuSeconds, megabytes } = runFit([
    MODEL,
    file,
    ...columns,
    '--chains',
    '2',
    '--warmup',
    '50',
    '--draws',
    '100',
  ])
  return {
    measure: `${MODEL}: 300 iterations on ${formatCount(patients)} rows, simulated`,
    found: `${formatNumber(cpuSeconds)} CPU s, ${Math.round(megabytes)} MB`,
  }
}

export default function* (scratch: string): Iterable<Row> {
  const { seconds, megabytes, result } = runFit([MODEL, '--example'])
  const row = atMost(`${MODEL} on its example`, seconds, 120, 's')
  yield result.convergence.status === 'converged'
    ? row
    : { ...row, found: `${row.found}, unconverged`, verdict: 'MISSED' }
  yield atMost(`${MODEL} on its example: peak memory`, megabytes, 1000, 'MB')
  yield shortRun(scratch, 619)
  yield shortRun(scratch, 6190)
}

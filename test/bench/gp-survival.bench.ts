import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { examplePath } from '../support/survival.ts'
import { atMost, type Row, runFit } from './measure.ts'

/** Ten copies of the trial, with ages and times moved a little so that no two rows share work. */
function tenfold(scratch: string): string {
  const [header, ...lines] = readFileSync(examplePath('veteran.csv'), 'utf8').trim().split('\n')
  const moved = ['time', 'age'].map((name) => header.split(',').indexOf(name))
  const copies = Array.from({ length: 10 }, (_, copy) =>
    lines.map((line) =>
      line
        .split(',')
        .map((cell, k) => (moved.includes(k) ? Number(cell) + copy / 10 : cell))
        .join(),
    ),
  )
  const file = join(scratch, 'tenfold.csv')
  writeFileSync(file, `${[header, ...copies.flat()].join('\n')}\n`)
  return file
}

export default function* (scratch: string): Iterable<Row> {
  const { seconds, megabytes, result } = runFit(['gp-survival', '--example'])
  const speed = atMost('gp-survival on its example, to convergence', seconds, 30, 's')
  yield result.convergence.status === 'converged' ? speed : { ...speed, verdict: 'MISSED' }
  yield atMost('gp-survival on its example, peak memory', megabytes, 1000, 'MB')
  const columns = ['--col', 'covariates=trt,karno,diagtime,age,prior']
  const large = runFit([
    'gp-survival',
    tenfold(scratch),
    ...columns,
    '--chains',
    '1',
    '--warmup',
    '120',
    '--draws',
    '80',
  ])
  yield {
    measure: 'gp-survival on ten times the rows, for a twentieth of the default iterations',
    found: `${formatNumber(large.cpuSeconds)} CPU s, ${Math.round(large.megabytes)} MB`,
  }
}

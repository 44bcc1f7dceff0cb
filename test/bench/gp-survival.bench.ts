import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { drawExponential } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { examplePath } from '../support/survival.ts'
import { atMost, type Row, runFit } from './measure.ts'

/** Simulated: the trial's covariates ten times over, all rows distinct, with a risk that falls with the Karnofsky score. */
function tenfold(scratch: string): string {
  const rng = seededRng(1)
  const [header, ...lines] = readFileSync(examplePath('veteran.csv'), 'utf8').trim().split('\n')
  const copies = Array.from({ length: 10 }, () =>
    lines.map((line) => {
      const [trt, celltype, , status, karno, diagtime, age, prior] = line.split(',')
      const time = Math.ceil(110 * Math.exp(0.033 * (Number(karno) - 60)) * drawExponential(rng))
      return [trt, celltype, time, status, karno, diagtime, Number(age) + rng(), prior].join()
    }),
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
    measure: 'gp-survival on ten times the rows, simulated, for a twentieth of the default iterations',
    found: `${formatNumber(large.cpuSeconds)} CPU s, ${Math.round(large.megabytes)} MB`,
  }
}

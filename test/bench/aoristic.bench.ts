import { existsSync } from 'node:fs'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { sharedPath } from '../support/shared-data.ts'
import { writeIncidents } from './incidents.ts'
import { atMost, convergesWithin, type Row, runFit } from './measure.ts'

const DC = sharedPath('patterns/dc-burglaries-2016h1.csv')

export default function* (scratch: string): Iterable<Row> {
  for (const [cycle, limit] of [
    ['day', 3],
    ['week', 15],
  ] as const) {
    const measure = `\`aoristic-curve\` by ${cycle} on 1,025 DC burglaries, to convergence`
    if (existsSync(DC)) yield convergesWithin(measure, ['aoristic-curve', DC, '--set', `cycle=${cycle}`], limit)
    else yield { measure, found: 'the file is not in ../shared', verdict: 'not run' }
  }

  const files = [10_000, 100_000].map((rows) => writeIncidents(scratch, rows))
  // With eta given, no profile likelihood is computed, so that the time is that of the iterations alone.
  for (const [model, ...flags] of [['aoristic-curve'], ['aoristic', '--set', 'eta=1']]) {
    const [small, large] = files.map((file) => runFit([model, file, ...flags, '--warmup', '200', '--draws', '200']))
    const ratio = large.result.seconds.sampling / small.result.seconds.sampling
    yield atMost(`\`${model}\`, cost per iteration of 100,000 intervals against 10,000`, ratio, 12, 'times')
    yield atMost(`\`${model}\`, peak memory at 100,000 intervals`, large.megabytes, 1000, 'MB')
  }
  const { seconds, megabytes, result } = runFit(['aoristic-curve', files[1]])
  const found = `${formatNumber(seconds)} s, ${Math.round(megabytes)} MB, ${result.convergence.status}`
  yield { measure: '`aoristic-curve` by day on 100,000 intervals, with its defaults', found }
}

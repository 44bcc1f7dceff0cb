import { existsSync } from 'node:fs'
import { sharedPath } from '../support/shared-data.ts'
import { scalingRows } from './many-intervals.ts'
import { convergesWithin, nativeGain, type Row } from './measure.ts'

const DC = sharedPath('patterns/dc-burglaries-2016h1.csv')

export default function* (scratch: string): Iterable<Row> {
  for (const [cycle, limit, times] of [
    ['day', 3, 3],
    ['week', 15, 1],
  ] as const) {
    const measure = `\`aoristic-curve\` by ${cycle} on 1,025 DC burglaries, to convergence`
    if (existsSync(DC)) yield convergesWithin(measure, ['aoristic-curve', DC, '--set', `cycle=${cycle}`], limit, times)
    else yield { measure, found: 'the file is not in ../shared', verdict: 'not run' }
  }
  yield nativeGain('`aoristic-curve` by week', ['aoristic-curve', '--example', '--set', 'cycle=week', '--draws', '700'])
  yield* scalingRows(scratch, 'aoristic-curve', ['--warmup', '100', '--draws', '100'])
}

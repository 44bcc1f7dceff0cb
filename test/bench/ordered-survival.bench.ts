import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { quantileLines } from '../models/survival/ordered-survival/cases.ts'
import { convergesWithin, type Row, runFit } from './measure.ts'

export default function* (scratch: string): Iterable<Row> {
  yield convergesWithin('`ordered-survival` on its example', ['ordered-survival', '--example'], 10)
  for (const [each, shorterLived, order] of [
    [50_000, 'high', 'right'],
    [500, 'low', 'wrong'],
  ] as const) {
    const file = join(scratch, `ordered-${each}.csv`)
    writeFileSync(file, ['time,event,group', ...quantileLines(each)].join('\n'))
    const flags = ['--col', 'group=group', '--set', `shorterLived=${shorterLived}`]
    const { result, cpuSeconds, megabytes } = runFit(['ordered-survival', file, ...flags])
    yield {
      measure: `\`ordered-survival\` on ${formatCount(2 * each)} simulated rows, in the ${order} order`,
      found: `${formatNumber(cpuSeconds)} CPU s, ${Math.round(megabytes)} MB, ${result.convergence.status}`,
    }
  }
}

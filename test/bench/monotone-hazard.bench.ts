import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { convergesWithin, type Row, runFit } from './measure.ts'

export default function* (scratch: string): Iterable<Row> {
  yield convergesWithin('`monotone-hazard` on its example', ['monotone-hazard', '--example'], 10)
  for (const rows of [4000, 100_000]) {
    const file = join(scratch, `monotone-${rows}.csv`)
    const weibull = Array.from({ length: rows }, (_, i) => `${Math.sqrt(-Math.log((i + 0.5) / rows))},1`)
    writeFileSync(file, ['time,event', ...weibull].join('\n'))
    const { result, cpuSeconds, megabytes } = runFit(['monotone-hazard', file])
    yield {
      measure: `\`monotone-hazard\` on ${formatCount(rows)} simulated events (${result.options.method})`,
      found: `${formatNumber(cpuSeconds)} CPU s, ${Math.round(megabytes)} MB, ${result.convergence.status}`,
    }
  }
}

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { quantileLines } from '../models/survival/bathtub-hazard/cases.ts'
import { convergesWithin, here, type Row, runFit } from './measure.ts'

const VETERAN = here('../../resources/examples/survival/veteran.csv')

export default function* (scratch: string): Iterable<Row> {
  yield convergesWithin('`bathtub-hazard` on its example', ['bathtub-hazard', '--example'], 10)
  yield convergesWithin(
    '`bathtub-hazard` on veteran with a covariate, to convergence',
    ['bathtub-hazard', VETERAN, '--col', 'covariates=karno', '--col', 'group='],
    10,
    1,
  )
  for (const rows of [1150, 100_000]) {
    const file = join(scratch, `bathtub-${rows}.csv`)
    writeFileSync(file, ['time,event', ...quantileLines(rows)].join('\n'))
    const { result, cpuSeconds, megabytes } = runFit(['bathtub-hazard', file])
    yield {
      measure: `\`bathtub-hazard\` on ${formatCount(rows)} simulated rows (${result.options.method})`,
      found: `${formatNumber(cpuSeconds)} CPU s, ${Math.round(megabytes)} MB, ${result.convergence.status}`,
    }
  }
}

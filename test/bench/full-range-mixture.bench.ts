import { examplePath } from '../models/groups/partition/support.ts'
import { convergesWithin, type Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 30 }

/** The example clusters rows, so the other question is measured here. */
export default function* (): Iterable<Row> {
  const columns = ['--col', 'response=return_pct', '--col', 'group=asset']
  const args = [
    'full-range-mixture',
    examplePath('simulated-opposite-returns.csv'),
    ...columns,
    '--set',
    'centres=[0,0]',
  ]
  yield convergesWithin('full-range-mixture on two simulated groups, with its three rivals', args, 30, 1)
}

import { examplePath } from '../models/groups/partition/support.ts'
import { convergesWithin, type Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

// With a learned grain, the ten near copies of each row would narrow the clusters and multiply them.
export const model: ModelBench = { seconds: 30, scaling: { options: { variance: 0.3 } } }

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

import { nativeGain, type Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 10, scaling: { options: { compare: false } } }

export default function* (): Iterable<Row> {
  const run = ['--set', 'compare=false', '--chains', '2', '--warmup', '150', '--draws', '300']
  yield nativeGain('`intensity-marks`, 900 sweeps on its example', ['intensity-marks', '--example', ...run])
}

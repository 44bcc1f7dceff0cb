import { nativeGain, type Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 10, scaling: { options: { compare: false } } }

export default function* (): Iterable<Row> {
  yield nativeGain('`intensity-marks` on its example', ['intensity-marks', '--example', '--draws', '600'])
}

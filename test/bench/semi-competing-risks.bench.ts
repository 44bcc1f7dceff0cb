import { nativeGain, type Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

const MODEL = 'semi-competing-risks'

export const model: ModelBench = { seconds: 120 }

export default function* (): Iterable<Row> {
  yield nativeGain(MODEL, [MODEL, '--example', '--chains', '1', '--warmup', '60', '--draws', '240'])
}

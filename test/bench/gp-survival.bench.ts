import { nativeGain, type Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 30 }

export default function* (): Iterable<Row> {
  yield nativeGain('gp-survival', ['gp-survival', '--example', '--chains', '1', '--draws', '750'])
}

import { scalingRows } from './many-intervals.ts'
import type { Row } from './measure.ts'
import type { ModelBench } from './model-table.ts'

// With eta given, no profile likelihood is computed, so that the time is that of the iterations alone.
export const model: ModelBench = { scaling: { options: { eta: 3 } } }

export default function (scratch: string): Row[] {
  return scalingRows(scratch, 'aoristic', ['--set', 'eta=1', '--warmup', '0', '--draws', '400'])
}

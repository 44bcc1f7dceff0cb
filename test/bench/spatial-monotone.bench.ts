import { atMost, type Row, runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 30, scaling: { options: { omega: 10 } } }

/** With the chains cut short, what is left is the search. */
export default function* (): Iterable<Row> {
  const { seconds } = runFit(['spatial-monotone', '--example', '--warmup', '10', '--draws', '10'])
  yield atMost('spatial-monotone: the search for omega on its example', seconds, 180, 's')
}

import { atMost, type Row, runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'

export const model: ModelBench = { seconds: 30, scaling: { options: { omega: 10 } } }

/** With the chains cut short, what is left is the search. */
export default function* (): Iterable<Row> {
  const { seconds, cpuSeconds } = runFit(['spatial-monotone', '--example', '--warmup', '10', '--draws', '10'])
  const measure = 'spatial-monotone: the search for omega on its example'
  yield atMost(measure, seconds, 180, 's')
  yield atMost(`${measure}, CPU time`, cpuSeconds, 20, 's')
}

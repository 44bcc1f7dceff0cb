import { largeMarkedRun } from './marked-events.ts'
import { nativeGain, type Row } from './measure.ts'

export default function* (scratch: string): Iterable<Row> {
  yield nativeGain('`mark-kriging` on its example', ['mark-kriging', '--example'])
  yield largeMarkedRun('mark-kriging', scratch)
}

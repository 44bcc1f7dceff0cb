import { wholeRun, writeCityEvents } from './city-events.ts'
import type { Row } from './measure.ts'

export default function* (scratch: string): Iterable<Row> {
  for (const events of [1000, 200_000]) yield wholeRun('near-repeat', writeCityEvents(scratch, events), events)
}

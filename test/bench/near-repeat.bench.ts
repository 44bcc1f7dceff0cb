import { wholeRun, writeCityEvents } from './city-events.ts'

const EVENTS = 200_000

export default (scratch: string) => [wholeRun('near-repeat', writeCityEvents(scratch, EVENTS), EVENTS)]

import { largeMarkedRun } from './marked-events.ts'

export default (scratch: string) => [largeMarkedRun('local-rate-size', scratch)]

import { markedRows } from './marked-events.ts'

export default (scratch: string) => markedRows('local-rate-size', scratch)

import { markedRows } from './marked-events.ts'

export default (scratch: string) => markedRows('mark-kriging', scratch)

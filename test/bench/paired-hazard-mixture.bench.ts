import type { Suite } from './measure.ts'
import { mixtureRows } from './mixture-rows.ts'

const suite: Suite = (scratch) => mixtureRows('paired-hazard-mixture', scratch)
export default suite

/** The prior probability of the order, by direct simulation. It is well below a half, since the curves may cross. */
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Task } from '../../model.ts'
import { type Cells, drawNextLevel } from './pair.ts'
import type { PreparedOrder } from './prepare.ts'

const TASKS = 4
export const PRIOR_PAIRS = 100_000

function drawsInOrder(rng: Rng, [shorter, longer]: Cells[]): boolean {
  let high = drawGamma(rng, shorter.a0) / shorter.b0
  let low = drawGamma(rng, longer.a0) / longer.b0
  let gap = high - low
  for (let k = 1; k < shorter.events.length && gap >= 0; k++) {
    high = drawNextLevel(rng, high, shorter.alpha)
    low = drawNextLevel(rng, low, longer.alpha)
    gap += high - low
  }
  return gap >= 0
}

/** Each answers with the share of its pairs that are in order. */
export function priorOrderTasks({ cells }: PreparedOrder): Task<number>[] {
  const pairs = PRIOR_PAIRS / TASKS
  return Array.from({ length: TASKS }, () => (rng) => {
    let ordered = 0
    for (let pair = 0; pair < pairs; pair++) if (drawsInOrder(rng, cells)) ordered++
    return ordered / pairs
  })
}

/** The prior probability of the order, by direct simulation. It is well below a half, since the curves may cross. */
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Task } from '../../model.ts'
import { PRIOR_CURVES } from '../../priors.ts'
import { type Cells, drawNextLevel } from './pair.ts'
import type { PreparedOrder } from './prepare.ts'

const TASKS = 4
const MAX_TRIES = 10 * PRIOR_CURVES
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

/** Pairs of levels from the prior: all of them, and those in order, which are fewer where the order is unlikely. */
export function priorPairs(rng: Rng, cells: Cells[]): Record<'free' | 'ordered', Float64Array[][]> {
  const pairs: ReturnType<typeof priorPairs> = { free: [], ordered: [] }
  for (let tries = 0; tries < MAX_TRIES && pairs.ordered.length < PRIOR_CURVES; tries++) {
    const [shorter, longer] = cells.map(({ events, a0, b0, alpha }) => {
      let level = drawGamma(rng, a0) / b0
      return events.map((_, k) => (k === 0 ? level : (level = drawNextLevel(rng, level, alpha))))
    })
    let gap = 0
    if (tries < PRIOR_CURVES) pairs.free.push([shorter, longer])
    if (shorter.every((level, k) => (gap += level - longer[k]) >= 0)) pairs.ordered.push([shorter, longer])
  }
  return pairs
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

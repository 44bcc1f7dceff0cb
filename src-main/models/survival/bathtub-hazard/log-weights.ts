/** Weights that are held as logarithms. */
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'

/** log j! for j from 0 to `most`. */
export function logFactorials(most: number): Float64Array {
  let total = 0
  return new Float64Array(most + 1).map((_, j) => (total += Math.log(Math.max(1, j))))
}

/** An index among the first `count`. The logs are replaced by weights of which the largest is 1. */
export function drawFromLogs(rng: Rng, logs: Float64Array, count: number = logs.length): number {
  let largest = -Infinity
  for (let i = 0; i < count; i++) if (logs[i] > largest) largest = logs[i]
  for (let i = 0; i < count; i++) logs[i] = logs[i] - largest < -50 ? 0 : Math.exp(logs[i] - largest)
  return drawWeighted(rng, logs, count)
}

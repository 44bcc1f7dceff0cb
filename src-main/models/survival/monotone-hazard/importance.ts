/**
 * The importance sampler of Younes et al. (3.6, 3.7), kept for comparison. It is unsound: its weights have infinite
 * variance once any interval but the lowest has an event, and its proposal misses by more as the events grow.
 */
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import { drawPriorAlpha, type Moments, momentsFrom, type Problem, type StepMoments, tailSums } from './problem.ts'

export interface Weighted extends StepMoments {
  /** Kish's: the number of equally weighted draws that would be worth as much. */
  effectiveSize: number
}

/** Proposes alpha from its prior, and each theta_i from Gamma(d_i + 1, z_i). */
export function importanceSample({ events, exposure, prior }: Problem, rng: Rng, count: number): Weighted {
  const later = tailSums(exposure)
  const increments = events.map(() => new Float64Array(count))
  const levels = events.map(() => new Float64Array(count))
  const logWeights = new Float64Array(count)
  for (let draw = 0; draw < count; draw++) {
    const alpha = drawPriorAlpha(rng, prior)
    for (let i = 0, level = 0; i < events.length; i++) {
      const rate = alpha + later[i]
      const theta = (increments[i][draw] = drawGamma(rng, events[i] + 1) / rate)
      levels[i][draw] = level += theta
      // The paper's (h_i / theta_i)^d_i, and the normalising constants, which matter when alpha varies.
      logWeights[draw] += events[i] * Math.log(level / theta) + Math.log(alpha) - (events[i] + 1) * Math.log(rate)
    }
  }
  const logTotal = logSumExp(logWeights)
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - logTotal))
  const momentsOf = (values: Float64Array): Moments =>
    momentsFrom(
      sum(values.map((value, draw) => weights[draw] * value)),
      sum(values.map((value, draw) => weights[draw] * value ** 2)),
    )
  return {
    levels: levels.map(momentsOf),
    increments: increments.map(momentsOf),
    effectiveSize: 1 / sum(weights.map((weight) => weight ** 2)),
  }
}

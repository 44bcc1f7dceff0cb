/**
 * Whether the events themselves show the fall and the rise. The Bayes factor cannot say: where the risk is flat, a
 * bathtub wastes less prior mass than a monotone shape does, and can beat it with no turn in the data at all.
 */
import { evenlySpaced } from '../../../inference/thinning.ts'
import { countUpTo, mean } from '../../../numerics/statistics.ts'
import type { Exposure } from './exposure.ts'
import { stepsOf, THETA } from './hazard.ts'

/** A mean gain in log likelihood that one side reaches in about 3% of samples with a constant hazard. */
const CLEAR_GAIN = 2.5
const MAX_DRAWS = 1000

export interface Trends {
  fall: boolean
  rise: boolean
}

/** The log likelihood of a draw's steps between two times, at their best scale, less that of the best constant. */
function gainOver(exposure: Exposure, packed: Float64Array, from: number, to: number): number {
  const { knots, levels } = stepsOf(packed)
  let [events, logs, expected] = [0, 0, 0]
  levels.forEach((level, j) => {
    const [left, right] = [Math.max(from, knots[j]), Math.min(to, knots[j + 1] ?? to)]
    if (left >= right) return
    const count = countUpTo(exposure.eventTimes, right) - countUpTo(exposure.eventTimes, left)
    events += count
    if (count > 0) logs += count * Math.log(level)
    expected += level * (exposure.upTo(right) - exposure.upTo(left))
  })
  return events === 0 ? 0 : logs - events * Math.log(expected / (exposure.upTo(to) - exposure.upTo(from)))
}

export function trendsOf(exposure: Exposure, hazards: Float64Array[]): Trends {
  const { start, tau } = exposure.prior
  const some = evenlySpaced(hazards, MAX_DRAWS)
  const fall = mean(some.map((packed) => gainOver(exposure, packed, start, packed[THETA])))
  const rise = mean(some.map((packed) => gainOver(exposure, packed, packed[THETA], tau)))
  return { fall: fall > CLEAR_GAIN, rise: rise > CLEAR_GAIN }
}

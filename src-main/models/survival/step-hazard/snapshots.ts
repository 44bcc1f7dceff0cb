/** Drawn hazards: packed by the chains, and unpacked in the analyst's direction of time. */
import { drawLogTruncatedGamma } from '../../../numerics/gamma-draws.ts'
import { drawExponential } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { StepHazardPath } from '../paths.ts'
import type { Prior } from './options.ts'
import type { PreparedSteps } from './prepare.ts'
import { levelPriorOf, type State } from './state.ts'

/** Level k holds from knot k, and the first knot is the start of follow-up. */
export interface DrawnHazard {
  knots: Float64Array
  levels: Float64Array
  mu: number
  stiffness: number
}

const HEADER = 3

/** For each group: the number of segments, mu, the stiffness, the knots with both ends, and the log levels. */
export function packStates(states: State[]): Float64Array {
  const packed = new Float64Array(states.reduce((size, { steps }) => size + HEADER + 2 * steps.jumps + 3, 0))
  let at = 0
  for (const { steps, levels, mu } of states) {
    packed[at++] = steps.jumps + 1
    packed[at++] = mu
    packed[at++] = levels.stiffness
    for (let k = 0; k <= steps.jumps + 1; k++) packed[at++] = steps.knots[k]
    for (let k = 0; k <= steps.jumps; k++) packed[at++] = steps.logLevels[k]
  }
  return packed
}

/** Each group's draws. */
export function unpackHazards({ groups, prior }: PreparedSteps, snapshots: Float64Array[]): DrawnHazard[][] {
  const hazards = groups.map((): DrawnHazard[] => [])
  for (const packed of snapshots) {
    let at = 0
    for (const drawn of hazards) {
      const [count, mu, stiffness] = packed.subarray(at, (at += HEADER))
      const edges = packed.subarray(at, (at += count + 1))
      const levels = packed.subarray(at, (at += count)).map(Math.exp)
      const isReversed = prior.shape === 'decreasing'
      const knots = isReversed ? levels.map((_, k) => -edges[count - k]) : edges.subarray(0, count)
      drawn.push({ knots, levels: isReversed ? levels.reverse() : levels, mu, stiffness })
    }
  }
  return hazards
}

/**
 * The path of a draw, continued from the prior between `end` and `until`. The decreasing prior starts at the end of
 * follow-up and runs back, so beyond it the falls are those exponentials that leave the hazard positive.
 */
export function pathOf(rng: Rng, drawn: DrawnHazard, prior: Prior, end: number, until: number): StepHazardPath {
  if (until <= end) return new StepHazardPath(drawn.knots, drawn.levels)
  const { mu, stiffness } = drawn
  const [knots, levels] = [[...drawn.knots], [...drawn.levels]]
  const forward = levelPriorOf({ ...prior, stiffness })
  let logLevel = Math.log(Math.max(Number.MIN_VALUE, levels[levels.length - 1]))
  for (let time = end + drawExponential(rng) / mu; time < until; time += drawExponential(rng) / mu) {
    logLevel =
      prior.shape === 'decreasing'
        ? drawLogTruncatedGamma(rng, 1, -stiffness, -Infinity, logLevel)
        : forward.drawNext(rng, logLevel)
    knots.push(time)
    levels.push(Math.exp(logLevel))
  }
  return new StepHazardPath(Float64Array.from(knots), Float64Array.from(levels))
}

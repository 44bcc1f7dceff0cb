/** Small cases whose posteriors were tabulated by a separate forward-backward program, and chains to run on them. */
import { parseOptions } from '../../../../src-main/models/options.ts'
import { FastSweep } from '../../../../src-main/models/survival/step-hazard/fast-sweep.ts'
import { stepHazard } from '../../../../src-main/models/survival/step-hazard/model.ts'
import { PaperCycle } from '../../../../src-main/models/survival/step-hazard/paper-cycle.ts'
import {
  initialState,
  type State,
  updateHyperparameters,
} from '../../../../src-main/models/survival/step-hazard/state.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, type Statistics } from '../../../support/sampler-kit.ts'
import { survivalOf } from '../../../support/survival.ts'
import type { ExactPrior, Row } from './forward-backward.ts'

export interface Case {
  rows: Row[]
  prior: ExactPrior
  at: number[]
  expected: Statistics
}

const ROWS_A = '0.3 0.5 0.5 0.9+ 1.4 2+ 2.2 3.1 3.6 4+'
  .split(' ')
  .map((time): Row => [0, parseFloat(time), Number(!time.endsWith('+'))])
const ROWS_B = '0 0.6 1, 0 1 0, 0.4 1.2 1, 0.6 1.5 1, 2 2.4 1, 2 3 0, 2.2 2.8 1, 2.4 4 1, 3 3.5 1, 3 5 0'
  .split(', ')
  .map((row) => row.split(' ').map(Number) as Row)
const AT_A = [0.25, 1, 2.5, 3.8]

function caseOf(
  rows: Row[],
  prior: ExactPrior,
  at: number[],
  counts: Statistics,
  hazard: number[],
  survival: number[],
) {
  const curves = at.flatMap((time, i) => [
    [`hazard ${time}`, hazard[i]],
    [`survival ${time}`, survival[i]],
  ])
  return { rows, prior, at, expected: { ...counts, ...Object.fromEntries(curves) } } as Case
}

export const CASES = {
  A: caseOf(
    ROWS_A,
    { mu: 0.75, a0: 2, b0: 4, alpha: 3 },
    AT_A,
    { jumps: 2.615, none: 0.0759 },
    [0.4076, 0.3772, 0.3988, 0.4523],
    [0.9037, 0.6785, 0.3984, 0.2474],
  ),
  increasing: caseOf(
    ROWS_A,
    { shape: 'increasing', mu: 0.75, a0: 2, b0: 8, nu: 4 },
    AT_A,
    { jumps: 2.706 },
    [0.2921, 0.3432, 0.5085, 0.7798],
    [0.9342, 0.7378, 0.4136, 0.1996],
  ),
  decreasing: caseOf(
    ROWS_A,
    { shape: 'decreasing', mu: 0.75, a0: 2, b0: 8, nu: 4 },
    AT_A,
    { jumps: 1.883 },
    [0.4982, 0.422, 0.3522, 0.2834],
    [0.8814, 0.6324, 0.3709, 0.2553],
  ),
  B: caseOf(
    ROWS_B,
    { mu: 0.6, a0: 3, b0: 4, alpha: 2 },
    [0.5, 1.75, 2.6, 4.5],
    { jumps: 2.481, none: 0.0898 },
    [0.7656, 0.7975, 0.7481, 0.6545],
    [0.6909, 0.2829, 0.1629, 0.0566],
  ),
}

export const datasetOf = (rows: Row[]) => survivalOf('entry,time,event', ...rows.map((row) => row.join(',')))

/** Each family of moves. `large` is what the sweep does with many events, less the births that it shares with `sweep`. */
const MOVES = {
  cycle: (rng: Rng, state: State) => {
    const cycle = new PaperCycle(rng, state)
    return () => cycle.run()
  },
  sweep: (rng: Rng, state: State) => {
    const sweep = new FastSweep(rng, state)
    return () => sweep.run(false)
  },
  large: (rng: Rng, state: State) => {
    const sweep = new FastSweep(rng, state)
    return () => {
      for (let i = 0; i < 10; i++) sweep.splitOrMerge()
      for (let k = 1; k <= state.steps.jumps; k++) sweep.glide(k)
      for (let k = 0; k <= state.steps.jumps; k++) state.levels.updateLevel(rng, state.steps, k)
    }
  },
}

interface Check {
  iterations: number
  options?: object
  /** Plants an error, or turns the likelihood off. */
  tamper?: (state: State) => void
}

export async function scoresOf(moves: keyof typeof MOVES, one: Case, { iterations, options, tamper }: Check) {
  const { prior, groups } = stepHazard.prepare(
    await datasetOf(one.rows),
    parseOptions(stepHazard, { ...one.prior, ...options }) as never,
  )
  const isReversed = prior.shape === 'decreasing'
  const names = one.at.map((time) => [`hazard ${time}`, `survival ${time}`])
  const start = (rng: Rng) => {
    const state = initialState(rng, groups[0].tally, prior)
    tamper?.(state)
    const move = MOVES[moves](rng, state)
    const statistics: Statistics = {}
    return () => {
      move()
      updateHyperparameters(rng, state, prior)
      const { steps, levels, mu } = state
      statistics.jumps = steps.jumps
      statistics.none = Number(steps.jumps === 0)
      statistics.lastLogLevel = steps.logLevels[steps.jumps]
      statistics.mu = mu
      statistics.alpha = statistics.nu = levels.stiffness
      one.at.forEach((time, i) => {
        statistics[names[i][0]] = Math.exp(steps.logLevels[steps.segmentOf(isReversed ? -time : time)])
        statistics[names[i][1]] = Math.exp(-(isReversed ? steps.integral(-time, 0) : steps.integral(0, time)))
      })
      return statistics
    }
  }
  const limits = Object.entries(one.expected).map(([name, value]) => [
    name,
    name === 'none' ? 0.004 : 0.01 * Math.abs(value),
  ])
  return exactAnswer({ start, expected: one.expected, iterations, warmup: 200, maxError: Object.fromEntries(limits) })
}

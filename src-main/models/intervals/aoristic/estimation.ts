/** The work on eta that needs no chain: its profile likelihood at each range, and Monte Carlo EM. */
import type { Task } from '../../model.ts'
import { monteCarloEm, type MonteCarloFit } from './monte-carlo-em.ts'
import type { Problem } from './prepare.ts'
import { type Profile, profileLikelihood } from './profile.ts'

const RANGE_FACTORS = [1, 1 / 4, 1 / 2, 2]
/** The other ranges are only compared with r, and get this share of its sweeps. */
const COMPARISON_EFFORT = 1 / 3

/** `factor` multiplies r. */
export type RangeProfile = Profile & { factor: number }
export type Answer = { profile: RangeProfile } | { em: MonteCarloFit }

export function estimationTasks({ records, r, options }: Problem): Task<Answer>[] {
  if (options.eta !== undefined) return []
  const factors = options.compareRanges ? RANGE_FACTORS.filter((factor) => factor * r < 1) : [1]
  const tasks = factors.map((factor): Task<Answer> => (rng) => ({
    profile: {
      ...profileLikelihood(records, factor * r, options.level, factor === 1 ? 1 : COMPARISON_EFFORT, rng),
      factor,
    },
  }))
  // The tasks at r come first, so that their random streams are the same with or without the comparison.
  if (options.method === 'em') tasks.unshift((rng, onProgress) => ({ em: monteCarloEm(records, r, rng, onProgress) }))
  return tasks
}

/** The profile at r itself is the first. */
export function profilesIn(answers: Answer[]): RangeProfile[] {
  return answers.flatMap((answer) => ('profile' in answer ? [answer.profile] : []))
}

export function emIn(answers: Answer[]): MonteCarloFit | undefined {
  return answers.find((answer) => 'em' in answer)?.em
}

/** The value at which eta is held while the times are drawn, unless it is drawn with them. */
export function heldEta({ options }: Problem, answers: Answer[]): number | undefined {
  if (options.eta !== undefined || options.method === 'posterior') return options.eta
  return (emIn(answers) ?? profilesIn(answers)[0]).eta
}

/** The one chain driver: it decides warm-up, thinning and when to stop, wherever the chains themselves run. */
import type { Run } from '../contract/analysis.ts'
import { InputError } from '../contract/errors.ts'
import { type Convergence, MIN_ESS, type Monitor } from '../contract/result.ts'
import { formatCount } from '../contract/wording.ts'
import { keptDraws, type Stage } from './chain.ts'
import { judge } from './convergence.ts'
import type { Sampler } from './sampler.ts'

/** An automatic run thins its draws to at most this many per chain, or the sampler's `draws` if that is more. */
const MAX_KEPT = 4000
/** Numbers that a run of fixed length may hold (800 MB). */
const MAX_STORED_NUMBERS = 100_000_000
const DEFAULT_CAP_FACTOR = 32

export type Schedule = Omit<Sampler, 'init'>

/** The chains of one fit, on this thread or in workers. */
export interface ChainSet {
  advance(stage: Stage, warmup: number): Promise<void>
  /** Diagnostics of the sampler's quantities. */
  monitor(): Promise<Monitor[]>
  /** Builds the result from the draws so far, and returns the diagnostics of the estimates in it. */
  conclude(): Promise<Monitor[]>
}

function automaticStage(schedule: Schedule, warmup: number, length: number): Stage {
  // Needing a longer run suggests that the warm-up was short too, so a tenth of the extension is discarded with it.
  const discard = warmup + Math.floor(Math.max(0, length - schedule.draws) / 10)
  const thin = 2 ** Math.max(0, Math.ceil(Math.log2(length / Math.max(MAX_KEPT, schedule.draws))))
  return { iterations: warmup + length, discard, thin }
}

function fixedStage(schedule: Schedule, chains: number, warmup: number, draws: number): Stage {
  const most = Math.floor(MAX_STORED_NUMBERS / (chains * schedule.quantities.length))
  if (draws > most) {
    throw new InputError(
      `${formatCount(draws)} draws per chain would not fit in memory. Ask for at most ${formatCount(most)}.`,
    )
  }
  return { iterations: warmup + draws, discard: warmup, thin: 1 }
}

/** At least double, since every look costs a pass over the draws; at most fourfold, since a low ESS is noisy. */
function growth({ minEss = 0 }: Convergence): number {
  return Math.min(4, Math.max(2, (1.2 * MIN_ESS) / minEss))
}

/** Extends the chains until they converge or reach the cap. The decisions depend on the draws alone, never on time. */
export async function drive(schedule: Schedule, run: Run, chains: ChainSet): Promise<Convergence> {
  const warmup = run.warmup ?? schedule.warmup
  let length = Math.max(schedule.draws, (run.minIterations ?? 0) - warmup)
  const cap = Math.max(length, schedule.maxIterations ?? DEFAULT_CAP_FACTOR * schedule.draws)
  for (;;) {
    const stage =
      run.draws === undefined
        ? automaticStage(schedule, warmup, length)
        : fixedStage(schedule, run.chains, warmup, run.draws)
    const isLast = run.draws !== undefined || length >= cap
    await chains.advance(stage, warmup)
    const monitors = await chains.monitor()
    let convergence = judge(monitors)
    if (isLast || convergence.status === 'converged') {
      convergence = judge([...monitors, ...(await chains.conclude())])
    }
    if (isLast || convergence.status === 'converged') {
      const { iterations, discard, thin } = stage
      const draws = keptDraws(stage, warmup)
      return { ...convergence, run: { chains: run.chains, warmup: discard, iterations, draws, thin }, monitors }
    }
    length = Math.min(cap, Math.ceil(length * growth(convergence)))
  }
}

/** One group's part of a chain. */
import { drawGamma, drawNormal, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { ExponentialRises } from './exponential-rises.ts'
import { GammaMartingale } from './gamma-martingale.ts'
import type { LevelPrior } from './level-prior.ts'
import type { Prior } from './options.ts'
import { Steps } from './steps.ts'
import type { Tally } from './tally.ts'

export interface State {
  steps: Steps
  levels: LevelPrior
  /** The rate of jumps. It moves if it has a hyperprior. */
  mu: number
}

export function levelPriorOf(prior: Prior): LevelPrior {
  return prior.shape === 'free' ? new GammaMartingale(prior) : new ExponentialRises(prior)
}

/** Jumps from the prior, and levels that climb gently from a random multiple of the crude rate, as every shape allows. */
export function initialState(rng: Rng, tally: Tally, prior: Prior): State {
  const steps = new Steps(tally, 0)
  steps.logLevels[0] = Math.log((prior.a0 + steps.eventsIn(0)) / (prior.b0 + steps.exposureIn(0))) + drawNormal(rng)
  const span = tally.end - tally.start
  const count = drawPoisson(rng, prior.mu * span)
  for (const time of Float64Array.from({ length: count }, () => tally.start + rng() * span).sort()) {
    const k = steps.jumps
    if (time > steps.knots[k] && time < tally.end)
      steps.split(k, time, tally.pieceOf(time), steps.logLevels[k], steps.logLevels[k] + rng() / count)
  }
  return { steps, levels: levelPriorOf(prior), mu: prior.mu }
}

export function updateHyperparameters(rng: Rng, state: State, prior: Prior): void {
  const { steps, levels } = state
  const { muShape, stiffnessShape } = prior
  if (muShape !== undefined)
    state.mu = drawGamma(rng, muShape + steps.jumps) / (muShape / prior.mu + steps.tally.end - steps.tally.start)
  if (stiffnessShape !== undefined) levels.updateStiffness(rng, steps, stiffnessShape, stiffnessShape / prior.stiffness)
}

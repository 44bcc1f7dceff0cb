/** Two ways to propose a locus's effect and genotypes at a place. Both have the same target. */
import type { Rng } from '../../../numerics/rng.ts'
import { Mixture } from './mixture.ts'
import type { Locus, State } from './state.ts'

/** The proposal of an effect is this much wider than the normal approximation to its posterior. */
const WIDENING = 1.2

/** Each method is given the chances of genotype 1 at the place, while the state's residuals leave the locus out. */
export interface Birth {
  /** The effect is proposed as `centre + spread * u`, with u standard normal. */
  centre: number
  spread: number
  aim(chances: Float64Array): void
  /** Draws whatever genotypes `logLikelihoodRatio` needs. */
  propose(rng: Rng, locus: Locus, chances: Float64Array): void
  logLikelihoodRatio(locus: Locus, chances: Float64Array): number
  /** Draws the genotypes that are still unknown when the birth has been accepted. */
  complete(rng: Rng, locus: Locus, chances: Float64Array): void
}

/** Section 5.1.2 of the paper. The genotypes are drawn from their prior, which so cancels from the ratio. */
export function blindBirth(state: State, spread: number): Birth {
  return {
    centre: 0,
    spread,
    aim() {},
    propose(rng, { genotypes }, chances) {
      for (let i = 0; i < chances.length; i++) genotypes[i] = Number(rng() < chances[i])
    },
    logLikelihoodRatio({ effect, genotypes }) {
      const { residuals, centre, variance } = state
      let total = 0
      for (let i = 0; i < residuals.length; i++) {
        const shift = effect * (genotypes[i] - centre)
        total += shift * (residuals[i] - shift / 2)
      }
      return total / variance
    },
    complete() {},
  }
}

/** The genotypes are summed out of the ratio, and the effect is aimed by one Newton step from zero. */
export function guidedBirth(state: State): Birth {
  const mixture = new Mixture(state.residuals.length)
  return {
    centre: 0,
    spread: 1,
    aim(chances) {
      const { residuals, centre, variance, problem } = state
      let score = 0
      let expected = 0
      let correction = 0
      for (let i = 0; i < chances.length; i++) {
        const dose = chances[i] - centre
        score += dose * residuals[i]
        expected += dose * dose
        correction += chances[i] * (1 - chances[i]) * (variance - residuals[i] * residuals[i])
      }
      // The observed information, which allows for typing only the extremes, but can fall to nothing.
      const information = Math.max(expected + correction / variance, expected / 2)
      const precision = information / variance + problem.effectSd ** -2
      this.centre = score / variance / precision
      this.spread = WIDENING / Math.sqrt(precision)
    },
    propose() {},
    logLikelihoodRatio({ effect }, chances) {
      mixture.weigh(state.residuals, effect, state.centre, state.variance)
      return mixture.logRatio(chances)
    },
    complete(rng, { genotypes }, chances) {
      mixture.drawGenotypes(rng, chances, genotypes)
    },
  }
}

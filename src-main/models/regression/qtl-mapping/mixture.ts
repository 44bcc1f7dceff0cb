/** The likelihood of one locus of a given effect, with its genotypes summed out. It serves any position. */
import type { Rng } from '../../../numerics/rng.ts'

/** A genotype is never counted as less likely than exp(-200) times the other, so that no term is zero. */
const MAX_LOG_ODDS = 200
const RESCALE_BELOW = 1e-200

export class Mixture {
  /** Each individual's likelihood with genotype 0 and with 1, relative to the greater. */
  private readonly ifZero: Float64Array
  private readonly ifOne: Float64Array
  /** The log likelihood ratio if everyone had their likelier genotype. */
  private logBest = 0

  constructor(size: number) {
    this.ifZero = new Float64Array(size)
    this.ifOne = new Float64Array(size)
  }

  /** The locus would add `effect * (genotype - centre)` to a fit that leaves these residuals. */
  weigh(residuals: Float64Array, effect: number, centre: number, variance: number): void {
    const { ifZero, ifOne } = this
    const slope = effect / variance
    const midpoint = effect * (0.5 - centre)
    let logBest = (-residuals.length * slope * effect * centre * centre) / 2
    for (let i = 0; i < residuals.length; i++) {
      const logOdds = slope * (residuals[i] - midpoint)
      const lesser = Math.exp(-Math.min(Math.abs(logOdds), MAX_LOG_ODDS))
      // Arithmetic in place of a branch that the processor would guess wrongly half of the time.
      const isOne = Number(logOdds > 0)
      ifZero[i] = 1 - isOne + isOne * lesser
      ifOne[i] = isOne + (1 - isOne) * lesser
      logBest += isOne * logOdds - slope * centre * residuals[i]
    }
    this.logBest = logBest
  }

  /** Against no such locus, where each individual has these chances of genotype 1. */
  logRatio(chances: Float64Array): number {
    const { ifZero, ifOne } = this
    let total = this.logBest
    let product = 1
    for (let i = 0; i < chances.length; i++) {
      product *= (1 - chances[i]) * ifZero[i] + chances[i] * ifOne[i]
      if (product > RESCALE_BELOW) continue
      total += Math.log(product)
      product = 1
    }
    return total + Math.log(product)
  }

  /** An individual's chance of genotype 1 once the trait is known too. */
  posterior(individual: number, chance: number): number {
    const one = chance * this.ifOne[individual]
    return one / (one + (1 - chance) * this.ifZero[individual])
  }

  drawGenotypes(rng: Rng, chances: Float64Array, genotypes: Uint8Array): void {
    for (let i = 0; i < chances.length; i++) genotypes[i] = Number(rng() < this.posterior(i, chances[i]))
  }
}

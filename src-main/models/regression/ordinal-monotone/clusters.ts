/** Normal intercepts for clusters, with an inverse gamma prior on their variance. */
import { dot } from '../../../numerics/cholesky.ts'
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Adjusters } from './adjusters.ts'
import { type Likelihood, logitChance } from './likelihood.ts'
import { type Binned, oddsRatioOf, type Problem } from './problem.ts'

export class Clusters {
  readonly effects: Float64Array
  variance: number
  /** By row. */
  readonly offsets: Float64Array
  private readonly problem: Problem
  private readonly codes: Int32Array
  private readonly likelihood: Likelihood
  private readonly adjusters: Adjusters
  private readonly rng: Rng
  private readonly sizes: Float64Array
  private readonly proposal: Float64Array
  private readonly gains: Float64Array
  private readonly nextOddsRatios: Float64Array
  private readonly nextChances: Float64Array
  /** The linear terms that are constant within clusters, with their value in each. */
  private readonly clusterTerms: { term: number; values: Float64Array }[]

  constructor(problem: Problem, { bins, codes }: Binned, likelihood: Likelihood, adjusters: Adjusters, rng: Rng) {
    this.problem = problem
    this.codes = codes
    this.likelihood = likelihood
    this.adjusters = adjusters
    this.rng = rng
    this.variance = 0.2 + 2 * rng()
    this.effects = new Float64Array(bins)
    this.proposal = new Float64Array(bins)
    this.gains = new Float64Array(bins)
    this.sizes = new Float64Array(bins)
    codes.forEach((code, row) => (this.sizes[code] += problem.weights[row]))
    this.offsets = new Float64Array(codes.length)
    this.nextOddsRatios = new Float64Array(codes.length)
    this.nextChances = new Float64Array(codes.length)
    this.clusterTerms = problem.linear.flatMap((column, term) => {
      const values = new Float64Array(bins)
      codes.forEach((code, row) => (values[code] = column[row]))
      return codes.every((code, row) => values[code] === column[row]) ? { term, values } : []
    })
  }

  update(): void {
    const { effects, rng } = this
    const [varianceShape, varianceScale] = this.problem.variancePrior
    this.walk()
    this.variance = (varianceScale + dot(effects, effects) / 2) / drawGamma(rng, varianceShape + effects.length / 2)
    this.stretch()
    for (const { term, values } of this.clusterTerms) this.trade(term, values)
  }

  /** A draw of what could be taken from every effect, if the data did not notice. */
  drawCommonPart(): number {
    const count = this.effects.length
    return sum(this.effects) / count + Math.sqrt(this.variance / count) * drawNormal(this.rng)
  }

  /** The caller must bring the rows' chances up to date. */
  lowerAll(by: number): void {
    const { effects, offsets, codes } = this
    const factor = Math.exp(-by)
    for (let c = 0; c < effects.length; c++) effects[c] -= by
    for (let row = 0; row < offsets.length; row++) {
      offsets[row] = effects[codes[row]]
      this.likelihood.oddsRatios[row] *= factor
    }
  }

  /** Given the rest, clusters are independent, so each accepts or rejects its own step. */
  private walk(): void {
    const { effects, proposal, gains, sizes, variance, rng } = this
    for (let c = 0; c < effects.length; c++) {
      proposal[c] =
        effects[c] + (2.4 * drawNormal(rng)) / Math.sqrt(this.adjusters.information * sizes[c] + 1 / variance)
    }
    this.findGains()
    for (let c = 0; c < effects.length; c++) {
      if (Math.log(rng()) < gains[c] + (effects[c] ** 2 - proposal[c] ** 2) / (2 * variance)) effects[c] = proposal[c]
    }
    this.keepRowsOfAccepted()
  }

  /** Scales the effects and their standard deviation together, which frees a variance that small clusters say little of. */
  private stretch(): void {
    const { effects, proposal, variance, rng } = this
    const [varianceShape, varianceScale] = this.problem.variancePrior
    const logFactor = (3 * drawNormal(rng)) / Math.sqrt(4 + effects.length)
    const next = variance * Math.exp(2 * logFactor)
    for (let c = 0; c < effects.length; c++) proposal[c] = effects[c] * Math.exp(logFactor)
    this.findGains()
    const logPriorRatio = -2 * varianceShape * logFactor + varianceScale * (1 / variance - 1 / next)
    if (Math.log(rng()) >= sum(this.gains) + logPriorRatio) return
    this.variance = next
    effects.set(proposal)
    this.keepRowsOfAccepted()
  }

  /** A Gibbs step along the line on which a coefficient rises and the effects fall, so that no row changes. */
  private trade(term: number, values: Float64Array): void {
    const { effects, offsets, codes, variance, adjusters } = this
    const priorPrecision = this.problem.adjusterSd ** -2
    const precision = dot(values, values) / variance + priorPrecision
    const pull = dot(values, effects) / variance - priorPrecision * adjusters.coefficients[term]
    const rise = pull / precision + drawNormal(this.rng) / Math.sqrt(precision)
    adjusters.raise(term, rise)
    for (let c = 0; c < effects.length; c++) effects[c] -= rise * values[c]
    for (let row = 0; row < offsets.length; row++) offsets[row] = effects[codes[row]]
  }

  private findGains(): void {
    const { codes, gains, proposal, nextOddsRatios, nextChances } = this
    const { upper, lower, chances } = this.likelihood
    gains.fill(0)
    for (let row = 0; row < codes.length; row++) {
      nextOddsRatios[row] = oddsRatioOf(this.adjusters.offsets[row] + proposal[codes[row]])
      nextChances[row] = logitChance(upper[row], lower[row], nextOddsRatios[row])
      gains[codes[row]] += this.problem.weights[row] * Math.log(nextChances[row] / chances[row])
    }
  }

  private keepRowsOfAccepted(): void {
    const { codes, effects, proposal, likelihood } = this
    for (let row = 0; row < codes.length; row++) {
      if (effects[codes[row]] !== proposal[codes[row]]) continue
      this.offsets[row] = effects[codes[row]]
      likelihood.oddsRatios[row] = this.nextOddsRatios[row]
      likelihood.chances[row] = this.nextChances[row]
    }
  }
}

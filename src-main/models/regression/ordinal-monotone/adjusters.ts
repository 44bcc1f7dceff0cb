/**
 * The linear and smooth terms of the log odds, as one block of coefficients: first the linear ones, and then for each
 * smooth term its value in every bin but the first, against the first. Terms are centred over the rows.
 */
import { Cholesky, dot } from '../../../numerics/cholesky.ts'
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import { type Likelihood, logitChance } from './likelihood.ts'
import { oddsRatioOf, type Problem } from './problem.ts'

const TARGET_ACCEPTANCE = 0.6

export interface Layout {
  size: number
  /** Where each smooth term's coefficients start. */
  smoothStarts: number[]
  /** The mean of each coefficient's column. */
  means: Float64Array
  /** Of the centred columns, size by size. */
  crossProducts: Float64Array
}

export function layoutOf({ linear, smooth, weights }: Problem): Layout {
  let size = linear.length
  const smoothStarts = smooth.map(({ bins }) => (size += bins - 1) - (bins - 1))
  const means = new Float64Array(size)
  const crossProducts = new Float64Array(size * size)
  const total = sum(weights)
  weights.forEach((weight, row) => {
    const entries = [
      ...linear.map((values, term) => [term, values[row]]),
      ...smooth.flatMap(({ codes }, term) => (codes[row] > 0 ? [[smoothStarts[term] + codes[row] - 1, 1]] : [])),
    ]
    for (const [i, value] of entries) {
      means[i] += (weight * value) / total
      for (const [j, other] of entries) crossProducts[i * size + j] += weight * value * other
    }
  })
  for (let i = 0; i < size * size; i++) crossProducts[i] -= total * means[Math.floor(i / size)] * means[i % size]
  return { size, smoothStarts, means, crossProducts }
}

/** Writes the sum of the terms for each row. */
function writeOffsets(problem: Problem, layout: Layout, coefficients: Float64Array, into: Float64Array): void {
  into.fill(-dot(layout.means, coefficients))
  problem.linear.forEach((values, term) => {
    for (let row = 0; row < into.length; row++) into[row] += coefficients[term] * values[row]
  })
  problem.smooth.forEach(({ codes }, term) => {
    const before = layout.smoothStarts[term] - 1
    for (let row = 0; row < into.length; row++) if (codes[row] > 0) into[row] += coefficients[before + codes[row]]
  })
}

/** One smooth term in one bin, centred over the rows. */
export function smoothValueOf(layout: Layout, coefficients: Float64Array, term: number, bin: number): number {
  const { smoothStarts, size, means } = layout
  const first = smoothStarts[term]
  let value = bin > 0 ? coefficients[first + bin - 1] : 0
  for (let i = first; i < (smoothStarts[term + 1] ?? size); i++) value -= means[i] * coefficients[i]
  return value
}

/** The slope of a row's log chance in its offset: 1 - S(y) - S(y + 1). */
function scoreOf(upper: number, lower: number, oddsRatio: number): number {
  return 1 / (1 + upper * oddsRatio) + 1 / (1 + lower * oddsRatio) - 1
}

export class Adjusters {
  readonly coefficients: Float64Array
  /** Of the increments of each smooth term. */
  readonly variances: Float64Array
  /** By row, without the clusters. */
  readonly offsets: Float64Array
  /** The mean information of a row about its offset. It is 1/3 for very many grades. */
  information = 0.25
  private readonly problem: Problem
  private readonly layout: Layout
  private readonly likelihood: Likelihood
  private readonly rng: Rng
  private readonly factor: Cholesky
  private readonly priorPrecision: Float64Array
  private readonly proposal: Float64Array
  private readonly drift: Float64Array
  private readonly stride: Float64Array
  private readonly nextOffsets: Float64Array
  private readonly nextOddsRatios: Float64Array
  private readonly nextChances: Float64Array
  private readonly scores: Float64Array
  /** The share of a Newton step that a proposal takes. */
  private reach = 0.5

  constructor(problem: Problem, layout: Layout, likelihood: Likelihood, rng: Rng) {
    this.problem = problem
    this.layout = layout
    this.likelihood = likelihood
    this.rng = rng
    const [rows, size] = [problem.weights.length, layout.size]
    this.factor = new Cholesky(size)
    this.priorPrecision = new Float64Array(size * size)
    this.variances = new Float64Array(problem.smooth.length).map(() => 0.02 + 0.2 * rng())
    this.coefficients = new Float64Array(size)
    this.proposal = new Float64Array(size)
    this.drift = new Float64Array(size)
    this.stride = new Float64Array(size)
    this.offsets = new Float64Array(rows)
    this.nextOffsets = new Float64Array(rows)
    this.nextOddsRatios = new Float64Array(rows)
    this.nextChances = new Float64Array(rows)
    this.scores = new Float64Array(rows)
  }

  /** `clusterOffsets` holds the rest of each row's offset. */
  update(clusterOffsets: Float64Array, adapting: boolean): void {
    if (adapting) this.learnInformation()
    if (this.layout.size === 0) return
    this.factorPrecision()
    const acceptance = this.moveCoefficients(clusterOffsets)
    if (adapting) this.reach = Math.min(1, this.reach * Math.exp(0.2 * (acceptance - TARGET_ACCEPTANCE)))
    this.drawVariances()
  }

  smoothValue(term: number, bin: number): number {
    return smoothValueOf(this.layout, this.coefficients, term, bin)
  }

  /** Adds to a linear coefficient, when the caller takes the same from each row's offset elsewhere. */
  raise(term: number, by: number): void {
    this.coefficients[term] += by
    writeOffsets(this.problem, this.layout, this.coefficients, this.offsets)
  }

  private learnInformation(): void {
    const { upper, lower, oddsRatios } = this.likelihood
    const { weights } = this.problem
    let total = 0
    for (let row = 0; row < weights.length; row++) {
      const above = 1 / (1 + upper[row] * oddsRatios[row])
      const below = 1 / (1 + lower[row] * oddsRatios[row])
      total += weights[row] * (above * (1 - above) + below * (1 - below))
    }
    this.information += 0.1 * (total / sum(weights) - this.information)
  }

  private factorPrecision(): void {
    const { priorPrecision, information } = this
    const { size, smoothStarts, crossProducts } = this.layout
    const { linear, smooth, adjusterSd } = this.problem
    for (let i = 0; i < linear.length; i++) priorPrecision[i * size + i] = adjusterSd ** -2
    smooth.forEach(({ bins }, term) => {
      const [first, precision] = [smoothStarts[term], 1 / this.variances[term]]
      for (let i = first, last = first + bins - 2; i <= last; i++) {
        priorPrecision[i * size + i] = i < last ? 2 * precision : precision
        if (i < last) priorPrecision[i * size + i + 1] = priorPrecision[(i + 1) * size + i] = -precision
      }
    })
    if (!this.factor.factor((i, j) => information * crossProducts[i * size + j] + priorPrecision[i * size + j])) {
      throw new Error('The precision of the adjusters is not positive definite.')
    }
  }

  /** Writes L⁻¹ times the gradient of the log posterior in `drift`, and returns the log prior. */
  private findDrift(coefficients: Float64Array, oddsRatios: Float64Array): number {
    const { drift, scores, priorPrecision } = this
    const { upper, lower } = this.likelihood
    const { weights, linear, smooth } = this.problem
    const { size, smoothStarts, means } = this.layout
    let total = 0
    for (let row = 0; row < scores.length; row++) {
      total += scores[row] = weights[row] * scoreOf(upper[row], lower[row], oddsRatios[row])
    }
    let logPrior = 0
    for (let i = 0; i < size; i++) {
      let pull = 0
      for (let j = 0; j < size; j++) pull += priorPrecision[i * size + j] * coefficients[j]
      logPrior -= 0.5 * pull * coefficients[i]
      drift[i] = (i < linear.length ? dot(linear[i], scores) : 0) - total * means[i] - pull
    }
    smooth.forEach(({ codes }, term) => {
      const before = smoothStarts[term] - 1
      for (let row = 0; row < scores.length; row++) if (codes[row] > 0) drift[before + codes[row]] += scores[row]
    })
    this.factor.solveLower(drift)
    return logPrior
  }

  /**
   * With precision H = L L' and gradient g, the proposal is normal with mean x + h H⁻¹ g and variance h (2 - h) H⁻¹,
   * which would always be accepted if the posterior were normal with that precision. Returns the chance of accepting.
   */
  private moveCoefficients(clusterOffsets: Float64Array): number {
    const { coefficients, proposal, drift, stride, nextOffsets, nextOddsRatios, nextChances, reach, rng } = this
    const { upper, lower, oddsRatios, chances } = this.likelihood
    const { weights } = this.problem
    const spread = Math.sqrt(reach * (2 - reach))
    let logRatio = -this.findDrift(coefficients, oddsRatios)
    for (let i = 0; i < stride.length; i++) {
      const noise = drawNormal(rng)
      proposal[i] = stride[i] = reach * drift[i] + spread * noise
      logRatio += 0.5 * noise * noise
    }
    this.factor.solveUpper(proposal)
    for (let i = 0; i < stride.length; i++) proposal[i] += coefficients[i]
    writeOffsets(this.problem, this.layout, proposal, nextOffsets)
    for (let row = 0; row < weights.length; row++) {
      nextOddsRatios[row] = oddsRatioOf(nextOffsets[row] + clusterOffsets[row])
      nextChances[row] = logitChance(upper[row], lower[row], nextOddsRatios[row])
      logRatio += weights[row] * Math.log(nextChances[row] / chances[row])
    }
    logRatio += this.findDrift(proposal, nextOddsRatios)
    for (let i = 0; i < stride.length; i++) logRatio -= 0.5 * ((stride[i] + reach * drift[i]) / spread) ** 2
    if (Number.isNaN(logRatio)) throw new Error('The ratio of a move on the adjusters is NaN.')
    if (Math.log(rng()) < logRatio) {
      coefficients.set(proposal)
      this.offsets.set(nextOffsets)
      oddsRatios.set(nextOddsRatios)
      chances.set(nextChances)
    }
    return Math.min(1, Math.exp(logRatio))
  }

  private drawVariances(): void {
    const { smooth, variancePrior } = this.problem
    const [varianceShape, varianceScale] = variancePrior
    smooth.forEach(({ bins }, term) => {
      let squares = 0
      for (let bin = 1, at = this.layout.smoothStarts[term]; bin < bins; bin++, at++) {
        squares += (this.coefficients[at] - (bin > 1 ? this.coefficients[at - 1] : 0)) ** 2
      }
      this.variances[term] = (varianceScale + squares / 2) / drawGamma(this.rng, varianceShape + (bins - 1) / 2)
    })
  }
}

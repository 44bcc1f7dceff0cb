/** The posterior of the coefficients and their sigmas, in coordinates that suit Hamiltonian Monte Carlo. */
import type { IntervalLikelihood } from './likelihood.ts'
import type { Family } from './prior.ts'

export type Likelihood = Pick<IntervalLikelihood, 'evaluate'>

/** The likelihood as a function of the coefficients of all the families' shapes, in order. */
export class CoefficientLikelihood {
  readonly size: number
  private readonly likelihood: Likelihood
  /** Shape after shape, and the same numbers bin after bin. */
  private readonly byShape: Float64Array
  private readonly byBin: Float64Array
  private readonly logRates: Float64Array
  private readonly slopes: Float64Array

  constructor(likelihood: Likelihood, families: Family[]) {
    const shapes = families.flatMap((family) => family.shapes)
    const bins = shapes[0].length
    const size = shapes.length
    this.size = size
    this.likelihood = likelihood
    this.byShape = new Float64Array(size * bins).map((_, at) => shapes[Math.floor(at / bins)][at % bins])
    this.byBin = new Float64Array(size * bins).map((_, at) => shapes[at % size][Math.floor(at / size)])
    this.logRates = new Float64Array(bins)
    this.slopes = new Float64Array(bins)
  }

  evaluate(coefficients: Float64Array, gradient: Float64Array): number {
    multiply(this.byBin, coefficients, this.logRates)
    const value = this.likelihood.evaluate(this.logRates, this.slopes)
    multiply(this.byShape, this.slopes, gradient)
    return value
  }
}

/** Four rows at a time, so that the processor need not wait for one sum before starting the next. */
export function multiply(matrix: Float64Array, vector: Float64Array, product: Float64Array): void {
  const width = vector.length
  let row = 0
  for (; row + 4 <= product.length; row += 4) {
    let a = 0
    let b = 0
    let c = 0
    let d = 0
    for (let column = 0, at = row * width; column < width; column++, at++) {
      const value = vector[column]
      a += matrix[at] * value
      b += matrix[at + width] * value
      c += matrix[at + 2 * width] * value
      d += matrix[at + 3 * width] * value
    }
    product[row] = a
    product[row + 1] = b
    product[row + 2] = c
    product[row + 3] = d
  }
  for (; row < product.length; row++) {
    let total = 0
    for (let column = 0; column < width; column++) total += matrix[row * width + column] * vector[column]
    product[row] = total
  }
}

/** A family with a rough log-likelihood for each coefficient c: pull c - information c^2 / 2. */
export interface GuidedFamily extends Family {
  information: Float64Array
  pull: Float64Array
}

/** Beyond this, sigma^2 could overflow. The prior gives it a chance under 1e-20. */
const MAX_LOG_SIGMA = 50

/**
 * A position holds one u per coefficient, then each family's log sigma. With precision P = information + 1/sigma^2,
 *
 *   c = pull / P + u / sqrt(P),
 *
 * so u is nearly standard normal whatever sigma is, with few records (c = sigma u) or with many (c free of sigma).
 * This is a change of variables with its Jacobian: a poor guide costs speed, never correctness.
 */
export class CurvePosterior {
  readonly size: number
  /** At the last evaluation. */
  logLikelihood = NaN
  private readonly families: GuidedFamily[]
  private readonly likelihood: CoefficientLikelihood
  private readonly coefficients: Float64Array
  private readonly slopes: Float64Array

  constructor(likelihood: Likelihood, families: GuidedFamily[]) {
    this.families = families
    this.likelihood = new CoefficientLikelihood(likelihood, families)
    this.size = this.likelihood.size + families.length
    this.coefficients = new Float64Array(this.likelihood.size)
    this.slopes = new Float64Array(this.likelihood.size)
  }

  readonly logDensity = (position: Float64Array, gradient: Float64Array): number => {
    const { families, coefficients, slopes } = this
    const sigmas = coefficients.length
    for (let family = 0, k = 0; family < families.length; family++) {
      if (!(Math.abs(position[sigmas + family]) < MAX_LOG_SIGMA)) return -Infinity
      const { information, pull } = families[family]
      const priorPrecision = Math.exp(-2 * position[sigmas + family])
      for (let j = 0; j < pull.length; j++, k++) {
        const precision = information[j] + priorPrecision
        coefficients[k] = pull[j] / precision + position[k] / Math.sqrt(precision)
      }
    }
    let total = (this.logLikelihood = this.likelihood.evaluate(coefficients, slopes))
    if (total === -Infinity) return total

    for (let family = 0, k = 0; family < families.length; family++) {
      const { information, pull, scale } = families[family]
      const logSigma = position[sigmas + family]
      const priorPrecision = Math.exp(-2 * logSigma)
      const relativeVariance = 1 / (priorPrecision * scale * scale)
      total += logSigma - 0.5 * relativeVariance // half-normal prior, and the Jacobian of the logarithm
      let sigmaSlope = 1 - relativeVariance
      for (let j = 0; j < pull.length; j++, k++) {
        const c = coefficients[k]
        const precision = information[j] + priorPrecision
        const priorShare = priorPrecision / precision
        total += 0.5 * (Math.log(priorShare) - priorPrecision * c * c) // normal prior, and the Jacobian 1/sqrt(P)
        const slope = slopes[k] - priorPrecision * c
        gradient[k] = slope / Math.sqrt(precision)
        const drift = priorShare * (c + pull[j] / precision) // dc / d log sigma
        sigmaSlope += slope * drift + priorPrecision * c * c + priorShare - 1
      }
      gradient[sigmas + family] = sigmaSlope
    }
    return total
  }
}

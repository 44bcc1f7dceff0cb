/** The posterior of the coefficients and their sigmas, in coordinates that suit Hamiltonian Monte Carlo. */
import { MatrixProducts } from '../../../numerics/matrix-products.ts'
import type { IntervalLikelihood } from './likelihood.ts'
import type { Family } from './prior.ts'

export type Likelihood = Pick<IntervalLikelihood, 'evaluate'>

/** The likelihood as a function of the coefficients of all the families' shapes, in order. */
export class CoefficientLikelihood {
  readonly size: number
  private readonly likelihood: Likelihood
  /** A row for each shape, and a column for each bin. */
  private readonly shapes: MatrixProducts
  private readonly slopes: Float64Array

  constructor(likelihood: Likelihood, families: Family[]) {
    this.likelihood = likelihood
    this.shapes = new MatrixProducts(families.flatMap((family) => family.shapes))
    this.size = this.shapes.byRow.length
    this.slopes = new Float64Array(this.shapes.byColumn.length)
  }

  evaluate(coefficients: Float64Array, gradient: Float64Array): number {
    const { shapes, slopes } = this
    shapes.byRow.set(coefficients)
    shapes.multiplyTransposed()
    const value = this.likelihood.evaluate(shapes.byColumn, slopes)
    shapes.byColumn.set(slopes)
    shapes.multiply()
    gradient.set(shapes.byRow)
    return value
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
  /** 1 / sqrt(P) for each coefficient. */
  private readonly spreads: Float64Array

  constructor(likelihood: Likelihood, families: GuidedFamily[]) {
    this.families = families
    this.likelihood = new CoefficientLikelihood(likelihood, families)
    this.size = this.likelihood.size + families.length
    this.coefficients = new Float64Array(this.likelihood.size)
    this.slopes = new Float64Array(this.likelihood.size)
    this.spreads = new Float64Array(this.likelihood.size)
  }

  readonly logDensity = (position: Float64Array, gradient: Float64Array): number => {
    const { families, coefficients, slopes, spreads } = this
    const sigmas = coefficients.length
    for (let family = 0, k = 0; family < families.length; family++) {
      if (!(Math.abs(position[sigmas + family]) < MAX_LOG_SIGMA)) return -Infinity
      const { information, pull } = families[family]
      const priorPrecision = Math.exp(-2 * position[sigmas + family])
      for (let j = 0; j < pull.length; j++, k++) {
        const spread = (spreads[k] = 1 / Math.sqrt(information[j] + priorPrecision))
        coefficients[k] = (pull[j] * spread + position[k]) * spread
      }
    }
    let total = (this.logLikelihood = this.likelihood.evaluate(coefficients, slopes))
    if (total === -Infinity) return total

    for (let family = 0, k = 0; family < families.length; family++) {
      const { pull, scale } = families[family]
      const logSigma = position[sigmas + family]
      const priorPrecision = Math.exp(-2 * logSigma)
      const relativeVariance = 1 / (priorPrecision * scale * scale)
      total += logSigma - 0.5 * relativeVariance // half-normal prior, and the Jacobian of the logarithm
      let sigmaSlope = 1 - relativeVariance
      // One logarithm serves many coefficients.
      let shares = 1
      for (let j = 0; j < pull.length; j++, k++) {
        const c = coefficients[k]
        const variance = spreads[k] * spreads[k]
        const priorShare = priorPrecision * variance
        total -= 0.5 * priorPrecision * c * c // normal prior
        shares *= priorShare // the square of its constant 1/sigma, and of the Jacobian 1/sqrt(P)
        if (shares < 1e-200) {
          total += 0.5 * Math.log(shares)
          shares = 1
        }
        const slope = slopes[k] - priorPrecision * c
        gradient[k] = slope * spreads[k]
        const drift = priorShare * (c + pull[j] * variance) // dc / d log sigma
        sigmaSlope += slope * drift + priorPrecision * c * c + priorShare - 1
      }
      total += 0.5 * Math.log(shares)
      gradient[sigmas + family] = sigmaSlope
    }
    return total
  }
}

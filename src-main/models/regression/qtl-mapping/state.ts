/** A chain's loci and the regression of the trait on their genotypes: equation (21) of the paper. */
import { Cholesky, dot } from '../../../numerics/cholesky.ts'
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Flanks } from './flanks.ts'
import type { Place } from './places.ts'
import type { Problem } from './prepare.ts'

/**
 * Added to the residual sum of squares of a trait of variance 1. Under the prior 1 / sigma2 alone the posterior is
 * improper, since enough loci fit any trait exactly.
 */
const PRIOR_SQUARES = 1e-4

export interface Locus extends Place {
  effect: number
  /** 0 or 1 for each individual. */
  genotypes: Uint8Array
}

/** How many individuals have genotype 1 at both loci. */
export function countShared(a: Uint8Array, b: Uint8Array): number {
  let count = 0
  for (let i = 0; i < a.length; i++) count += a[i] & b[i]
  return count
}

export class State {
  readonly problem: Problem
  /** Their order means nothing. */
  readonly loci: Locus[] = []
  readonly residuals: Float64Array
  /**
   * A locus that comes or goes moves the fit by `effect * (genotype - centre)`. Where the intercept is free, a centre
   * of 1/2 shifts it to keep the mean of the fit, which has Jacobian 1 and leaves its flat prior unchanged.
   */
  readonly centre: number
  intercept: number
  variance: number
  private readonly flanks: Flanks[]
  private readonly everyone: Uint8Array
  private readonly factors: Cholesky[] = []

  constructor(problem: Problem, flanks: Flanks[]) {
    this.problem = problem
    this.flanks = flanks
    this.centre = problem.intercept === undefined ? 0.5 : 0
    this.intercept = problem.intercept ?? 0
    this.variance = problem.variance ?? 1
    this.residuals = problem.trait.map((value) => value - this.intercept)
    this.everyone = new Uint8Array(problem.trait.length).fill(1)
  }

  /** Puts a locus's effect into the fit (sign 1), or takes it out (-1). */
  apply({ effect, genotypes }: Locus, sign: 1 | -1): void {
    const { residuals, centre } = this
    for (let i = 0; i < residuals.length; i++) residuals[i] -= sign * effect * (genotypes[i] - centre)
    this.intercept -= sign * effect * centre
  }

  /** The chances of genotype 1 at a place, given the markers and all loci but `ignored`. */
  fillChances(chances: Float64Array, { chromosome, position }: Place, ignored: Locus): void {
    let left: Locus | undefined
    let right: Locus | undefined
    for (const locus of this.loci) {
      if (locus === ignored || locus.chromosome !== chromosome) continue
      if (locus.position <= position) {
        if (!left || locus.position > left.position) left = locus
      } else if (!right || locus.position < right.position) right = locus
    }
    this.flanks[chromosome].fill(chances, position, left, right)
  }

  /** Draws the effects and a free intercept together, since linked loci can trade their effects. */
  updateEffects(rng: Rng): void {
    const { loci, residuals, variance, everyone } = this
    const { trait, effectSd, intercept: known } = this.problem
    const size = loci.length + Number(known === undefined)
    const columnOf = (j: number): Uint8Array => (j < loci.length ? loci[j].genotypes : everyone)
    const precision = (this.factors[size] ??= new Cholesky(size))
    const isRegular = precision.factor(
      (j, k) => countShared(columnOf(j), columnOf(k)) / variance + (j === k && j < loci.length ? effectSd ** -2 : 0),
    )
    // Singular to rounding, as for twin loci under a very wide prior. That depends on nothing drawn here, so
    // keeping the present values leaves the target unchanged.
    if (!isRegular) return
    const drawn = new Float64Array(size)
    const offset = known ?? 0
    for (let j = 0; j < size; j++) {
      const column = columnOf(j)
      let total = 0
      for (let i = 0; i < trait.length; i++) total += column[i] * (trait[i] - offset)
      drawn[j] = total / variance
    }
    precision.solveLower(drawn)
    for (let j = 0; j < size; j++) drawn[j] += drawNormal(rng)
    precision.solveUpper(drawn)

    const intercept = (this.intercept = known ?? drawn[size - 1])
    for (let i = 0; i < trait.length; i++) residuals[i] = trait[i] - intercept
    for (let j = 0; j < loci.length; j++) {
      const { genotypes } = loci[j]
      const effect = (loci[j].effect = drawn[j])
      for (let i = 0; i < trait.length; i++) residuals[i] -= effect * genotypes[i]
    }
  }

  updateVariance(rng: Rng): void {
    if (this.problem.variance !== undefined) return
    const { residuals } = this
    this.variance = (dot(residuals, residuals) + PRIOR_SQUARES) / (2 * drawGamma(rng, residuals.length / 2))
  }

  logLikelihood(): number {
    const { residuals, variance } = this
    return -(residuals.length * Math.log(2 * Math.PI * variance) + dot(residuals, residuals) / variance) / 2
  }
}

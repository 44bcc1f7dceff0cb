/** P0, the prior distribution of the times at which the hazard rises, as a density that is constant on cells. */
import { countBelow } from '../../../numerics/statistics.ts'

const EXPONENTIAL_CELLS = 100

export class BaseMeasure {
  readonly edges: Float64Array
  private readonly cumulative: Float64Array

  constructor(edges: Float64Array, cumulative: Float64Array) {
    this.edges = edges
    this.cumulative = cumulative
  }

  density(time: number): number {
    const { edges, cumulative } = this
    const k = countBelow(edges, time)
    return k === 0 || k === edges.length ? 0 : (cumulative[k] - cumulative[k - 1]) / (edges[k] - edges[k - 1])
  }

  massUpTo(time: number): number {
    return interpolate(this.edges, this.cumulative, time)
  }

  quantile(mass: number): number {
    return interpolate(this.cumulative, this.edges, mass)
  }
}

/** Along the broken line through ascending points, and level beyond its ends. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const k = countBelow(xs, x)
  if (k === 0) return ys[0]
  if (k === xs.length) return ys[k - 1]
  return ys[k - 1] + (ys[k] - ys[k - 1]) * ((x - xs[k - 1]) / (xs[k] - xs[k - 1]))
}

export function uniformBase(end: number): BaseMeasure {
  return new BaseMeasure(Float64Array.of(0, end), Float64Array.of(0, 1))
}

/**
 * Each cell has its exact mass, and all but a millionth is covered. Widths that grow as the density to the power -1/3
 * make the error least, and every integral of the sampler then has a closed form.
 */
export function exponentialBase(mean: number): BaseMeasure {
  const edges = Float64Array.from({ length: EXPONENTIAL_CELLS }, (_, k) => -3 * Math.log1p(-k / EXPONENTIAL_CELLS))
  return new BaseMeasure(
    edges.map((edge) => edge * mean),
    edges.map((edge) => -Math.expm1(-edge)),
  )
}

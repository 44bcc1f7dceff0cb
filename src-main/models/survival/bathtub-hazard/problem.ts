/** What every method is given for one group, and what it hands back. */
import type { Estimate } from '../../../contract/result.ts'
import type { Prior, Rows } from './exposure.ts'

export const SHAPES = ['bathtub', 'increasing', 'decreasing'] as const
export type Shape = (typeof SHAPES)[number]

/** The change point's density is shown in this many equal bins. */
const BINS = 40

export interface Problem {
  rows: Rows
  prior: Prior
  /** The shape of the curves. */
  shape: Shape
  /** The bathtub's change point where it is known; otherwise it is uniform. */
  theta?: number
}

export interface Fit {
  /** Equally weighted, and packed as in hazard.ts. */
  hazards: Float64Array[]
  /** The log marginal likelihood of each shape, where the method gives it. */
  logEvidence?: Record<Shape, Estimate>
  /** The same up to a constant, from a chain. */
  logOdds?: Record<Shape, number>
  exact?: {
    hazard: Map<number, number>
    survival?: Map<number, number>
    changePoint: { mean: number; sd: number; shares: Float64Array }
  }
  importance?: { effectiveSize: number; largestWeight: number; leastEffectiveSize: number }
}

/** A monotone hazard has its change point at an end. */
export function thetaOf({ prior, theta }: Pick<Problem, 'prior' | 'theta'>, shape: Shape): number | undefined {
  return { bathtub: theta, increasing: prior.start, decreasing: prior.tau }[shape]
}

export function byShape<Value>(valueOf: (shape: Shape) => Value): Record<Shape, Value> {
  return { bathtub: valueOf('bathtub'), increasing: valueOf('increasing'), decreasing: valueOf('decreasing') }
}

export function binEdges({ start, tau }: Prior): number[] {
  return [...Array.from({ length: BINS }, (_, bin) => start + ((tau - start) * bin) / BINS), tau]
}

/** The share of each bin, of values that are equally weighted unless weights are given. */
export function binShares({ start, tau }: Prior, thetas: Float64Array, weights?: Float64Array): Float64Array {
  const shares = new Float64Array(BINS)
  thetas.forEach((theta, i) => {
    shares[Math.min(BINS - 1, Math.floor((BINS * (theta - start)) / (tau - start)))] +=
      weights?.[i] ?? 1 / thetas.length
  })
  return shares
}

/** What a family of models tells the samplers. Lengths and intensities are in the plane's own units. */
import type { Rng } from '../../../numerics/rng.ts'
import { type PairFactor, type PointGrid, SETTLED, UNSETTLED } from './point-grid.ts'

export interface PairwiseLaw {
  kind: 'pairwise'
  /** For each type. With no interaction, a type's intensity is its beta over the number of types. */
  beta: number[]
  /** By pair of types: the factor for two points at most `r` apart. */
  gamma: number[][]
  r: number[][]
  /** No two points of any types are this close. */
  hardCore: number
  /** Where given, a factor other than 1 has the Cauchy form with this scale. */
  sigma?: number
}

export interface CandyLaw {
  kind: 'candy'
  beta: [number]
  minLength: number
  length: number
  gammaCrossing: number
  gammaAlignment: number
  delta: number
  tau: number
}

export interface AreaLaw {
  kind: 'area'
  beta: [number]
  r: number
  eta: number
}

export type Law = PairwiseLaw | CandyLaw | AreaLaw

/** No two points further apart than this interact. */
export function rangeOf(law: Law): number {
  if (law.kind === 'pairwise') return Math.max(law.hardCore, ...law.r.flat())
  return law.kind === 'candy' ? 1.25 * law.length : 2 * law.r
}

/** The upper bound on the conditional intensity. */
export function boundOf(law: Law): number {
  return Math.max(...law.beta) * (law.kind === 'area' ? Math.exp(Math.max(0, -law.eta)) : 1)
}

/** The same law with its intensities and its lengths multiplied. */
export function rescaled(law: Law, intensity: number, length: number): Law {
  const beta: [number] = [law.beta[0] * intensity]
  if (law.kind === 'area') return { ...law, beta, r: law.r * length }
  if (law.kind === 'candy') return { ...law, beta, length: law.length * length, minLength: law.minLength * length }
  return {
    ...law,
    beta: law.beta.map((value) => value * intensity),
    r: law.r.map((row) => row.map((value) => value * length)),
    hardCore: law.hardCore * length,
    sigma: law.sigma && law.sigma * length,
  }
}

/** How a pair is tallied: within a type or between types; for segments, as crossing or as misaligned. */
export const UNCOUNTED = 0
export const FIRST_KIND = 1
export const SECOND_KIND = 2

/** Holds the points' marks. Intensities are conditional intensities, as shares of their bound. */
export interface Interaction {
  readonly isAttractive: boolean
  /** The equally likely classes of marks that a lattice uses. */
  readonly classes: number
  drawMark(point: number, rng: Rng): void
  setClass(point: number, markClass: number): void
  /** Writes two numbers: a point's type and 0, or a segment's length and angle. */
  writeMark(point: number, into: Float64Array, at: number): void
  /** The intensity given the lower process. Below `floor`, any value below `floor` may be returned. */
  givenLower(grid: PointGrid, point: number, floor: number): number
  /** The same given the upper process. `lower` is what `givenLower` returned. */
  givenUpper(grid: PointGrid, point: number, lower: number, floor: number): number
  /** Whether a point within range can change this one's intensity: the incompatibility index. */
  influences(point: number, other: number, dx: number, dy: number): boolean
  kindOfPair(point: number, other: number, dx: number, dy: number): number
}

/** An intensity that is the point's own weight times a factor of at most 1 for each neighbour. */
export abstract class RepulsivePairs implements PairFactor {
  readonly isAttractive = false

  abstract factor(point: number, other: number, dx: number, dy: number): number
  protected abstract weightOf(point: number): number

  givenLower(grid: PointGrid, point: number, floor: number): number {
    const weight = this.weightOf(point)
    return weight < floor ? weight : grid.product(point, SETTLED, this, weight, floor)
  }

  givenUpper(grid: PointGrid, point: number, lower: number, floor: number): number {
    return grid.sizes[UNSETTLED] === 0 ? lower : grid.product(point, UNSETTLED, this, lower, floor)
  }

  influences(point: number, other: number, dx: number, dy: number): boolean {
    return this.factor(point, other, dx, dy) !== 1
  }
}

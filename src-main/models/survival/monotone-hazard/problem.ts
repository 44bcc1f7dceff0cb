/** Sufficient statistics and priors. Every algorithm fits a rising hazard; a falling one is the same in reverse. */
import { drawExponential, drawGamma } from '../../../numerics/random.ts'
import { drawTruncatedGamma } from '../../../numerics/gamma-draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'

export type Shape = 'increasing' | 'decreasing'

/** The events d and the time at risk E of each interval. */
export interface Counts {
  events: number[]
  exposure: number[]
}

/** Of alpha, the rate of the increments. `scale` is alpha itself, the mean of the exponential, or the upper limit. */
export interface Prior {
  kind: 'fixed' | 'exponential' | 'uniform'
  scale: number
}

/** Levels h_i = theta_1 + ... + theta_i, with theta_i exponential of rate alpha. */
export interface Problem extends Counts {
  prior: Prior
}

export interface Moments {
  mean: number
  sd: number
}

/** From the lowest level to the highest. */
export interface StepMoments {
  levels: Moments[]
  increments: Moments[]
}

export function momentsFrom(mean: number, meanSquare: number): Moments {
  return { mean, sd: Math.sqrt(Math.max(0, meanSquare - mean * mean)) }
}

/** From the order of time to that of rising levels, or back. */
export function oriented<Item>(items: Item[], shape: Shape): Item[] {
  return shape === 'increasing' ? items : items.toReversed()
}

export function problemOf({ events, exposure }: Counts, shape: Shape | 'constant', prior: Prior): Problem {
  if (shape === 'constant') return { events: [sum(events)], exposure: [sum(exposure)], prior }
  return { events: oriented(events, shape), exposure: oriented(exposure, shape), prior }
}

/** Each value plus all those after it. Of the exposures, these are the paper's b_i = z_i - alpha. */
export function tailSums(values: number[]): number[] {
  let total = 0
  return values
    .toReversed()
    .map((value) => (total += value))
    .reverse()
}

/** The prior's quantile at 1 - exp(-t), so that a unit exponential t gives a draw. */
export function alphaAt({ kind, scale }: Prior, t: number): number {
  if (kind === 'fixed') return scale
  return kind === 'exponential' ? scale * t : -scale * Math.expm1(-t)
}

export function drawPriorAlpha(rng: Rng, prior: Prior): number {
  return alphaAt(prior, drawExponential(rng))
}

/** Given the levels, which weigh alpha by alpha^k exp(-alpha h_k). */
export function drawAlpha(rng: Rng, { kind, scale }: Prior, k: number, top: number): number {
  if (kind === 'fixed') return scale
  if (kind === 'exponential') return drawGamma(rng, k + 1) / (1 / scale + top)
  return drawTruncatedGamma(rng, k + 1, top, 0, scale)
}

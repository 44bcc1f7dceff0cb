/**
 * The profile likelihood of eta: the greatest n kappa - log Z, plus log I, where I integrates exp(-eta A/(2r)) over
 * the intervals. The slope of log I is -E[A]/(2r) under the posterior, which Algorithm 1 gives on a grid of eta.
 */
import { maximise } from '../../../numerics/optimise.ts'
import { integrate } from '../../../numerics/quadrature.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { affordable } from './effort.ts'
import { LatentTimes, recordCount, type Records } from './latent-times.ts'
import { bestKappa } from './normaliser.ts'

export const MAX_PROFILE_ETA = 10
const STEP = 0.5
const SETTLING_SWEEPS = 15
const LEAST_SWEEPS = 8
const CURVE_POINTS = 61
/** The curve goes on until it is this much lower than the interval needs. */
const EXTRA_DROP = 2

export interface Profile {
  /** Where the likelihood is greatest, within MAX_PROFILE_ETA of 0. */
  eta: number
  kappa: number
  /** The log-likelihood there, less that of the best Poisson process. */
  gain: number
  /** Absent where the likelihood has not fallen far enough by MAX_PROFILE_ETA. */
  lower?: number
  upper?: number
  /** The log-likelihood less its maximum. */
  curve: { eta: number[]; logLikelihood: number[] }
}

/** How far below its maximum the log-likelihood lies at the limits of an interval. */
export function dropAtLimits(level: number): number {
  return normalQuantile((1 + level) / 2) ** 2 / 2
}

/** Sweeps at each knot: to forget the last knot, then to measure, and then the further ones of a knot that matters. */
function sweepsOf({ from }: Records, effort: number): { settling: number; rough: number; further: number } {
  if (from.length === 0) return { settling: 0, rough: 1, further: 0 }
  const all = Math.round(effort * affordable(1.5e5, from.length, 60, 4000))
  const rough = Math.max(LEAST_SWEEPS, Math.round(all / 4))
  return { settling: Math.max(SETTLING_SWEEPS, all / 10), rough, further: all - rough }
}

/**
 * The slope of log I at each eta = knot STEP, walking out from 0 on each side until the likelihood has fallen. Knots on
 * a steep flank are measured roughly: they move neither the peak nor the limits.
 */
function walkGrid(
  records: Records,
  r: number,
  drop: number,
  effort: number,
  rng: Rng,
): { first: number; slopes: number[] } {
  const count = recordCount(records)
  const { settling, rough, further } = sweepsOf(records, effort)
  const priorHeight = (eta: number): number => bestKappa(count, eta, r).value
  const summedSlopes = (times: LatentTimes, eta: number, sweeps: number): number => {
    let total = 0
    for (let sweep = 0; sweep < sweeps; sweep++) {
      times.sweep(eta)
      total += times.pattern.covered
    }
    return -total / (2 * r)
  }
  // At 0 every proposal is accepted, so there is nothing to forget.
  const atZero = summedSlopes(new LatentTimes(records, r, rng), 0, rough + further) / (rough + further)
  const priorSlope = (eta: number): number => (priorHeight(eta + 0.01) - priorHeight(eta - 0.01)) / 0.02

  const [below, above] = [-STEP, STEP].map((step) => {
    const times = new LatentTimes(records, r, rng)
    const slopes = [atZero]
    let logIntegral = 0
    let highest = priorHeight(0)
    for (let knot = 1; knot * STEP <= MAX_PROFILE_ETA; knot++) {
      const eta = knot * step
      summedSlopes(times, eta, settling)
      const total = summedSlopes(times, eta, rough)
      const [rise, lastRise] = [total / rough + priorSlope(eta), slopes[knot - 1] + priorSlope(eta - step)]
      // A parabola with these two slopes peaks within about a step of here, or is here within `drop` of its peak.
      const stepsToPeak = Math.abs(rise / (rise - lastRise))
      const matters = stepsToPeak < 1.25 || (Math.abs(rise) * stepsToPeak * STEP) / 2 < drop
      slopes.push(matters ? (total + summedSlopes(times, eta, further)) / (rough + further) : total / rough)
      logIntegral += (step * (slopes[knot - 1] + slopes[knot])) / 2
      const height = logIntegral + priorHeight(eta)
      highest = Math.max(highest, height)
      if (knot >= 2 && height < highest - drop) break
    }
    return slopes.slice(1)
  })
  return { first: -below.length * STEP, slopes: [...below.reverse(), atZero, ...above] }
}

/** The integral from the first knot to `position`, counted in knots, of the cubics through four knots at a time. */
function integrateKnots(values: number[], position: number): number {
  let total = 0
  for (let knot = 0; knot < position; knot++) {
    const base = Math.max(0, Math.min(values.length - 4, knot - 1))
    const [a, b, c, d] = values.slice(base, base + 4)
    const cubic = (t: number): number =>
      a + t * (b - a + ((t - 1) / 2) * (c - 2 * b + a + ((t - 2) / 3) * (d - 3 * c + 3 * b - a)))
    total += integrate(cubic, knot - base, Math.min(knot + 1, position) - base, 2)
  }
  return total
}

/** `effort` is the share of the usual number of sweeps to spend. */
export function profileLikelihood(records: Records, r: number, level: number, effort: number, rng: Rng): Profile {
  const count = recordCount(records)
  const drop = dropAtLimits(level)
  const { first, slopes } = walkGrid(records, r, drop + EXTRA_DROP, effort, rng)
  const knots = slopes.map((_, knot) => first + knot * STEP)
  const last = knots[knots.length - 1]
  const logLikelihood = (eta: number): number =>
    STEP * integrateKnots(slopes, (eta - first) / STEP) + bestKappa(count, eta, r).value

  const heights = knots.map(logLikelihood)
  const highestKnot = knots[heights.indexOf(Math.max(...heights))]
  const peak = maximise(logLikelihood, Math.max(first, highestKnot - STEP), Math.min(last, highestKnot + STEP), 1e-5)
  const fallenBy = (depth: number, end: number): number | undefined => {
    const excess = (eta: number): number => logLikelihood(eta) - peak.value + depth
    return excess(end) < 0 ? findRoot(excess, peak.at, end, 1e-5) : undefined
  }
  const [from, to] = [first, last].map((end) => fallenBy(drop + EXTRA_DROP, end) ?? end)
  const etas = Array.from({ length: CURVE_POINTS }, (_, i) => from + ((to - from) * i) / (CURVE_POINTS - 1))
  return {
    eta: peak.at,
    kappa: bestKappa(count, peak.at, r).at,
    gain: peak.value - logLikelihood(0),
    lower: fallenBy(drop, first),
    upper: fallenBy(drop, last),
    curve: { eta: etas, logLikelihood: etas.map((eta) => logLikelihood(eta) - peak.value) },
  }
}

/**
 * The beta process prior on a grid of jump sizes s = 1 - exp(-w), by the trapezoid rule in log w. Its jumps have
 * intensity c exp(-c w)/s dw dA0, where A0 = a0 t and c = k exp(-A0). Nothing here depends on gamma.
 */
import { logSumExp } from '../../../numerics/special.ts'
import type { Cohort } from './cohort.ts'

/** Beyond this w a jump is 1 to rounding, so all such nodes are merged into the last. */
const LARGEST_W = 37
/** The grid reaches e^-14 of the size of a typical jump. */
const DEPTH = 14

export interface BetaPrior {
  a0: number
  k: number
  /** The prior's clock runs from `start`, and paths are drawn up to `reach`. */
  start: number
  reach: number
}

export interface Nodes {
  step: number
  w: Float64Array
  size: Float64Array
  /** 1 - size, without its rounding. */
  rest: Float64Array
}

/** A stretch of time with one risk set. */
export interface Stretch {
  from: number
  to: number
  /** The prior's expected number of jumps of each size. */
  rates: Float64Array
  /** With d events at `to`: the weights c s^(d-1) exp(-c w) dw of the jump there, and their logs. */
  fixed?: { weights: Float64Array; logs: Float64Array }
}

export interface JumpGrid extends Nodes {
  prior: BetaPrior
  /** One for each of the cohort's exits, which it ends at. */
  stretches: Stretch[]
  /** After follow-up, with nobody at risk. */
  beyond: Stretch
}

export function concentrationAt({ a0, k, start }: BetaPrior, time: number): number {
  return k * Math.exp(-a0 * (time - start))
}

/** The jump at a time with d events has a spread of 1/sqrt(d) in log w, which the step must resolve. */
export function nodesOf({ x, exits }: Cohort, k: number): Nodes {
  const mostTied = exits.reduce((most, { firstDeath, to }) => Math.max(most, to - firstDeath), 1)
  const step = Math.min(0.25, 0.5 / Math.sqrt(mostTied))
  const count = Math.ceil((Math.log(LARGEST_W * (x.length + k)) + DEPTH) / step)
  const w = Float64Array.from({ length: count }, (_, q) => LARGEST_W * Math.exp((q + 1 - count) * step))
  return { step, w, size: w.map((value) => -Math.expm1(-value)), rest: w.map((value) => Math.exp(-value)) }
}

export function jumpGridOf(cohort: Cohort, prior: BetaPrior): JumpGrid {
  const nodes = nodesOf(cohort, prior.k)
  const { step, w, size } = nodes
  const last = w.length - 1
  const stretchOf = (from: number, to: number, deaths: number): Stretch => {
    const c = concentrationAt(prior, to)
    const fall = c * Math.expm1(prior.a0 * (to - from))
    const rateAt = (node: number): number => -step * Math.exp(-c * node) * Math.expm1(-fall * node)
    const logAt = (node: number): number => Math.log(step * c * node) - c * node
    const merged = [LARGEST_W]
    while (c * merged[merged.length - 1] < 40) merged.push(LARGEST_W * Math.exp(merged.length * step))
    const rates = w.map((node, q) =>
      q < last ? rateAt(node) / size[q] : merged.reduce((total, far) => total + rateAt(far), 0),
    )
    if (deaths === 0) return { from, to, rates }
    const logs = w.map((node, q) =>
      q < last ? logAt(node) + (deaths - 1) * Math.log(size[q]) : logSumExp(merged.map(logAt)),
    )
    return { from, to, rates, fixed: { logs, weights: logs.map((log) => (log < -400 ? 0 : Math.exp(log))) } }
  }
  const { exits } = cohort
  return {
    ...nodes,
    prior,
    stretches: exits.map(({ time, firstDeath, to }, e) =>
      stretchOf(exits[e + 1]?.time ?? prior.start, time, to - firstDeath),
    ),
    beyond: stretchOf(exits[0].time, prior.reach, 0),
  }
}

/** Pareto smoothed importance sampling (Vehtari et al. 2024), to score one observation as if it had been left out. */
import { logSumExp } from '../numerics/special.ts'
import { extent } from '../numerics/statistics.ts'
import { nthLargest } from '../numerics/tails.ts'
import { diagnose } from './diagnostics.ts'

const SHORTEST_TAIL = 5
/** The shape is drawn towards one half, with the weight of this many draws (their appendix G). */
const SHAPE_PRIOR = { centre: 0.5, draws: 10 }
/** Log ratios that span less than this are one number, apart from rounding. */
const NO_SPREAD = 1e-12

export interface LeftOut {
  /** The log predictive density without the observation, and its Monte Carlo error. */
  elpd: number
  mcse: number
  /** The log predictive density with it. */
  lpd: number
  /** The shape of the weights' tail: Infinity where none can be fitted, and -Infinity where all weights are equal. */
  k: number
}

/** Above this, so many draws do not give a reliable estimate (their section 3.2). */
export function paretoLimit(draws: number): number {
  return Math.min(0.7, 1 - 1 / Math.log10(draws))
}

/** The mean of log(1 - theta x). The factors are multiplied for as long as a number can hold them, to spare logarithms. */
function shapeAt(excesses: Float64Array, theta: number): number {
  let total = 0
  let product = 1
  for (let i = 0; i < excesses.length; i++) {
    product *= 1 - theta * excesses[i]
    if (product > 1e-20 && product < 1e20) continue
    total += Math.log(product)
    product = 1
  }
  return (total + Math.log(product)) / excesses.length
}

/**
 * A generalised Pareto law for ascending excesses (Zhang and Stephens 2009). For each theta = -shape/scale the best
 * shape has a closed form, and theta is averaged over a grid, weighted by that profile likelihood.
 */
function fitPareto(excesses: Float64Array): { shape: number; scale: number } {
  const n = excesses.length
  const points = 30 + Math.floor(Math.sqrt(n))
  const quartile = excesses[Math.round(n / 4) - 1]
  const grid = new Float64Array(points).map(
    (_, j) => 1 / excesses[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile),
  )
  const profile = grid.map((theta) => {
    const shape = shapeAt(excesses, theta)
    return n * (Math.log(-theta / shape) - shape - 1)
  })
  const total = logSumExp(profile)
  const theta = grid.reduce((average, value, j) => average + value * Math.exp(profile[j] - total), 0)
  const shape = shapeAt(excesses, theta)
  const { centre, draws } = SHAPE_PRIOR
  return { shape: (n * shape + draws * centre) / (n + draws), scale: -shape / theta }
}

/** Replaces the largest weights, none above 1, by the quantiles of the law fitted to them. Returns its shape. */
function smoothTail(weights: Float64Array, efficiency: number): number {
  const draws = weights.length
  const length = Math.ceil(Math.min(draws / 5, 3 * Math.sqrt(draws / efficiency)))
  if (length < SHORTEST_TAIL) return Infinity
  const cutoff = nthLargest(weights, length + 1)
  const candidates: number[] = []
  for (let draw = 0; draw < draws; draw++) if (weights[draw] >= cutoff) candidates.push(draw)
  const tail = candidates.sort((a, b) => weights[a] - weights[b]).slice(-length)
  const excesses = new Float64Array(length)
  for (let rank = 0; rank < length; rank++) excesses[rank] = weights[tail[rank]] - cutoff
  const { shape, scale } = fitPareto(excesses)
  if (!Number.isFinite(shape) || !(scale > 0)) return Infinity
  tail.forEach((draw, rank) => {
    const excess = (scale * Math.expm1(-shape * Math.log1p(-(rank + 0.5) / length))) / shape
    weights[draw] = Math.min(1, cutoff + excess)
  })
  return shape
}

/**
 * `fitted` is the observation's term of the log likelihood in each draw, whose removal the weights stand for.
 * `scored` is the log density to be predicted, which is usually the same. `efficiency` is the draws' r_eff.
 */
export function leaveOut(scored: Float64Array, fitted: Float64Array, efficiency: number): LeftOut {
  const draws = fitted.length
  const [least, most] = extent(fitted)
  const [, highest] = extent(scored)
  const weights = new Float64Array(draws)
  const densities = new Float64Array(draws)
  for (let draw = 0; draw < draws; draw++) {
    weights[draw] = Math.exp(least - fitted[draw])
    densities[draw] = Math.exp(scored[draw] - highest)
  }
  const k = most - least < NO_SPREAD ? -Infinity : smoothTail(weights, efficiency)
  let total = 0
  let weighted = 0
  let plain = 0
  for (let draw = 0; draw < draws; draw++) {
    total += weights[draw]
    weighted += weights[draw] * densities[draw]
    plain += densities[draw]
  }
  const expected = weighted / total
  // Their equation 6, carried to the logarithm as for a log-normal variable.
  let squares = 0
  for (let draw = 0; draw < draws; draw++) squares += (weights[draw] * (densities[draw] / expected - 1)) ** 2
  return {
    elpd: highest + Math.log(expected),
    mcse: Math.sqrt(Math.log1p(squares / total ** 2 / efficiency)),
    lpd: highest + Math.log(plain / draws),
    k,
  }
}

/**
 * r_eff: the effective draws of a likelihood, over all its draws. They come chain after chain, and are judged as four
 * chains, whatever their number. NaN for a constant.
 */
export function relativeEfficiency(logLikelihoods: Float64Array): number {
  const [, highest] = extent(logLikelihoods)
  const even = logLikelihoods.subarray(0, logLikelihoods.length - (logLikelihoods.length % 4))
  const likelihoods = even.map((value) => Math.exp(value - highest))
  return diagnose(likelihoods, 2).essMean / even.length
}

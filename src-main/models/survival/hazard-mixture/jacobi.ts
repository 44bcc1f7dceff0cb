/** A distribution on (0, 1) from its moments, as a beta density times Jacobi polynomials (Arbel et al. 2016, 3.1). */
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { logOnePlusExp } from '../../../numerics/log-add.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import { interpolate } from '../gamma-mixture/base-measure.ts'
import { varianceOf } from '../gamma-mixture/moments.ts'

/** A coefficient is a sum with cancellation. Once its terms are this large, rounding in the moments swamps it. */
const MAX_CANCELLATION = 1e11
const LEAST_VARIANCE = 1e-14
const CELLS = 600
const INTERVAL_TRIALS = 200

export interface Distribution {
  /** How many moments it matches. A point mass matches one. */
  orders: number
  mode: number
  cdf(s: number): number
  quantile(probability: number): number
  /** Absent for a point mass. */
  density?(s: number): number
  drawWeighted(rng: Rng): { value: number; weight: number }
}

const logistic = (x: number): number => 1 / (1 + Math.exp(-x))

/** The orthonormal polynomials of Beta(a, b) obey spread[n + 1] G[n + 1] = (s - centre[n]) G[n] - spread[n] G[n - 1]. */
function recurrenceOf(a: number, b: number, length: number): { centre: number[]; spread: number[] } {
  const k = a + b
  const centre = Array.from({ length }, (_, n) =>
    n === 0 ? a / k : 0.5 + ((a - b) * (k - 2)) / (2 * (2 * n - 2 + k) * (2 * n + k)),
  )
  const spread = Array.from({ length }, (_, n) => {
    if (n < 2) return n * Math.sqrt((a * b) / (k * k * (k + 1)))
    const m = 2 * n - 2 + k
    return Math.sqrt((n * (n - 1 + a) * (n - 1 + b) * (n - 2 + k)) / (m * m * (m + 1) * (m - 1)))
  })
  return { centre, spread }
}

/** The positive part of the series that multiplies the beta density, to the highest order that rounding allows. */
function seriesOf(a: number, b: number, moments: Float64Array): { orders: number; factor: (s: number) => number } {
  const { centre, spread } = recurrenceOf(a, b, moments.length)
  const lambdas = [1]
  let previous = new Float64Array(moments.length)
  let current = previous.map((_, r) => Number(r === 0))
  for (let n = 0; n + 1 < moments.length; n++) {
    const next = current.map(
      (value, r) => ((r > 0 ? current[r - 1] : 0) - centre[n] * value - spread[n] * previous[r]) / spread[n + 1],
    )
    const terms = next.map((value, r) => value * moments[r])
    // The beta distribution already has the first two moments.
    if (n >= 2 && !(sum(terms.map(Math.abs)) < MAX_CANCELLATION)) break
    lambdas.push(n < 2 ? 0 : sum(terms))
    previous = current
    current = next
  }
  const factor = (s: number): number => {
    let total = 1
    for (let n = 0, below = 0, value = 1; n + 1 < lambdas.length; n++) {
      const above = ((s - centre[n]) * value - spread[n] * below) / spread[n + 1]
      below = value
      value = above
      total += lambdas[n + 1] * value
    }
    return Math.max(0, total)
  }
  return { orders: lambdas.length - 1, factor }
}

/** Cell edges in logit s, fine at the centre of Beta(a, b) and reaching far into both tails. */
function logitEdges(a: number, b: number): Float64Array {
  const width = Math.min(1, Math.sqrt(1 / a + 1 / b))
  const [left, right] = [a, b].map((shape) => Math.asinh(10 + 30 / (shape * width)))
  return new Float64Array(CELLS + 1).map(
    (_, i) => Math.log(a / b) + width * Math.sinh(((left + right) * i) / CELLS - left),
  )
}

function pointMass(value: number): Distribution {
  return {
    orders: 1,
    mode: value,
    cdf: (s) => Number(s >= value),
    quantile: () => value,
    drawWeighted: () => ({ value, weight: 1 }),
  }
}

/** `moments` holds E S^r from r = 0, up to at least 2. */
export function fromMoments(moments: Float64Array): Distribution {
  const [mean, variance] = [moments[1], varianceOf(moments)]
  if (variance < LEAST_VARIANCE) return pointMass(mean)
  const size = Math.max(1e-9, (mean * (1 - mean)) / variance - 1)
  const [a, b] = [size * mean, size * (1 - mean)]
  const { orders, factor } = seriesOf(a, b, moments)
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b)
  const logKernel = (x: number, less: number): number =>
    (less - a) * logOnePlusExp(-x) + (less - b) * logOnePlusExp(x) - logBeta

  const edges = logitEdges(a, b)
  const cumulative = new Float64Array(edges.length)
  let [mode, peak] = [mean, -Infinity]
  for (let i = 1; i < edges.length; i++) {
    const x = (edges[i - 1] + edges[i]) / 2
    const series = factor(logistic(x))
    cumulative[i] = cumulative[i - 1] + Math.exp(logKernel(x, 0)) * series * (edges[i] - edges[i - 1])
    const height = logKernel(x, 1) + Math.log(series)
    if (height > peak) [mode, peak] = [logistic(x), height]
  }
  const total = cumulative[CELLS]
  const logit = (s: number): number => Math.log(s / (1 - s))
  return {
    orders,
    mode: Math.min(a, b) < 1 ? Number(b < a) : mode,
    cdf: (s) => interpolate(edges, cumulative, logit(s)) / total,
    quantile: (probability) => logistic(interpolate(cumulative, edges, probability * total)),
    density: (s) => (Math.exp(logKernel(logit(s), 1)) * factor(s)) / total,
    drawWeighted(rng) {
      const value = logistic(drawLogGamma(rng, a) - drawLogGamma(rng, b))
      return { value, weight: factor(value) / total }
    },
  }
}

/** The shortest interval of this probability, which is the highest-density set where there is one peak. */
export function shortestInterval({ quantile }: Distribution, level: number): { lower: number; upper: number } {
  let best = { lower: 0, upper: Infinity }
  for (let trial = 0; trial <= INTERVAL_TRIALS; trial++) {
    const below = ((1 - level) * trial) / INTERVAL_TRIALS
    const [lower, upper] = [quantile(below), quantile(below + level)]
    if (upper - lower < best.upper - best.lower) best = { lower, upper }
  }
  return best
}

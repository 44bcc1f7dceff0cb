/**
 * The model of Fernández, Rivera and Teh (2016), in scaled time: h(t|x) = 2 b t^(alpha - 1) sigmoid(l(t, x)), where
 * l = g_0(t) + sum of x_j g_j(t), or with the additive kernel l = g_0(t) + sum of f_j(x_j).
 */
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'

/** At risk from `entry`. The event lies in (left, right]: exact where they are equal, censored where right is Infinity. */
export interface Case {
  entry: number
  left: number
  right: number
  /** One for each process, so the first is 1. */
  x: number[]
}

export interface ProcessPrior {
  /** Otherwise it is a function of its covariate. */
  isOfTime: boolean
  /** The variance s2 is Gamma(shape, rate), unless it is fixed. */
  shape: number
  rate: number
  s2?: number
  /** The log length scale is normal about the log of this with sd 1, unless it is fixed at it. */
  phi: number
  isPhiFixed: boolean
}

export interface Problem {
  cases: Case[]
  /** Of the cells of time, from the start to the last bound. */
  edges: Float64Array
  processes: ProcessPrior[]
  /** b is Gamma(ab, bb), and alpha uniform up to `alphaMax` unless it is fixed. */
  ab: number
  bb: number
  alpha?: number
  alphaMax: number
  /** The number of Fourier frequencies. */
  m: number
}

export interface Parameters {
  b: number
  alpha: number
  logS2: Float64Array
  logPhi: Float64Array
  logLikelihood: number
}

/** A chain, by either algorithm. */
export interface Walker {
  readonly parameters: Parameters
  step(adapting: boolean): void
  /** Each process at the points that the walker was made to watch, one after another. Not kept up while adapting. */
  watched(): Float64Array
}

export function sigmoid(l: number): number {
  return 1 / (1 + Math.exp(-l))
}

/** H0(t)/b. */
export function baselineUpTo(time: number, alpha: number): number {
  return (2 * time ** alpha) / alpha
}

/** The middle of the bounds, or the time of censoring. */
export function typicalTime({ left, right }: Case): number {
  return right === Infinity ? left : (left + right) / 2
}

/** Each cell holds an equal share of an even mixture of the observed times and uniform time, since times are skewed. */
export function cellEdges(cases: Case[], start: number, end: number, cells: number): Float64Array {
  const times = sorted(cases.map(typicalTime))
  const quantiles = Float64Array.from({ length: 200 }, (_, i) => quantileOfSorted(times, (i + 0.5) / 200))
  const shareBy = (time: number): number => (countUpTo(quantiles, time) / 200 + (time - start) / (end - start)) / 2
  const inner = Array.from({ length: cells - 1 }, (_, k) => {
    let [low, high] = [start, end]
    for (let halving = 0; halving < 20; halving++) {
      const middle = (low + high) / 2
      if (shareBy(middle) < (k + 1) / cells) low = middle
      else high = middle
    }
    return high
  })
  return Float64Array.from(new Set([start, ...inner, end]))
}

export function middlesOf(edges: Float64Array): Float64Array {
  return edges.slice(1).map((edge, k) => (edges[k] + edge) / 2)
}

/** A dispersed start. */
export function startingParameters({ processes, alpha, alphaMax, ab, bb, cases }: Problem, rng: Rng): Parameters {
  const shape = alpha ?? Math.min(0.9 * alphaMax, 0.6 + 0.8 * rng())
  const events = cases.filter(({ right }) => right < Infinity).length
  const exposure = cases.reduce(
    (total, one) => total + baselineUpTo(typicalTime(one), shape) - baselineUpTo(one.entry, shape),
    0,
  )
  return {
    b: (ab + events) / (bb + exposure / 2),
    alpha: shape,
    logS2: Float64Array.from(processes, ({ s2, shape, rate }) =>
      s2 ? Math.log(s2) : Math.log(shape / rate) - 2 * rng(),
    ),
    logPhi: Float64Array.from(
      processes,
      ({ phi, isPhiFixed }) => Math.log(phi) + (isPhiFixed ? 0 : 0.5 * drawNormal(rng)),
    ),
    logLikelihood: 0,
  }
}

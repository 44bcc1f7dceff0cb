/** Leave-one-out scores for all the observations of a fit (Vehtari et al. 2017), in bounded time and memory. */
import { median, sum, variance } from '../numerics/statistics.ts'
import { nthLargest } from '../numerics/tails.ts'
import { leaveOut, paretoLimit, relativeEfficiency } from './psis.ts'
import { spacedIndices } from './thinning.ts'

/** From 2,155 draws on, the limit of Pareto k is 0.7. More than a thousand observations share a budget of terms. */
const SMOOTHING = { mostDraws: 2400, leastDraws: 1000, terms: 2_400_000 }
/** With more observations than these two together, only a sample and the most influential are smoothed. */
const SAMPLED = 1500
const INFLUENTIAL = 500
/** The others are scored from moments over fewer draws. */
const MOMENTS = { mostDraws: 400, leastDraws: 32, terms: 20_000_000 }
/** An effective sample size costs more than a smoothing, so r_eff is the median of this many observations'. */
const EFFICIENCY_POINTS = 15

export const SCORED = 0
export const FITTED = 1

export interface Pointwise {
  observations: number
  /** Chain after chain, if from chains. */
  draws: number
  /** Writes two log densities at SCORED and FITTED: see `leaveOut`. */
  evaluate(observation: number, draw: number, into: Float64Array): void
  /** Uniform on (0, 1), and the same in every fit to the same data, so that all of them smooth the same sample. */
  lotOf(observation: number): number
}

export interface Smoothed {
  observation: number
  elpd: number
  pLoo: number
  k: number
  /** It is one of the sample that stands for all observations. */
  isSampled: boolean
}

export interface LeaveOneOut {
  elpd: number
  se: number
  mcse: number
  pLoo: number
  draws: number
  kLimit: number
  smoothed: Smoothed[]
}

interface Scores {
  elpd: Float64Array
  pLoo: Float64Array
  /** Of the total. */
  monteCarloVariance: number
}

function affordable(draws: number, observations: number, budget: typeof MOMENTS): Int32Array {
  const { mostDraws, leastDraws, terms } = budget
  return spacedIndices(draws, Math.max(leastDraws, Math.min(mostDraws, Math.floor(terms / observations))))
}

/**
 * Where one observation among thousands barely moves the posterior, its scored and fitted log densities h and l are
 * nearly normal over the draws, and log(E exp(h - l) / E exp(-l)) = E h + var(h)/2 - cov(h, l).
 * The errors of the observations are those of one set of draws, so they largely cancel in the total.
 */
function byMoments({ observations, draws, evaluate }: Pointwise): Scores & { influence: Float64Array } {
  const chosen = affordable(draws, observations, MOMENTS)
  const count = chosen.length
  const [elpd, pLoo, influence] = [0, 1, 2].map(() => new Float64Array(observations))
  const [h, l, totals] = [0, 1, 2].map(() => new Float64Array(count))
  const pair = new Float64Array(2)
  for (let i = 0; i < observations; i++) {
    let meanH = 0
    let meanL = 0
    for (let j = 0; j < count; j++) {
      evaluate(i, chosen[j], pair)
      meanH += (h[j] = pair[SCORED]) / count
      meanL += (l[j] = pair[FITTED]) / count
      totals[j] += l[j]
    }
    let hh = 0
    let hl = 0
    let ll = 0
    for (let j = 0; j < count; j++) {
      hh += (h[j] - meanH) ** 2
      hl += (h[j] - meanH) * (l[j] - meanL)
      ll += (l[j] - meanL) ** 2
    }
    pLoo[i] = hl / (count - 1)
    elpd[i] = meanH + hh / (count - 1) / 2 - pLoo[i]
    influence[i] = Number.isFinite(elpd[i]) ? Math.max(hh, ll) : Infinity
  }
  // A draw far from the centre both lowers the mean and raises the variances, by as much: the error is doubled.
  return { elpd, pLoo, influence, monteCarloVariance: (4 * variance(totals)) / count }
}

/** The observations to smooth, each with whether it is in the sample, and scores that theirs will replace. */
function screen(pointwise: Pointwise): { scores: Scores; picked: Pick<Smoothed, 'observation' | 'isSampled'>[] } {
  const { observations, lotOf } = pointwise
  if (observations <= SAMPLED + INFLUENTIAL) {
    const [elpd, pLoo] = [0, 1].map(() => new Float64Array(observations))
    const picked = Array.from(elpd, (_, observation) => ({ observation, isSampled: true }))
    return { scores: { elpd, pLoo, monteCarloVariance: 0 }, picked }
  }
  const { influence, ...scores } = byMoments(pointwise)
  const threshold = nthLargest(influence, INFLUENTIAL + 1)
  const picked = []
  for (let observation = 0; observation < observations; observation++) {
    const isSampled = lotOf(observation) * observations < SAMPLED
    if (isSampled || influence[observation] > threshold) picked.push({ observation, isSampled })
  }
  return { scores, picked }
}

export function leaveOneOut(pointwise: Pointwise): LeaveOneOut {
  const { scores, picked } = screen(pointwise)
  const chosen = affordable(pointwise.draws, picked.length, SMOOTHING)
  const [scored, fitted] = [0, 1].map(() => new Float64Array(chosen.length))
  const pair = new Float64Array(2)
  const load = (observation: number): void => {
    for (let j = 0; j < chosen.length; j++) {
      pointwise.evaluate(observation, chosen[j], pair)
      scored[j] = pair[SCORED]
      fitted[j] = pair[FITTED]
    }
  }
  const efficiencies = Array.from(spacedIndices(picked.length, EFFICIENCY_POINTS), (i) => {
    load(picked[i].observation)
    return relativeEfficiency(fitted)
  }).filter(Number.isFinite)
  const efficiency = efficiencies.length > 0 ? median(efficiencies) : 1

  let { monteCarloVariance } = scores
  const smoothed = picked.map(({ observation, isSampled }): Smoothed => {
    load(observation)
    const { elpd, lpd, mcse, k } = leaveOut(scored, fitted, efficiency)
    scores.elpd[observation] = elpd
    scores.pLoo[observation] = lpd - elpd
    monteCarloVariance += mcse ** 2
    return { observation, elpd, pLoo: lpd - elpd, k, isSampled }
  })
  const { observations } = pointwise
  return {
    elpd: sum(scores.elpd),
    se: observations > 1 ? Math.sqrt(observations * variance(scores.elpd)) : 0,
    mcse: Math.sqrt(monteCarloVariance),
    pLoo: sum(scores.pLoo),
    draws: chosen.length,
    kLimit: paretoLimit(chosen.length),
    smoothed,
  }
}

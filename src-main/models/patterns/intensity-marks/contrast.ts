/** The empirical Bayes step: the log intensity's covariance is the log of the pair correlation (Møller et al. 1998). */
import { maximise } from '../../../numerics/optimise.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Pattern } from '../pattern.ts'
import { SecondOrder, usualHalfWidth } from '../second-order.ts'

const STEPS = 96
const SCANS = 40
/** Fainter fields, or fewer surplus pairs than this many Poisson standard deviations, arise in random patterns. */
const LEAST_VARIANCE = 0.05
const LEAST_SURPLUS = 4.5

export interface Contrast {
  distances: Float64Array
  pairCorrelation: Float64Array
  variance: number
  range: number
  isClustered: boolean
}

/** Least squares of log g(r) against variance exp(-r / range), at even steps of r. */
export function minimumContrast(pattern: Pattern, [from, to]: [number, number]): Contrast {
  const { window, x } = pattern
  const distances = Float64Array.from({ length: STEPS + 1 }, (_, step) => from + ((to - from) * step) / STEPS)
  const pairsPerArea = (x.length * (x.length - 1)) / (2 * window.area)
  const { g, K } = new SecondOrder(window, distances, {
    correction: 'translation',
    halfWidth: usualHalfWidth(window, x.length),
    pairs: 2 * pairsPerArea * Math.PI * to ** 2,
  }).of(pattern)

  /** For a given range the best variance has a closed form. Distances with no pairs have no logarithm. */
  const fitAt = (scan: number): { range: number; variance: number; explained: number } => {
    const range = from * ((2 * to) / from) ** (scan / SCANS)
    let [product, squares] = [0, 0]
    distances.forEach((r, i) => {
      if (!(g[i] > 0)) return
      product += Math.log(g[i]) * Math.exp(-r / range)
      squares += Math.exp((-2 * r) / range)
    })
    const variance = product > 0 ? product / squares : 0
    return { range, variance, explained: variance * product }
  }
  const scores = Array.from({ length: SCANS + 1 }, (_, scan) => fitAt(scan).explained)
  const best = scores.indexOf(Math.max(...scores))
  const peak = maximise((scan) => fitAt(scan).explained, Math.max(0, best - 1), Math.min(SCANS, best + 1))
  const { range, variance } = fitAt(peak.at)

  const hasSurplus = distances.some((r, i) => {
    const ring = Math.PI * (r ** 2 - from ** 2)
    const expected = pairsPerArea * ring
    return expected >= 5 && ((K[i] - K[0]) / ring - 1) * Math.sqrt(expected) > LEAST_SURPLUS
  })
  // A lattice has a surplus at its spacing, but no pairs closer than that.
  const isClustered = hasSurplus && variance >= LEAST_VARIANCE && mean(g.subarray(0, STEPS / 4)) > 1
  return { distances, pairCorrelation: g, variance, range, isClustered }
}

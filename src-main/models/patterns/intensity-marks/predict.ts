/** Marks at new places: a + b Lambda, plus the residual kriged from the events, draw by draw. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { withLargeCholesky } from '../../../numerics/large-cholesky.ts'
import { mean } from '../../../numerics/statistics.ts'
import { correlationAt, jointCorrelation } from './correlation.ts'
import { type Covariance, distanceBetween } from '../kriging.ts'
import { singularError } from './nearest-factor.ts'
import type { Problem } from './problem.ts'
import type { Draw } from './sampler.ts'

/** Residuals are kriged from all events while that takes about this many operations, and else from the nearest. */
const MOST_EXACT_WORK = 7e8
const NEIGHBOURS = 32

export interface Predicted {
  mean: Float64Array
  /** Of a new event's mark. */
  sd: Float64Array
}

/** Over the draws, at each place: the sums of a mark's departure from `centre`, and of its square. */
interface Moments {
  /** The mark's mean, which keeps the variance's digits. */
  centre: number
  first: Float64Array
  second: Float64Array
}

/** For each event, with its marks side by side: the residual in each draw, in standard deviations. */
function standardResiduals({ marks, sites }: Problem, draws: Draw[]): Float64Array[] {
  return Array.from({ length: marks.length * sites.length }, (_, t) => {
    const [i, k] = [Math.floor(t / marks.length), t % marks.length]
    const residuals = new Float64Array(draws.length)
    draws.forEach(({ coefficients, sds, intensity }, d) => {
      residuals[d] = (marks[k].values[i] - coefficients[2 * k] - coefficients[2 * k + 1] * intensity[sites[i]]) / sds[k]
    })
    return residuals
  })
}

function addMultiple(total: Float64Array, weight: number, values: Float64Array): void {
  for (let d = 0; d < total.length; d++) total[d] += weight * values[d]
}

/** Draws of one candidate share their kriging weights, at their mean rho; under a common range rho has no effect. */
function addMoments(problem: Problem, draws: Draw[], places: Points, sites: Int32Array, moments: Moments[]): void {
  const { events, marks, candidates } = problem
  const count = marks.length
  const { length } = events.x
  const isExact = length <= NEIGHBOURS || (sites.length + length) * count ** 3 * length ** 2 <= MOST_EXACT_WORK
  const nearest = isExact ? length : NEIGHBOURS
  const search = isExact ? undefined : new Neighbours(events)
  const found = search?.found ?? Int32Array.from(events.x.keys())
  const candidate = candidates[draws[0].choice]
  const { ranges, crossRange, nugget } = candidate
  const rho = mean(draws.map((draw) => draw.rho))
  const joint = jointCorrelation(events, candidate, rho)
  const among = (s: number, t: number): number =>
    joint(found[(s / count) | 0], s % count, found[(t / count) | 0], t % count)
  const residuals = standardResiduals(problem, draws)
  const weights = new Float64Array(count * nearest)
  const kriged = new Float64Array(draws.length)

  withLargeCholesky(weights.length, (cholesky) => {
    for (let place = 0; place < sites.length; place++) {
      const [x, y] = [places.x[place], places.y[place]]
      search?.nearest(x, y, nearest)
      if ((search || place === 0) && !cholesky.factor(among)) throw singularError()
      for (let k = 0; k < count; k++) {
        for (let t = 0; t < weights.length; t++) {
          const distance = distanceBetween(events, found[(t / count) | 0], x, y)
          weights[t] =
            t % count === k
              ? correlationAt(distance, ranges[k], nugget)
              : rho * correlationAt(distance, crossRange, nugget)
        }
        cholesky.solveLower(weights)
        const unexplained = Math.max(0, 1 - dot(weights, weights))
        cholesky.solveUpper(weights)
        kriged.fill(0)
        for (let t = 0; t < weights.length; t++) {
          addMultiple(kriged, weights[t], residuals[count * found[(t / count) | 0] + (t % count)])
        }
        const { centre, first, second } = moments[k]
        for (let d = 0; d < draws.length; d++) {
          const { coefficients, sds, intensity } = draws[d]
          const value =
            coefficients[2 * k] - centre + coefficients[2 * k + 1] * intensity[sites[place]] + sds[k] * kriged[d]
          first[place] += value
          second[place] += value * value + sds[k] * sds[k] * unexplained
        }
      }
    }
  })
}

function byCandidate(draws: Draw[]): Draw[][] {
  return [...Map.groupBy(draws, ({ choice }) => choice).values()]
}

/** For each mark. `sites` are the places' sites in the field, and the draws must hold the field. */
export function predictMarks(problem: Problem, draws: Draw[], places: Points, sites: Int32Array): Predicted[] {
  const moments = problem.marks.map(({ values }) => ({
    centre: mean(values),
    first: new Float64Array(sites.length),
    second: new Float64Array(sites.length),
  }))
  for (const group of byCandidate(draws)) addMoments(problem, group, places, sites, moments)
  const { length } = draws
  return moments.map(({ centre, first, second }) => ({
    mean: first.map((total) => total / length + centre),
    sd: second.map((total, place) => Math.sqrt(Math.max(0, total / length - (first[place] / length) ** 2))),
  }))
}

/** The draws of the candidate that was drawn most often. */
export function likeliestDraws(draws: Draw[]): Draw[] {
  return byCandidate(draws).reduce((largest, group) => (group.length > largest.length ? group : largest))
}

/**
 * Mark k's covariance when the intensity is not known, at the posterior means:
 * C(d) + b² E[Lambda]² (exp(C_Z(d)) - 1). It is what kriging would use.
 */
export function marginalCovariance({ field, candidates }: Problem, draws: Draw[], k: number): Covariance {
  const likeliest = likeliestDraws(draws)
  const { ranges, nugget } = candidates[likeliest[0].choice]
  const variance = mean(likeliest.map(({ sds }) => sds[k] ** 2))
  const swing =
    mean(likeliest.map(({ coefficients }) => coefficients[2 * k + 1])) * Math.exp(field.mean + field.variance / 2)
  return {
    at: (distance) =>
      variance * correlationAt(distance, ranges[k], nugget) +
      swing * swing * Math.expm1(field.variance * Math.exp(-distance / field.range)),
    nugget: variance * nugget,
  }
}

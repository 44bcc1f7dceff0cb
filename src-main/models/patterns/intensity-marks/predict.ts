/** Marks at new places: a + b Lambda, plus the residual kriged from the events, draw by draw. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { Cholesky, dot } from '../../../numerics/cholesky.ts'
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

/** Each event's residuals in standard deviations, with its marks side by side. */
function standardResiduals({ marks, sites }: Problem, { coefficients, sds, intensity }: Draw): Float64Array {
  return new Float64Array(marks.length * sites.length).map((_, t) => {
    const [i, k] = [Math.floor(t / marks.length), t % marks.length]
    return (marks[k].values[i] - coefficients[2 * k] - coefficients[2 * k + 1] * intensity[sites[i]]) / sds[k]
  })
}

/**
 * For each mark. `sites` are the places' sites in the field, and the draws must hold the field. Draws of one candidate
 * share their kriging weights, at their mean rho; under a common range the weights do not depend on rho at all.
 */
export function predictMarks(problem: Problem, draws: Draw[], places: Points, sites: Int32Array): Predicted[] {
  const { events, marks, candidates } = problem
  const count = marks.length
  const { length } = events.x
  const isExact = length <= NEIGHBOURS || (sites.length + length) * count ** 3 * length ** 2 <= MOST_EXACT_WORK
  const nearest = isExact ? length : NEIGHBOURS
  const search = isExact ? undefined : new Neighbours(events)
  const found = search?.found ?? Int32Array.from(events.x.keys())
  const cholesky = new Cholesky(count * nearest)
  const weights = new Float64Array(count * nearest)
  const entries = new Int32Array(count * nearest)
  // Sums are of departures from each mark's mean, which keeps the variance's digits.
  const centres = marks.map(({ values }) => mean(values))
  const sums = marks.map(() => ({ first: new Float64Array(sites.length), second: new Float64Array(sites.length) }))

  for (const [choice, group] of Map.groupBy(draws, (draw) => draw.choice)) {
    const { ranges, crossRange, nugget } = candidates[choice]
    const rho = mean(group.map((draw) => draw.rho))
    const joint = jointCorrelation(events, candidates[choice], rho)
    const among = (s: number, t: number): number =>
      joint(found[(s / count) | 0], s % count, found[(t / count) | 0], t % count)
    const residuals = group.map((draw) => standardResiduals(problem, draw))
    for (let place = 0; place < sites.length; place++) {
      const [x, y] = [places.x[place], places.y[place]]
      search?.nearest(x, y, nearest)
      if ((search || place === 0) && !cholesky.factor(among)) throw singularError()
      for (let k = 0; k < count; k++) {
        for (let t = 0; t < weights.length; t++) {
          const [i, isOwn] = [(t / count) | 0, t % count === k]
          entries[t] = count * found[i] + (t % count)
          weights[t] =
            (isOwn ? 1 : rho) *
            correlationAt(distanceBetween(events, found[i], x, y), isOwn ? ranges[k] : crossRange, nugget)
        }
        cholesky.solveLower(weights)
        const unexplained = Math.max(0, 1 - dot(weights, weights))
        cholesky.solveUpper(weights)
        for (let d = 0; d < group.length; d++) {
          const { coefficients, sds, intensity } = group[d]
          let kriged = 0
          for (let t = 0; t < weights.length; t++) kriged += weights[t] * residuals[d][entries[t]]
          const value =
            coefficients[2 * k] - centres[k] + coefficients[2 * k + 1] * intensity[sites[place]] + sds[k] * kriged
          sums[k].first[place] += value / draws.length
          sums[k].second[place] += (value * value + sds[k] * sds[k] * unexplained) / draws.length
        }
      }
    }
  }
  return sums.map(({ first, second }, k) => ({
    mean: first.map((value) => value + centres[k]),
    sd: second.map((value, place) => Math.sqrt(Math.max(0, value - first[place] ** 2))),
  }))
}

/** The draws of the candidate that was drawn most often. */
export function likeliestDraws(draws: Draw[]): Draw[] {
  const groups = [...Map.groupBy(draws, ({ choice }) => choice).values()]
  return groups.reduce((largest, group) => (group.length > largest.length ? group : largest))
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

/** What the priors alone say of the regression and of the residuals' covariance. */
import { drawGamma, drawWeighted } from '../../../numerics/random.ts'
import { lawOfDraws, normalLaw, priorFrom, priorRng, type Priors, type Quantile } from '../../priors.ts'
import { rhoMax } from './correlation.ts'
import type { Problem } from './problem.ts'
import { forMark } from './sampler.ts'
import { SPREAD_PRIOR_SD } from './spread-move.ts'

const DRAWS = 10_000

export function priorsOf({ marks, candidates, isPriorOnTau, isSpreadFree, field }: Problem, level: number): Priors {
  const rng = priorRng()
  // A prior that is flat over the valid pairs of a candidate and rho weighs each candidate by its bound on rho.
  const bounds = candidates.map(rhoMax)
  const choices = Array.from({ length: DRAWS }, () => drawWeighted(rng, bounds))
  const drawn = choices.map((choice) => candidates[choice])
  const laws: Record<string, Quantile> = {
    nugget: lawOfDraws(drawn.map(({ nugget }) => nugget)),
    crossPhi: lawOfDraws(drawn.map(({ crossRange }) => crossRange)),
    rho: lawOfDraws(choices.map((choice) => bounds[choice] * (2 * rng() - 1))),
  }
  if (isSpreadFree)
    laws.fieldVariance = (probability) => field.variance * Math.exp(normalLaw(0, 2 * SPREAD_PRIOR_SD)(probability))
  marks.forEach(({ intercept, slope, variance: [shape, scale], fixedSd }, k) => {
    const ranges = drawn.map((candidate) => candidate.ranges[k])
    laws[forMark('a', k)] = normalLaw(...intercept)
    laws[forMark('b', k)] = normalLaw(...slope)
    laws[forMark('phi', k)] = lawOfDraws(ranges)
    if (fixedSd !== undefined) return
    const variances = ranges.map((range) => (scale * (isPriorOnTau ? range : 1)) / drawGamma(rng, shape))
    laws[forMark('residualSd', k)] = lawOfDraws(variances.map(Math.sqrt))
    laws[forMark('tauSquared', k)] = lawOfDraws(variances.map((variance, draw) => variance / ranges[draw]))
  })
  return Object.fromEntries(Object.entries(laws).map(([name, law]) => [name, priorFrom(law, level)]))
}

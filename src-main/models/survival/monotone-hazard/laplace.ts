/**
 * Tierney and Kadane's approximation (Younes et al., 3.8 to 3.12): the mean of g is the ratio of the Laplace integrals
 * of L + log g and of L, the log posterior. It is worked in the levels, a unit-Jacobian change from the increments.
 * A free alpha is maximised out, at k / (a + h_k), and its curvature k / alpha^2 is a factor of the determinant.
 */
import { choleskyOf } from '../../../numerics/cholesky.ts'
import { sum } from '../../../numerics/statistics.ts'
import { type Moments, momentsFrom, type Problem, type StepMoments } from './problem.ts'

const MAX_STEPS = 200

/** Why L has no peak inside the ordered levels. `interval` counts from the lowest level. */
export type Obstacle = { cause: 'empty' | 'order'; interval: number } | { cause: 'alpha' }

/** g = (h_upper - h_lower)^power. A `lower` of -1 stands for 0. */
interface Factor {
  upper: number
  lower: number
  power: number
}

const ONE: Factor = { upper: 0, lower: -1, power: 0 }

/** The rate a of the hyperprior, which is 0 for a uniform one. */
function hyperRateOf({ prior }: Problem): number {
  return prior.kind === 'exponential' ? 1 / prior.scale : 0
}

/** With a free alpha, h_k is the positive root of b h^2 + (k + a b - d) h - a d. */
function modeOf(problem: Problem): number[] {
  const { events, exposure, prior } = problem
  const k = events.length
  const [d, b, a] = [events[k - 1], exposure[k - 1], hyperRateOf(problem)]
  const linear = k + a * b - d
  const root = Math.sqrt(linear * linear + 4 * a * b * d)
  const free = linear > 0 ? (2 * a * d) / (root + linear) : (root - linear) / (2 * b)
  return events.map((count, i) => count / exposure[i]).with(-1, prior.kind === 'fixed' ? d / (b + prior.scale) : free)
}

export function obstacleTo(problem: Problem): Obstacle | undefined {
  const { events, prior } = problem
  if (events.includes(0)) return { cause: 'empty', interval: events.indexOf(0) }
  const mode = modeOf(problem)
  if (prior.kind === 'uniform' && !(events.length / mode[events.length - 1] < prior.scale)) return { cause: 'alpha' }
  const interval = mode.findIndex((level, i) => i > 0 && !(level > mode[i - 1]))
  return interval < 0 ? undefined : { cause: 'order', interval }
}

/** The log of the Laplace integral of L + log g, up to a constant, by Newton's method with step halving. */
function logIntegral(problem: Problem, { upper, lower, power }: Factor): number {
  const { events, exposure, prior } = problem
  const [k, a, isFixed] = [events.length, hyperRateOf(problem), prior.kind === 'fixed']
  const alphaOf = (h: number[]): number => (isFixed ? prior.scale : k / (a + h[k - 1]))
  const gapOf = (h: number[]): number => h[upper] - (lower < 0 ? 0 : h[lower])
  const sign = (i: number): number => Number(i === upper) - Number(i === lower)
  const valueOf = (h: number[]): number =>
    sum(h.map((level, i) => events[i] * Math.log(level) - exposure[i] * level)) +
    (isFixed ? -prior.scale * h[k - 1] : k * Math.log(alphaOf(h))) +
    power * Math.log(gapOf(h))

  let h = modeOf(problem)
  for (let iteration = 0; iteration < MAX_STEPS; iteration++) {
    const [alpha, gap, value] = [alphaOf(h), gapOf(h), valueOf(h)]
    const slope = h.map(
      (level, i) => events[i] / level - exposure[i] - (i === k - 1 ? alpha : 0) + (power * sign(i)) / gap,
    )
    const curvature = (bend: number): ReturnType<typeof choleskyOf> =>
      choleskyOf(
        k,
        (i, j) =>
          (power * sign(i) * sign(j)) / gap ** 2 + (i === j ? events[i] / h[i] ** 2 - (i === k - 1 ? bend : 0) : 0),
      )
    const full = curvature(isFixed ? 0 : alpha ** 2 / k)
    // Away from the peak, alpha's term can make the curvature indefinite. The rest of it still points uphill.
    const factor = full ?? curvature(0)
    if (!factor) break
    const step = factor.solve(Float64Array.from(slope))
    const gain = sum(step.map((move, i) => move * slope[i]))
    if (full && gain < 1e-18) return value - full.logDeterminant() / 2 + (isFixed ? 0 : Math.log(alpha))
    const moved = (share: number): number[] => h.map((level, i) => level + share * step[i])
    let share = 1
    // Close to the peak the gain is below the rounding error of the value, and the whole step is safe.
    while (gain > 1e-4 && share > 1e-9 && !(valueOf(moved(share)) >= value)) share /= 2
    h = moved(share)
  }
  return NaN
}

/** For a problem with no obstacle. Gives nothing if a peak is too near the boundary to be found. */
export function laplaceMoments(problem: Problem): StepMoments | undefined {
  const base = logIntegral(problem, ONE)
  const momentsOf = (upper: number, lower: number): Moments => {
    const [mean, meanSquare] = [1, 2].map((power) => Math.exp(logIntegral(problem, { upper, lower, power }) - base))
    return momentsFrom(mean, meanSquare)
  }
  const levels = problem.events.map((_, i) => momentsOf(i, -1))
  const increments = problem.events.map((_, i) => momentsOf(i, i - 1))
  return [...levels, ...increments].every(({ sd }) => sd > 0) ? { levels, increments } : undefined
}

/** Here log g is linear in the levels, so it only adds to the exposures. */
export function laplaceSurvival(problem: Problem, lengths: number[]): number {
  const exposure = problem.exposure.map((time, i) => time + lengths[i])
  return Math.exp(logIntegral({ ...problem, exposure }, ONE) - logIntegral(problem, ONE))
}

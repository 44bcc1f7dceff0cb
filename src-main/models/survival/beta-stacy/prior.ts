/** The beta-Stacy prior BS(c, F): a guess F at the distribution, and the weight c(t) that it carries. */
import { integrate } from '../../../numerics/quadrature.ts'
import { countBelow, countUpTo, sum } from '../../../numerics/statistics.ts'

/** Nothing that matters lies further on in cumulative hazard, even for the heaviest tail allowed. */
const FARTHEST_RISE = 80

export interface Guess {
  /** The times that have a probability of their own. */
  atoms: number[]
  /** The hazard, where it is constant. */
  rate?: number
  /** The cumulative hazard, -log(1 - F), up to and including this time, and just before it. */
  upTo(time: number): number
  before(time: number): number
  /** When the cumulative hazard reaches this value. */
  timeAt(hazard: number): number
}

export interface Prior {
  guess: Guess
  /** c(t) is weights[k] on (knots[k - 1], knots[k]], so there is one more weight than knots. */
  knots: number[]
  weights: number[]
}

/** Of the time since `start`. Shape 1 is the exponential. */
export function weibullGuess(start: number, median: number, shape: number): Guess {
  const power = (value: number, exponent: number): number => (shape === 1 ? value : value ** exponent)
  const upTo = (time: number): number => Math.LN2 * power((time - start) / median, shape)
  const rate = shape === 1 ? Math.LN2 / median : undefined
  return {
    atoms: [],
    rate,
    upTo,
    before: upTo,
    timeAt: (hazard) => start + median * power(hazard / Math.LN2, 1 / shape),
  }
}

/** The times ascend, and the masses need not sum to 1. */
export function discreteGuess(times: number[], masses: number[]): Guess {
  const total = sum(masses)
  const hazards = [...times.map((_, k) => Math.log(total / sum(masses.slice(k)))), Infinity]
  return {
    atoms: times,
    upTo: (time) => hazards[countUpTo(times, time)],
    before: (time) => hazards[countBelow(times, time)],
    timeAt: (hazard) => times[countBelow(hazards, hazard) - 1],
  }
}

/**
 * E(min(X, to) - from | X > from) under the guess, which has no atom between the two. The integral runs over the
 * cumulative hazard, in panels that narrow towards its origin, where a Weibull quantile is not smooth.
 */
export function meanStay(guess: Guess, from: number, to: number): number {
  const base = guess.upTo(from)
  const rise = guess.before(to) - base
  if (!(rise > 0)) return to - from
  if (guess.rate) return -Math.expm1(-guess.rate * (to - from)) / guess.rate
  const stay = (u: number): number => (guess.timeAt(base + u) - from) * Math.exp(-u)
  let total = to < Infinity ? (to - from) * Math.exp(-rise) : 0
  let top = Math.min(rise, FARTHEST_RISE)
  const smooth = Math.max(Math.min(base, 1), 1e-9 * top)
  for (; top > smooth; top /= 3) total += integrate(stay, top / 3, top)
  return total + integrate(stay, 0, top, top < smooth / 100 ? 2 : 20)
}

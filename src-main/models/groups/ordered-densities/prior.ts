/** The priors, on the standardised scale, and what they say about "no difference" before the data. */
import { gammaQuantileAbove } from '../../../numerics/gamma-quantile.ts'
import { unitRule } from '../../../numerics/quadrature.ts'
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawBeta, drawGamma, shuffle } from '../../../numerics/random.ts'
import { type Rng, seededRng } from '../../../numerics/rng.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { betaQuantile, logGamma } from '../../../numerics/special.ts'
import { quantileOfSorted, sorted, sum } from '../../../numerics/statistics.ts'

const RULE_POINTS = 48
const SIMULATIONS = 20_000
/** Sticks are broken until this share of the smallest difference of interest is left. */
const STICK_PRECISION = 0.001

export interface GammaPrior {
  fixed?: number
  shape: number
  rate: number
}

export interface Prior {
  mu0: number
  s0: number
  tau: GammaPrior
  kappa: GammaPrior
  alpha: GammaPrior
  pi0: { fixed?: number; a: number; b: number }
}

export function drawFromPrior(rng: Rng, { fixed, shape, rate }: GammaPrior): number {
  return fixed ?? drawGamma(rng, shape) / rate
}

/** The log odds of a beta variate, which stay finite when the variate itself rounds to 0 or 1. */
export function drawLogOdds(rng: Rng, a: number, b: number): number {
  return drawLogGamma(rng, a) - drawLogGamma(rng, b)
}

/** P(d <= epsilon) for d ~ Beta(alpha (1 - pi0), alpha pi0), by the hypergeometric series. Epsilon is at most 1/2. */
function chanceAlike(epsilon: number, alpha: number, pi0: number): number {
  if (pi0 === 0 || pi0 === 1) return pi0
  const [a, b] = [alpha * (1 - pi0), alpha * pi0]
  let term = Math.exp(
    a * Math.log(epsilon) + b * Math.log1p(-epsilon) + logGamma(alpha) - logGamma(a + 1) - logGamma(b),
  )
  let total = term
  for (let n = 0; term > 1e-14 * total; n++) total += term *= (epsilon * (alpha + n)) / (a + 1 + n)
  return Math.min(1, total)
}

function nodesOf(fixed: number | undefined, quantile: (share: number) => number): [number, number][] {
  return fixed === undefined ? unitRule(RULE_POINTS).map(([share, weight]) => [quantile(share), weight]) : [[fixed, 1]]
}

const alphaNodes = ({ fixed, shape, rate }: GammaPrior): [number, number][] =>
  nodesOf(fixed, (share) => gammaQuantileAbove(share, shape, 0) / rate)

function averageChance(epsilon: number, alphas: [number, number][], pi0: number): number {
  return sum(alphas.map(([alpha, weight]) => weight * chanceAlike(epsilon, alpha, pi0)))
}

/** The prior probability of no difference at one step, for each epsilon, by quadrature. */
export function localPrior({ alpha, pi0 }: Prior, epsilons: number[]): number[] {
  const alphas = alphaNodes(alpha)
  const chances = nodesOf(pi0.fixed, (share) => betaQuantile(share, pi0.a, pi0.b))
  return epsilons.map((epsilon) =>
    sum(chances.map(([chance, weight]) => weight * averageChance(epsilon, alphas, chance))),
  )
}

function drawWeights(rng: Rng, alphaPrior: GammaPrior, epsilon: number): number[] {
  const alpha = drawFromPrior(rng, alphaPrior)
  const weights: number[] = []
  let left = 1
  while (left > STICK_PRECISION * epsilon) {
    const kept = rng() ** (1 / alpha)
    weights.push(left * (1 - kept))
    left *= kept
  }
  return weights
}

/** The same for all steps at once. They share the weights, so it is not the product of the paper's equation (13). */
export function globalPrior(rng: Rng, prior: Prior, steps: number, epsilons: number[]): number[] {
  const { fixed, a, b } = prior.pi0
  if (steps === 1 || fixed === 0 || fixed === 1) return localPrior(prior, epsilons)
  const [least, greatest] = [Math.min(...epsilons), Math.max(...epsilons)]
  const counts = epsilons.map(() => 0)
  for (let simulation = 0; simulation < SIMULATIONS; simulation++) {
    const weights = drawWeights(rng, prior.alpha, least)
    let largest = 0
    for (let step = 0; step < steps && largest <= greatest; step++) {
      const pi0 = fixed ?? 1 / (1 + Math.exp(-drawLogOdds(rng, a, b)))
      let distance = 0
      for (const weight of weights) if (rng() > pi0) distance += weight
      largest = Math.max(largest, distance)
    }
    for (let i = 0; i < epsilons.length; i++) if (largest <= epsilons[i]) counts[i]++
  }
  return counts.map((count) => count / SIMULATIONS)
}

/**
 * The least pi0 at which no step differs. Give each component a uniform number, and let it shift if that is above pi0:
 * as pi0 falls the components shift in a random order, and the one that takes d past epsilon has a beta order statistic.
 */
function drawLeastPi0(rng: Rng, alpha: GammaPrior, steps: number, epsilon: number): number {
  const weights = drawWeights(rng, alpha, epsilon)
  let least = 0
  for (let step = 0; step < steps; step++) {
    shuffle(rng, weights)
    let shifted = 0
    for (let distance = 0; distance <= epsilon; shifted++) distance += weights[shifted]
    least = Math.max(least, drawBeta(rng, weights.length + 1 - shifted, shifted))
  }
  return least
}

/** The pi0 under which no difference at all of `steps` steps has this prior probability. */
export function calibratedPi0(probability: number, alpha: GammaPrior, steps: number, epsilon: number): number {
  if (steps === 1) {
    const alphas = alphaNodes(alpha)
    return findRoot((pi0) => averageChance(epsilon, alphas, pi0) - probability, 0, 1, 1e-10)
  }
  // The prior must not depend on the seed of the fit.
  const rng = seededRng(0, 'calibration')
  const thresholds = Float64Array.from({ length: SIMULATIONS }, () => drawLeastPi0(rng, alpha, steps, epsilon))
  return quantileOfSorted(sorted(thresholds), probability)
}

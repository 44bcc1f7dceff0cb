/** What given values of c, z and sigma imply before any data. */
import { unitRule } from '../../../numerics/quadrature.ts'
import { drawBeta, drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { digamma, logGamma } from '../../../numerics/special.ts'
import { isLearned, type Parameter, type PriorSettings, type PriorValues, type Process } from './prior.ts'
import { LEAST_SHARE } from './prior-moves.ts'

export function drawPriorValues({ mass, ownShare, index }: PriorSettings, rng: Rng): PriorValues {
  const share = (parameter: Parameter): number =>
    isLearned(parameter)
      ? Math.min(1 - 2 * LEAST_SHARE, Math.max(2 * LEAST_SHARE, drawBeta(rng, ...parameter)))
      : parameter
  return {
    mass: isLearned(mass) ? drawGamma(rng, mass[0]) / mass[1] : mass,
    ownShare: share(ownShare),
    index: share(index),
  }
}

/** 3F2(a, b, c; d, d; 1). Its terms fall as a power, so the tail is added as an integral. */
function hypergeometric(a: number, b: number, c: number, d: number): number {
  let total = 1
  let term = 1
  let k = 0
  for (; k < 200 && term > 1e-12; k++) total += term *= ((a + k) * (b + k) * (c + k)) / ((d + k) * (d + k) * (k + 1))
  return total + (term * k) / (2 * d - a - b - c)
}

function dirichletIntegral(c: number, z: number): number {
  const own = c * z
  const a = c - own + 2
  if (own >= 1) return (c / (c + 1)) * hypergeometric(a, 1, 1, c + 2)
  // That series is slow for a small c. Thomae's relation gives one whose terms fall at least as the cube.
  const s = c + own
  const logFront = 2 * logGamma(c + 2) + logGamma(s) - logGamma(a) - 2 * logGamma(s + 1)
  return (c / (c + 1)) * Math.exp(logFront) * hypergeometric(own, own, s, s + 1)
}

const RULE = unitRule(20)

/** The integrand is symmetric about 1/2, and w = t^4/2 smooths its corner at 0. */
function stableIntegral(sigma: number, z: number): number {
  let total = 0
  for (const [t, weight] of RULE) {
    const w = (t * t * t * t) / 2
    total += (4 * t * t * t * weight) / (1 - z + z * w ** sigma + z * (1 - w) ** sigma)
  }
  return total
}

/**
 * The correlation between the probabilities that two groups give to one set (Lijoi et al. 2014, Proposition 1). The
 * inverse Gaussian process is offered only with equal jumps, where it is 1.
 */
export function correlationOf(process: Process, { mass, ownShare, index }: PriorValues): number {
  if (ownShare === 0 || ownShare === 1) return 1 - ownShare
  if (process === 'inverse-gaussian') throw new Error('The inverse Gaussian process has no own parts.')
  return (1 - ownShare) * (process === 'stable' ? stableIntegral(index, ownShare) : dirichletIntegral(mass, ownShare))
}

/** The chance that two rows of one group are in one cluster. */
export function tieChance(process: Process, { mass, index }: PriorValues): number {
  if (process !== 'inverse-gaussian') return process === 'stable' ? 1 - index : 1 / (1 + mass)
  // Half the mean of 1 - (1 + E/c)^-2 for an exponential E, by the trapezoid rule in log E.
  const step = 0.5
  let total = 0
  for (let logE = -14; logE < 3.5; logE += step) {
    const e = Math.exp(logE)
    total += e * Math.exp(-e) * (1 - (mass / (mass + e)) ** 2)
  }
  return (step * total) / 2
}

/** The mean number of clusters among the rows of one group, for the Dirichlet and stable processes. */
export function meanClusters({ mass, index }: PriorValues, rows: number): number {
  if (index === 0) return mass * (digamma(mass + rows) - digamma(mass))
  return Math.exp(logGamma(index + rows) - logGamma(index + 1) - logGamma(rows))
}

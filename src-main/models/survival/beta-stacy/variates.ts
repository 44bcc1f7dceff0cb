/** The two draws on which the samplers spend their time, tuned for tiny shapes and small counts. */
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawBinomial, drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'

/** A factor of exp(-45) vanishes beside 1. */
const NEGLIGIBLE_LOG = -45
const MAX_INVERTED_MEAN = 60

/** Marsaglia and Tsang (2000) with their squeeze, for a shape of 1 or more, trying the normal variate `x` first. */
function gammaFrom(rng: Rng, shape: number, x: number): number {
  const d = shape - 1 / 3
  const root = 1 + x / Math.sqrt(9 * d)
  const v = root * root * root
  const u = rng()
  const square = x * x
  const isAccepted = v > 0 && (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + d * (1 - v + Math.log(v)))
  return isAccepted ? d * v : drawGamma(rng, shape)
}

/** Beta(stay, leave). As both vanish it becomes 0 with probability `hazard`, and otherwise 1. */
export function drawOutlasting(rng: Rng, stay: number, leave: number, hazard: number): number {
  if (stay < 1) {
    if (stay < 1e-200 || leave < 1e-200) return rng() < hazard ? 0 : 1
    return 1 / (1 + Math.exp(drawLogGamma(rng, leave) - drawLogGamma(rng, stay)))
  }
  const logShrink = leave < 1 ? Math.log(rng()) / leave : 0
  if (logShrink < NEGLIGIBLE_LOG) return 1
  // One round of the polar method gives a normal variate for each of the two gammas.
  let u: number, v: number, radius: number
  do {
    u = 2 * rng() - 1
    v = 2 * rng() - 1
    radius = u * u + v * v
  } while (radius >= 1)
  const scale = Math.sqrt((-2 * Math.log(radius)) / radius)
  const staying = gammaFrom(rng, stay, u * scale)
  const leaving = gammaFrom(rng, leave < 1 ? leave + 1 : leave, v * scale)
  return staying / (staying + (leave < 1 ? leaving * Math.exp(logShrink) : leaving))
}

/** Binomial, by inversion where the mean is small. `logMiss` is log(1 - probability). */
export function drawCount(rng: Rng, trials: number, probability: number, logMiss: number): number {
  if (probability === 1) return trials
  const expected = trials * probability
  if (expected > MAX_INVERTED_MEAN || probability > 0.5) return drawBinomial(rng, trials, probability)
  let left = rng()
  if (left < 1 - expected) return 0
  const odds = probability / (1 - probability)
  let term = Math.exp(trials * logMiss)
  let count = 0
  while (left > term && count < trials) {
    left -= term
    term *= (odds * (trials - count)) / ++count
  }
  return count
}

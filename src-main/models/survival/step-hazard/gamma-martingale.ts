/** The trend-free prior (Arjas and Gasbarra 1994, section 2): each level is gamma, with shape alpha and the one before as its mean. */
import { sliceStep } from '../../../inference/slice.ts'
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'
import { LevelPrior, type NewSide } from './level-prior.ts'
import type { Steps } from './steps.ts'

const REJECTION_TRIES = 8

function logNormaliser(alpha: number): number {
  return alpha * Math.log(alpha) - logGamma(alpha)
}

/** The z for which the gamma law of shape z + p has the same mode as x^(p - 1) exp(-x - c/x). */
export function matchingPower(p: number, c: number): number {
  const root = Math.sqrt((1 - p) * (1 - p) + 4 * c)
  return p > 1 ? (2 * c) / (root + p - 1) : (root + 1 - p) / 2
}

function sliceInverseGaussian(rng: Rng, current: number, p: number, logC: number): number {
  const width = 2 + Math.max(0, -logC) / (1 + Math.abs(p))
  return sliceStep(rng, current, (y) => p * y - Math.exp(y) - Math.exp(logC - y), width)
}

/**
 * The next log x under x^(p - 1) exp(-x - C/x), by the paper's rejection from a gamma law (section 3.1). That can take
 * for ever when C is tiny, so a slice step follows a few failures, which is valid as they do not depend on `current`.
 */
function nextInverseGaussian(rng: Rng, current: number, p: number, logC: number): number {
  const c = Math.exp(logC)
  const z = matchingPower(p, c)
  for (let tries = 0; z > 0 && tries < REJECTION_TRIES; tries++) {
    const x = drawGamma(rng, z + p)
    const y = c / (z * x)
    if (Math.log(rng()) < z * (Math.log(y) - y + 1)) return Math.log(x)
  }
  return sliceInverseGaussian(rng, current, p, logC)
}

export class GammaMartingale extends LevelPrior {
  private normaliser = logNormaliser(this.stiffness)

  logLink(before: number, level: number): number {
    return this.normaliser + this.stiffness * (level - before - Math.exp(level - before))
  }

  drawNext(rng: Rng, before: number): number {
    return before + drawLogGamma(rng, this.stiffness) - Math.log(this.stiffness)
  }

  updateLevel(rng: Rng, steps: Steps, k: number): void {
    const { logLevels } = steps
    const alpha = this.stiffness
    const shape = (k === 0 ? this.a0 : alpha) + steps.eventsIn(k)
    const exposure = steps.exposureIn(k)
    const logRate = k === 0 ? Math.log(this.b0 + exposure) : this.logRateAfter(logLevels[k - 1], exposure)
    const scaled =
      k === steps.jumps
        ? drawLogGamma(rng, shape)
        : nextInverseGaussian(rng, logLevels[k] + logRate, shape - alpha, Math.log(alpha) + logLevels[k + 1] + logRate)
    logLevels[k] = scaled - logRate
  }

  /** From the last back, redraws each level's ratio to the one before, carrying all later levels with it. */
  rescale(rng: Rng, steps: Steps): void {
    const { logLevels, jumps, events } = steps
    const total = events[jumps + 1]
    // The exposure from k on, each segment's weighted by its level over level k.
    let weighted = steps.exposureIn(jumps)
    for (let k = jumps; k > 0; k--) {
      const rate = this.stiffness + Math.exp(logLevels[k - 1]) * weighted
      logLevels[k] = drawLogGamma(rng, this.stiffness + total - events[k]) - Math.log(rate)
      weighted = steps.exposureIn(k - 1) + Math.exp(logLevels[k]) * weighted
    }
    logLevels[0] = drawLogGamma(rng, this.a0 + total) - Math.log(this.b0 + weighted)
    for (let k = 1; k <= jumps; k++) logLevels[k] += logLevels[k - 1]
  }

  updateStiffness(rng: Rng, { logLevels, jumps }: Steps, shape: number, rate: number): void {
    let links = 0
    for (let k = 1; k <= jumps; k++) {
      const change = logLevels[k] - logLevels[k - 1]
      links += change - Math.exp(change)
    }
    const logDensity = (y: number): number =>
      shape * y + (links - rate) * Math.exp(y) + jumps * logNormaliser(Math.exp(y))
    this.stiffness = Math.exp(sliceStep(rng, Math.log(this.stiffness), logDensity, 1))
    this.normaliser = logNormaliser(this.stiffness)
  }

  propose(rng: Rng, { kept, events, exposure }: NewSide): number {
    return drawLogGamma(rng, this.stiffness + events) - this.logRateAfter(kept, exposure)
  }

  logProposal(level: number, { kept, events, exposure }: NewSide): number {
    const shape = this.stiffness + events
    const scaled = level + this.logRateAfter(kept, exposure)
    return shape * scaled - Math.exp(scaled) - logGamma(shape)
  }

  /** log(alpha/l + exposure), for a level l that may have underflowed. */
  private logRateAfter(level: number, exposure: number): number {
    return Math.log(this.stiffness + exposure * Math.exp(level)) - level
  }
}

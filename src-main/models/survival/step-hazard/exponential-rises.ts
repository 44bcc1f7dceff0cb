/** The increasing prior (Arjas and Gasbarra 1994, section 4): each level exceeds the one before by an exponential of rate nu. */
import { drawLogGamma, drawLogTruncatedGamma } from '../../../numerics/gamma-draws.ts'
import { drawExponential, drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { LevelPrior, type NewSide } from './level-prior.ts'
import type { Steps } from './steps.ts'

function wholeRise({ logLevels, jumps }: Steps): number {
  return Math.exp(logLevels[jumps]) - Math.exp(logLevels[0])
}

export class ExponentialRises extends LevelPrior {
  logLink(before: number, level: number): number {
    if (level < before) return -Infinity
    return Math.log(this.stiffness) + level - this.stiffness * (Math.exp(level) - Math.exp(before))
  }

  drawNext(rng: Rng, before: number): number {
    return Math.max(before, Math.log(Math.exp(before) + drawExponential(rng) / this.stiffness))
  }

  /** The prior of the rises is nu^m exp(-nu (last - first)), so nu enters the rates of those two levels alone. */
  updateLevel(rng: Rng, steps: Steps, k: number): void {
    const { logLevels, jumps } = steps
    const shape = (k === 0 ? this.a0 : 1) + steps.eventsIn(k)
    const rate = steps.exposureIn(k) + (k === 0 ? this.b0 : 0) + this.stiffness * (Number(k > 0) - Number(k < jumps))
    const lower = k === 0 ? -Infinity : logLevels[k - 1]
    logLevels[k] = drawLogTruncatedGamma(rng, shape, rate, lower, k === jumps ? Infinity : logLevels[k + 1])
  }

  rescale(rng: Rng, steps: Steps): void {
    const { logLevels, jumps, events } = steps
    // Relative to the last level, in case it has underflowed.
    const top = logLevels[jumps]
    let rate = this.b0 * Math.exp(logLevels[0] - top) - this.stiffness * Math.expm1(logLevels[0] - top)
    for (let k = 0; k <= jumps; k++) rate += Math.exp(logLevels[k] - top) * steps.exposureIn(k)
    const newTop = drawLogGamma(rng, this.a0 + jumps + events[jumps + 1]) - Math.log(rate)
    for (let k = 0; k <= jumps; k++) logLevels[k] = logLevels[k] - top + newTop
  }

  updateStiffness(rng: Rng, steps: Steps, shape: number, rate: number): void {
    this.stiffness = drawGamma(rng, shape + steps.jumps) / (rate + wholeRise(steps))
  }

  /** From the prior after the last level, and elsewhere uniform between the two that bound it. */
  propose(rng: Rng, { kept, neighbour }: NewSide): number {
    if (neighbour === Infinity) return this.drawNext(rng, kept)
    return Math.max(kept, neighbour) + Math.log1p(rng() * Math.expm1(-Math.abs(kept - neighbour)))
  }

  logProposal(level: number, { kept, neighbour }: NewSide): number {
    if (neighbour === Infinity) return this.logLink(kept, level)
    return level - Math.max(kept, neighbour) - Math.log(-Math.expm1(-Math.abs(kept - neighbour)))
  }
}

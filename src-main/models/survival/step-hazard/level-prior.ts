/** What the moves need from a Markov prior on the levels. Every level here is a logarithm, and every density is of one. */
import type { Rng } from '../../../numerics/rng.ts'
import type { Prior } from './options.ts'
import type { Steps } from './steps.ts'

/** A birth keeps one side of a segment at its level, and proposes a level for the other side. */
export interface NewSide {
  kept: number
  /** The level beyond the new side: -Infinity before the first, and Infinity after the last. */
  neighbour: number
  events: number
  exposure: number
}

export abstract class LevelPrior {
  /** alpha or nu. It moves if it has a hyperprior. */
  stiffness: number
  protected readonly a0: number
  protected readonly b0: number

  constructor({ a0, b0, stiffness }: Prior) {
    this.a0 = a0
    this.b0 = b0
    this.stiffness = stiffness
  }

  /** The log density of a level given the one before. */
  abstract logLink(before: number, level: number): number
  abstract drawNext(rng: Rng, before: number): number
  /** Level k, given all else. */
  abstract updateLevel(rng: Rng, steps: Steps, k: number): void
  /** Multiplies runs of levels by common factors, which single levels are too tightly bound to manage. */
  abstract rescale(rng: Rng, steps: Steps): void
  /** Under a gamma hyperprior. */
  abstract updateStiffness(rng: Rng, steps: Steps, shape: number, rate: number): void
  abstract propose(rng: Rng, side: NewSide): number
  abstract logProposal(level: number, side: NewSide): number

  /** The terms that tie new values for the levels `first` and `last` to the levels outside that run. */
  logTies(steps: Steps, first: number, last: number, firstLevel: number, lastLevel: number): number {
    const before =
      first === 0
        ? this.a0 * firstLevel - this.b0 * Math.exp(firstLevel)
        : this.logLink(steps.logLevels[first - 1], firstLevel)
    return last === steps.jumps ? before : before + this.logLink(lastLevel, steps.logLevels[last + 1])
  }
}

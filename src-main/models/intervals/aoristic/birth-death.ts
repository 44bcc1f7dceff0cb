/** Patterns from the area-interaction prior on (0, 1), by the birth-death chain of Geyer and Møller (1994). */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Pattern } from './pattern.ts'

/** The chain's memory grows like e^|eta|, and beyond this it is too long to wait out. */
export const MAX_BIRTH_DEATH_ETA = 6

export class BirthDeath {
  readonly pattern: Pattern
  private readonly nodes: number[]
  private readonly rng: Rng

  /** Starts from `count` uniform times. */
  constructor(r: number, count: number, rng: Rng) {
    this.pattern = new Pattern(r)
    this.rng = rng
    this.nodes = Array.from({ length: count }, () => this.pattern.add(rng()))
  }

  /** The ratio for a birth that adds `gain` to A and brings the count to `count`. A death has its inverse. */
  birthRatio(beta: number, eta: number, gain: number, count: number): number {
    const conditionalIntensity = beta * Math.exp((-eta * gain) / (2 * this.pattern.r))
    return conditionalIntensity / count // a death picks 1 of `count`; a birth has density 1
  }

  /** `steps` must not depend on the pattern. */
  run(beta: number, eta: number, steps: number): void {
    const { pattern, nodes, rng } = this
    for (let step = 0; step < steps; step++) {
      if (rng() < 0.5) {
        const time = rng()
        const follows = pattern.locate(time)
        const ratio = this.birthRatio(beta, eta, pattern.gain(time, follows), nodes.length + 1)
        if (rng() < ratio) nodes.push(pattern.add(time, follows))
      } else if (nodes.length > 0) {
        const i = drawIndex(rng, nodes.length)
        if (rng() * this.birthRatio(beta, eta, pattern.loss(nodes[i]), nodes.length) >= 1) continue
        pattern.remove(nodes[i])
        nodes[i] = nodes[nodes.length - 1]
        nodes.pop()
      }
    }
  }
}

/** The sampler of Arjas and Gasbarra (1996, section 3): each level in turn, from a gamma proposal with the right mode. */
import { gammaQuantileAbove, gammaQuantileBelow } from '../../../numerics/gamma-quantile.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { matchingPower } from '../step-hazard/gamma-martingale.ts'
import { drawGammaWithin, type Hazard, type Pair } from './pair.ts'

export class SingleSite {
  private readonly rng: Rng
  private readonly pair: Pair
  private readonly isCoupled: boolean
  /** The least gap from each cell on. */
  private readonly slacks: Float64Array
  /** When coupled, the uniforms that both groups use at this cell. */
  private proposalUniform = 0
  private acceptanceUniform = 0
  private accepted = 0

  constructor(rng: Rng, pair: Pair, isCoupled: boolean) {
    this.rng = rng
    this.pair = pair
    this.isCoupled = isCoupled
    this.slacks = new Float64Array(pair.gaps.length).fill(Infinity)
  }

  /** Returns the share of proposals accepted. */
  sweep(): number {
    const { pair, slacks } = this
    const { shorter, longer, gaps } = pair
    if (pair.isConstrained) {
      pair.measureGaps()
      for (let k = gaps.length - 1, least = Infinity; k >= 0; k--) slacks[k] = least = Math.min(least, gaps[k])
    }
    this.accepted = 0
    // A change at one cell moves every later gap equally, so one running offset keeps the slacks current.
    for (let k = 0, offset = 0; k < gaps.length; k++) {
      if (this.isCoupled) {
        this.proposalUniform = this.rng()
        this.acceptanceUniform = this.rng()
      }
      offset += this.update(shorter, k, Math.max(0, shorter.levels[k] - Math.max(0, slacks[k] + offset)), Infinity)
      offset -= this.update(longer, k, 0, longer.levels[k] + Math.max(0, slacks[k] + offset))
    }
    return this.accepted / (2 * gaps.length)
  }

  /** Returns the change. The limits do not depend on the level being replaced, so they cancel from the ratio. */
  private update(hazard: Hazard, k: number, lower: number, upper: number): number {
    const power = hazard.power(k)
    const rate = hazard.rate(k)
    const pull = hazard.pull(k)
    const z = k + 1 < hazard.levels.length ? matchingPower(power, rate * pull) : 0
    const from = hazard.levels[k]
    const to = this.propose(z + power, rate * lower, rate * upper) / rate
    const logRatio = z * Math.log(from / to) + pull / from - pull / to
    if (Number.isNaN(logRatio)) throw new Error(`The ratio for a level of ${to} in place of ${from} is NaN.`)
    if (Math.log(this.isCoupled ? this.acceptanceUniform : this.rng()) >= logRatio) return 0
    this.accepted++
    hazard.levels[k] = to
    return to - from
  }

  private propose(shape: number, lower: number, upper: number): number {
    if (this.isCoupled) {
      const share = this.proposalUniform
      return upper < Infinity ? gammaQuantileBelow(share, shape, upper) : gammaQuantileAbove(share, shape, lower)
    }
    return drawGammaWithin(this.rng, shape, lower, upper)
  }
}

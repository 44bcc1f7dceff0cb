/** Moves of several levels at once, for what single levels are too tightly bound to do. Only for independent groups. */
import { drawQuickGamma } from '../../../numerics/quick-gamma.ts'
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { drawGammaWithin, type Hazard, type Pair } from './pair.ts'

/** About this many tails of each group are rescaled in a sweep. */
const TAILS = 10

export class JointMoves {
  private readonly rng: Rng
  private readonly pair: Pair
  private readonly movers: Hazard[][]

  constructor(rng: Rng, pair: Pair) {
    const { shorter, longer } = pair
    this.rng = rng
    this.pair = pair
    this.movers = [[shorter], [longer], ...(pair.isConstrained ? [[shorter, longer]] : [])]
  }

  sweep(): void {
    const { rng, pair } = this
    const count = pair.gaps.length
    const stride = Math.ceil(count / TAILS)
    for (const hazards of this.movers) {
      this.rescale(hazards, 0)
      for (let k = 1 + drawIndex(rng, stride); k < count; k += stride) this.rescale(hazards, k)
    }
    if (!pair.isConstrained) return
    // Data that dispute the order press the gaps against 0, where only these two moves have room.
    pair.measureGaps()
    for (let k = 0; k < count; k++) {
      this.shiftBoth(k)
      if (k + 1 < count) this.transfer(rng() < 0.5 ? pair.shorter : pair.longer, k)
    }
  }

  /** Multiplies the levels from k on by one factor, whose law given their ratios is gamma. */
  private rescale(hazards: Hazard[], k: number): void {
    let shape = 0
    let rate = 0
    for (const hazard of hazards) {
      const { levels, cells } = hazard
      shape += hazard.priorShape(k)
      rate += hazard.priorRate(k) * levels[k]
      for (let j = k; j < levels.length; j++) {
        shape += cells.events[j]
        rate += cells.exposure[j] * levels[j]
      }
    }
    const factor = this.pair.isConstrained
      ? this.orderedFactor(hazards, k, shape, rate)
      : drawQuickGamma(this.rng, shape) / rate
    for (const { levels } of hazards) for (let j = k; j < levels.length; j++) levels[j] *= factor
  }

  /** A factor g takes the gap D_j to D_j + (g - 1) A_j, where A_j is what the moving levels contribute to it. */
  private orderedFactor(hazards: Hazard[], k: number, shape: number, rate: number): number {
    const { shorter, longer } = this.pair
    const ofShorter = Number(hazards[0] === shorter)
    const ofLonger = Number(hazards[hazards.length - 1] === longer)
    let lower = 0
    let upper = Infinity
    for (let j = 0, gap = 0, moving = 0; j < shorter.levels.length; j++) {
      gap += shorter.levels[j] - longer.levels[j]
      if (j < k) continue
      moving += ofShorter * shorter.levels[j] - ofLonger * longer.levels[j]
      const limit = 1 - Math.max(0, gap) / moving
      if (moving > 0 && limit > lower) lower = limit
      if (moving < 0 && limit < upper) upper = limit
    }
    return drawGammaWithin(this.rng, shape, rate * lower, rate * upper) / rate
  }

  /** Adds the same to both groups' level k, which leaves every gap as it is. The step is symmetric in one's logarithm. */
  private shiftBoth(k: number): void {
    const { shorter, longer } = this.pair
    const precision = 2 * (shorter.cells.alpha + longer.cells.alpha) + shorter.cells.events[k] + longer.cells.events[k]
    const logJacobian = (2.4 * drawNormal(this.rng)) / Math.sqrt(precision)
    const change = longer.levels[k] * Math.expm1(logJacobian)
    this.tryChanges(shorter, k, change, longer, k, change, logJacobian)
  }

  /** Passes some of level k + 1 to level k, which changes gap k alone. Steps vary in size, as the room for them does. */
  private transfer(hazard: Hazard, k: number): void {
    const { rng, pair } = this
    const { levels, cells } = hazard
    const scale = (levels[k] + levels[k + 1]) / Math.sqrt(3 * cells.alpha + cells.events[k] + cells.events[k + 1])
    const change = scale * Math.exp(-4 * rng()) * drawNormal(rng)
    if (pair.gaps[k] + (hazard === pair.shorter ? change : -change) >= 0)
      this.tryChanges(hazard, k, change, hazard, k + 1, -change, 0)
  }

  private tryChanges(a: Hazard, i: number, toA: number, b: Hazard, j: number, toB: number, logJacobian: number): void {
    const oldA = a.levels[i]
    const oldB = b.levels[j]
    if (oldA + toA <= 0 || oldB + toB <= 0) return
    const logRatio = a.move(i, oldA + toA) + b.move(j, oldB + toB) + logJacobian
    if (Math.log(this.rng()) < logRatio) return
    a.levels[i] = oldA
    b.levels[j] = oldB
  }
}

/** The hazards of two groups on one grid. Time is counted in cells, so a level is the cumulative hazard of its cell. */
import { drawTruncatedGamma } from '../../../numerics/gamma-draws.ts'
import { drawQuickGamma } from '../../../numerics/quick-gamma.ts'
import type { Rng } from '../../../numerics/rng.ts'

/** One group's data and its prior: l_1 ~ Ga(a0, b0), and l_k ~ Ga(alpha, alpha/l_(k-1)). */
export interface Cells {
  events: Float64Array
  exposure: Float64Array
  a0: number
  b0: number
  alpha: number
}

export function drawNextLevel(rng: Rng, before: number, alpha: number): number {
  return (before * drawQuickGamma(rng, alpha)) / alpha
}

/** With rate 1. A plain draw is cheaper, and has the truncated law whenever it falls within the limits. */
export function drawGammaWithin(rng: Rng, shape: number, lower: number, upper: number): number {
  const draw = drawQuickGamma(rng, shape)
  return draw >= lower && draw <= upper ? draw : drawTruncatedGamma(rng, shape, 1, lower, upper)
}

export class Hazard {
  readonly cells: Cells
  readonly levels: Float64Array

  constructor(cells: Cells, level: number) {
    this.cells = cells
    this.levels = new Float64Array(cells.events.length).fill(level)
  }

  priorShape(k: number): number {
    return k === 0 ? this.cells.a0 : this.cells.alpha
  }

  priorRate(k: number): number {
    return k === 0 ? this.cells.b0 : this.cells.alpha / this.levels[k - 1]
  }

  /** Given the others, level k has the density x^(power - 1) exp(-rate x - pull/x). */
  power(k: number): number {
    return this.priorShape(k) + this.cells.events[k] - (k + 1 < this.levels.length ? this.cells.alpha : 0)
  }

  rate(k: number): number {
    return this.priorRate(k) + this.cells.exposure[k]
  }

  pull(k: number): number {
    return k + 1 < this.levels.length ? this.cells.alpha * this.levels[k + 1] : 0
  }

  /** Sets level k, and returns the change in the log posterior. */
  move(k: number, to: number): number {
    const from = this.levels[k]
    this.levels[k] = to
    return (this.power(k) - 1) * Math.log(to / from) - this.rate(k) * (to - from) - this.pull(k) * (1 / to - 1 / from)
  }

  /** The cumulative hazard at this share of follow-up. */
  cumulative(share: number): number {
    const reach = share * this.levels.length
    let total = 0
    for (let k = 0; k < reach; k++) total += this.levels[k] * Math.min(1, reach - k)
    return total
  }

  logLikelihood(): number {
    const { events, exposure } = this.cells
    return this.levels.reduce((total, level, k) => total + events[k] * Math.log(level) - exposure[k] * level, 0)
  }
}

export class Pair {
  readonly shorter: Hazard
  readonly longer: Hazard
  readonly isConstrained: boolean
  /** D_j, the shorter-lived group's cumulative hazard less the other's. The order holds when none is negative. */
  readonly gaps: Float64Array

  constructor(shorter: Hazard, longer: Hazard, isConstrained: boolean) {
    this.shorter = shorter
    this.longer = longer
    this.isConstrained = isConstrained
    this.gaps = new Float64Array(shorter.levels.length)
  }

  /** Brings `gaps` up to date, and returns the least. */
  measureGaps(): number {
    const { shorter, longer, gaps } = this
    let least = Infinity
    for (let k = 0, gap = 0; k < gaps.length; k++) {
      gaps[k] = gap += shorter.levels[k] - longer.levels[k]
      if (gap < least) least = gap
    }
    return least
  }
}

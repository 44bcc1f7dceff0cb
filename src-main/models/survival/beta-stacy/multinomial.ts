/**
 * Repeated draws from one multinomial law, by table look-ups. Independent Poisson counts are multinomial given their
 * total, so it draws those with a total a little short of the trials, and deals the remaining trials one by one.
 */
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'

/** In standard deviations: how far short the Poisson total aims, and how far its tables reach. */
const SHORTFALL = 1.5
const REACH = 8
/** Categories that expect fewer trials than this share one Poisson count. */
const RARE = 1

/** Whole numbers from `first` on, by inversion with a guide table (Chen and Asau 1974). */
class Table {
  private readonly first: number
  private readonly cumulative: Float64Array
  private readonly guide: Int32Array

  constructor(weights: Float64Array, first: number = 0) {
    const total = sum(weights)
    this.first = first
    this.cumulative = new Float64Array(weights.length)
    this.guide = new Int32Array(4 * weights.length)
    for (let i = 0, running = 0, slot = 0; i < weights.length; i++) {
      this.cumulative[i] = (running += weights[i]) / total
      while (slot < this.cumulative[i] * this.guide.length) this.guide[slot++] = i
    }
  }

  draw(rng: Rng): number {
    const u = rng()
    let i = this.guide[(u * this.guide.length) | 0]
    while (this.cumulative[i] < u) i++
    return this.first + i
  }
}

function poissonTable(mean: number): Table {
  const reach = Math.ceil(REACH * (Math.sqrt(mean) + 1))
  const first = Math.max(0, Math.floor(mean) - reach)
  const weights = new Float64Array(Math.floor(mean) + reach - first + 1).fill(1)
  for (let i = 1; i < weights.length; i++) weights[i] = (weights[i - 1] * mean) / (first + i)
  return new Table(weights, first)
}

export class Multinomial {
  private readonly trials: number
  private readonly common: Int32Array
  private readonly commonCounts: Table[]
  private readonly rareCount: Table
  private readonly anyRare: Table
  private readonly any: Table

  /** The probabilities sum to 1. */
  constructor(trials: number, probabilities: Float64Array) {
    const aim = Math.max(0, trials - SHORTFALL * Math.sqrt(trials))
    const rare = probabilities.map((p) => (aim * p < RARE ? p : 0))
    this.trials = trials
    this.common = Int32Array.from(probabilities.keys()).filter((k) => aim * probabilities[k] >= RARE)
    this.commonCounts = Array.from(this.common, (k) => poissonTable(aim * probabilities[k]))
    this.rareCount = poissonTable(aim * sum(rare))
    this.anyRare = new Table(rare)
    this.any = new Table(probabilities)
  }

  draw(rng: Rng, counts: Int32Array): void {
    const { common, commonCounts, trials } = this
    let rare: number
    let total: number
    counts.fill(0)
    do {
      total = rare = this.rareCount.draw(rng)
      for (let i = 0; i < common.length; i++) total += counts[common[i]] = commonCounts[i].draw(rng)
    } while (total > trials)
    for (; rare > 0; rare--) counts[this.anyRare.draw(rng)]++
    for (; total < trials; total++) counts[this.any.draw(rng)]++
  }
}

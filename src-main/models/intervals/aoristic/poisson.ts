/** Under a Poisson prior the times are independent, each with a density proportional to the intensity on its interval. */
import type { Summary } from '../../../inference/draws.ts'
import { countUpTo } from '../../../numerics/statistics.ts'

export type TimeSummary = Omit<Summary, 'innerLower' | 'innerUpper'>

/** An intensity on (0, 1) that is constant between edges. Only its shape matters. */
export class Intensity {
  private readonly edges: Float64Array
  private readonly rates: Float64Array

  /** `edges` has one more value than `rates`, and spans (0, 1) at least. */
  constructor(edges: Float64Array, rates: Float64Array) {
    this.edges = edges
    this.rates = rates
  }

  at(time: number): number {
    return this.rates[this.stepOf(time)]
  }

  mass(from: number, to: number): number {
    return this.sumOverSteps(from, to, () => 1)
  }

  quantile(from: number, to: number, probability: number): number {
    let left = probability * this.mass(from, to)
    let reached = from
    for (let step = this.stepOf(from); this.edges[step] < to && step < this.rates.length; step++) {
      if (this.rates[step] === 0) continue
      const start = Math.max(from, this.edges[step])
      reached = Math.min(to, this.edges[step + 1])
      const mass = this.rates[step] * (reached - start)
      if (left <= mass) return start + left / this.rates[step]
      left -= mass
    }
    return reached
  }

  summary(from: number, to: number, level: number): TimeSummary {
    const mass = this.mass(from, to)
    const mean = this.sumOverSteps(from, to, (a, b) => (a + b) / 2) / mass
    const variance = this.sumOverSteps(from, to, (a, b) => ((a + b) / 2 - mean) ** 2 + (b - a) ** 2 / 12) / mass
    const [lower, median, upper] = [(1 - level) / 2, 0.5, (1 + level) / 2].map((p) => this.quantile(from, to, p))
    return { mean, sd: Math.sqrt(variance), median, lower, upper }
  }

  private stepOf(time: number): number {
    return Math.max(0, countUpTo(this.edges, time, this.rates.length) - 1)
  }

  /** The integral of the intensity times a function, given that function's mean between any two times. */
  private sumOverSteps(from: number, to: number, meanOver: (start: number, end: number) => number): number {
    let total = 0
    for (let step = this.stepOf(from); this.edges[step] < to && step < this.rates.length; step++) {
      const start = Math.max(from, this.edges[step])
      const end = Math.min(to, this.edges[step + 1])
      total += this.rates[step] * (end - start) * meanOver(start, end)
    }
    return total
  }
}

export const FLAT_INTENSITY = new Intensity(Float64Array.of(0, 1), Float64Array.of(1))

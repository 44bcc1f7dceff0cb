/** One draw of an arm's survival, averaged over a population: a mixture of log-normals with one spread. */
import { findRoot } from '../../../numerics/roots.ts'
import { normalCdf } from '../../../numerics/special.ts'
import type { Path } from '../paths.ts'
import type { Mixture } from './mixture.ts'
import { below } from './normal-pair.ts'
import type { Population } from './population.ts'

/** The spacing of the grid, in sds. */
const SPACING = 0.4

/**
 * Thousands of means are gathered on a grid by quadratic B-splines. That keeps each mean and adds exactly a quarter of
 * the squared spacing to its variance, which is taken off again, so survival changes by under 1e-4.
 */
export class MixturePath implements Path {
  private readonly means: number[]
  private readonly masses: number[]
  private readonly sd: number

  constructor(arm: Mixture, population: Population) {
    const step = SPACING * arm.pair.sdDeath
    const grid = new Map<number, number>()
    const add = (cell: number, mass: number): void => void grid.set(cell, (grid.get(cell) ?? 0) + mass)
    for (const { point, share } of population) {
      const means = arm.meansAt(point)
      arm.weights.forEach((weight, h) => {
        const cell = Math.round(means[2 * h + 1] / step)
        const offset = means[2 * h + 1] / step - cell
        add(cell - 1, (share * weight * (0.5 - offset) ** 2) / 2)
        add(cell, share * weight * (0.75 - offset ** 2))
        add(cell + 1, (share * weight * (0.5 + offset) ** 2) / 2)
      })
    }
    this.means = Array.from(grid.keys(), (cell) => cell * step)
    this.masses = [...grid.values()]
    this.sd = Math.sqrt(arm.pair.sdDeath ** 2 - step ** 2 / 4)
  }

  survival(time: number): number {
    return time > 0 ? this.beyond(Math.log(time)) : 1
  }

  restrictedMean(time: number): number {
    const { means, masses, sd } = this
    const log = Math.log(time)
    const ofDeaths = (mean: number): number =>
      Math.exp(mean + (sd * sd) / 2 + Math.log(normalCdf((log - mean) / sd - sd)))
    return means.reduce((total, mean, j) => total + masses[j] * ofDeaths(mean), time * this.survival(time))
  }

  median(): number {
    return Math.exp(findRoot((log) => this.beyond(log) - 0.5, Math.min(...this.means), Math.max(...this.means), 1e-8))
  }

  private beyond(log: number): number {
    const { means, masses, sd } = this
    let total = 0
    for (let j = 0; j < means.length; j++) total += masses[j] * below((means[j] - log) / sd)
    return Math.min(1, total)
  }
}

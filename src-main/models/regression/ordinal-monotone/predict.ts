/** The chance of each grade or above, draw by draw: for single cases, and averaged over the rows of the data. */
import { evenlySpaced } from '../../../inference/thinning.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type Layout, layoutOf } from './adjusters.ts'
import { type Draw, drawOf } from './chain.ts'
import { NEW_CLUSTER, type PreparedOrdinal } from './prepare.ts'
import { type Cases, edgeOf, oddsRatioOf, type Problem } from './problem.ts'

/** For each level, one value for each draw. */
export type Chances = Float64Array[]

/** Rows that stand for the data in an average, with their shares and, draw by draw, their odds ratios. */
export interface Population {
  axes: number[]
  sites: Float64Array[]
  shares: number[]
  oddsRatios: Float64Array[]
}

export class Predictions {
  readonly draws: Draw[]
  readonly layout: Layout
  private readonly problem: Problem
  private readonly centres: Float64Array
  private readonly newEffects: Float64Array
  private readonly marks: Float64Array

  constructor({ problem }: PreparedOrdinal, snapshots: Float64Array[], rng: Rng) {
    const layout = (this.layout = layoutOf(problem))
    this.problem = problem
    this.draws = snapshots.map((packed) => drawOf({ problem, layout }, packed))
    this.centres = Float64Array.from(this.draws, ({ coefficients }) => dot(layout.means, coefficients))
    this.newEffects = Float64Array.from(this.draws, ({ variance }) => Math.sqrt(variance) * drawNormal(rng))
    this.marks = new Float64Array(problem.levels)
  }

  ofCase(cases: Cases, row: number): Chances {
    const chances = this.empty()
    this.add(chances, siteOf(cases, row), this.oddsRatiosOf(cases, row), 1)
    return chances
  }

  /** All rows that differ in anything but the predictors on `axes`, or an even sample of `most` if there are more. */
  population(design: Cases, rows: number, axes: number[], most: number): Population {
    const { places, linear, smooth, cluster } = design
    const keys = [
      ...places.filter((_, axis) => !axes.includes(axis)),
      ...linear,
      ...[...smooth, ...(cluster ? [cluster] : [])].map(({ codes }) => codes),
    ]
    const compare = (a: number, b: number): number => keys.reduce((order, key) => order || key[a] - key[b], 0)
    const inOrder = Array.from({ length: rows }, (_, row) => row).sort(compare)
    const firstsOf = (some: number[]): number[] =>
      [...some.keys()].filter((i) => i === 0 || compare(some[i - 1], some[i]) !== 0)
    const chosen = firstsOf(inOrder).length <= most ? inOrder : evenlySpaced(inOrder, most)
    const firsts = firstsOf(chosen)
    return {
      axes,
      sites: firsts.map((i) => siteOf(design, chosen[i])),
      shares: firsts.map((i, next) => ((firsts[next + 1] ?? chosen.length) - i) / chosen.length),
      oddsRatios: firsts.map((i) => this.oddsRatiosOf(design, chosen[i])),
    }
  }

  /** Direct standardisation: the average over the population when every row is given these places on its axes. */
  standardised({ axes, sites, shares, oddsRatios }: Population, places: number[]): Chances {
    const chances = this.empty()
    sites.forEach((site, i) => {
      axes.forEach((axis, j) => (site[axis] = places[j]))
      this.add(chances, site, oddsRatios[i], shares[i])
    })
    return chances
  }

  private empty(): Chances {
    return Array.from(this.marks, () => new Float64Array(this.draws.length))
  }

  private oddsRatiosOf({ linear, smooth, cluster }: Cases, row: number): Float64Array {
    return this.centres.map((centre, i) => {
      const { coefficients, effects } = this.draws[i]
      let offset = -centre
      for (let term = 0; term < linear.length; term++) offset += coefficients[term] * linear[term][row]
      for (let term = 0; term < smooth.length; term++) {
        const bin = smooth[term].codes[row]
        if (bin > 0) offset += coefficients[this.layout.smoothStarts[term] + bin - 1]
      }
      if (cluster?.codes[row] === NEW_CLUSTER) offset += this.newEffects[i]
      else if (cluster && cluster.codes[row] >= 0) offset += effects[cluster.codes[row]]
      return oddsRatioOf(offset)
    })
  }

  private add(chances: Chances, site: Float64Array, oddsRatios: Float64Array, share: number): void {
    const { draws, marks, problem } = this
    for (let i = 0; i < draws.length; i++) {
      draws[i].steps.evaluate(site, marks)
      for (let k = 0; k < marks.length; k++) {
        const edge = edgeOf(problem, marks[k]) * oddsRatios[i]
        chances[k][i] += share * (problem.logitRange ? edge / (1 + edge) : edge)
      }
    }
  }
}

export function siteOf({ places }: Cases, row: number): Float64Array {
  return Float64Array.from(places, (column) => column[row])
}

/** From the chances of each grade or above to those of each grade. */
export function ofEachGrade(chances: Chances): Chances {
  return [chances[0].map(() => 1), ...chances].map((upper, k) => upper.map((s, i) => s - (chances[k]?.[i] ?? 0)))
}

/** Classical interval mapping (Lander and Botstein 1989): the LOD score of one locus against none, by EM. */
import { dot } from '../../../numerics/cholesky.ts'
import { sorted } from '../../../numerics/statistics.ts'
import { Flanks } from './flanks.ts'
import type { Chromosome } from './genotypes.ts'
import { Mixture } from './mixture.ts'

const TOLERANCE = 1e-5
const MAX_ITERATIONS = 1000
/** Keeps the score finite where a marker explains the whole trait. */
const LEAST_VARIANCE = 1e-8

export interface Scan {
  positions: Float64Array
  lods: Float64Array
}

/** Every marker, and every whole cM from the first. */
export function scanPositions({ positions }: Chromosome): Float64Array {
  const first = positions[0]
  const steps = Array.from({ length: Math.ceil(positions[positions.length - 1] - first) }, (_, step) => first + step)
  const markers = new Set(Array.from(positions, (position) => position.toFixed(4)))
  return sorted([...positions, ...steps.filter((step) => !markers.has(step.toFixed(4)))])
}

/** `trait` has mean 0. */
export function scanOf(chromosome: Chromosome, trait: Float64Array, positions: Float64Array): Scan {
  const size = trait.length
  const flanks = new Flanks(chromosome)
  const mixture = new Mixture(size)
  const [chances, residuals] = [new Float64Array(size), new Float64Array(size)]
  const squares = dot(trait, trait)

  function lodAt(position: number): number {
    flanks.fill(chances, position)
    let logRatio = -Infinity
    for (let iteration = 0, gain = Infinity; iteration < MAX_ITERATIONS && gain > TOLERANCE; iteration++) {
      let ones = 0
      let total = 0
      for (let i = 0; i < size; i++) {
        const weight = iteration === 0 ? chances[i] : mixture.posterior(i, chances[i])
        ones += weight
        total += weight * trait[i]
      }
      const spread = ones * (1 - ones / size)
      if (spread < TOLERANCE) return 0
      const effect = total / spread
      const baseline = (-effect * ones) / size
      const variance = Math.max(LEAST_VARIANCE, (squares - effect * total) / size)
      for (let i = 0; i < size; i++) residuals[i] = trait[i] - baseline
      mixture.weigh(residuals, effect, 0, variance)
      const atBaseline = size * (1 + Math.log(squares / size / variance)) - (squares + size * baseline ** 2) / variance
      const improved = atBaseline / 2 + mixture.logRatio(chances)
      gain = improved - logRatio
      logRatio = improved
    }
    return Math.max(0, logRatio / Math.LN10)
  }
  return { positions, lods: positions.map(lodAt) }
}

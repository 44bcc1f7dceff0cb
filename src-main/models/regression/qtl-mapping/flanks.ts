/**
 * The probability of a genotype between known loci. Along a chromosome the genotypes, as signs, are a Markov chain
 * whose correlation over d cM is 1 - 2 r(d) = exp(-d / 50), with Haldane's r. So the nearest known locus on each side
 * is summed up by one signal, its sign times that correlation, and the nearer of two loci has the stronger signal.
 */
import { countUpTo } from '../../../numerics/statistics.ts'
import type { Chromosome } from './genotypes.ts'

/** A locus whose genotypes, 0 or 1, are known for everyone. */
export interface Neighbour {
  position: number
  genotypes: Uint8Array
}

function correlation(distance: number): number {
  return Math.exp(-distance / 50)
}

export class Flanks {
  private readonly positions: Float64Array
  /** At each marker, for each individual: the signal of the nearest typed marker at or before it, and at or after it. */
  private readonly fromLeft: Float64Array
  private readonly fromRight: Float64Array
  private readonly nobody: Uint8Array

  constructor({ positions, signs }: Chromosome) {
    const size = signs.length / positions.length
    this.positions = positions
    this.fromLeft = Float64Array.from(signs)
    this.fromRight = Float64Array.from(signs)
    this.nobody = new Uint8Array(size)
    const carry = (signals: Float64Array, from: number, to: number): void => {
      const fading = correlation(Math.abs(positions[to] - positions[from]))
      for (let i = 0; i < size; i++) signals[to * size + i] ||= fading * signals[from * size + i]
    }
    for (let marker = 1; marker < positions.length; marker++) carry(this.fromLeft, marker - 1, marker)
    for (let marker = positions.length - 1; marker > 0; marker--) carry(this.fromRight, marker, marker - 1)
  }

  /** Writes each individual's probability of genotype 1, given the markers and the nearest trait locus on each side. */
  fill(chances: Float64Array, position: number, left?: Neighbour, right?: Neighbour): void {
    const { positions, fromLeft, fromRight, nobody } = this
    const size = chances.length
    const marker = countUpTo(positions, position, positions.length - 1) - 1
    const leftFading = correlation(position - positions[marker])
    const rightFading = correlation(positions[marker + 1] - position)
    const leftLink = left ? correlation(position - left.position) : 0
    const rightLink = right ? correlation(right.position - position) : 0
    const leftGenotypes = left?.genotypes ?? nobody
    const rightGenotypes = right?.genotypes ?? nobody
    for (let i = 0, at = marker * size; i < size; i++, at++) {
      let a = leftFading * fromLeft[at]
      let b = rightFading * fromRight[at + size]
      if (leftLink > Math.abs(a)) a = leftLink * (2 * leftGenotypes[i] - 1)
      if (rightLink > Math.abs(b)) b = rightLink * (2 * rightGenotypes[i] - 1)
      const one = (1 + a) * (1 + b)
      chances[i] = one / (one + (1 - a) * (1 - b))
    }
  }
}

/** A draw's loci, and now and then its residuals, packed for the summary. */
import type { Place } from './places.ts'
import { countShared, type State } from './state.ts'

const PER_LOCUS = 4

export interface DrawnLocus extends Place {
  /** On the standardised trait. */
  effect: number
  /** The variance that it would give alone, as a share of the trait's. */
  share: number
}

export function pack({ loci, residuals }: State, withResiduals: boolean): Float64Array {
  const size = residuals.length
  const packed = new Float64Array(1 + PER_LOCUS * loci.length + (withResiduals ? size : 0))
  packed[0] = loci.length
  loci.forEach(({ chromosome, position, effect, genotypes }, j) => {
    const ones = countShared(genotypes, genotypes)
    packed.set([chromosome, position, effect, (effect ** 2 * ones * (1 - ones / size)) / (size - 1)], 1 + PER_LOCUS * j)
  })
  if (withResiduals) packed.set(residuals, packed.length - size)
  return packed
}

/** For each chromosome, its loci in every draw that has any there. */
export function lociByChromosome(snapshots: Float64Array[], chromosomes: number): DrawnLocus[][][] {
  const found = Array.from({ length: chromosomes }, (): DrawnLocus[][] => [])
  for (const packed of snapshots) {
    const loci = Array.from({ length: packed[0] }, (_, j) => {
      const at = 1 + PER_LOCUS * j
      return { chromosome: packed[at], position: packed[at + 1], effect: packed[at + 2], share: packed[at + 3] }
    })
    for (const [chromosome, here] of Map.groupBy(loci, (locus) => locus.chromosome)) found[chromosome].push(here)
  }
  return found
}

export function residualsOf(snapshots: Float64Array[]): Float64Array[] {
  return snapshots.map((packed) => packed.subarray(1 + PER_LOCUS * packed[0])).filter(({ length }) => length > 0)
}

/** Peaks of the posterior. Loci have no labels, so a peak is described by the locus nearest to it in each draw. */
import { type Summary, summarise } from '../../../inference/draws.ts'
import { gammaCdf } from '../../../numerics/special.ts'
import { countUpTo, mean, sorted } from '../../../numerics/statistics.ts'
import type { Chromosome } from './genotypes.ts'
import { type PreparedCross, type Problem, spanOf } from './prepare.ts'
import type { Scan } from './scan.ts'
import type { DrawnLocus } from './snapshots.ts'

/** A peak is listed from this probability. */
const LEAST_PROBABILITY = 0.25
/** In cM: a peak is the middle of the busiest stretch of this length. */
const PEAK_WIDTH = 2

/** What the chains and the scan found on one chromosome. */
export interface Searched extends Chromosome {
  scan: Scan
  /** Its loci, in each draw that has any. */
  drawn: DrawnLocus[][]
  /** The number of all draws. */
  draws: number
}

export interface Peak {
  chromosome: Searched
  /** 1 for the chromosome's highest peak. The probabilities are those of at least this many loci on it. */
  rank: number
  probability: number
  prior: number
  position: number
  from: number
  to: number
  /** In the units of the trait. */
  effect: Summary
  share: number
}

/** The prior probability of at least `count` loci in a stretch of this many cM. */
export function priorOfAtLeast({ expectedLoci, length }: Problem, span: number, count: number): number {
  return gammaCdf((expectedLoci * span) / length, count)
}

export function byProbability(searched: Searched[]): Searched[] {
  return searched.toSorted((a, b) => b.drawn.length - a.drawn.length)
}

function modeOf(ascending: Float64Array): number {
  let [first, most] = [0, 0]
  ascending.forEach((position, index) => {
    const count = countUpTo(ascending, position + PEAK_WIDTH) - index
    if (count > most) [first, most] = [index, count]
  })
  return ascending[first + (most >> 1)]
}

function shortestInterval(ascending: Float64Array, level: number): { from: number; to: number } {
  const reach = Math.ceil(level * ascending.length) - 1
  let best = 0
  for (let first = 1; first + reach < ascending.length; first++) {
    if (ascending[first + reach] - ascending[first] < ascending[best + reach] - ascending[best]) best = first
  }
  return { from: ascending[best], to: ascending[best + reach] }
}

function peaksOn(chromosome: Searched, { problem, trait, options: { level } }: PreparedCross): Peak[] {
  const positionsOf = (loci: DrawnLocus[]): Float64Array => sorted(loci.map(({ position }) => position))
  const peaks: Peak[] = []
  for (let left = chromosome.drawn; left.length >= LEAST_PROBABILITY * chromosome.draws;) {
    const position = modeOf(positionsOf(left.flat()))
    const distance = (locus: DrawnLocus): number => Math.abs(locus.position - position)
    const ordered = left.map((loci) => loci.toSorted((a, b) => distance(a) - distance(b)))
    const nearest = ordered.map(([locus]) => locus)
    const rank = peaks.length + 1
    peaks.push({
      chromosome,
      rank,
      probability: left.length / chromosome.draws,
      prior: priorOfAtLeast(problem, spanOf(chromosome), rank),
      position,
      ...shortestInterval(positionsOf(nearest), level),
      effect: summarise(
        nearest.map(({ effect }) => trait.scale * effect),
        level,
      ),
      share: mean(nearest.map(({ share }) => share)),
    })
    left = ordered.map((loci) => loci.slice(1)).filter(({ length }) => length > 0)
  }
  return peaks
}

/** The most probable first; of two that are certain, the one that explains more. */
export function findPeaks(searched: Searched[], prepared: PreparedCross): Peak[] {
  return searched
    .flatMap((chromosome) => peaksOn(chromosome, prepared))
    .sort((a, b) => b.probability - a.probability || a.rank - b.rank || b.share - a.share)
}

/** Moments and p-values of counts of close pairs, when the times are permuted among the places. */
import { mean, variance } from '../../../numerics/statistics.ts'
import type { PairSums } from './close-in-time.ts'

/**
 * The exact mean and variance of the sum, over pairs, of closeness in space times closeness in time (Mantel 1967).
 * With closeness 0 or 1 they are Knox's (David and Barton 1966). Two pairs share both events, one, or none.
 */
export function permutationMoments(n: number, space: PairSums, time: PairSums): { mean: number; variance: number } {
  const sharingOne = ({ squares, rowSquares }: PairSums): number => rowSquares - 2 * squares
  const sharingNone = (sums: PairSums): number => sums.total ** 2 - sums.squares - sharingOne(sums)
  const expected = (2 * space.total * time.total) / (n * (n - 1))
  const secondMoment =
    (2 * space.squares * time.squares) / (n * (n - 1)) +
    (sharingOne(space) * sharingOne(time)) / (n * (n - 1) * (n - 2)) +
    (4 * sharingNone(space) * sharingNone(time)) / (n * (n - 1) * (n - 2) * (n - 3))
  return { mean: expected, variance: Math.max(0, secondMoment - expected ** 2) }
}

/** Sums of the same chances in another order differ by rounding, and must still tie. */
function isAtLeast(value: number, observed: number): boolean {
  return value >= observed - 1e-9 * Math.max(1, Math.abs(observed))
}

/** For an excess. `counts` holds the observed count, then those of the permutations. */
export function permutationP(counts: Float64Array): number {
  return counts.filter((count) => isAtLeast(count, counts[0])).length / counts.length
}

/** Signed roots of the Poisson deviance over the dispersion, which put sparse and full cells on one scale. */
function scoresOf(counts: Float64Array): Float64Array {
  const [centre, spread] = [mean(counts), variance(counts)]
  if (spread <= 1e-18 * Math.max(1, centre ** 2)) return counts.map(() => -Infinity)
  return counts.map((count) => {
    const deviance = 2 * ((count > 0 ? count * Math.log(count / centre) : 0) - count + centre)
    return Math.sign(count - centre) * Math.sqrt((Math.max(0, deviance) * centre) / spread)
  })
}

/**
 * P-values that allow for looking at every cell, by Westfall and Young's (1993) step-down maximum. The observed table
 * is scored exactly as the permuted ones are, so under the null hypothesis the chance of any false alarm is held.
 */
export function adjustedPs(cells: Float64Array[]): number[] {
  const scores = cells.map(scoresOf)
  const weakestFirst = Array.from(scores.keys()).sort((a, b) => scores[a][0] - scores[b][0] || 0)
  const largest = new Float64Array(cells[0].length).fill(-Infinity)
  const adjusted = cells.map(() => 1)
  for (const cell of weakestFirst) {
    scores[cell].forEach((score, table) => (largest[table] = Math.max(largest[table], score)))
    adjusted[cell] = permutationP(largest)
  }
  let floor = 0
  for (const cell of weakestFirst.toReversed()) floor = adjusted[cell] = Math.max(floor, adjusted[cell])
  return adjusted
}

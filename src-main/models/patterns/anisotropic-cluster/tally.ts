/** Metropolis-Hastings decisions, and how often each kind of proposal is accepted. */
import type { Rng } from '../../../numerics/rng.ts'

export const MOVES = ['Birth', 'Death', 'Move', 'Split', 'Merge', 'Move to its events', 'Cluster shape'] as const
export const [BIRTH, DEATH, MOVE, SPLIT, MERGE, RECENTRE, RESHAPE] = MOVES.keys()

export function accepts(rng: Rng, logRatio: number): boolean {
  if (Number.isNaN(logRatio)) throw new Error('An acceptance ratio of the cluster model is NaN.')
  return logRatio >= 0 || Math.log(rng()) < logRatio
}

export class Tally {
  /** For each of MOVES, the proposals made, and then for each the proposals accepted. */
  readonly counts = new Float64Array(2 * MOVES.length)

  note(move: number, isAccepted: boolean): void {
    this.counts[move]++
    if (isAccepted) this.counts[MOVES.length + move]++
  }
}

/** What the mixtures read from their draws. */
import type { Estimate } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import { type BestPartition, bestPartition } from './best-partition.ts'
import { isLearned, type PriorValues } from './prior.ts'
import type { Watched } from './sampler.ts'
import { Ordinates } from './scores.ts'
import { labelsIn, logPredictiveIn } from './snapshots.ts'
import type { Mixture } from './state.ts'

export function estimatesOf(draws: Draws, watched: Watched[], level: number): Record<string, Estimate> {
  return Object.fromEntries(watched.map(({ name }) => [name, draws.estimate(name, level)]))
}

/** c, z and sigma, draw by draw. */
export function drawnPriorValues({ prior }: Mixture, draws: Draws, massName: string): PriorValues[] {
  const [mass, ownShare, index] = (
    [
      [massName, prior.mass],
      ['z', prior.ownShare],
      ['sigma', prior.index],
    ] as const
  ).map(([name, parameter]) =>
    isLearned(parameter) ? draws.column(name) : new Float64Array(draws.count).fill(parameter),
  )
  return Array.from(mass, (_, draw) => ({ mass: mass[draw], ownShare: ownShare[draw], index: index[draw] }))
}

export function bestPartitionOf({ rows }: Mixture, { snapshots }: Draws, separation: number): BestPartition {
  return bestPartition(
    snapshots.map((packed) => labelsIn(packed, rows.group.length)),
    separation,
  )
}

export function logOrdinatesOf({ rows }: Mixture, { snapshots }: Draws, unit: number): Float64Array {
  const ordinates = new Ordinates(rows.group.length)
  for (const packed of snapshots) ordinates.add(logPredictiveIn(packed, rows.group.length))
  return ordinates.logs(unit)
}

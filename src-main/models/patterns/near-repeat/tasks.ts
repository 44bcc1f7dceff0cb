import { shuffle } from '../../../numerics/random.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Task } from '../../model.ts'
import { batchesOf } from '../simulation-count.ts'
import { SpacePairs } from './close-in-space.ts'
import { chanceWithin, type PairSums } from './close-in-time.ts'
import type { NearRepeat } from './prepare.ts'

export interface Places {
  /** The pairs in each ring of distance, whatever their times. */
  ringSizes: number[]
  /** Of the pairs within the single test's distance. */
  sums: PairSums
  /** For each event, the expected number of others that are close to it in both space and time. */
  partners: Float64Array
}

export interface Answer {
  places?: Places
  /** One answer for each gap, in order. */
  times?: PairSums
  /** As `SpacePairs.count` gives them. The first of all is the observed one. */
  tables?: Float64Array[]
}

export function nearRepeatTasks(prepared: NearRepeat): Task<Answer>[] {
  const { events, distances, gaps, reaches, gapSteps, timePairs, options } = prepared
  const { start, end } = events
  let listed: SpacePairs | undefined
  const pairs = (): SpacePairs => (listed ??= new SpacePairs(events, reaches))
  const ownIntervals = (): Int32Array => Int32Array.from(start.keys())

  const observe: Task<Answer> = () => {
    const rings = distances.indexOf(options.closeDistance) + 1
    const gap = gapSteps[gaps.indexOf(options.closeTime)]
    const degrees = pairs().totalsByEvent(rings, () => 1)
    const total = sum(degrees) / 2
    return {
      places: {
        ringSizes: pairs().sizes(),
        sums: { total, squares: total, rowSquares: sum(degrees.map((degree) => degree ** 2)) },
        partners: pairs().totalsByEvent(rings, (i, j) => chanceWithin(gap, start[i], end[i], start[j], end[j])),
      },
      tables: [pairs().count(events, ownIntervals(), gapSteps)],
    }
  }
  const permute =
    (count: number): Task<Answer> =>
    (rng, onProgress) => {
      const taken = ownIntervals()
      const tables = Array.from({ length: count }, (_, done) => {
        onProgress(done / count)
        shuffle(rng, taken)
        return pairs().count(events, taken, gapSteps)
      })
      return { tables }
    }
  return [
    observe,
    ...batchesOf(options.simulations).map(permute),
    ...Array.from(gapSteps, (gap) => () => ({ times: timePairs.sums(gap) })),
  ]
}

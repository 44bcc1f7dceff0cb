/** How likely two events are to be close in time, when each time is uniform in its interval. */
import { distinctPlaces } from '../../../geometry/neighbours.ts'
import { countBelow, countUpTo } from '../../../numerics/statistics.ts'
import type { Intervals } from './events.ts'

/** P(U + V <= value) for U uniform on (0, shorter) and V on (0, longer). Either may have no length. */
function trapezoidCdf(value: number, shorter: number, longer: number): number {
  if (value >= shorter + longer) return 1
  if (value <= 0) return 0
  if (value < shorter) return (value * value) / (2 * shorter * longer)
  if (value <= longer) return (value - shorter / 2) / longer
  const rest = shorter + longer - value
  return 1 - (rest * rest) / (2 * shorter * longer)
}

/** P(|S - T| <= gap) = P(S - T <= gap) + P(T - S <= gap) - 1. On exact times it is 0 or 1. */
export function chanceWithin(gap: number, start1: number, end1: number, start2: number, end2: number): number {
  const shorter = Math.min(end1 - start1, end2 - start2)
  const longer = Math.max(end1 - start1, end2 - start2)
  return trapezoidCdf(gap + (end2 - start1), shorter, longer) + trapezoidCdf(gap + (end1 - start2), shorter, longer) - 1
}

/** Sums of a closeness c(i, j) between events, from which the moments under permutation follow. */
export interface PairSums {
  /** Of c, and of its square, over unordered pairs. */
  total: number
  squares: number
  /** Of the square of each event's own total. */
  rowSquares: number
}

/** Distinct intervals of about one length, by their starts. `before[k]` counts the events in the first k. */
interface Shelf extends Intervals {
  before: Float64Array
  longest: number
}

/**
 * Sums over all pairs of events, without visiting them all. Among intervals of about one length, those certainly
 * within a gap of a given interval form a run, which is counted at once. Only the doubtful ones at its ends cost more.
 */
export class AllTimePairs {
  private readonly shelves: Shelf[]

  constructor({ start, end }: Intervals) {
    const { x: starts, y: ends, counts } = distinctPlaces({ x: start, y: end })
    const byLength = new Map<number, number[]>()
    for (const i of Array.from(starts.keys()).sort((a, b) => starts[a] - starts[b])) {
      const size = Math.floor(Math.log2(ends[i] - starts[i]))
      if (!byLength.get(size)?.push(i)) byLength.set(size, [i])
    }
    this.shelves = [...byLength.values()].map((members) => {
      const before = new Float64Array(members.length + 1)
      members.forEach((i, k) => (before[k + 1] = before[k] + counts[i]))
      return {
        start: Float64Array.from(members, (i) => starts[i]),
        end: Float64Array.from(members, (i) => ends[i]),
        before,
        longest: members.reduce((longest, i) => Math.max(longest, ends[i] - starts[i]), 0),
      }
    })
  }

  /** About how many chances `sums` must work out. */
  work(gap: number): number {
    let work = 0
    for (const { start, end } of this.shelves) {
      const stride = Math.ceil(start.length / 64)
      for (let i = 0; i < start.length; i += stride) {
        for (const shelf of this.shelves) {
          const [first, firstSure, endSure, last] = runsOf(shelf, gap, start[i], end[i])
          work += stride * (firstSure - first + last - endSure)
        }
      }
    }
    return work
  }

  sums(gap: number): PairSums {
    const sums = { total: 0, squares: 0, rowSquares: 0 }
    for (const own of this.shelves) {
      own.start.forEach((from, i) => {
        const to = own.end[i]
        const withItself = chanceWithin(gap, from, to, from, to)
        let total = -withItself
        let squares = -withItself * withItself
        for (const shelf of this.shelves) {
          const { start, end, before } = shelf
          const [first, firstSure, endSure, last] = runsOf(shelf, gap, from, to)
          total += before[endSure] - before[firstSure]
          squares += before[endSure] - before[firstSure]
          for (let k = first; k < last; k++) {
            if (k === firstSure) k = endSure
            if (k === last) break
            const chance = chanceWithin(gap, from, to, start[k], end[k])
            total += (before[k + 1] - before[k]) * chance
            squares += (before[k + 1] - before[k]) * chance * chance
          }
        }
        const count = own.before[i + 1] - own.before[i]
        sums.total += (count * total) / 2
        sums.squares += (count * squares) / 2
        sums.rowSquares += count * total * total
      })
    }
    return sums
  }
}

/** The run of a shelf's intervals that may be within the gap of (from, to), and inside it the run that must be. */
function runsOf({ start, longest }: Shelf, gap: number, from: number, to: number): number[] {
  const first = countBelow(start, from - gap - longest)
  const last = countUpTo(start, to + gap)
  const firstSure = countBelow(start, to - gap)
  return [first, firstSure, Math.max(firstSure, countUpTo(start, from + gap - longest)), last]
}

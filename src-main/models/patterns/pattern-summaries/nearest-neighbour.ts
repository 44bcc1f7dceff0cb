/** G, the distribution of the distance to the nearest other event, which the boundary censors (Baddeley and Gill 1997). */
import type { Points } from '../../../geometry/neighbours.ts'
import { roundingOf } from '../../../geometry/rings.ts'
import type { Window } from '../../../geometry/window.ts'
import { countBelow, countUpTo, sorted } from '../../../numerics/statistics.ts'

export interface NearestCurves {
  kaplanMeier: Float64Array
  /** NaN where no event is that far from the boundary. */
  border: Float64Array
}

/** Lengths that differ by rounding alone are tied, so that rounded coordinates give one answer in any units. */
export function nearestCurves(
  window: Window,
  { x, y }: Points,
  nearest: Float64Array,
  distances: Float64Array,
): NearestCurves {
  const slack = roundingOf(window.bounds)
  const longest = distances[distances.length - 1] + 2 * slack
  const { edges } = window
  const clearances = x.map((at, i) => {
    const edge = edges.nearest(at, y[i], longest)
    return edge < 0 ? Infinity : Math.sqrt(edges.squaredDistance(edge, at, y[i]))
  })
  const isSeen = (_: number, i: number): boolean => nearest[i] <= clearances[i] + slack
  const isCensored = (length: number, i: number): boolean => !isSeen(length, i)
  const seen = nearest.filter(isSeen).sort()
  const censored = clearances.filter(isCensored).sort()
  const seenClearances = sorted(clearances.filter((length, i) => length < Infinity && isSeen(length, i)))

  let survival = 1
  let passed = 0
  let lost = 0
  const kaplanMeier = distances.map((r) => {
    for (; passed < seen.length && seen[passed] <= r + slack; passed++) {
      while (lost < censored.length && censored[lost] < seen[passed] - slack) lost++
      survival *= 1 - 1 / (x.length - passed - lost)
    }
    return 1 - survival
  })
  const border = distances.map((r) => {
    const tooNearTheEdge = countBelow(seenClearances, r - slack)
    const eligible = x.length - tooNearTheEdge - countBelow(censored, r - slack)
    return eligible > 0 ? (countUpTo(seen, r + slack) - tooNearTheEdge) / eligible : NaN
  })
  return { kaplanMeier, border }
}

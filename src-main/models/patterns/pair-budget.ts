/** Keeps work on close pairs of events within bounds, however tightly the events are clustered. */
import { InputError } from '../../contract/errors.ts'
import { formatNumber } from '../../contract/wording.ts'
import type { Neighbours } from '../../geometry/neighbours.ts'

/** `usual`, or less if that is needed to hold about `most` pairs. Pairs at one place can still exceed that. */
export function reachHolding(neighbours: Neighbours, usual: number, most: number): number {
  let reach = usual
  while (reach > usual / 100 && neighbours.roughPairCount(reach) > most) reach *= 0.8
  return reach
}

/** About how many pairs lie within `reach`. Throws, with the remedy, if they are over `most`. */
export function affordablePairs(neighbours: Neighbours, reach: number, most: number, remedy: string): number {
  const pairs = neighbours.roughPairCount(reach)
  if (pairs <= most) return pairs
  throw new InputError(
    `About ${formatNumber(pairs / 1e6)} million pairs of events lie within ${formatNumber(reach)} of each other, ` +
      `which would take too long. ${remedy}`,
  )
}

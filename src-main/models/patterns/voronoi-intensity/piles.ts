/**
 * Events that a tile of no area could hold. They leave the posterior with no finite mass, so that no run converges.
 *
 * Four generators within r of a place make a tile of area r^2 there. They have prior mass r^8 and the tile's level a
 * density of order r, while n events in it have likelihood r^-2n: the product grows as r shrinks once n > 4.5. Three
 * generators make a strip of width t along a row, with mass t^7, density t^0.5 and likelihood t^-n: so once n > 7.5.
 * A dispersion divides n.
 */
import { sum } from '../../../numerics/statistics.ts'
import type { Pattern } from '../pattern.ts'

const MOST_AT_PLACE = 4.5
const MOST_IN_ROW = 7.5
/** As a share of the root of the window's area. A chain seldom finds a longer row, such as any rounding makes. */
const ROW_LENGTH = 0.03

export interface Piles {
  events: number
  /** The events in the largest. */
  largest: number
}

export function pilesOf({ x, y, window }: Pattern, dispersion: number): Piles {
  const reach = ROW_LENGTH * Math.sqrt(window.area)
  const isPiled = new Uint8Array(x.length)
  let largest = 0
  for (const [along, level, length, most] of [
    [x, y, 0, MOST_AT_PLACE],
    [x, y, reach, MOST_IN_ROW],
    [y, x, reach, MOST_IN_ROW],
  ] as const) {
    const order = Int32Array.from(along.keys()).sort((a, b) => level[a] - level[b] || along[a] - along[b])
    for (let first = 0, end = 0, marked = 0; first < order.length; first++) {
      const event = order[first]
      while (end < order.length && level[order[end]] === level[event] && along[order[end]] - along[event] <= length)
        end++
      if (end - first < most * dispersion) continue
      largest = Math.max(largest, end - first)
      for (marked = Math.max(marked, first); marked < end; marked++) isPiled[order[marked]] = 1
    }
  }
  return { events: sum(isPiled), largest }
}

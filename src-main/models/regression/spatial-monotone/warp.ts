/**
 * A move of the marks of all regions at once, which borrowing would otherwise hold to one another's. Marks above a knot
 * rise by one amount and those below it stretch to follow, so their order stays. Half the time the bases fall by as
 * much, so that only the levels below the knot change.
 */
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Problem } from './problem.ts'
import type { Region } from './region.ts'

const HIGHEST_KNOT = 0.6
const [LEAST_STEP, GREATEST_STEP] = [0.002, 0.06]

/** Makes the move that takes the knot `from` to `to`. Returns how many marks lay below it, and the largest mark after. */
function bend(regions: Region[], from: number, to: number, baseRise: number): { below: number; top: number } {
  let [below, top] = [0, 0]
  for (const region of regions) {
    const { marks, slots, count } = region.points
    for (let i = 1; i <= count; i++) {
      const mark = marks[slots[i]]
      if (mark < from) below++
      top = Math.max(top, (marks[slots[i]] = mark < from ? (mark * to) / from : mark + to - from))
    }
    region.base += baseRise
    region.publish()
  }
  return { below, top }
}

/** `logDensity` is that of the whole state, as far as this move can change it. */
export function warp({ span, base }: Problem, regions: Region[], logDensity: () => number, rng: Rng): void {
  const from = HIGHEST_KNOT * rng()
  const to = from + drawNormal(rng) * LEAST_STEP * (GREATEST_STEP / LEAST_STEP) ** rng()
  if (!(to > 0 && to < HIGHEST_KNOT)) return
  const baseRise = base === undefined && rng() < 0.5 ? span * (from - to) : 0
  const before = logDensity()
  const { below, top } = bend(regions, from, to, baseRise)
  const isAccepted = top < 1 && Math.log(rng()) < logDensity() - before + below * Math.log(to / from)
  if (!isAccepted) bend(regions, to, from, -baseRise)
}

import type { Dataset, TimeScale } from '../../../src-main/contract/dataset.ts'
import type { Rng } from '../../../src-main/numerics/rng.ts'
import { intervalsOf } from '../../support/fit.ts'

/** Planar events given as [x, y, start, end], with no window. */
export function timedEvents(events: number[][], scale: TimeScale = 'number'): Dataset {
  const column = (index: number) => Float64Array.from(events, (event) => event[index])
  const timed = intervalsOf(
    events.map((event) => event.slice(2)),
    scale,
  )
  return { ...timed, kind: 'points', plane: { unit: 'units' }, places: { x: column(0), y: column(1) } }
}

/** Simulated: bunched in space, with repeated places, and bunched in time, but with no link between the two. */
export function unlinkedEvents(rng: Rng, count: number): number[][] {
  return Array.from({ length: count }, () => {
    const start = 100 * rng() ** 2
    return [
      Math.round(40 * rng() ** 2),
      Math.round(40 * rng() ** 2),
      start,
      start + (rng() < 0.3 ? 0 : 20 * rng() ** 3),
    ]
  })
}

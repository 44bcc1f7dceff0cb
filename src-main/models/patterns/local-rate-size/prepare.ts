import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { projectionOf } from '../../../contract/projection/plane.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import type { Prepared, Task } from '../../model.ts'
import { longerSideOf } from '../kernel-sums.ts'
import { placesInWindow } from '../places.ts'
import { type Raster, rasterOf } from '../raster.ts'
import { ladderFrom, leaveOneOutScores, scoredEvents } from './bandwidth.ts'
import type { LocalOptions } from './options.ts'
import { type Period, periodOf } from './period.ts'
import { type Sizes, sizesOf } from './sizes.ts'
import type { Events } from './smoother.ts'
import { Space } from './space.ts'

/** In metres. Across a smaller window, the plane's distances err less than a sphere's do. */
const LARGE_WINDOW = 500_000
/** Events times cells: about a minute at worst. */
const MOST_TERMS = 3e9
const SCORED_PER_TASK = 500

export interface LocalPrepared extends Prepared {
  options: LocalOptions
  sizes: Sizes
  period: Period
  space: Space
  events: Events
  raster: Raster
  places: Points
  /** The bandwidths to score, descending. */
  candidates: number[]
}

export function prepareLocal(data: Dataset, options: LocalOptions): LocalPrepared {
  const sizes = sizesOf(data, options)
  const { pattern, threshold, rounding, largeSize, excess } = sizes
  const { x, y, window, plane, units } = pattern
  const period = periodOf(data.times, pattern, options)
  const { duration, blocks, blockOf } = period

  const globe = projectionOf(plane)
  const side = longerSideOf(window)
  const distance = options.distance ?? (globe && side > LARGE_WINDOW ? 'great-circle' : 'plane')
  if (distance === 'great-circle' && !globe)
    throw new InputError(
      'Great-circle distances need data that are placed on the globe. Give their coordinate system.',
      'crs',
    )
  const unfit = [options.bandwidth ?? side, ...(options.candidates ?? [])].find(
    (h) => h < side / 2000 || h > 100 * side,
  )
  if (unfit !== undefined) {
    throw new InputError(
      `A bandwidth of ${formatNumber(unfit)} ${units.length} does not suit a window ${formatNumber(side)} ` +
        `${units.length} across. Give one from ${formatNumber(side / 1000)} to ${formatNumber(side)}.`,
    )
  }

  const raster = rasterOf(window, options.resolution)
  if (raster.cells.length * x.length > MOST_TERMS) {
    throw new InputError(
      `A map of ${formatCount(x.length)} events on ${formatCount(raster.cells.length)} cells would take too long. ` +
        'Lower the option "resolution", or raise the option "threshold".',
    )
  }

  return {
    options: { ...options, threshold, rounding, largeSize, distance, duration, timeBlocks: blocks },
    used: x.length,
    notices: [...pattern.notices, ...period.notices],
    sizes,
    period,
    space: new Space(window, distance === 'great-circle' ? globe : undefined),
    events: { x, y, excess, blocks, blockOf },
    raster,
    places: placesInWindow(pattern, options.at),
    candidates: options.candidates ? [...new Set(options.candidates)].sort((a, b) => b - a) : ladderFrom(side / 2),
  }
}

/** Each gives its events' share of the score of every candidate. */
export function scoreTasks({ space, events, candidates, options }: LocalPrepared): Task<number[]>[] {
  const scored = scoredEvents(events.x.length)
  const ladders = options.candidates ? candidates.map((bandwidth) => [bandwidth]) : [candidates]
  return Array.from({ length: Math.ceil(scored.length / SCORED_PER_TASK) }, (_, task) => () => {
    const some = scored.subarray(task * SCORED_PER_TASK, (task + 1) * SCORED_PER_TASK)
    return ladders.flatMap((ladder) => leaveOneOutScores(space, events, some, ladder))
  })
}

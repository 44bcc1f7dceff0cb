import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { Neighbours } from '../../../geometry/neighbours.ts'
import { boundsOfPoints } from '../../../geometry/rings.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { simulationCount } from '../simulation-count.ts'
import { usualDistanceBands, usualTimeBands } from './bands.ts'
import { AllTimePairs } from './close-in-time.ts'
import { type TimedEvents, timedEventsOf } from './events.ts'
import type { NearRepeatOptions } from './options.ts'

/** Each pair close in space takes 8 bytes in every worker. */
const DEFAULT_PAIRS = 8e6
const MOST_PAIRS = 3e7
/** Work is counted in pairs looked at, of which a core does about 70 million a second. */
const DEFAULT_WORK = 6e8
const MOST_WORK = 4e10
const WORK_PER_EVENT = 8
const MOST_CHANCES = 2e10
const FEWEST_SIMULATIONS = 99

export interface NearRepeat extends Prepared {
  options: Required<NearRepeatOptions>
  events: TimedEvents
  /** Every limit of the table and of the single test, ascending, in the options' units. Distances start with 0. */
  distances: number[]
  gaps: number[]
  /** The same as the arithmetic takes them: in the data's steps, with room for rounding. */
  reaches: number[]
  gapSteps: Float64Array
  timePairs: AllTimePairs
}

const ascending = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b)

/** What rounding can add to a difference between values of this size. */
const roundingAt = (values: number[]): number => 16 * Number.EPSILON * Math.max(...values.map(Math.abs))

export function prepareNearRepeat(data: Dataset, given: NearRepeatOptions): NearRepeat {
  const events = timedEventsOf(data, given.timing)
  const used = events.x.length
  const neighbours = new Neighbours(events)
  const isTooFar = (distance: number): boolean => neighbours.roughPairCount(distance) > DEFAULT_PAIRS
  const distanceBands = ascending(given.distanceBands ?? usualDistanceBands(events, isTooFar))
  const timeBands = ascending(given.timeBands ?? usualTimeBands(events))
  const { closeDistance = distanceBands[0], closeTime = timeBands[0] } = given
  const distances = ascending([0, ...distanceBands, closeDistance])
  const gaps = ascending([...timeBands, closeTime])
  const lengthSlack = roundingAt(boundsOfPoints(events.x, events.y))
  const timeSlack = roundingAt([...extent(events.start), ...extent(events.end)])
  const reaches = distances.map((distance) => distance + lengthSlack)
  const gapSteps = Float64Array.from(gaps, (gap) => gap * events.timeSize + timeSlack)

  const pairs = neighbours.roughPairCount(Math.max(...reaches))
  if (pairs > MOST_PAIRS) {
    const [where, remedy] =
      neighbours.roughPairCount(lengthSlack) > MOST_PAIRS
        ? ['at the same place', 'Use fewer rows, or leave out places that stand for an unknown address.']
        : [
            `within ${formatNumber(Math.max(...distances))} ${events.lengthUnit}`,
            'Shorten the distance bands, or use fewer rows.',
          ]
    throw new InputError(`Over ${formatCount(MOST_PAIRS)} pairs of events lie ${where}, too many to hold. ${remedy}`)
  }
  const timePairs = new AllTimePairs(events)
  if (gapSteps.reduce((work, gap) => work + timePairs.work(gap), 0) > MOST_CHANCES) {
    throw new InputError(
      'So many long intervals overlap that comparing them would take too long. Use fewer rows, or take each event at the middle of its interval.',
    )
  }
  const workOfOne = pairs + WORK_PER_EVENT * used
  const { simulations, saving } = simulationCount(given, DEFAULT_WORK / workOfOne, FEWEST_SIMULATIONS)
  if (simulations * workOfOne > MOST_WORK) {
    throw new InputError(
      `With so many close pairs, ${countOf(simulations, 'simulation')} would take too long. Ask for at most ${formatCount(Math.floor(MOST_WORK / workOfOne))}, or shorten the distance bands.`,
    )
  }
  const text = `To answer quickly with ${countOf(used, 'event')}, ${saving}. The options can ask for more.`
  const savingNotices: Notice[] = saving ? [{ level: 'info', text }] : []
  return {
    options: { ...given, distanceBands, timeBands, closeDistance, closeTime, simulations },
    used,
    notices: [...events.notices, ...savingNotices],
    events,
    distances,
    gaps,
    reaches,
    gapSteps,
    timePairs,
  }
}

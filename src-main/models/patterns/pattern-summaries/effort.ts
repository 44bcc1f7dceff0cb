/** The range of distances and the number of simulations, scaled so that the default answer takes seconds. */
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import { Neighbours } from '../../../geometry/neighbours.ts'
import type { Pattern } from '../pattern.ts'
import { usualReach } from '../second-order.ts'
import { simulationCount } from '../simulation-count.ts'
import type { SummariesOptions } from './options.ts'

/** Work is counted in close pairs in a rectangle, of which a core does about 30 million a second. */
const DEFAULT_WORK = 1.8e8
const MOST_WORK = 1.5e10
const WORK_PER_EVENT = 40
const FEWEST_SIMULATIONS = 19
/** The range is shortened before the simulations fall below this, but not until random events have so few neighbours. */
const ENOUGH_SIMULATIONS = 99
const FEWEST_NEIGHBOURS = 30

export interface Effort {
  maxDistance: number
  simulations: number
  /** About how many close pairs the data have, and a random pattern. */
  observedPairs: number
  randomPairs: number
  notices: Notice[]
}

export function effortFor(pattern: Pattern, options: SummariesOptions, halfWidth: number): Effort {
  const { window, units } = pattern
  const events = pattern.x.length
  const neighbours = new Neighbours(pattern)
  const shareWithin = (distance: number): number => Math.min(1, (Math.PI * (distance + halfWidth) ** 2) / window.area)
  const randomPairs = (distance: number): number => (events ** 2 * shareWithin(distance)) / 2
  const observedPairs = (distance: number): number => neighbours.roughPairCount(distance + halfWidth)
  const workOf = (pairs: number, distance: number): number =>
    isRectangle(window)
      ? pairs + events * WORK_PER_EVENT
      : 1.5 * pairs + events * (2 * WORK_PER_EVENT + 3 * window.edges.count * shareWithin(distance))
  const simulationWork = (distance: number): number => workOf(randomPairs(distance), distance)

  const usual = usualReach(window, events)
  const shortest = Math.sqrt((FEWEST_NEIGHBOURS * window.area) / (Math.PI * events))
  const isTooFar = (distance: number): boolean =>
    (distance > shortest && (options.simulations ?? ENOUGH_SIMULATIONS) * simulationWork(distance) > DEFAULT_WORK) ||
    (distance > shortest / 4 && observedPairs(distance) > DEFAULT_WORK / 2)
  let chosen = options.maxDistance ?? usual
  while (options.maxDistance === undefined && isTooFar(chosen)) chosen *= 0.9
  const maxDistance = Math.max(chosen, ...options.at)

  const { simulations, saving } = simulationCount(
    options,
    DEFAULT_WORK / simulationWork(maxDistance),
    FEWEST_SIMULATIONS,
  )
  const pairs = { observedPairs: observedPairs(maxDistance), randomPairs: randomPairs(maxDistance) }
  if (workOf(pairs.observedPairs, maxDistance) + simulations * simulationWork(maxDistance) > MOST_WORK) {
    throw new InputError(
      `Counting the pairs among ${countOf(events, 'event')} up to ${formatNumber(maxDistance)} ${units.length} apart, with ${countOf(simulations, 'simulation')}, would take too long. Shorten the largest distance, ask for fewer simulations, or use fewer rows.`,
    )
  }

  const savings = [
    options.maxDistance === undefined &&
      maxDistance < usual &&
      `the curves stop at ${formatNumber(maxDistance)} ${units.length} instead of ${formatNumber(usual)}`,
    saving,
  ].filter(Boolean)
  const text = `To answer quickly with ${countOf(events, 'event')}, ${savings.join(', and ')}. The options can ask for more.`
  return { maxDistance, simulations, ...pairs, notices: savings.length > 0 ? [{ level: 'info', text }] : [] }
}

/** The range of distances and the number of simulations, scaled so that the default answer takes seconds. */
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import { Neighbours } from '../../../geometry/neighbours.ts'
import type { Pattern } from '../pattern.ts'
import { usualReach } from '../second-order.ts'
import type { SummariesOptions } from './options.ts'

/** Work is counted in close pairs in a rectangle, of which a core does about 30 million a second. */
const DEFAULT_WORK = 1.8e8
const MOST_WORK = 3e10
const WORK_PER_EVENT = 40
const SIMULATION_COUNTS = [999, 499, 199, 99, 39, 19]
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

  const fewest = Math.ceil(1 / (1 - options.level) - 1 - 1e-9)
  const affordable = SIMULATION_COUNTS.find((count) => count * simulationWork(maxDistance) <= DEFAULT_WORK)
  const simulations = options.simulations ?? Math.max(fewest, affordable ?? Math.min(...SIMULATION_COUNTS))
  if (simulations > 0 && simulations < fewest) {
    throw new InputError(
      `A ${formatNumber(100 * options.level)}% envelope needs at least ${countOf(fewest, 'simulation')}. Ask for more, or lower the level.`,
    )
  }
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
    options.simulations === undefined &&
      simulations < SIMULATION_COUNTS[0] &&
      `the tests use ${countOf(simulations, 'simulation')} instead of ${SIMULATION_COUNTS[0]}, so p cannot fall below ${formatNumber(1 / (simulations + 1))}`,
  ].filter(Boolean)
  const text = `To answer quickly with ${countOf(events, 'event')}, ${savings.join(', and ')}. The options can ask for more.`
  return { maxDistance, simulations, ...pairs, notices: savings.length > 0 ? [{ level: 'info', text }] : [] }
}

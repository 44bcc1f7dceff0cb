/** Where a chain begins: centres from a kernel estimate of the intensity, or those that the analyst placed. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { drawIndex, drawNormal, shuffle } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Range } from './prior.ts'
import { SIZE } from './spread.ts'
import type { Problem, Start } from './state.ts'

/** An event further than this many standard deviations from every centre is given one of its own. */
const COVER = 2.5
const COVER_WHEN_PLACED = 6

function within([least, greatest]: Range, value: number): number {
  const room = Math.min(1.01, Math.sqrt(greatest / least))
  return Math.max(least * room, Math.min(greatest / room, value))
}

function covering({ events, spread, prior }: Problem, rng: Rng, given: Points, sigma: number, cover: number): Start {
  const neighbours = new Neighbours(events)
  const isCovered = new Uint8Array(events.x.length)
  const [x, y]: number[][] = [[], []]
  const add = (atX: number, atY: number): void => {
    x.push(atX)
    y.push(atY)
    for (let k = neighbours.within(atX, atY, cover * sigma) - 1; k >= 0; k--) isCovered[neighbours.found[k]] = 1
  }
  given.x.forEach((atX, j) => add(atX, given.y[j]))
  const order = Int32Array.from(isCovered.keys())
  shuffle(rng, order)
  for (const i of order) if (!isCovered[i]) add(events.x[i], events.y[i])
  const shape = new Float64Array(spread.length)
  shape[SIZE] = Math.log(sigma)
  const logAlpha = Math.log(within(prior.settings.alpha, events.x.length / x.length))
  return { centres: { x: Float64Array.from(x), y: Float64Array.from(y) }, logAlpha, shape }
}

/** Chains differ in their spread and number of centres, which straddle those of the pilot fit. */
export function startFromKernel(problem: Problem, rng: Rng, pilot: { sigma: number; clusters: number }): Start {
  const { events, domain, prior } = problem
  const sigma = within(prior.settings.sigma, pilot.sigma * 2 ** (2 * rng() - 1.5))
  const [x, y]: number[][] = [[], []]
  for (let left = Math.min(events.x.length, pilot.clusters * 2 ** (3 * rng() - 1.5)); left > 0; left--) {
    // A draw from a Gaussian kernel estimate is an event plus a draw from the kernel.
    const event = drawIndex(rng, events.x.length)
    const [atX, atY] = [events.x[event] + sigma * drawNormal(rng), events.y[event] + sigma * drawNormal(rng)]
    if (!domain.contains(atX, atY)) continue
    x.push(atX)
    y.push(atY)
  }
  return covering(problem, rng, { x: Float64Array.from(x), y: Float64Array.from(y) }, sigma, COVER)
}

export function startFromCentres(problem: Problem, rng: Rng, centres: Points): Start {
  const { events, prior } = problem
  const neighbours = new Neighbours(centres)
  const squared = events.x.map((x, i) => (neighbours.nearest(x, events.y[i]) > 0 ? neighbours.squared[0] : 0))
  const sigma = within(prior.settings.sigma, Math.sqrt(mean(squared) / 2) * 2 ** (rng() - 0.5))
  return covering(problem, rng, centres, sigma, COVER_WHEN_PLACED)
}

/** The Gaussian kernel estimate of intensity (Diggle 1985), and its bandwidth. */
import { GAUSSIAN_REACH } from '../../geometry/gaussian-mass.ts'
import { distinctPlaces, nearestDistances, Neighbours, type Points } from '../../geometry/neighbours.ts'
import type { Window } from '../../geometry/window.ts'
import { maximise } from '../../numerics/optimise.ts'
import { variance } from '../../numerics/statistics.ts'
import { type Bandwidth, kernelMasses, kernelSums, longerSideOf, narrowestOnLattice } from './kernel-sums.ts'

/** `uniform` is unbiased where the intensity is flat. `diggle` integrates to the number of events. */
export const KERNEL_CORRECTIONS = ['uniform', 'diggle'] as const
export type KernelCorrection = (typeof KERNEL_CORRECTIONS)[number]

export type Events = Points & { window: Window }

/** Events per square unit of the plane at each place, such as the cells of a raster. */
export function kernelIntensity(
  { x, y, window }: Events,
  bandwidth: Bandwidth,
  places: Points,
  correction: KernelCorrection = 'uniform',
): Float64Array {
  if (correction === 'diggle') {
    const weights = kernelMasses(window, bandwidth, { x, y }).map((mass) => 1 / mass)
    return kernelSums(window, { x, y, weights }, bandwidth, places)
  }
  const masses = kernelMasses(window, bandwidth, places)
  const sums = kernelSums(window, { x, y, weights: x.map(() => 1) }, bandwidth, places)
  // The centre of a cell at the rim may lie so far outside that a narrow kernel leaves nothing to divide.
  return sums.map((total, i) => (masses[i] > 1e-7 ? total / masses[i] : 0))
}

/** Scott's rule along each axis. It is 0 along an axis on which the events do not vary. */
export function scottBandwidth({ x, y }: Points): [x: number, y: number] {
  const along = (values: Float64Array): number => Math.sqrt(variance(values)) * values.length ** (-1 / 6)
  return [along(x), along(y)]
}

/**
 * The sum, over events, of the log of Diggle's estimate from the events at other places. Leaving out a whole place
 * at a time keeps repeated places from driving the bandwidth to 0.
 */
function leaveOneOutScore(window: Window, places: Points & { counts: Float64Array }): (sigma: number) => number {
  const { x, y, counts } = places
  const neighbours = new Neighbours(places)
  const gaps = nearestDistances(places, neighbours)
  return (sigma) => {
    const weights = kernelMasses(window, sigma, places).map((mass, i) => counts[i] / mass)
    const sums = kernelSums(window, { x, y, weights }, sigma, places, neighbours)
    const peak = 1 / (2 * Math.PI * sigma ** 2)
    const logOfOthers = (i: number): number => {
      if (sums[i] > 2 * peak * weights[i]) return Math.log(sums[i] - peak * weights[i])
      // Subtraction would leave mostly error here, so the sum is taken afresh, relative to its largest term.
      const count = neighbours.within(x[i], y[i], Math.hypot(gaps[i], GAUSSIAN_REACH * sigma))
      let total = 0
      for (let k = 0; k < count; k++) {
        const j = neighbours.found[k]
        if (j !== i) total += weights[j] * Math.exp((gaps[i] ** 2 - neighbours.squared[k]) / (2 * sigma ** 2))
      }
      return Math.log(peak * total) - gaps[i] ** 2 / (2 * sigma ** 2)
    }
    return counts.reduce((total, count, i) => total + count * logOfOthers(i), 0)
  }
}

/**
 * The bandwidth that best predicts each event from the others, from `narrowest` (by default 1/256 of the window's
 * longer side, about what a map can show) to half that side. Events at one place alone get the narrowest.
 */
export function leaveOneOutBandwidth(events: Events, narrowest: number = narrowestOnLattice(events.window)): number {
  const places = distinctPlaces(events)
  const widest = longerSideOf(events.window) / 2
  if (places.x.length < 2 || narrowest >= widest) return narrowest
  const score = leaveOneOutScore(events.window, places)
  // The score can have several peaks, so a scan by doublings comes before the search.
  const steps = Math.ceil(Math.log2(widest / narrowest))
  const sigmaAt = (step: number): number => narrowest * (widest / narrowest) ** (step / steps)
  const scores = Array.from({ length: steps + 1 }, (_, step) => score(sigmaAt(step)))
  const best = scores.indexOf(Math.max(...scores))
  const tolerance = places.x.length > 2000 ? 0.03 : 1e-4
  const peak = maximise((step) => score(sigmaAt(step)), Math.max(0, best - 1), Math.min(steps, best + 1), tolerance)
  return sigmaAt(peak.value > scores[best] ? peak.at : best)
}

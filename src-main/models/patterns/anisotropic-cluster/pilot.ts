/** The familiar estimate: round clusters fitted to Ripley's K by minimum contrast (Diggle and Gratton 1984). */
import { maximise } from '../../../numerics/optimise.ts'
import type { Events } from '../kernel-intensity.ts'
import { distancesUpTo, SecondOrder, usualReach } from '../second-order.ts'

export interface Pilot {
  sigma: number
  /** The expected number of centres in the window. */
  clusters: number
}

const STEPS = 128
const SCAN = 12

export function minimumContrast(events: Events): Pilot {
  const { window } = events
  const count = events.x.length
  const reach = usualReach(window, count)
  const distances = distancesUpTo(reach, STEPS)
  const roots = new SecondOrder(window, distances).of(events).K.map((K) => Math.sqrt(Math.sqrt(K)))
  const bestAt = (logSigma: number): { at: number; value: number } => {
    // The K of a Thomas process is pi r^2 + (1 - exp(-r^2 / (4 sigma^2))) / kappa.
    const excess = distances.map((r) => -Math.expm1(-((r / (2 * Math.exp(logSigma))) ** 2)) * window.area)
    const agreement = (logClusters: number): number => {
      const share = Math.exp(-logClusters)
      return -roots.reduce(
        (total, root, at) =>
          total + (root - Math.sqrt(Math.sqrt(Math.PI * distances[at] ** 2 + share * excess[at]))) ** 2,
        0,
      )
    }
    return maximise(agreement, 0, Math.log(count), 1e-5)
  }
  const logSigmaAt = (step: number): number => Math.log(reach / 2) - (Math.log(STEPS / 2) * step) / SCAN
  const scores = Array.from({ length: SCAN + 1 }, (_, step) => bestAt(logSigmaAt(step)).value)
  const best = scores.indexOf(Math.max(...scores))
  const peak = maximise((step) => bestAt(logSigmaAt(step)).value, Math.max(0, best - 1), Math.min(SCAN, best + 1), 1e-4)
  return { sigma: Math.exp(logSigmaAt(peak.at)), clusters: Math.exp(bestAt(logSigmaAt(peak.at)).at) }
}

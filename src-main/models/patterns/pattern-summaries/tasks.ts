import { nearestDistances, Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Task } from '../../model.ts'
import { type PairCurves, SecondOrder, uniformPoints } from '../second-order.ts'
import { batchesOf } from '../simulation-count.ts'
import { kernelMap, type KernelMap } from './map.ts'
import { type NearestCurves, nearestCurves } from './nearest-neighbour.ts'
import type { Summaries } from './prepare.ts'

export interface Curves extends PairCurves, NearestCurves {
  meanNearest: number
  /** Events at the same place as another. */
  repeated: number
}

/** The first task gives `map`, the second `observed`, and the rest `simulated`. */
export interface Answer {
  map?: KernelMap
  observed?: Curves
  /** The data's curves by the very arithmetic of the simulations, which keeps the test exact where that is tabulated. */
  tested?: Curves
  simulated?: Curves[]
}

export function summariesTasks(prepared: Summaries): Task<Answer>[] {
  const { pattern, distances, nearDistances, observedPairs, randomPairs, options } = prepared
  const { window } = pattern
  const { correction, halfWidth, simulations } = options
  const estimator = (pairs: number): SecondOrder => new SecondOrder(window, distances, { correction, halfWidth, pairs })
  let shared: SecondOrder | undefined
  const forTests = (): SecondOrder => (shared ??= estimator(observedPairs + simulations * randomPairs))
  const curvesOf = (points: Points, secondOrder: SecondOrder): Curves => {
    const neighbours = new Neighbours(points)
    const nearest = nearestDistances(points, neighbours)
    return {
      ...secondOrder.of(points, undefined, neighbours),
      ...nearestCurves(window, points, nearest, nearDistances),
      meanNearest: mean(nearest),
      repeated: nearest.reduce((count, distance) => count + Number(distance === 0), 0),
    }
  }
  const observe: Task<Answer> = () => {
    const tested = curvesOf(pattern, forTests())
    const mayDiffer = correction === 'translation' && simulations > 0
    return { tested, observed: mayDiffer ? curvesOf(pattern, estimator(observedPairs)) : tested }
  }
  const simulate =
    (count: number): Task<Answer> =>
    (rng, onProgress) => ({
      simulated: Array.from({ length: count }, (_, done) => {
        onProgress(done / count)
        return curvesOf(uniformPoints(window, pattern.x.length, rng), forTests())
      }),
    })
  return [() => ({ map: kernelMap(pattern, options) }), observe, ...batchesOf(simulations).map(simulate)]
}

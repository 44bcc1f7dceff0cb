import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { Neighbours } from '../../../geometry/neighbours.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { shuffle } from '../../../numerics/random.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Prepared, Task } from '../../model.ts'
import { edgeWeights } from '../edge-weights.ts'
import { longerSideOf } from '../kernel-sums.ts'
import { givenCovariance, type MarkCovariance } from '../mark-covariance.ts'
import { type MarkedPattern, markedPatternOf } from '../marks.ts'
import { affordablePairs, reachHolding } from '../pair-budget.ts'
import { distancesUpTo, usualHalfWidth, usualReach } from '../second-order.ts'
import { batchesOf } from '../simulation-count.ts'
import { fitCovariances, USUAL_BINS, type Variogram, variogramOf } from '../variogram.ts'
import { crowdingContrast, fieldVariance } from './crowding.ts'
import { type Curves, MarkCurves } from './curves.ts'
import type { DependenceOptions } from './options.ts'

const STEPS = 50
/** Of the curves: pairs by default, pairs that fit in memory, and pairs or events times shuffles (about a minute). */
const USUAL_PAIRS = 5e5
const MOST_PAIRS = 5e6
const MOST_WORK = 6e9
/** Of the variance that allows for correlated marks. */
const MOST_CORRELATED_PAIRS = 2e9

export interface Dependence extends Prepared {
  options: DependenceOptions & { radius: number }
  pattern: MarkedPattern
  neighbours: Neighbours
  /** The mean mark, and the marks less it. */
  average: number
  centred: Float64Array
  contrast: Float64Array
  variogram: Variogram
  covariance: MarkCovariance
  distances: Float64Array
  curves: MarkCurves
}

export function prepareDependence(data: Dataset, options: DependenceOptions): Dependence {
  const { transform, correction, simulations, at } = options
  const pattern = markedPatternOf(data, { atLeast: 10, transform })
  const { window, units } = pattern
  const { values } = pattern.marks[0]
  const used = values.length
  const neighbours = new Neighbours(pattern)
  const side = longerSideOf(window)
  if (Math.max(options.radius ?? 0, options.maxDistance ?? 0, options.halfWidth ?? 0, ...at) > 10 * side) {
    throw new InputError(
      `The window is only ${formatNumber(side)} ${units.length} across. Give shorter distances in the options "radius", "maxDistance", "halfWidth" and "at".`,
    )
  }

  // The curves of a large pattern stop short, to leave time for the shuffles. The variogram is made once, so need not.
  const reach = options.maxDistance ?? reachHolding(neighbours, usualReach(window, used), USUAL_PAIRS)
  const halfWidth = options.halfWidth ?? Math.min(reach / 4, Math.max(reach / STEPS, usualHalfWidth(window, used)))
  const distances = distancesUpTo(reach, STEPS, at)
  const furthest = distances[distances.length - 1] + halfWidth
  const remedy = 'Lower the option "maxDistance" or "simulations", or use fewer rows.'
  const pairs = affordablePairs(neighbours, furthest, Math.min(MOST_PAIRS, MOST_WORK / simulations), remedy)
  if (used * simulations > MOST_WORK / 3)
    throw new InputError('So many shuffles of so many marks would take too long. Lower the option "simulations".')

  const radius = options.radius ?? reachHolding(neighbours, 1.2 * Math.sqrt(window.area / used), MOST_PAIRS)
  const contrast = crowdingContrast(pattern, neighbours, radius, correction)
  const variogram = variogramOf(pattern, neighbours, USUAL_BINS, options.variogramDistance)
  const covariance = givenCovariance(options) ?? fitCovariances(variogram, true).additive
  affordablePairs(
    neighbours,
    covariance.reach,
    MOST_CORRELATED_PAIRS,
    'Their marks are correlated. Use fewer rows, or a smaller window.',
  )
  const average = mean(values)
  return {
    options: { ...options, radius, maxDistance: reach, halfWidth, variogramDistance: variogram.reach },
    used,
    notices: pattern.notices,
    pattern,
    neighbours,
    average,
    centred: values.map((value) => value - average),
    contrast,
    variogram,
    covariance,
    distances,
    curves: new MarkCurves(
      pattern,
      neighbours,
      edgeWeights(window, correction, furthest, 2 * pairs),
      distances,
      halfWidth,
    ),
  }
}

export interface Answer {
  /** From the first task alone. */
  fieldVariance?: number
  shuffles: (Curves & { delta: number })[]
}

export function dependenceTasks(prepared: Dependence): Task<Answer>[] {
  const { options, neighbours, average, centred, contrast, covariance, curves } = prepared
  const shuffling =
    (length: number): Task<Answer> =>
    (rng, onProgress) => {
      const marks = centred.slice()
      const shuffles = Array.from({ length }, (_, done) => {
        onProgress(done / length)
        shuffle(rng, marks)
        return { ...curves.of(marks, average), delta: dot(contrast, marks) }
      })
      return { shuffles }
    }
  return [
    () => ({ fieldVariance: fieldVariance(contrast, neighbours, covariance), shuffles: [] }),
    ...batchesOf(options.simulations).map(shuffling),
  ]
}

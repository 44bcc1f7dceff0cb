/** Ordinary kriging: the best linear prediction of a mark whose mean is constant but unknown (Cressie 1993, 3.2). */
import { InputError } from '../../contract/errors.ts'
import { Neighbours, type Points } from '../../geometry/neighbours.ts'
import { dot } from '../../numerics/cholesky.ts'
import { type LargeCholesky, SOLVED_TOGETHER, withLargeCholesky } from '../../numerics/large-cholesky.ts'
import { mean } from '../../numerics/statistics.ts'
import { splitByFold, valuesAt } from './marks.ts'

export interface Covariance {
  /** Between the marks of two different events this far apart, which may be 0. */
  at(distance: number): number
  /** The further variance of each mark, which it shares with no other. */
  nugget: number
}

/** With more events than this, each place is predicted from its KRIGING_NEIGHBOURS nearest alone. */
export const MOST_KRIGED_TOGETHER = 2000
export const KRIGING_NEIGHBOURS = 50

export interface KrigingSettings {
  /** Variances cost n² for each place, where predictions cost n. */
  withVariance?: boolean
  /** Use this many nearest events, whatever their number in all. */
  neighbours?: number
}

export interface Kriged {
  prediction: Float64Array
  /** Of the error in predicting a new event's mark, nugget included. Empty unless asked for. */
  variance: Float64Array
}

export function distanceBetween({ x, y }: Points, i: number, atX: number, atY: number): number {
  return Math.sqrt((x[i] - atX) * (x[i] - atX) + (y[i] - atY) * (y[i] - atY))
}

export function pointsAt({ x, y }: Points, positions: Int32Array): Points {
  return { x: valuesAt(x, positions), y: valuesAt(y, positions) }
}

/** The equations for one set of events, whose marks have the covariance V = L L'. */
class KrigingSystem {
  private readonly points: Points
  private readonly values: Float64Array
  private readonly covariance: Covariance
  private readonly cholesky: LargeCholesky
  private readonly members: Int32Array
  /** L⁻¹ 1; V⁻¹ (m - mu 1); and k, the covariances with a place, for several places one after another. */
  private readonly ones: Float64Array
  private readonly weights: Float64Array
  private readonly towards: Float64Array
  private mu = 0

  constructor(points: Points, values: Float64Array, covariance: Covariance, cholesky: LargeCholesky) {
    const { size } = cholesky
    this.points = points
    this.values = values
    this.covariance = covariance
    this.cholesky = cholesky
    this.members = new Int32Array(size)
    this.ones = new Float64Array(size)
    this.weights = new Float64Array(size)
    this.towards = new Float64Array(SOLVED_TOGETHER * size)
  }

  /** Takes as many of `events` as there is room for. */
  use(events: Int32Array): void {
    const { points, values, covariance, cholesky, members, ones, weights } = this
    for (let i = 0; i < members.length; i++) members[i] = events[i]
    const isValid = cholesky.factor(
      (i, j) =>
        covariance.at(distanceBetween(points, members[i], points.x[members[j]], points.y[members[j]])) +
        (i === j ? covariance.nugget : 0),
    )
    if (!isValid) {
      throw new InputError('Some events share a place, or nearly, so their marks cannot be kriged without a nugget.')
    }
    for (let i = 0; i < members.length; i++) weights[i] = values[members[i]]
    cholesky.solveLower(ones.fill(1))
    cholesky.solveLower(weights)
    this.mu = dot(ones, weights) / dot(ones, ones)
    for (let i = 0; i < members.length; i++) weights[i] -= this.mu * ones[i]
    cholesky.solveUpper(weights)
  }

  /** Fills in `kriged` for `count` places from `first`, which are at most SOLVED_TOGETHER. */
  predict(places: Points, first: number, count: number, { prediction, variance }: Kriged): void {
    const { points, covariance, cholesky, members, ones, towards } = this
    const size = members.length
    const columns = Array.from({ length: count }, (_, k) => towards.subarray(k * size, (k + 1) * size))
    columns.forEach((column, k) => {
      const [x, y] = [places.x[first + k], places.y[first + k]]
      for (let i = 0; i < size; i++) column[i] = covariance.at(distanceBetween(points, members[i], x, y))
      prediction[first + k] = this.mu + dot(column, this.weights)
    })
    if (variance.length === 0) return
    if (count === SOLVED_TOGETHER) cholesky.solveLowerTogether(towards)
    else for (const column of columns) cholesky.solveLower(column)
    columns.forEach((column, k) => {
      const fromMean = (1 - dot(ones, column)) ** 2 / dot(ones, ones)
      variance[first + k] = Math.max(0, covariance.at(0) + covariance.nugget - dot(column, column) + fromMean)
    })
  }
}

/** Throws InputError when the marks' covariance matrix is singular, as at repeated places with no nugget. */
export function krige(
  points: Points,
  values: Float64Array,
  covariance: Covariance,
  places: Points,
  { withVariance, neighbours }: KrigingSettings = {},
): Kriged {
  const { length } = values
  const size = Math.min(length, neighbours ?? (length > MOST_KRIGED_TOGETHER ? KRIGING_NEIGHBOURS : length))
  const count = places.x.length
  const kriged = { prediction: new Float64Array(count), variance: new Float64Array(withVariance ? count : 0) }
  withLargeCholesky(size, (cholesky) => {
    const system = new KrigingSystem(points, values, covariance, cholesky)
    if (size === length) {
      system.use(Int32Array.from(values.keys()))
      for (let first = 0; first < count; first += SOLVED_TOGETHER) {
        system.predict(places, first, Math.min(SOLVED_TOGETHER, count - first), kriged)
      }
      return
    }
    const search = new Neighbours(points)
    for (let place = 0; place < count; place++) {
      search.nearest(places.x[place], places.y[place], size)
      system.use(search.found)
      system.predict(places, place, 1, kriged)
    }
  })
  return kriged
}

export interface CrossValidation {
  /** Of each event's mark, from the events in the other folds. */
  prediction: Float64Array
  meanSquaredError: number
  meanAbsoluteError: number
}

export function scorePredictions(values: Float64Array, prediction: Float64Array): CrossValidation {
  const errors = prediction.map((predicted, i) => Math.abs(predicted - values[i]))
  return { prediction, meanSquaredError: dot(errors, errors) / errors.length, meanAbsoluteError: mean(errors) }
}

/** `foldOf` gives each event's fold (see `drawFolds`). There must be at least two folds. */
export function crossValidateKriging(
  points: Points,
  values: Float64Array,
  covariance: Covariance,
  foldOf: Int32Array,
): CrossValidation {
  const prediction = new Float64Array(values.length)
  const settings = values.length > MOST_KRIGED_TOGETHER ? { neighbours: KRIGING_NEIGHBOURS } : {}
  for (const fold of new Set(foldOf)) {
    const { kept, hidden } = splitByFold(foldOf, fold)
    const kriged = krige(pointsAt(points, kept), valuesAt(values, kept), covariance, pointsAt(points, hidden), settings)
    hidden.forEach((event, i) => (prediction[event] = kriged.prediction[i]))
  }
  return scorePredictions(values, prediction)
}

/** Ripley's K, Besag's L and the pair correlation g, within one pattern or from one to another. */
import { isRectangle } from '../../geometry/nearby-edges.ts'
import { Neighbours, type Points } from '../../geometry/neighbours.ts'
import { type Position, roundingOf } from '../../geometry/rings.ts'
import type { Window } from '../../geometry/window.ts'
import type { Rng } from '../../numerics/rng.ts'
import { countBelow } from '../../numerics/statistics.ts'
import { type EdgeCorrection, type EdgeWeights, edgeWeights, gapsInRectangle, weightInCorner } from './edge-weights.ts'

/** A quarter of the window's shorter side, or less if an event would have over 1,000 neighbours. */
export function usualReach({ bounds: [xmin, ymin, xmax, ymax], area }: Window, events: number): number {
  return Math.min(Math.min(xmax - xmin, ymax - ymin) / 4, Math.sqrt((1000 * area) / (Math.PI * events)))
}

/** Stoyan's half-width for the kernel of the pair correlation. */
export function usualHalfWidth({ area }: Window, events: number): number {
  return 0.15 * Math.sqrt(area / events)
}

/** Even steps from 0 to `reach`, and the distances in `at`, ascending. */
export function distancesUpTo(reach: number, steps: number, at: readonly number[] = []): Float64Array {
  const even = Array.from({ length: steps + 1 }, (_, step) => (reach * step) / steps)
  const apart = even.filter((distance) => at.every((asked) => Math.abs(asked - distance) > 1e-9 * reach))
  return Float64Array.from(new Set([...apart, ...at])).sort()
}

/** L(r) - r, which is above 0 for clustered events and below 0 for evenly spaced ones. */
export function centredL(K: Float64Array, distances: Float64Array): Float64Array {
  return K.map((value, i) => Math.sqrt(value / Math.PI) - distances[i])
}

export function uniformPoints(window: Window, count: number, rng: Rng): Points {
  const points = { x: new Float64Array(count), y: new Float64Array(count) }
  const place: Position = [0, 0]
  for (let i = 0; i < count; i++) {
    window.draw(rng, place)
    points.x[i] = place[0]
    points.y[i] = place[1]
  }
  return points
}

export interface SecondOrderSettings {
  /** Isotropic unless given. */
  correction?: EdgeCorrection
  /** Of the Epanechnikov kernel. Without it g is not estimated. */
  halfWidth?: number
  /** About how many close pairs there will be, over all patterns. See `edgeWeights`. */
  pairs?: number
}

export interface PairCurves {
  K: Float64Array
  /** NaN at distance 0, and unreliable below the half-width. */
  g: Float64Array
}

/** Prime, so that even steps of distance do not all end just inside a cell. */
const LOOKUP_CELLS = 8191

const addPair = (sums: Float64Array, bin: number, weight: number, distance: number, isSmoothed: boolean): void => {
  const at = (3 * bin) | 0
  sums[at] += weight
  if (!isSmoothed) return
  sums[at + 1] += weight * distance
  sums[at + 2] += weight * distance * distance
}

/** Make one and use it for the data and for every simulation. */
export class SecondOrder {
  private readonly window: Window
  private readonly correction: EdgeCorrection
  private readonly distances: Float64Array
  private readonly halfWidth: number
  private readonly weights: EdgeWeights
  /** Added to each distance, so that rounded coordinates exactly that far apart count in any units. */
  private readonly slack: number
  /** Pairs are summed in bins that end at these distances: every r, and the ends of the kernel round it. */
  private readonly ends: Float64Array
  /** The first bin that each of many even cells of distance meets. */
  private readonly lookup: Int32Array
  private readonly reach: number

  /** `distances` ascend. */
  constructor(window: Window, distances: Float64Array, settings: SecondOrderSettings = {}) {
    const { correction = 'isotropic', halfWidth = 0, pairs } = settings
    this.window = window
    this.correction = correction
    this.distances = distances
    this.halfWidth = halfWidth
    this.slack = roundingOf(window.bounds)
    const ends = [...distances].flatMap((r) => [r - halfWidth, r, r + halfWidth].map((end) => end + this.slack))
    this.ends = Float64Array.from(new Set([...ends, Infinity])).sort()
    this.reach = this.ends[this.ends.length - 2]
    this.lookup = new Int32Array(LOOKUP_CELLS + 1).map((_, cell) =>
      countBelow(this.ends, (this.reach * cell) / LOOKUP_CELLS),
    )
    this.weights = edgeWeights(window, correction, this.reach, pairs)
  }

  /** Among `points`; or with `others`, the cross-type curves from `points` to them. With no pairs to count, K is 0. */
  of(points: Points, others?: Points, neighbours: Neighbours = new Neighbours(others ?? points)): PairCurves {
    const { distances, halfWidth, ends, slack } = this
    const sums =
      !others && this.isInCorners()
        ? this.binnedInCorners(points, neighbours)
        : this.binnedPairs(points, others, neighbours)
    for (let at = 3; at < sums.length; at++) sums[at] += sums[at - 3]
    const scale = this.window.area / Math.max(1, points.x.length * (others ? others.x.length : points.x.length - 1))
    const upTo = (distance: number): number => 3 * countBelow(ends, distance + slack)
    const g = distances.map((r) => {
      if (r === 0 || halfWidth === 0) return NaN
      const [from, to] = [upTo(r - halfWidth), upTo(r + halfWidth)]
      const [total, first, second] = [0, 1, 2].map((power) => sums[to + power] - sums[from + power])
      // The kernel is a quadratic in the distance, so three sums give its total exactly.
      const smoothed = (0.75 / halfWidth) * (total - (second - 2 * r * first + r * r * total) / halfWidth ** 2)
      return (scale * Math.max(0, smoothed)) / (2 * Math.PI * r)
    })
    return { K: distances.map((r) => scale * sums[upTo(r)]), g }
  }

  /** For each bin, the sums of weight, weight times distance, and weight times its square. */
  private binnedPairs(points: Points, others: Points | undefined, neighbours: Neighbours): Float64Array {
    const { ends, reach } = this
    const { found, squared } = neighbours
    const sums = new Float64Array(3 * ends.length)
    const weights = new Float64Array(found.length)
    const distances = new Float64Array(found.length)
    const neighbourhood = { points: others ?? points, found, distances, count: 0 }
    const isOncePerPair = !others && this.correction === 'translation'
    for (let turn = 0; turn < points.x.length; turn++) {
      const i = others ? turn : neighbours.order[turn]
      let count = neighbours.within(points.x[i], points.y[i], reach, isOncePerPair ? turn + 1 : 0)
      if (!others && !isOncePerPair) {
        const self = found.indexOf(i)
        found[self] = found[--count]
        squared[self] = squared[count]
      }
      if (count === 0) continue
      for (let k = 0; k < count; k++) distances[k] = Math.sqrt(squared[k])
      neighbourhood.count = count
      this.weights.fill(points.x[i], points.y[i], neighbourhood, weights)
      this.addToBins(sums, distances, weights, count)
    }
    return isOncePerPair ? sums.map((total) => 2 * total) : sums
  }

  private addToBins(sums: Float64Array, distances: Float64Array, weights: Float64Array, count: number): void {
    const { ends, lookup } = this
    const cellsPerUnit = LOOKUP_CELLS / this.reach
    const isSmoothed = this.halfWidth > 0
    for (let k = 0; k < count; k++) {
      let bin = lookup[(distances[k] * cellsPerUnit) | 0]
      while (distances[k] > ends[bin]) bin++
      addPair(sums, bin, weights[k], distances[k], isSmoothed)
    }
  }

  /** The usual case: isotropic weights in a rectangle, where no circle reaches two opposite sides. */
  private isInCorners(): boolean {
    const [xmin, ymin, xmax, ymax] = this.window.bounds
    const fits = 2 * this.reach <= Math.min(xmax - xmin, ymax - ymin)
    return fits && this.correction === 'isotropic' && isRectangle(this.window)
  }

  /** As `binnedPairs`, but twice as fast, since each pair is met once and weighed from both ends. */
  private binnedInCorners(points: Points, neighbours: Neighbours): Float64Array {
    const sums = new Float64Array(3 * this.ends.length)
    const gaps = gapsInRectangle(this.window, points)
    neighbours.order.forEach((i, turn) =>
      this.addInCorners(sums, neighbours, neighbours.within(points.x[i], points.y[i], this.reach, turn + 1), gaps, i),
    )
    return sums
  }

  private addInCorners(
    sums: Float64Array,
    { found, squared }: Neighbours,
    count: number,
    gaps: Float64Array,
    i: number,
  ): void {
    const { ends, lookup } = this
    const cellsPerUnit = LOOKUP_CELLS / this.reach
    const isSmoothed = this.halfWidth > 0
    const nearest = gaps[2 * i]
    const next = gaps[2 * i + 1]
    for (let k = 0; k < count; k++) {
      const distance = Math.sqrt(squared[k])
      const other = found[k] << 1
      let bin = lookup[(distance * cellsPerUnit) | 0]
      while (distance > ends[bin]) bin++
      const weight = weightInCorner(nearest, next, distance) + weightInCorner(gaps[other], gaps[other + 1], distance)
      addPair(sums, bin, weight, distance, isSmoothed)
    }
  }
}

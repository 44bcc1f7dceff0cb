/** Kernel maps of the same events under many sets of weights, on one grid. */
import type { HotSpots } from '../../../contract/hot-spots.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import { extent, quantileOfSorted, sorted, variance } from '../../../numerics/statistics.ts'

type Grid = HotSpots['grid']

const MOST_CELLS_ALONG = 160
/** Cells to a bandwidth. With the fewest, a lone event's peak is out by up to a tenth; with the most, by 2%. */
const [FEWEST_PER_BANDWIDTH, MOST_PER_BANDWIDTH] = [1.5, 4]
/** In bandwidths. */
const REACH = 4
/** The variance, in squared cells, that sharing an event among four cells adds. */
const SHARING_VARIANCE = 1 / 6
const SAMPLE = 20_000
const TAIL = 0.02

interface Spread {
  /** The extent, without strays far beyond the rest. */
  from: number
  to: number
  /** The standard deviation, or less where the quartiles say that strays have swollen it. */
  deviation: number
}

function spreadOf(values: Float64Array): Spread {
  const every = Math.ceil(values.length / SAMPLE)
  const sample = sorted(new Float64Array(Math.ceil(values.length / every)).map((_, i) => values[i * every]))
  const strays = Math.floor(TAIL * sample.length)
  const [low, high] = [sample[strays], sample[sample.length - 1 - strays]]
  const slack = high - low || Infinity
  let [from, to] = [low, high]
  for (const value of values) {
    if (value < from && value >= low - slack) from = value
    if (value > to && value <= high + slack) to = value
  }
  const deviation = sample.length > 1 ? Math.sqrt(variance(sample)) : 0
  const byQuartiles = (quantileOfSorted(sample, 0.75) - quantileOfSorted(sample, 0.25)) / 1.349
  return { from, to, deviation: Math.min(deviation, byQuartiles || deviation) }
}

/**
 * The bandwidth is `smoothing` times Scott's rule, to two digits, and no narrower than the grid can carry. Events at
 * one place have no spread to go by, and take `fallback`.
 */
export function layOut({ x, y }: Points, smoothing: number, fallback: number): { grid: Grid; bandwidth: number } {
  const [across, up] = [spreadOf(x), spreadOf(y)]
  const longer = Math.max(across.to - across.from, up.to - up.from)
  const scott = (Math.hypot(across.deviation, up.deviation) / Math.SQRT2) * x.length ** (-1 / 6)
  const narrowest = longer / (MOST_CELLS_ALONG / FEWEST_PER_BANDWIDTH - 2 * REACH)
  const hasSpread = longer > 1e-9 * Math.max(...extent([across.from, across.to, up.from, up.to]).map(Math.abs))
  const bandwidth = Number((hasSpread ? Math.max(smoothing * scott, narrowest) : smoothing * fallback).toPrecision(2))
  const margin = REACH * bandwidth
  const side = Math.max(bandwidth / MOST_PER_BANDWIDTH, (longer + 2 * margin) / MOST_CELLS_ALONG)
  const cellsOf = ({ from, to }: Spread): number => Math.ceil((to - from + 2 * margin) / side)
  const corner = { x0: across.from - margin, y0: up.from - margin }
  return { bandwidth, grid: { ...corner, dx: side, dy: side, across: cellsOf(across), up: cellsOf(up) } }
}

/** Cell after cell, each with its value on every map, so that one event touches only four stretches of memory. */
export class MapStack {
  private readonly grid: Grid
  private readonly bandwidth: number
  private readonly depth: number
  private values: Float64Array

  constructor({ grid, bandwidth }: { grid: Grid; bandwidth: number }, depth: number) {
    this.grid = grid
    this.bandwidth = bandwidth
    this.depth = depth
    this.values = new Float64Array(grid.across * grid.up * depth)
  }

  /** Whether nearly all of a kernel at this place would lie on the grid. */
  holds(x: number, y: number): boolean {
    const { x0, y0, dx, dy, across, up } = this.grid
    const margin = (REACH - 0.5) * this.bandwidth
    return x > x0 + margin && x < x0 + across * dx - margin && y > y0 + margin && y < y0 + up * dy - margin
  }

  /** Shares an event's weight on each map among the four cells whose centres surround it. */
  add(x: number, y: number, weights: Float64Array): void {
    const { values, depth, grid } = this
    const column = (x - grid.x0) / grid.dx - 0.5
    const row = (y - grid.y0) / grid.dy - 0.5
    const east = column - Math.floor(column)
    const north = row - Math.floor(row)
    const below = (Math.floor(row) * grid.across + Math.floor(column)) * depth
    const above = below + grid.across * depth
    for (let map = 0; map < depth; map++) {
      const weight = weights[map]
      if (weight === 0) continue
      values[below + map] += weight * (1 - east) * (1 - north)
      values[below + depth + map] += weight * east * (1 - north)
      values[above + map] += weight * (1 - east) * north
      values[above + depth + map] += weight * east * north
    }
  }

  /** Smooths the maps, and gives for each the sum of it and the next `length - 1`, round the end. Call it once. */
  frames(length: number): Float32Array {
    const { across, up } = this.grid
    const { depth } = this
    const cells = across * up
    this.smoothAlong(depth, across)
    this.smoothAlong(across * depth, up)
    const { values } = this
    const frames = new Float32Array(cells * depth)
    for (let cell = 0; cell < cells; cell++) {
      for (let first = 0; first < depth; first++) {
        let total = 0
        for (let map = first; map < first + length; map++)
          total += values[cell * depth + (map < depth ? map : map - depth)]
        frames[first * cells + cell] = total
      }
    }
    return frames
  }

  /** Along an axis that has `count` cells, `stride` values apart. */
  private smoothAlong(stride: number, count: number): void {
    const { values } = this
    const sigma = this.bandwidth / this.grid.dx
    const reach = Math.floor(REACH * sigma)
    const taps = new Float64Array(2 * reach + 1).map((_, k) =>
      Math.exp(-((k - reach) ** 2) / (2 * (sigma ** 2 - SHARING_VARIANCE))),
    )
    const total = taps.reduce((sum, tap) => sum + tap)
    const smoothed = new Float64Array(values.length)
    for (let line = 0; line < values.length; line += stride * count) {
      for (let k = -reach; k <= reach; k++) {
        const tap = taps[k + reach] / total
        const shift = k * stride
        const end = line + Math.min(count, count - k) * stride
        for (let at = line + Math.max(0, -k) * stride; at < end; at++) smoothed[at] += tap * values[at + shift]
      }
    }
    this.values = smoothed
  }
}

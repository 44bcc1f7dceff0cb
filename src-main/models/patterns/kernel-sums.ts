/** Sums of Gaussian kernels, and their masses in a window, at many places: exact where that is quick, else on a lattice. */
import { GAUSSIAN_REACH, GaussianMass } from '../../geometry/gaussian-mass.ts'
import { isRectangle, NearbyEdges } from '../../geometry/nearby-edges.ts'
import { Neighbours, type Points } from '../../geometry/neighbours.ts'
import type { Window } from '../../geometry/window.ts'
import { type Raster, rasterOf } from './raster.ts'

/** The kernel's standard deviation: one, or one along each axis. */
export type Bandwidth = number | readonly [x: number, y: number]

export interface Sources extends Points {
  weights: Float64Array
}

export function sigmasOf(bandwidth: Bandwidth): readonly [x: number, y: number] {
  return typeof bandwidth === 'number' ? [bandwidth, bandwidth] : bandwidth
}

export function longerSideOf({ bounds: [xmin, ymin, xmax, ymax] }: Window): number {
  return Math.max(xmax - xmin, ymax - ymin)
}

/** With this many nodes to a standard deviation, a lattice errs by under 1% of a kernel's peak. */
const NODES_PER_SIGMA = 4
const MAX_NODES_ALONG = 1024

/** The narrowest kernel that a lattice can carry. Narrower ones are summed pair by pair. */
export function narrowestOnLattice(window: Window): number {
  return (NODES_PER_SIGMA * longerSideOf(window)) / MAX_NODES_ALONG
}

/** Values at the centres of a raster's cells, and of one more ring of cells around them. */
class Lattice {
  private readonly values: Float64Array
  private readonly across: number
  private readonly up: number
  private readonly grid: Raster['grid']
  /** From `locate`: the node below and to the left of a place, and how far past it the place lies. */
  private node = 0
  private pastX = 0
  private pastY = 0

  constructor(grid: Raster['grid']) {
    this.grid = grid
    this.across = grid.across + 2
    this.up = grid.up + 2
    this.values = new Float64Array(this.across * this.up)
  }

  add(x: number, y: number, weight: number): void {
    this.locate(x, y)
    const { values, node, pastX, pastY, across } = this
    values[node] += weight * (1 - pastX) * (1 - pastY)
    values[node + 1] += weight * pastX * (1 - pastY)
    values[node + across] += weight * (1 - pastX) * pastY
    values[node + across + 1] += weight * pastX * pastY
  }

  at(x: number, y: number): number {
    this.locate(x, y)
    const { values, node, pastX, pastY, across } = this
    const below = values[node] + pastX * (values[node + 1] - values[node])
    const above = values[node + across] + pastX * (values[node + across + 1] - values[node + across])
    return below + pastY * (above - below)
  }

  /** `blur` is the variance, in squared steps, that filling and reading the lattice add. It is taken off the kernel's. */
  smooth([sigmaX, sigmaY]: readonly number[], blur: number): void {
    const { values, across, up, grid } = this
    const between = new Float64Array(values.length)
    const tapsOf = (sigma: number, step: number, most: number): Float64Array => {
      const variance = sigma ** 2 - blur * step ** 2
      return new Float64Array(Math.min(most, Math.ceil((5 * sigma) / step) + 1)).map(
        (_, k) => Math.exp(-((k * step) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance),
      )
    }
    const [tapsX, tapsY] = [tapsOf(sigmaX, grid.dx, across), tapsOf(sigmaY, grid.dy, up)]
    for (let node = 0; node < values.length; node++) {
      const value = values[node]
      if (value === 0) continue
      const column = node % across
      const last = Math.min(tapsX.length, across - column)
      for (let k = Math.max(1 - tapsX.length, -column); k < last; k++) between[node + k] += value * tapsX[Math.abs(k)]
    }
    values.fill(0)
    for (let row = 0; row < up; row++) {
      for (let k = Math.max(1 - tapsY.length, -row); k < Math.min(tapsY.length, up - row); k++) {
        const tap = tapsY[Math.abs(k)]
        const offset = k * across
        for (let node = row * across; node < (row + 1) * across; node++) values[node] += tap * between[node + offset]
      }
    }
  }

  private locate(x: number, y: number): void {
    const { x0, y0, dx, dy, across, up } = this.grid
    const column = Math.max(0, Math.min(across + 0.5, (x - x0) / dx + 0.5))
    const row = Math.max(0, Math.min(up + 0.5, (y - y0) / dy + 0.5))
    this.pastX = column - Math.floor(column)
    this.pastY = row - Math.floor(row)
    this.node = Math.floor(row) * this.across + Math.floor(column)
  }
}

/**
 * The nodes along a lattice's longer side, or nothing where the exact sum is quick or the quicker. `termsAt` counts the
 * exact terms at a place, `quick` is how many are no burden, and a node costs as much as `termsPerNode`.
 */
function latticeSize(
  window: Window,
  sigmas: readonly number[],
  { x, y }: Points,
  termsAt: (x: number, y: number, reach: number) => number,
  { quick, termsPerNode }: { quick: number; termsPerNode: number },
): number | undefined {
  if (Math.min(...sigmas) < narrowestOnLattice(window)) return undefined
  const size = Math.max(64, Math.ceil((NODES_PER_SIGMA * longerSideOf(window)) / Math.min(...sigmas)))
  const asked = Math.min(x.length, 64)
  let terms = 0
  for (let k = 0; k < asked; k++) {
    const i = Math.floor(((k + 0.5) * x.length) / asked)
    terms += (termsAt(x[i], y[i], GAUSSIAN_REACH * Math.max(...sigmas)) * x.length) / asked
  }
  return terms > Math.max(quick, termsPerNode * size * size) ? size : undefined
}

/** The weighted sum of the kernels round `sources` at each place. All lie in the window's bounding box. */
export function kernelSums(
  window: Window,
  sources: Sources,
  bandwidth: Bandwidth,
  places: Points,
  neighbours: Neighbours = new Neighbours(sources),
): Float64Array {
  const sigmas = sigmasOf(bandwidth)
  const costs = { quick: sources.x.length <= 250 ? 5e6 : 3e5, termsPerNode: 5 }
  const size = latticeSize(window, sigmas, places, (x, y, reach) => neighbours.within(x, y, reach), costs)
  if (size !== undefined) {
    const [x0, y0, x1, y1] = window.bounds
    const step = longerSideOf(window) / size
    const [across, up] = [x1 - x0, y1 - y0].map((length) => Math.ceil(length / step))
    const lattice = new Lattice({ x0, y0, dx: step, dy: step, across, up })
    sources.weights.forEach((weight, i) => lattice.add(sources.x[i], sources.y[i], weight))
    lattice.smooth(sigmas, 1 / 3)
    return places.x.map((x, i) => lattice.at(x, places.y[i]))
  }
  const [sigmaX, sigmaY] = sigmas
  return places.x.map((x, i) => {
    const y = places.y[i]
    const count = neighbours.within(x, y, GAUSSIAN_REACH * Math.max(sigmaX, sigmaY))
    let total = 0
    for (let k = 0; k < count; k++) {
      const j = neighbours.found[k]
      const u = (sources.x[j] - x) / sigmaX
      const v = (sources.y[j] - y) / sigmaY
      total += sources.weights[j] * Math.exp(-(u * u + v * v) / 2)
    }
    return total / (2 * Math.PI * sigmaX * sigmaY)
  })
}

/** The mass in the window of the kernel round each place, which lies in the window's bounding box. */
export function kernelMasses(window: Window, bandwidth: Bandwidth, places: Points): Float64Array {
  const sigmas = sigmasOf(bandwidth)
  const nearby = new NearbyEdges(window.edges)
  const size = isRectangle(window)
    ? undefined
    : latticeSize(window, sigmas, places, (x, y, reach) => nearby.within(x, y, reach), { quick: 5e4, termsPerNode: 2 })
  if (size === undefined) {
    const mass = new GaussianMass(window)
    return places.x.map((x, i) => mass.at(x, places.y[i], sigmas[0], sigmas[1]))
  }
  const { grid, x, y, area } = rasterOf(window, size)
  const lattice = new Lattice(grid)
  area.forEach((weight, cell) => lattice.add(x[cell], y[cell], weight))
  lattice.smooth(sigmas, 1 / 4)
  return places.x.map((at, i) => lattice.at(at, places.y[i]))
}

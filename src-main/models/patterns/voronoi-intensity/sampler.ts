/** What the chains record, and how long they may run. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import type { Window } from '../../../geometry/window.ts'
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { rasterOf } from '../raster.ts'
import { pointsInFrame } from './frame.ts'
import { movesPerIteration, VoronoiKernel } from './kernel.ts'
import type { PreparedVoronoi } from './prepare.ts'

/** As shares of the window's box. */
const CHECKPOINTS = [
  { name: 'centre', label: 'centre', across: 0.5, up: 0.5 },
  { name: 'southWest', label: 'south-west', across: 0.25, up: 0.25 },
  { name: 'southEast', label: 'south-east', across: 0.75, up: 0.25 },
  { name: 'northWest', label: 'north-west', across: 0.25, up: 0.75 },
  { name: 'northEast', label: 'north-east', across: 0.75, up: 0.75 },
]
/** What one chain may spend before it gives up, in about the microseconds of `costOfMove`. */
const BUDGET = 30e6
const DRAWS = 1100

export const placeName = (index: number): string => `place${index + 1}`
export const effectName = (index: number): string => `effect${index + 1}`

/** Each is moved to the nearest cell of the window, since it may fall in a hole or a bay. */
function checkpointsIn(window: Window): Points {
  const [x0, y0, x1, y1] = window.bounds
  const raster = rasterOf(window, 50)
  const neighbours = new Neighbours(raster)
  const cells = CHECKPOINTS.map(({ across, up }) => {
    neighbours.nearest(x0 + across * (x1 - x0), y0 + up * (y1 - y0))
    return neighbours.found[0]
  })
  return {
    x: Float64Array.from(cells, (cell) => raster.x[cell]),
    y: Float64Array.from(cells, (cell) => raster.y[cell]),
  }
}

function quantitiesOf({ target, covariateSteps, options }: PreparedVoronoi): Quantity[] {
  return [
    { name: 'total', label: 'Expected events in the study window' },
    { name: 'tiles', label: 'Number of tiles' },
    { name: 'logLikelihood', label: 'Log likelihood' },
    ...(target.roughness === undefined ? [{ name: 'roughness', label: 'Roughness' }] : []),
    ...covariateSteps.map((step, i) => ({ name: effectName(i), label: `Change in log intensity with ${step}` })),
    ...CHECKPOINTS.map(({ name, label }) => ({ name, label: `Log intensity in the ${label}` })),
    ...options.at.map((_, i) => ({ name: placeName(i), label: `Log intensity at place ${i + 1}` })),
  ]
}

/** A move handles the outlines of a few tiles, their events, and their share of the window's boundary. */
function costOfMove({ target, pattern }: PreparedVoronoi): number {
  const boundary = target.window ? 0.5 * Math.sqrt(pattern.window.edges.count) : 0
  return 8 + (0.1 * pattern.x.length) / target.tiles + boundary
}

export function voronoiSampler(prepared: PreparedVoronoi): Sampler {
  const { target, frame, pattern, places } = prepared
  const checkpoints = pointsInFrame(frame, checkpointsIn(pattern.window))
  const watched = {
    x: Float64Array.of(...checkpoints.x, ...places.x),
    y: Float64Array.of(...checkpoints.y, ...places.y),
  }
  const affordable = Math.round(BUDGET / (movesPerIteration(target) * costOfMove(prepared)))
  const maxIterations = Math.max(500, Math.min(64_000, affordable))
  const draws = Math.min(DRAWS, maxIterations)
  return {
    quantities: quantitiesOf(prepared),
    warmup: Math.ceil(Math.min(0.3 * maxIterations, Math.max(100, 5 * target.tiles))),
    draws,
    maxIterations,
    init: (rng) => new VoronoiKernel(target, watched, rng),
  }
}

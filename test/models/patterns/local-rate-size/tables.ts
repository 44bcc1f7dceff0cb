/** The simulation study of Huang (2014, 4.5). */
import { Window } from '../../../../src-main/geometry/window.ts'
import { drawDesign } from '../../../../src-main/models/patterns/local-rate-size/simulate.ts'
import { intensityOf, Smoother } from '../../../../src-main/models/patterns/local-rate-size/smoother.ts'
import { Space } from '../../../../src-main/models/patterns/local-rate-size/space.ts'
import { rasterOf } from '../../../../src-main/models/patterns/raster.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { UNIT_SQUARE } from '../../../support/patterns.ts'

export const SQUARE = new Window({ polygons: UNIT_SQUARE })

/** Root integrated squared errors of theta and lambda, over the mean of the true surface, averaged over replicates. */
export function relativeErrors(a: number, events: number, w: number, clusterSpread: number, replicates: number) {
  const rng = seededRng(1, `${a} ${events} ${w} ${clusterSpread}`)
  const space = new Space(SQUARE)
  const raster = rasterOf(SQUARE, 50)
  const h = w * events ** (-1 / 3)
  const masses = space.masses(raster, h)
  const beta = (u: number) => (a === 1 ? 1 : 6 * u * (1 - u))
  const theta = raster.x.map((x, i) => Math.exp(((x - 0.5) ** 2 + (raster.y[i] - 0.5) ** 2) / 0.3))
  const lambda = raster.x.map((x, i) => events * beta(x) * beta(raster.y[i]))
  const errorOf = (truth: Float64Array, estimate: (cell: number) => number) =>
    Math.sqrt(mean(truth.map((value, cell) => (estimate(cell) - value) ** 2))) / mean(truth)
  const errors = Array.from({ length: replicates }, () => {
    const drawn = drawDesign({ simulatedEvents: events, concentration: a, clusterSpread }, rng)
    const [x, y, excess] = [drawn.x, drawn.y, drawn.mark].map((values) => Float64Array.from(values))
    const locals = new Smoother(space, { x, y, excess, blocks: 0, blockOf: new Int32Array(x.length) }, 0).onRaster(
      raster,
      h,
    )
    return [
      errorOf(theta, (i) => 1 / locals[i].meanExcess),
      errorOf(lambda, (i) => intensityOf(locals[i], masses[i], h)),
    ]
  })
  return [0, 1].map((k) => {
    const values = errors.map((pair) => pair[k])
    return { mean: mean(values), se: Math.sqrt(variance(values) / replicates) }
  })
}

/** The model written out with dense matrices and brute-force tiles, and the small case with a known posterior. */
import type { MultiPolygon } from '../../../../src-main/contract/reading.ts'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import type { Target } from '../../../../src-main/models/patterns/voronoi-intensity/field.ts'
import { VoronoiKernel } from '../../../../src-main/models/patterns/voronoi-intensity/kernel.ts'
import { drawGamma, drawNormal, drawPoisson } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { geweke } from '../../../support/sampler-kit.ts'
import { type Generator, nearestOf, rebuild } from '../../../support/voronoi.ts'

export const pointsFrom = (places: Generator[]) => ({
  x: Float64Array.from(places, ({ x }) => x),
  y: Float64Array.from(places, ({ y }) => y),
})
export const NOWHERE = pointsFrom([])
export const HOLED: MultiPolygon = [[rectangleRing([0, 0, 1, 1]), rectangleRing([0.4, 0.3, 0.7, 0.6]).reverse()]]

export const SMALL: Target = {
  width: 1,
  height: 1,
  window: HOLED,
  events: {
    x: Float64Array.of(0.1, 0.15, 0.2, 0.3, 0.25, 0.1, 0.35, 0.8),
    y: Float64Array.of(0.1, 0.3, 0.15, 0.2, 0.4, 0.55, 0.05, 0.85),
  },
  power: 1,
  tiles: 3,
  centre: 2,
  dependence: 0.9,
  weights: 'area',
  roughness: 0.45,
}

/** The lower Cholesky factor of Gamma. */
export function factorOf(generators: Generator[], { weights, dependence }: Target): number[][] {
  const lower = rebuild(generators).map(({ area, perimeter, shared }, k) =>
    shared.map((length, j) => {
      if (j === k) return weights === 'edge' ? perimeter : area
      const gap = Math.hypot(generators[k].x - generators[j].x, generators[k].y - generators[j].y)
      return -dependence * length * (weights === 'edge' ? 1 : gap / 4)
    }),
  )
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < j; k++) row[j] -= row[k] * lower[j][k]
      row[j] = j === i ? Math.sqrt(row[j]) : row[j] / lower[j][j]
    }
  })
  return lower
}

interface State {
  tiles: (Generator & { level: number })[]
  variance: number
  effect: number
}

/** Geweke's test with the roughness learnt and one covariate, which is -0.5 in the west and 0.5 in the east. */
export function jointTest(weights: Target['weights'], iterations: number, plant?: (kernel: VoronoiKernel) => void) {
  const covariates = {
    x: Float64Array.of(0.25, 0.75),
    y: Float64Array.of(0.5, 0.5),
    values: [Float64Array.of(-0.5, 0.5)],
  }
  const target = { ...SMALL, tiles: 4, weights, roughness: undefined, covariates }
  const meanAt = (x: number, effect: number) => target.centre + effect * (x < 0.5 ? -0.5 : 0.5)
  const levelAt = ({ tiles }: State, x: number, y: number) => tiles[nearestOf(tiles, x, y)].level
  return geweke<State, Generator[]>({
    iterations,
    maxError: { count: 0.06, logVariance: 0.03, effectSquared: 0.1, residual: 0.03, spread: 0.003, agreement: 0.1 },
    drawPrior(rng: Rng) {
      let count = 0
      while (count === 0) count = drawPoisson(rng, 4)
      const tiles = Array.from({ length: count }, () => ({ x: rng(), y: rng(), level: 0 }))
      const variance = (0.05 / drawGamma(rng, 2)) * (weights === 'edge' ? 2 : 0.25)
      const effect = drawNormal(rng)
      const lower = factorOf(tiles, target)
      const residuals = tiles.map(() => Math.sqrt(variance) * drawNormal(rng))
      for (let i = count - 1; i >= 0; i--) {
        for (let k = i + 1; k < count; k++) residuals[i] -= lower[k][i] * residuals[k]
        residuals[i] /= lower[i][i]
        tiles[i].level = meanAt(tiles[i].x, effect) + residuals[i]
      }
      return { tiles, variance, effect }
    },
    drawData(state, rng) {
      const top = Math.max(...state.tiles.map(({ level }) => level))
      return Array.from({ length: drawPoisson(rng, Math.exp(top)) }, () => ({ x: rng(), y: rng() })).filter(
        ({ x, y }) => !(x > 0.4 && x < 0.7 && y > 0.3 && y < 0.6) && Math.log(rng()) < levelAt(state, x, y) - top,
      )
    },
    sweep(state, events, rng) {
      const kernel = new VoronoiKernel({ ...target, events: pointsFrom(events) }, NOWHERE, rng)
      const { field } = kernel
      if (events.length > 0) Object.assign(kernel['knots'], { share: 0.25 })
      field.variance = state.variance
      field.coefficients[0] = state.effect
      field.reset(pointsFrom(state.tiles))
      field.mesh.tiles.forEach((tile, k) => (tile.level = state.tiles[k].level))
      plant?.(kernel)
      kernel.step(false)
      const tiles = field.mesh.tiles.map(({ x, y, level }) => ({ x, y, level }))
      return { tiles, variance: field.variance, effect: field.coefficients[0] }
    },
    statistics(state, events) {
      const { tiles, variance, effect } = state
      const corner = tiles[nearestOf(tiles, 0.2, 0.2)]
      const seen = events.filter(({ x, y }) => x < 0.4 && y < 0.4).length
      return {
        count: tiles.length,
        logVariance: Math.log(variance),
        effectSquared: effect ** 2,
        residual: Math.abs(corner.level - meanAt(corner.x, effect)),
        spread: tiles.reduce((total, { x, y }) => total + (x - 0.5) ** 2 + (y - 0.5) ** 2, 0) / tiles.length,
        agreement: Math.abs(Math.sqrt(seen) - 0.4 * Math.exp(corner.level / 2)),
      }
    },
  })
}

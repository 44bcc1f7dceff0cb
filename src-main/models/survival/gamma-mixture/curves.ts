/** Whole hazard curves given the sampler's states (Lijoi and Nipoti 2014, Proposition 2). */
import { drawQuickGamma } from '../../../numerics/quick-gamma.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { StepHazardPath } from '../paths.ts'
import type { PosteriorCurve } from '../report/posterior-curves.ts'
import { type Mixture, SHARED, shareOfMass, type State } from './mixture.ts'
import type { Node } from './moments.ts'

const LEAST_CELLS = 150

/** Small cells of P0, each with its mass at its middle. */
function cellsOf({ base }: Mixture): Node[] {
  const { edges } = base
  const parts = Math.ceil(LEAST_CELLS / (edges.length - 1))
  return Array.from({ length: parts * (edges.length - 1) }, (_, cell) => {
    const k = Math.floor(cell / parts)
    const width = (edges[k + 1] - edges[k]) / parts
    const place = edges[k] + ((cell % parts) + 0.5) * width
    return { place, mass: base.density(place) * width }
  })
}

/** One path for each state and group. The shared rises are drawn once for all groups. */
export function drawCurves(rng: Rng, mixture: Mixture, states: State[]): PosteriorCurve<StepHazardPath>[] {
  const { components, groups, scale, start } = mixture
  const cells = cellsOf(mixture)
  const exposures = components.map((component) => cells.map(({ place }) => component.exposureAfter(place)))
  const curves: PosteriorCurve<StepHazardPath>[] = groups.map(({ name }) => ({ name, paths: [] }))
  const heights = new Float64Array(components.length)
  for (const { c, beta, z, clusters } of states) {
    const floor = scale / beta
    const ordered = clusters.toSorted((a, b) => a.place - b.place)
    const knots = new Float64Array(1 + cells.length + ordered.length).fill(start)
    const levels = groups.map(() => new Float64Array(knots.length))
    heights.fill(0)
    let last = 0
    for (let cell = 0, next = 0; cell < cells.length || next < ordered.length;) {
      const isCluster = next < ordered.length && (cell === cells.length || ordered[next].place < cells[cell].place)
      const place = isCluster ? ordered[next].place : cells[cell].place
      if (isCluster) {
        const { size, owner, exposure } = ordered[next++]
        heights[owner] += drawQuickGamma(rng, size) / (floor + exposure)
      } else {
        for (let owner = 0; owner < heights.length; owner++) {
          const shape = c * shareOfMass(owner, z) * cells[cell].mass
          if (shape > 0) heights[owner] += drawQuickGamma(rng, shape) / (floor + exposures[owner][cell])
        }
        cell++
      }
      if (place > start) knots[++last] = place
      for (let group = 0; group < groups.length; group++)
        levels[group][last] = heights[SHARED] + (groups.length > 1 ? heights[group + 1] : 0)
    }
    const used = knots.subarray(0, last + 1)
    curves.forEach(({ paths }, group) => paths.push(new StepHazardPath(used, levels[group].subarray(0, last + 1))))
  }
  return curves
}

/** The accelerated path Gibbs sampler (Ho 2009, sections 3.1.1 and 6). */
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import type { Exposure } from './exposure.ts'
import { Floor } from './floor.ts'
import { atomsBefore, drawHazard, type Hazard, levelsOf } from './hazard.ts'
import { SPath } from './s-path.ts'
import { sidesOf } from './side.ts'

/** A chain's moves for a given change point and exposure. */
export interface HazardMoves {
  readonly hazard: Hazard
  /** The atoms that are counted on the early side and on the late one. */
  readonly counts: number[]
  /** The prior gives the sum of the floor and the masses a gamma law of this shape, with no mass under `leastMass`. */
  readonly totalShape: number
  readonly leastMass: number
  step(): void
  /** Carries on from a hazard that other moves have changed, perhaps along with the exposure. */
  adopt(hazard: Hazard): void
}

export class PathGibbs implements HazardMoves {
  hazard: Hazard
  counts = [0, 0]
  readonly totalShape: number
  readonly leastMass = 0
  private readonly rng: Rng
  private readonly exposure: Exposure
  private readonly paths: SPath[]
  private floor: Floor

  constructor(rng: Rng, exposure: Exposure, theta: number) {
    const { a0, c, start, tau } = exposure.prior
    this.rng = rng
    this.exposure = exposure
    this.totalShape = a0 + c * (tau - start)
    this.floor = new Floor(exposure)
    this.paths = sidesOf(exposure).map((side) => new SPath(side))
    for (const path of this.paths) path.reset(theta)
    this.hazard = { theta, floor: 0, atoms: [] }
  }

  step(): void {
    const { rng, paths } = this
    const { theta } = this.hazard
    paths.forEach((path, side) => {
      path.logRest = this.floor.logWeights.subarray(paths[1 - side].unexplained + this.exposure.eventsAt(theta))
      path.sweep(rng)
    })
    const clusters = paths.map((path) => path.drawClusters(rng))
    this.counts = clusters.map(({ length }) => length)
    this.hazard = drawHazard(rng, [paths[0].side, paths[1].side], theta, clusters.flat())
  }

  /** New paths given the hazard: each event is put down to the floor, or to an atom between it and the change point. */
  adopt(hazard: Hazard): void {
    const early = atomsBefore(hazard.atoms, hazard.theta)
    const levels = levelsOf(hazard)
    const outwards = [levels.slice(0, early + 1).reverse(), levels.subarray(early)]
    this.hazard = hazard
    this.floor = new Floor(this.exposure)
    this.paths.forEach((path, side) => {
      path.reset(hazard.theta)
      const { events, values } = path
      const [sizes, innermost] = [0, 1].map(() => new Int32Array(outwards[side].length))
      events.forEach((time, i) => {
        const reach = Math.abs(atomsBefore(hazard.atoms, time) - early)
        const source = countUpTo(outwards[side], this.rng() * outwards[side][reach], reach)
        sizes[source]++
        innermost[source] = i + 1
      })
      values.fill(0, 0, events.length + 1)
      for (let source = 1; source < sizes.length; source++) values[innermost[source]] += sizes[source]
      for (let j = 1; j <= events.length; j++) values[j] += values[j - 1]
    })
  }
}

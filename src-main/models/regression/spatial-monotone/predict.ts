/** The regions' curves, draw by draw. */
import { summarise, type Summary } from '../../../inference/draws.ts'
import { drawOf, type RegionDraw } from './chain.ts'
import { meanOf } from './family.ts'
import { placeOn, type PreparedSpatial } from './prepare.ts'

export class Predictions {
  /** For each region, its draws. */
  readonly regions: RegionDraw[][]
  private readonly prepared: PreparedSpatial
  private readonly mark = new Float64Array(1)

  constructor(prepared: PreparedSpatial, snapshots: Float64Array[]) {
    const draws = snapshots.map((packed) => drawOf(prepared.problem, packed))
    this.prepared = prepared
    this.regions = prepared.neighbourhood.names.map((_, region) => draws.map((draw) => draw[region]))
  }

  /** From values of the predictors in their own units. */
  siteOf(values: number[]): Float64Array {
    return Float64Array.from(this.prepared.axes, (axis, j) => placeOn(axis, values[j]))
  }

  /** On the link scale. */
  levels(region: number, site: Float64Array): Float64Array {
    const { centre, problem } = this.prepared
    const draws = this.regions[region]
    const levels = new Float64Array(draws.length)
    for (let i = 0; i < draws.length; i++) {
      levels[i] = centre + draws[i].base + problem.span * draws[i].steps.evaluate(site, this.mark)[0]
    }
    return levels
  }

  /** On the scale of the response. */
  means(region: number, site: Float64Array): Float64Array {
    return this.levels(region, site).map((level) => meanOf(this.prepared.problem.family, level))
  }

  summary(region: number, site: Float64Array): Summary {
    return summarise(this.means(region, site), this.prepared.options.level)
  }
}

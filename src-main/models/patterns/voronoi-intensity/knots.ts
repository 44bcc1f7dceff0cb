/** Where the chain zooms, and how often. This bears on its speed alone, since any choice leaves the posterior as it is. */
import { Neighbours } from '../../../geometry/neighbours.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import type { Target } from './field.ts'

const MOST_KNOTS = 2000

/** Events, each weighted by the square of the number within a tenth of a tile's width of it. */
export class Knots {
  readonly x: Float64Array
  readonly y: Float64Array
  /** The share of local moves that are zooms. They are dear, and pay only where some knot could hold a tile. */
  readonly share: number
  private readonly cumulative: Float64Array

  constructor({ events, tiles, power }: Target) {
    const x = (this.x = Float64Array.from(evenlySpaced(events.x, MOST_KNOTS)))
    const y = (this.y = Float64Array.from(evenlySpaced(events.y, MOST_KNOTS)))
    const reach = 0.1 / Math.sqrt(tiles)
    const neighbours = new Neighbours({ x, y })
    const counts = x.map((_, i) => neighbours.within(x[i], y[i], reach))
    let total = 0
    this.cumulative = counts.map((count) => (total += count * count))
    const worth = power * events.x.length
    const isKnotted = counts.some((count) => (worth * count) / x.length > 4 + 3 * worth * Math.PI * reach ** 2)
    this.share = x.length === 0 ? 0 : isKnotted ? 0.07 : 0.01
  }

  draw(rng: Rng): number {
    const last = this.cumulative.length - 1
    return countUpTo(this.cumulative, rng() * this.cumulative[last], last)
  }
}

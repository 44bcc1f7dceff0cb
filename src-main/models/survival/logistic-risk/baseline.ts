/** A draw of the baseline A given gamma: a jump at each event time, and a Poisson process of jumps elsewhere. */
import { drawTruncatedExponential } from '../../../numerics/gamma-draws.ts'
import { drawExponential } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, countUpTo } from '../../../numerics/statistics.ts'
import { concentrationAt, type JumpGrid, type Stretch } from './jump-grid.ts'
import type { JumpListener } from './marginal.ts'

/** Jumps under this share of a typical one are infinitely many, and are replaced by their mean. */
const NEGLIGIBLE = 0.001

export interface Baseline {
  /** Ascending. */
  times: Float64Array
  sizes: Float64Array
}

export function baselineAt({ times, sizes }: Baseline, time: number): number {
  let total = 0
  for (let j = countUpTo(times, time) - 1; j >= 0; j--) total += sizes[j]
  return total
}

/** Listens to one pass of the marginal likelihood, and then gives its draw. */
export class BaselineDraw implements JumpListener {
  private readonly grid: JumpGrid
  private readonly rng: Rng
  private readonly firstDrawn: number
  private readonly times: number[] = []
  private readonly sizes: number[] = []
  /** The expected number of jumps still to pass before the next one. */
  private wait: number

  constructor(grid: JumpGrid, subjects: number, rng: Rng) {
    this.grid = grid
    this.rng = rng
    this.firstDrawn = countBelow(grid.size, NEGLIGIBLE / (subjects + grid.prior.k))
    this.wait = drawExponential(rng)
  }

  fixed(time: number, weights: Float64Array, total: number): void {
    let q = 0
    for (let left = this.rng() * total - weights[0]; left > 0 && q < weights.length - 1;) left -= weights[++q]
    this.times.push(time)
    this.sizes.push(this.sizeNear(q))
  }

  free(stretch: Stretch, kept: Float64Array): void {
    const {
      grid: { size },
      firstDrawn,
      times,
      sizes,
    } = this
    const { rates } = stretch
    const jumps: [number, number][] = []
    let { wait } = this
    for (let q = firstDrawn; q < size.length; q++)
      for (wait -= rates[q] * kept[q]; wait < 0; wait += drawExponential(this.rng))
        jumps.push([this.timeIn(stretch, q), this.sizeNear(q)])
    this.wait = wait
    if (jumps.length > 1) jumps.sort((a, b) => b[0] - a[0])
    for (const jump of jumps) {
      times.push(jump[0])
      sizes.push(jump[1])
    }
    let drift = 0
    for (let q = 0; q < firstDrawn; q++) drift += rates[q] * kept[q] * size[q]
    // The mean of the negligible jumps is added to a neighbour.
    const latest = sizes.length - 1
    if (latest >= 0) sizes[latest] = Math.min(1, sizes[latest] + drift)
  }

  result(): Baseline {
    return { times: new Float64Array(this.times).reverse(), sizes: new Float64Array(this.sizes).reverse() }
  }

  /** Spread evenly over the node's cell, which keeps the mean exact. */
  private sizeNear(q: number): number {
    const { size, rest, w, step } = this.grid
    return size[q] + (this.rng() - 0.5) * Math.min(2, step * w[q]) * rest[q]
  }

  /** At one w, the concentration at the jump has density exp(-c w). Over all those merged, its time has. */
  private timeIn({ from, to }: Stretch, q: number): number {
    const {
      grid: { prior, w },
      rng,
    } = this
    const least = concentrationAt(prior, to)
    if (q < w.length - 1) {
      const excess = drawTruncatedExponential(rng, w[q], least * Math.expm1(prior.a0 * (to - from)))
      return Math.max(from, to - Math.log1p(excess / least) / prior.a0)
    }
    for (;;) {
      const time = from + rng() * (to - from)
      if (drawExponential(rng) > w[q] * (concentrationAt(prior, time) - least)) return time
    }
  }
}

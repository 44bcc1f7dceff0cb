/** The mean E(r) and variance V(r) of a mark given another event r away (Schlather et al. 2004), and kmm(r). */
import type { Neighbours } from '../../../geometry/neighbours.ts'
import { countBelow } from '../../../numerics/statistics.ts'
import type { EdgeWeights } from '../edge-weights.ts'
import type { Pattern } from '../pattern.ts'

/** The weighted means of m_i, of its squared deviation, and of m_i m_j. NaN where there are no pairs. */
export interface Curves {
  mean: Float64Array
  variance: Float64Array
  product: Float64Array
}

/** For each stretch: the sums of weight, and of weight times z_i, z_i² and m_i m_j, each times 1, t and t². */
const SUMS = 12

/**
 * The close pairs, grouped into the stretches of distance between the ends of the kernels. Epanechnikov's kernel is
 * quadratic within each, so one pass over the pairs gives every curve exactly, for any assignment of the marks.
 */
export class MarkCurves {
  private readonly distances: Float64Array
  private readonly halfWidth: number
  /** Stretch s ends at ends[s], and holds the pairs from starts[s] up to starts[s + 1]. */
  private readonly ends: Float64Array
  private readonly starts: Int32Array
  /** For each pair: its two events; and e_ij, e_ji and t, its distance less the end of its stretch. */
  private readonly events: Int32Array
  private readonly terms: Float64Array

  /** `distances` ascend, and `edges` must reach `halfWidth` beyond the last. */
  constructor(
    { x, y }: Pattern,
    neighbours: Neighbours,
    edges: EdgeWeights,
    distances: Float64Array,
    halfWidth: number,
  ) {
    const ends = Float64Array.from(new Set([...distances].flatMap((r) => [r - halfWidth, r + halfWidth]))).sort()
    const reach = ends[ends.length - 1]
    const stretchOf = (squared: number): number => Math.min(ends.length - 1, countBelow(ends, Math.sqrt(squared)))
    const starts = new Int32Array(ends.length + 1)
    neighbours.forEachPair(reach, (_i, _j, squared) => starts[stretchOf(squared) + 1]++)
    for (let stretch = 0; stretch < ends.length; stretch++) starts[stretch + 1] += starts[stretch]
    const events = new Int32Array(2 * starts[ends.length])
    const terms = new Float64Array(3 * starts[ends.length])
    const next = starts.slice()
    neighbours.forEachPair(reach, (i, j, squared) => {
      const stretch = stretchOf(squared)
      const pair = next[stretch]++
      events[2 * pair] = i
      events[2 * pair + 1] = j
      terms[3 * pair + 2] = Math.sqrt(squared) - ends[stretch]
    })
    // Weights come quickest in runs from one event, so the ends of the pairs are chained by their event.
    const latest = new Int32Array(x.length).fill(-1)
    const earlier = events.map((event, end) => {
      const before = latest[event]
      latest[event] = end
      return before
    })
    latest.forEach((last, i) => {
      for (let end = last; end >= 0; end = earlier[end]) {
        const j = events[end ^ 1]
        terms[3 * (end >> 1) + (end & 1)] = edges.of(x[i], y[i], x[j] - x[i], y[j] - y[i])
      }
    })
    this.distances = distances
    this.halfWidth = halfWidth
    this.ends = ends
    this.starts = starts
    this.events = events
    this.terms = terms
  }

  /** The marks are m = z + `average`. Centring keeps the variance from being lost to rounding. */
  of(centred: Float64Array, average: number): Curves {
    const { distances, halfWidth, ends } = this
    const sums = this.sumsOf(centred, average)
    const [mean, variance, product] = [0, 1, 2].map(() => new Float64Array(distances.length).fill(NaN))
    const totals = new Float64Array(4)
    distances.forEach((r, at) => {
      totals.fill(0)
      for (let stretch = countBelow(ends, r - halfWidth) + 1; ends[stretch] <= r + halfWidth; stretch++) {
        // The kernel is 1 - (t + gap)² / halfWidth².
        const gap = ends[stretch] - r
        for (let k = 0, from = SUMS * stretch; k < 4; k++, from += 3)
          totals[k] +=
            sums[from] - (sums[from + 2] + 2 * gap * sums[from + 1] + gap * gap * sums[from]) / halfWidth ** 2
      }
      if (totals[0] < 1e-6) return
      mean[at] = average + totals[1] / totals[0]
      variance[at] = Math.max(0, totals[2] / totals[0] - (totals[1] / totals[0]) ** 2)
      product[at] = totals[3] / totals[0]
    })
    return { mean, variance, product }
  }

  private sumsOf(centred: Float64Array, average: number): Float64Array {
    const { ends, starts, events, terms } = this
    const sums = new Float64Array(SUMS * ends.length)
    for (let stretch = 0; stretch < ends.length; stretch++) {
      // Destructured, these would be boxed at every step.
      let w0 = 0
      let w1 = 0
      let w2 = 0
      let e0 = 0
      let e1 = 0
      let e2 = 0
      let v0 = 0
      let v1 = 0
      let v2 = 0
      let p0 = 0
      let p1 = 0
      let p2 = 0
      for (let pair = starts[stretch]; pair < starts[stretch + 1]; pair++) {
        const first = centred[events[2 * pair]]
        const second = centred[events[2 * pair + 1]]
        const forth = terms[3 * pair]
        const back = terms[3 * pair + 1]
        const t = terms[3 * pair + 2]
        const w = forth + back
        const e = forth * first + back * second
        const v = forth * first * first + back * second * second
        const p = w * (first + average) * (second + average)
        w0 += w
        w1 += w * t
        w2 += w * t * t
        e0 += e
        e1 += e * t
        e2 += e * t * t
        v0 += v
        v1 += v * t
        v2 += v * t * t
        p0 += p
        p1 += p * t
        p2 += p * t * t
      }
      sums.set([w0, w1, w2, e0, e1, e2, v0, v1, v2, p0, p1, p2], SUMS * stretch)
    }
    return sums
  }
}

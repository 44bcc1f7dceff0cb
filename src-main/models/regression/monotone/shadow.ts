/**
 * Shadow marks: a second set of marks on the same points, which follows their prior and never sees the data. They stand
 * in for the ratio of two volumes by the exchange method (Murray, Ghahramani and MacKay 2006), exactly so in the limit
 * of many refreshing sweeps.
 */
import { grown } from '../../../numerics/grown.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type Order, ORDER_WORDS } from './order.ts'
import { Bounds, type Change, DRAFT, type Points, SLOTS } from './points.ts'

/** Marks made up from nothing get this many times the usual sweeps. */
const FRESH_START_FACTOR = 3
const SWEEPS_PER_RESPACING = 4
const HALF_BITS = 2 ** 16

export class Shadow {
  /** The points have changed their order without the shadow. */
  isStale = true
  private readonly points: Points
  private readonly sweeps: number
  private readonly rng: Rng
  private readonly bounds: Bounds
  /** By slot: as they are, and as they would be after the last proposal. */
  private marks: Float64Array
  private proposed: Float64Array
  /** By position in the order. */
  private readonly values: Float64Array
  private readonly ranked: Int32Array
  private readonly bucketEnds: Int32Array
  /** For position i: the points just below it run from `lowerStarts[i]` in `lowers`, and likewise those just above. */
  private readonly lowerStarts = new Int32Array(SLOTS + 1)
  private readonly upperStarts = new Int32Array(SLOTS + 2)
  private readonly candidates = new Int32Array(ORDER_WORDS)
  private lowers = new Int32Array(0)
  private uppers = new Int32Array(0)

  constructor(points: Points, sweeps: number, rng: Rng) {
    this.points = points
    this.sweeps = sweeps
    this.rng = rng
    this.bounds = new Bounds(points.levels)
    this.marks = new Float64Array(points.marks.length)
    this.proposed = new Float64Array(points.marks.length)
    this.values = new Float64Array(points.marks.length)
    this.ranked = new Int32Array(points.marks.length)
    this.bucketEnds = new Int32Array(points.marks.length + 2)
  }

  /** The log of an unbiased estimate of V(now)/V(after the change). `order` lists the points after it. */
  logVolumeRatio({ slot, isBirth, isDeath }: Change, order: Order): number {
    const { points, bounds, marks, proposed, values, rng, isStale } = this
    const { levels } = points
    const { members, size } = order
    if (!isDeath && !isStale) {
      points.bound(DRAFT, slot, marks, bounds)
      bounds.draw(rng, marks, DRAFT * levels)
    }
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < levels; k++) {
        values[i * levels + k] = isStale
          ? ((i + 1) * levels - k - 0.5) / (size * levels)
          : marks[members[i] * levels + k]
      }
    }
    this.link(order)
    this.refresh(size, isStale ? FRESH_START_FACTOR * this.sweeps : this.sweeps)
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < levels; k++) proposed[members[i] * levels + k] = values[i * levels + k]
    }
    let logRatio = 0
    if (!isDeath) {
      points.bound(DRAFT, slot, proposed, bounds)
      logRatio -= bounds.logWidth(proposed, DRAFT * levels)
    }
    if (!isBirth) {
      points.bound(slot, slot, proposed, bounds)
      bounds.draw(rng, proposed, slot * levels)
      logRatio += bounds.logWidth(proposed, slot * levels)
    }
    return logRatio
  }

  accept({ slot }: Change): void {
    const { proposed } = this
    const { levels } = this.points
    proposed.copyWithin(slot * levels, DRAFT * levels)
    this.proposed = this.marks
    this.marks = proposed
    this.isStale = false
  }

  /** Finds the pairs with no point between them, which imply all other constraints. */
  private link(order: Order): void {
    const { lowerStarts, upperStarts, candidates } = this
    const { size, below } = order
    order.relate()
    let pairs = 0
    upperStarts.fill(0, 0, size + 2)
    for (let upper = 0; upper < size; upper++) {
      if (this.lowers.length < pairs + upper) {
        this.lowers = grown(this.lowers, pairs + upper)
        this.uppers = new Int32Array(this.lowers.length)
      }
      const { lowers } = this
      for (let word = upper >> 5; word >= 0; word--) candidates[word] = below[upper * ORDER_WORDS + word]
      // The last candidate in the list is just below, and rules out all that are below it.
      for (let word = upper >> 5; word >= 0; word--) {
        while (candidates[word] !== 0) {
          const lower = (word << 5) + 31 - Math.clz32(candidates[word])
          candidates[word] ^= 1 << lower
          for (let w = 0; w <= word; w++) candidates[w] &= ~below[lower * ORDER_WORDS + w]
          lowers[pairs++] = lower
          upperStarts[lower + 2]++
        }
      }
      lowerStarts[upper + 1] = pairs
    }
    for (let i = 0; i < size; i++) upperStarts[i + 2] += upperStarts[i + 1]
    for (let upper = 0, at = 0; upper < size; upper++) {
      for (; at < lowerStarts[upper + 1]; at++) this.uppers[upperStarts[this.lowers[at] + 1]++] = upper
    }
  }

  private refresh(size: number, sweeps: number): void {
    const count = size * this.points.levels
    this.respace(count)
    for (let left = sweeps - 1; left >= 0; left--) {
      this.redrawEach(size)
      if (left % SWEEPS_PER_RESPACING === 0) this.respace(count)
    }
  }

  /** A Gibbs sweep. Which of two marks is the larger cannot be foreseen, so it is found without a branch. */
  private redrawEach(size: number): void {
    const { values, lowers, uppers, lowerStarts, upperStarts, rng } = this
    const { levels } = this.points
    let share = 0
    for (let i = 0, mark = 0; i < size; i++) {
      const firstLower = lowerStarts[i]
      const lowerEnd = lowerStarts[i + 1]
      const firstUpper = upperStarts[i]
      const upperEnd = upperStarts[i + 1]
      for (let k = 0; k < levels; k++, mark++) {
        let low = k + 1 < levels ? values[mark + 1] : 0
        let high = k > 0 ? values[mark - 1] : 1
        for (let at = firstLower; at < lowerEnd; at++) {
          const other = values[lowers[at] * levels + k]
          low = 0.5 * (low + other + Math.abs(low - other))
        }
        for (let at = firstUpper; at < upperEnd; at++) {
          const other = values[uppers[at] * levels + k]
          high = 0.5 * (high + other - Math.abs(high - other))
        }
        // Only the ranks outlast the sweeps, so the two halves of one random number can serve two marks.
        share = mark & 1 ? share * HALF_BITS - Math.floor(share * HALF_BITS) : rng()
        values[mark] = low + share * (high - low)
      }
    }
  }

  /** The marks are spread evenly, so as many buckets leave an insertion sort little to do. */
  private rank(count: number): void {
    const { values, ranked, bucketEnds } = this
    bucketEnds.fill(0, 0, count + 2)
    for (let mark = 0; mark < count; mark++) bucketEnds[((values[mark] * count) | 0) + 1]++
    for (let bucket = 0; bucket < count; bucket++) bucketEnds[bucket + 1] += bucketEnds[bucket]
    for (let mark = 0; mark < count; mark++) ranked[bucketEnds[(values[mark] * count) | 0]++] = mark
    for (let i = 1; i < count; i++) {
      const mark = ranked[i]
      const value = values[mark]
      let at = i
      for (; at > 0 && values[ranked[at - 1]] > value; at--) ranked[at] = ranked[at - 1]
      ranked[at] = mark
    }
  }

  /** Given their ranks the marks are sorted uniforms, which are the partial sums of exponentials over their total. */
  private respace(count: number): void {
    const { values, ranked, rng } = this
    this.rank(count)
    let total = 0
    for (let i = 0; i < count; i++) values[ranked[i]] = total -= Math.log(rng())
    const scale = 1 / (total - Math.log(rng()))
    for (let mark = 0; mark < count; mark++) values[mark] *= scale
  }
}

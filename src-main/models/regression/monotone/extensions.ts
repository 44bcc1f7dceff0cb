/**
 * The volume V of the marks that an order allows, where it can be had exactly: the number of ways to rank the M marks
 * (linear extensions), over M!. They are counted by building up the sets that can hold the lowest ranks.
 */
import { type Order, ORDER_WORDS } from './order.ts'

/** A set of marks is one integer. */
const MAX_MARKS = 30
/** The relations among this many points fit in one number, under which the answer is remembered. */
const MAX_REMEMBERED_POINTS = 9
const MAX_REMEMBERED_ORDERS = 100_000
/** Sets to visit before giving up: many if the answer will be remembered, and otherwise what shadow marks would cost. */
const SETS_IF_REMEMBERED = 4000
const SETS_PER_MARK = 10
/** Orders of more points seldom have so few sets. */
const MAX_COUNTED_POINTS = 14
const TABLE_BITS = 13

class Layer {
  readonly sets = new Int32Array(SETS_IF_REMEMBERED + MAX_MARKS)
  /** The marks that can take the next rank. */
  readonly ready = new Int32Array(SETS_IF_REMEMBERED + MAX_MARKS)
  readonly ways = new Float64Array(SETS_IF_REMEMBERED + MAX_MARKS)
  size = 0
}

export class Extensions {
  private readonly levels: number
  private readonly remembered = new Map<number, number>()
  private readonly below = new Int32Array(MAX_MARKS)
  /** For each mark, those just below it and just above it. */
  private readonly needs = new Int32Array(MAX_MARKS)
  private readonly frees = new Int32Array(MAX_MARKS)
  private readonly layers = [new Layer(), new Layer()]
  /** From a set's hash to its position in the layer being built. Stale entries are told by `stamps`. */
  private readonly table = new Int32Array(1 << TABLE_BITS)
  private readonly stamps = new Float64Array(1 << TABLE_BITS)
  private stamp = 0

  constructor(levels: number) {
    this.levels = levels
  }

  /** Whether orders of this many points are few enough that their volumes are nearly always remembered. */
  isQuick(size: number): boolean {
    return size < MAX_REMEMBERED_POINTS && size * this.levels <= MAX_MARKS
  }

  /** NaN when counting would take too long, which depends on the order alone. */
  logVolume(order: Order): number {
    const { size } = order
    if (order.isChain()) return this.logVolumeOfChain(size)
    if (size > MAX_COUNTED_POINTS || size * this.levels > MAX_MARKS) return NaN
    order.relate()
    let key = 1
    for (let upper = 0; upper < size; upper++) {
      key = key * (1 << upper) + (this.below[upper] = order.below[upper * ORDER_WORDS])
    }
    if (size > MAX_REMEMBERED_POINTS) return this.count(size, SETS_PER_MARK * size * this.levels)
    let answer = this.remembered.get(key)
    if (answer === undefined) {
      if (this.remembered.size === MAX_REMEMBERED_ORDERS) this.remembered.clear()
      this.remembered.set(key, (answer = this.count(size, SETS_IF_REMEMBERED)))
    }
    return answer
  }

  /** The hook length formula for a rectangle (Frame, Robinson and Thrall 1954). */
  private logVolumeOfChain(size: number): number {
    let total = 0
    for (let i = 1; i <= size; i++) {
      let hooks = 1
      for (let k = 0; k < this.levels; k++) hooks *= i + k
      total -= Math.log(hooks)
    }
    return total
  }

  /** Mark `level × size + point`. Returns the marks with nothing below them. */
  private link(size: number): number {
    const { below, needs, frees, levels } = this
    let lowest = 0
    frees.fill(0)
    for (let point = 0; point < size; point++) {
      let covered = below[point]
      for (let lower = 0; lower < point; lower++) if ((below[point] >> lower) & 1) covered &= ~below[lower]
      for (let k = 0, mark = point; k < levels; k++, mark += size) {
        needs[mark] = (covered << (k * size)) | (k + 1 < levels ? 1 << (mark + size) : 0)
        if (needs[mark] === 0) lowest |= 1 << mark
        for (let bits = needs[mark]; bits !== 0; bits &= bits - 1) frees[31 - Math.clz32(bits & -bits)] |= 1 << mark
      }
    }
    return lowest
  }

  private count(size: number, mostSets: number): number {
    const { needs, frees, table, stamps, layers } = this
    const marks = size * this.levels
    layers[0].sets[0] = 0
    layers[0].ready[0] = this.link(size)
    layers[0].ways[0] = layers[0].size = 1
    let factorial = 1
    for (let rank = 0, left = mostSets; rank < marks; factorial *= ++rank) {
      const from = layers[rank & 1]
      const { sets, ready, ways } = layers[~rank & 1]
      const stamp = ++this.stamp
      let found = 0
      for (let i = 0; i < from.size; i++) {
        for (let choices = from.ready[i]; choices !== 0; choices &= choices - 1) {
          const bit = choices & -choices
          const set = from.sets[i] | bit
          let hash = Math.imul(set, 0x9e3779b1) >>> (32 - TABLE_BITS)
          while (stamps[hash] === stamp && sets[table[hash]] !== set) hash = (hash + 1) & (table.length - 1)
          if (stamps[hash] === stamp) {
            ways[table[hash]] += from.ways[i]
            continue
          }
          let next = from.ready[i] ^ bit
          for (let bits = frees[31 - Math.clz32(bit)]; bits !== 0; bits &= bits - 1) {
            if ((needs[31 - Math.clz32(bits & -bits)] & ~set) === 0) next |= bits & -bits
          }
          stamps[hash] = stamp
          table[hash] = found
          sets[found] = set
          ready[found] = next
          ways[found++] = from.ways[i]
        }
        if (found > left) return NaN
      }
      left -= layers[~rank & 1].size = found
    }
    return Math.log(layers[marks & 1].ways[0] / factorial)
  }
}

/**
 * One level of a monotone function at fixed sites. Each site is owned by the point that gives it its value, so a move
 * costs time only for the sites that change hands or value.
 */
import { type Change, DRAFT, type Points, SLOTS } from './points.ts'
import type { Sites } from './sites.ts'

export class Field {
  /** By site, a slot. */
  readonly owners: Int32Array
  /**
   * What the last proposal would do, in `batches` of sites. Batch b is `changed` from `ends[b - 1]` (or 0) up to
   * `ends[b]`, and its value goes from `before[b]` to `after[b]`.
   */
  batches = 0
  readonly changed: Int32Array
  readonly ends = new Int32Array(2 * SLOTS)
  readonly before = new Float64Array(2 * SLOTS)
  readonly after = new Float64Array(2 * SLOTS)
  private readonly heirs = new Int32Array(2 * SLOTS)
  private readonly points: Points
  private readonly sites: Sites
  private readonly level: number
  /** By slot, as sets of sites. */
  private readonly above: Int32Array[] = []
  private readonly owned: Int32Array[] = []
  private readonly draftAbove: Int32Array
  private readonly kept: Int32Array
  private readonly batch: Int32Array
  private readonly rivals = new Int32Array(SLOTS)

  constructor(points: Points, sites: Sites, level: number) {
    this.points = points
    this.sites = sites
    this.level = level
    this.owners = new Int32Array(sites.count)
    this.changed = new Int32Array(sites.count)
    this.draftAbove = new Int32Array(sites.words)
    this.kept = new Int32Array(sites.words)
    this.batch = new Int32Array(sites.words)
    this.rebuild()
  }

  /** After any change to the points that did not go through `propose` and does not keep the order of their marks. */
  rebuild(): void {
    const { kept, rivals, owners } = this
    const count = this.findRivals(-1, 0, 1)
    for (const set of this.owned) set.fill(0)
    kept.fill(-1)
    for (let i = 0; i < count; i++) {
      const slot = rivals[i]
      this.makeRoom(slot)
      const above = this.above[slot]
      this.sites.above(this.points, slot, above)
      for (let w = 0; w < kept.length; w++) {
        let bits = (this.owned[slot][w] = kept[w] & above[w])
        kept[w] &= ~bits
        for (; bits !== 0; bits &= bits - 1) owners[(w << 5) + 31 - Math.clz32(bits & -bits)] = slot
      }
    }
  }

  propose({ slot, isBirth, isDeath, moves, floor }: Change): void {
    const { kept, batch, rivals, level } = this
    const { marks, levels } = this.points
    const words = kept.length
    const old = isBirth ? -1 : marks[slot * levels + level]
    const next = isDeath ? -1 : marks[DRAFT * levels + level]
    this.batches = 0
    if (!moves && old === next) return
    this.makeRoom(slot)
    const reach = moves ? this.draftAbove : this.above[slot]
    if (moves && !isDeath) this.sites.above(this.points, DRAFT, reach)
    const own = this.owned[slot]
    for (let w = 0; w < words; w++) kept[w] = own[w]

    const count = this.findRivals(slot, moves ? floor[level] : Math.min(old, next), Math.max(old, next))
    for (let i = 0; i < count; i++) {
      const rival = rivals[i]
      const mark = marks[rival * levels + level]
      if (mark <= old && (moves || mark > next)) {
        const above = this.above[rival]
        const defends = mark > next ? 0 : -1
        for (let w = 0; w < words; w++) kept[w] ^= batch[w] = kept[w] & above[w] & ~(reach[w] & defends)
        this.addBatch(batch, old, mark, rival)
      }
      if (mark <= next) {
        const owned = this.owned[rival]
        for (let w = 0; w < words; w++) batch[w] = owned[w] & reach[w]
        this.addBatch(batch, mark, next, slot)
      }
    }
    if (old !== next) this.addBatch(kept, old, next, slot)
  }

  accept({ slot, moves }: Change): void {
    const { owners, owned, changed } = this
    if (moves) this.above[slot].set(this.draftAbove)
    for (let b = 0, i = 0; b < this.batches; i = this.ends[b++]) {
      const heir = this.heirs[b]
      const from = owned[owners[changed[i]]]
      const to = owned[heir]
      if (from === to) continue
      for (const end = this.ends[b]; i < end; i++) {
        const site = changed[i]
        from[site >> 5] ^= 1 << site
        to[site >> 5] ^= 1 << site
        owners[site] = heir
      }
    }
  }

  /** Lists the points other than `without` whose marks lie between two values, largest first. */
  private findRivals(without: number, least: number, most: number): number {
    const { marks, levels, slots, count } = this.points
    const { rivals, level } = this
    let found = 0
    for (let i = 0; i <= count; i++) {
      const mark = marks[slots[i] * levels + level]
      if (mark < least || mark > most || slots[i] === without) continue
      let at = found++
      for (; at > 0 && marks[rivals[at - 1] * levels + level] < mark; at--) rivals[at] = rivals[at - 1]
      rivals[at] = slots[i]
    }
    return found
  }

  private addBatch(set: Int32Array, before: number, after: number, heir: number): void {
    const { changed } = this
    const start = this.batches === 0 ? 0 : this.ends[this.batches - 1]
    let end = start
    for (let w = 0; w < set.length; w++) {
      for (let bits = set[w]; bits !== 0; bits &= bits - 1) changed[end++] = (w << 5) + 31 - Math.clz32(bits & -bits)
    }
    if (end === start) return
    this.before[this.batches] = before
    this.after[this.batches] = after
    this.heirs[this.batches] = heir
    this.ends[this.batches++] = end
  }

  private makeRoom(slot: number): void {
    while (this.above.length <= slot) {
      this.above.push(new Int32Array(this.sites.words))
      this.owned.push(new Int32Array(this.sites.words))
    }
  }
}

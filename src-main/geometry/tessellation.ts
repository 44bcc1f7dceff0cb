/**
 * The Voronoi tessellation of a rectangle, edited one generator at a time. An edit touches only the tiles that it
 * changes, and is made in a draft, which is then committed or discarded.
 */
import { RIM, type Tile } from './tile.ts'

/** As shares of the rectangle's size: a distance that is only rounding, and the least between two generators. */
const ROUNDING = 1e-14
const LEAST_GAP = 1e-9

export class Tessellation<T extends Tile = Tile> {
  /** Numbered without gaps: when one is removed, the last takes its number. */
  readonly tiles: T[] = []
  /** The tiles after the edit in hand. Those that it leaves alone are the same objects as in `tiles`. */
  readonly draft: T[] = []
  /** The first `changes` are the numbers of the tiles that the edit changes, the edited one first. */
  readonly changed: number[] = []
  changes = 0
  /** The first `edits` are the numbers of the tiles whose generators are new or have moved. */
  readonly edited: number[] = []
  edits = 0
  /** The number of the tile that the edit removes, or -1. */
  removed = -1
  readonly width: number
  readonly height: number

  private readonly create: () => T
  private readonly tolerance: number
  private readonly diagonal: number
  private readonly unused: T[] = []
  private readonly saved: T[] = []
  private savedCount = 0
  private readonly queue: number[] = []
  /** A tile has been met in the search in hand when its entry equals `search`. */
  private readonly met: number[] = []
  private search = 0

  /** The rectangle starts at the origin. Tiles may be of a class that holds more, if its `copy` copies that too. */
  constructor(width: number, height: number, create: () => T) {
    this.width = width
    this.height = height
    this.create = create
    this.tolerance = ROUNDING * (width + height)
    this.diagonal = Math.hypot(width, height)
  }

  isChanged(id: number): boolean {
    return this.draft[id] !== this.tiles[id]
  }

  /** The tile of the draft that holds a place in the rectangle, by a walk towards it. */
  locate(x: number, y: number, from: number = 0): number {
    const { draft } = this
    let least = draft[from].squaredDistanceTo(x, y)
    for (let at = -1; at !== from;) {
      at = from
      const { across, corners } = draft[at]
      for (let side = 0; side < corners; side++) {
        if (across[side] === RIM) continue
        const distance = draft[across[side]].squaredDistanceTo(x, y)
        if (distance >= least) continue
        least = distance
        from = across[side]
      }
    }
    return from
  }

  /** Drafts a new last tile. False, with nothing drafted, at a place outside the rectangle or on another generator. */
  insert(x: number, y: number): boolean {
    const id = this.tiles.length
    this.draft.push(this.unused.pop() ?? this.create())
    this.changed[this.changes++] = id
    return this.attach(id, x, y, id - 1)
  }

  /** Drafts the removal of a tile, which must not be the only one. */
  remove(id: number): void {
    this.detach(id)
    this.removed = id
    this.measureChanged()
  }

  /** Drafts a tile with its generator elsewhere. One draft may hold several moves. False as for `insert`. */
  move(id: number, x: number, y: number): boolean {
    return this.attach(id, x, y, this.detach(id))
  }

  commit(): void {
    const { tiles, draft, changed, removed } = this
    for (let i = 0; i < this.changes; i++) {
      const id = changed[i]
      if (id < tiles.length) this.unused.push(tiles[id])
      tiles[id] = draft[id]
    }
    this.changes = this.edits = 0
    this.removed = -1
    if (removed >= 0) this.closeGap(removed)
  }

  discard(): void {
    const { tiles, draft, changed } = this
    for (let i = 0; i < this.changes; i++) {
      const id = changed[i]
      this.unused.push(draft[id])
      if (id < tiles.length) draft[id] = tiles[id]
      else draft.pop()
    }
    this.changes = this.edits = 0
    this.removed = -1
  }

  /** Remembers the committed tiles for `restore`. */
  save(): void {
    this.savedCount = this.tiles.length
    for (let id = 0; id < this.savedCount; id++) (this.saved[id] ??= this.create()).copy(this.tiles[id])
  }

  restore(): void {
    this.clear()
    for (let id = 0; id < this.savedCount; id++) {
      const tile = this.unused.pop() ?? this.create()
      tile.copy(this.saved[id])
      this.tiles[id] = this.draft[id] = tile
    }
  }

  clear(): void {
    for (const tile of this.tiles) this.unused.push(tile)
    this.tiles.length = this.draft.length = 0
  }

  /** The draft's own copy of a tile. */
  private edit(id: number): T {
    if (this.isChanged(id)) return this.draft[id]
    const tile = this.unused.pop() ?? this.create()
    tile.copy(this.tiles[id])
    this.changed[this.changes++] = id
    return (this.draft[id] = tile)
  }

  /** Each neighbour spreads over the tile that leaves, and is cut back by the others. Returns one of them, or -1. */
  private detach(id: number): number {
    const { draft, tolerance, width, height } = this
    const gone = this.edit(id)
    const isOnRim = gone.sideTowards(RIM) >= 0
    let anyHeir = -1
    for (let side = 0; side < gone.corners; side++) {
      const heirId = gone.across[side]
      if (heirId === RIM) continue
      const heir = this.edit((anyHeir = heirId))
      const shared = heir.sideTowards(id)
      // Tiles that meet in a side as short as rounding need not both know of it.
      if (shared < 0) continue
      const before = heir.across[shared === 0 ? heir.corners - 1 : shared - 1]
      const after = heir.across[shared + 1 === heir.corners ? 0 : shared + 1]
      heir.open(shared, draft, this.diagonal)
      for (let i = 0; i < gone.corners; i++) {
        const rival = gone.across[i]
        if (rival !== RIM && rival !== heirId && rival !== before && rival !== after)
          heir.yieldTo(draft[rival], rival, tolerance)
      }
      if (isOnRim) heir.keepWithin(width, height, tolerance)
    }
    return anyHeir
  }

  /** The tiles that yield to a new generator are connected, so a search outwards from the nearest finds them all. */
  private attach(id: number, x: number, y: number, near: number): boolean {
    const { draft, queue, met, tolerance, width, height } = this
    const isInside = x >= 0 && x <= width && y >= 0 && y <= height
    const nearest = isInside && near >= 0 ? this.locate(x, y, near) : -1
    if (!isInside || (nearest >= 0 && draft[nearest].squaredDistanceTo(x, y) < (LEAST_GAP * (width + height)) ** 2)) {
      this.discard()
      return false
    }
    const tile = draft[id]
    this.edited[this.edits++] = id
    tile.x = x
    tile.y = y
    tile.fill(width, height)
    while (met.length < draft.length) met.push(0)
    const search = ++this.search
    let queued = 0
    if (nearest >= 0) met[(queue[queued++] = nearest)] = search
    for (let turn = 0; turn < queued; turn++) {
      const rivalId = queue[turn]
      if (!draft[rivalId].yieldsTo(tile, tolerance)) continue
      const rival = this.edit(rivalId)
      for (let side = 0; side < rival.corners; side++) {
        const next = rival.across[side]
        if (next !== RIM && met[next] !== search) met[(queue[queued++] = next)] = search
      }
      rival.cut(id)
      tile.yieldTo(rival, rivalId, tolerance)
    }
    this.measureChanged()
    return true
  }

  private measureChanged(): void {
    for (let i = 0; i < this.changes; i++) this.draft[this.changed[i]].measure()
  }

  private closeGap(gap: number): void {
    const { tiles, draft } = this
    const lastId = tiles.length - 1
    const last = tiles[lastId]
    this.unused.push(tiles[gap])
    tiles[gap] = draft[gap] = last
    for (let side = 0; gap !== lastId && side < last.corners; side++) {
      if (last.across[side] === RIM) continue
      const { across, corners } = tiles[last.across[side]]
      for (let i = 0; i < corners; i++) if (across[i] === lastId) across[i] = gap
    }
    tiles.pop()
    draft.pop()
  }
}

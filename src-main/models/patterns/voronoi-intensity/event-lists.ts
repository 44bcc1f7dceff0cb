/** The events of each tile, as linked lists, so that an edit looks only at those of the tiles that it changes. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import type { Tessellation } from '../../../geometry/tessellation.ts'
import type { Tile } from '../../../geometry/tile.ts'

export const NO_EVENT = -1

type Mesh = Tessellation<Tile & { count: number; firstEvent: number }>

/** An event that changes tile, the one before it in its list, and the tiles that it leaves and joins. */
const NUMBERS_PER_TRANSFER = 4

export class EventLists {
  private readonly x: Float64Array
  private readonly y: Float64Array
  private readonly next: Int32Array
  private readonly savedNext: Int32Array
  private readonly transfers: Int32Array
  private end = 0

  constructor(events: Points) {
    // Near events are stored together, which is kinder to the cache and to branch prediction.
    const { order } = new Neighbours(events)
    this.x = Float64Array.from(order, (event) => events.x[event])
    this.y = Float64Array.from(order, (event) => events.y[event])
    this.next = new Int32Array(order.length)
    this.savedNext = this.next.slice()
    this.transfers = new Int32Array(NUMBERS_PER_TRANSFER * order.length)
  }

  reset(mesh: Mesh): void {
    const { x, y } = this
    for (const tile of mesh.tiles) {
      tile.count = 0
      tile.firstEvent = NO_EVENT
    }
    for (let event = 0, owner = 0; event < x.length; event++) {
      owner = mesh.locate(x[event], y[event], owner)
      const tile = mesh.tiles[owner]
      this.next[event] = tile.firstEvent
      tile.firstEvent = event
      tile.count++
    }
  }

  countDraft(mesh: Mesh): void {
    const { tiles, draft, changed, changes, edited, edits } = mesh
    this.end = 0
    if (draft.length > tiles.length) {
      draft[tiles.length].count = 0
      draft[tiles.length].firstEvent = NO_EVENT
    }
    for (let i = 0; i < changes; i++) {
      const id = changed[i]
      if (id >= tiles.length) continue
      // An event whose generator stays can be lost only to one that is new or has moved.
      if (id === mesh.removed || draft[id].x !== tiles[id].x || draft[id].y !== tiles[id].y)
        this.contest(mesh, id, changed, changes)
      else if (mesh.removed >= 0) continue
      else if (edits === 1) this.duel(mesh, id, edited[0])
      else this.contest(mesh, id, edited, edits)
    }
    for (let at = 0; at < this.end; at += NUMBERS_PER_TRANSFER) {
      draft[this.transfers[at + 2]].count--
      draft[this.transfers[at + 3]].count++
    }
  }

  commit({ draft }: Mesh): void {
    const { next, transfers } = this
    // Backwards, so that the event before each is still in its list.
    for (let at = this.end - NUMBERS_PER_TRANSFER; at >= 0; at -= NUMBERS_PER_TRANSFER) {
      if (transfers[at + 1] === NO_EVENT) draft[transfers[at + 2]].firstEvent = next[transfers[at]]
      else next[transfers[at + 1]] = next[transfers[at]]
    }
    for (let at = this.end - NUMBERS_PER_TRANSFER; at >= 0; at -= NUMBERS_PER_TRANSFER) {
      const owner = draft[transfers[at + 3]]
      next[transfers[at]] = owner.firstEvent
      owner.firstEvent = transfers[at]
    }
  }

  save(): void {
    this.savedNext.set(this.next)
  }

  restore(): void {
    this.next.set(this.savedNext)
  }

  /** Gives each of a tile's events to the nearest of it and the first `count` rivals. */
  private contest({ draft, removed }: Mesh, id: number, rivals: number[], count: number): void {
    const { x, y, next } = this
    for (let before = NO_EVENT, event = draft[id].firstEvent; event !== NO_EVENT; event = next[(before = event)]) {
      let owner = id
      let least = id === removed ? Infinity : draft[id].squaredDistanceTo(x[event], y[event])
      for (let i = removed < 0 ? 0 : 1; i < count; i++) {
        const distance = draft[rivals[i]].squaredDistanceTo(x[event], y[event])
        if (distance >= least) continue
        least = distance
        owner = rivals[i]
      }
      if (owner !== id) this.transfer(event, before, id, owner)
    }
  }

  /** The same for one rival, which is most of the work and needs only the side of the bisector. */
  private duel({ draft }: Mesh, id: number, rival: number): void {
    const { x, y, next } = this
    const dx = draft[rival].x - draft[id].x
    const dy = draft[rival].y - draft[id].y
    const limit = dx * (draft[id].x + dx / 2) + dy * (draft[id].y + dy / 2)
    for (let before = NO_EVENT, event = draft[id].firstEvent; event !== NO_EVENT; event = next[(before = event)])
      if (x[event] * dx + y[event] * dy > limit) this.transfer(event, before, id, rival)
  }

  private transfer(event: number, before: number, from: number, to: number): void {
    const { transfers, end } = this
    transfers[end] = event
    transfers[end + 1] = before
    transfers[end + 2] = from
    transfers[end + 3] = to
    this.end += NUMBERS_PER_TRANSFER
  }
}

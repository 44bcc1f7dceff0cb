/** One cell of a Voronoi tessellation: a convex polygon whose sides know what lies across them. */
import { areaOfPath } from './clip.ts'

/** Across a side that lies on the edge of the domain. */
export const RIM = -1

let spare = { path: new Float64Array(64), across: new Int32Array(32), excess: new Float64Array(32) }

export class Tile {
  /** The generator. */
  x = NaN
  y = NaN
  area = NaN
  corners = 0
  /** Anticlockwise: x0, y0, x1, y1, ... */
  path = new Float64Array(24)
  /** The tile across the side that starts at each corner, or RIM. */
  across = new Int32Array(12)

  copy(other: this): void {
    this.x = other.x
    this.y = other.y
    this.area = other.area
    this.setOutline(other.path, other.across, other.corners)
  }

  /** Becomes the whole of a rectangle that starts at the origin. */
  fill(width: number, height: number): void {
    const { path, across } = this
    path[0] = path[1] = path[3] = path[6] = 0
    path[2] = path[4] = width
    path[5] = path[7] = height
    across[0] = across[1] = across[2] = across[3] = RIM
    this.corners = 4
  }

  measure(): void {
    this.area = areaOfPath(this.path, this.corners)
  }

  squaredDistanceTo(x: number, y: number): number {
    return (x - this.x) * (x - this.x) + (y - this.y) * (y - this.y)
  }

  /** Whether some corner is nearer to the rival's generator than to this one, by a distance over `tolerance`. */
  yieldsTo(rival: Tile, tolerance: number): boolean {
    const { path, corners } = this
    if (spare.across.length <= corners) {
      const size = 2 * corners
      spare = { path: new Float64Array(2 * size), across: new Int32Array(size), excess: new Float64Array(size) }
    }
    const { excess } = spare
    const dx = rival.x - this.x
    const dy = rival.y - this.y
    const midX = this.x + dx / 2
    const midY = this.y + dy / 2
    const negligible = tolerance * (Math.abs(dx) + Math.abs(dy))
    let yields = false
    for (let i = 0; i < corners; i++) {
      const beyond = (path[2 * i] - midX) * dx + (path[2 * i + 1] - midY) * dy
      excess[i] = Math.abs(beyond) > negligible ? beyond : 0
      if (beyond > negligible) yields = true
    }
    return yields
  }

  /** Gives up what is nearer to the rival. Corners on the bisector stay as they are, so no side has zero length. */
  yieldTo(rival: Tile, id: number, tolerance: number): void {
    if (!this.yieldsTo(rival, tolerance)) return
    const { path, across, corners } = this
    const { path: keptPath, across: keptAcross, excess } = spare
    let kept = 0
    for (let i = 0; i < corners; i++) {
      const next = i + 1 === corners ? 0 : i + 1
      const from = excess[i]
      const to = excess[next]
      if (from <= 0) {
        keptPath[2 * kept] = path[2 * i]
        keptPath[2 * kept + 1] = path[2 * i + 1]
        keptAcross[kept++] = from === 0 && to > 0 ? id : across[i]
      }
      if (from * to < 0) {
        const share = from / (from - to)
        keptPath[2 * kept] = path[2 * i] + share * (path[2 * next] - path[2 * i])
        keptPath[2 * kept + 1] = path[2 * i + 1] + share * (path[2 * next + 1] - path[2 * i + 1])
        keptAcross[kept++] = from < 0 ? id : across[i]
      }
    }
    this.setOutline(keptPath, keptAcross, kept)
  }

  private setOutline(fromPath: Float64Array, fromAcross: Int32Array, corners: number): void {
    if (this.across.length < corners) {
      this.path = new Float64Array(4 * corners)
      this.across = new Int32Array(2 * corners)
    }
    const { path, across } = this
    for (let i = 0; i < corners; i++) {
      path[2 * i] = fromPath[2 * i]
      path[2 * i + 1] = fromPath[2 * i + 1]
      across[i] = fromAcross[i]
    }
    this.corners = corners
  }
}

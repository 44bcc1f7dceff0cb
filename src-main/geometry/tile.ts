/** One cell of a Voronoi tessellation: a convex polygon whose sides know what lies across them. */
import { areaOfPath } from './clip.ts'

/** Across a side that lies on the edge of the domain. */
export const RIM = -1

function roomFor(corners: number): { path: Float64Array; across: Int32Array; excess: Float64Array } {
  const size = 2 * corners
  return { path: new Float64Array(2 * size), across: new Int32Array(size), excess: new Float64Array(size) }
}

/** A place on it, and its direction as a unit vector. */
class Line {
  x = NaN
  y = NaN
  dx = NaN
  dy = NaN
}

let spare = roomFor(16)
const entering = new Line()
const leaving = new Line()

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

  /** The side that has this number across it, or -1. */
  sideTowards(id: number): number {
    const { across, corners } = this
    for (let side = 0; side < corners; side++) if (across[side] === id) return side
    return -1
  }

  /** Whether some corner is nearer to the rival's generator than to this one, by a distance over `tolerance`. */
  yieldsTo(rival: Tile, tolerance: number): boolean {
    const dx = rival.x - this.x
    const dy = rival.y - this.y
    return this.reachesPast(this.x + dx / 2, this.y + dy / 2, dx, dy, tolerance)
  }

  /** Gives up what is nearer to the rival. */
  yieldTo(rival: Tile, id: number, tolerance: number): void {
    if (this.yieldsTo(rival, tolerance)) this.cut(id)
  }

  /** Gives up what lies outside a rectangle that starts at the origin. */
  keepWithin(width: number, height: number, tolerance: number): void {
    if (this.reachesPast(0, 0, -1, 0, tolerance)) this.cut(RIM)
    if (this.reachesPast(0, 0, 0, -1, tolerance)) this.cut(RIM)
    if (this.reachesPast(width, height, 1, 0, tolerance)) this.cut(RIM)
    if (this.reachesPast(width, height, 0, 1, tolerance)) this.cut(RIM)
  }

  /**
   * Drops a side, and runs the two beside it on until they meet. If they do not, the outline is closed by sides that are
   * over `reach` away. `tiles` are those that `across` numbers.
   */
  open(side: number, tiles: Tile[], reach: number): void {
    const { path, across, corners } = this
    if (spare.across.length <= corners + 1) spare = roomFor(corners)
    const { path: keptPath, across: keptAcross } = spare
    const after = side + 1 === corners ? 0 : side + 1
    let kept = 0
    for (let i = after + 1; kept < corners - 2; i++) {
      if (i === corners) i = 0
      keptPath[2 * kept] = path[2 * i]
      keptPath[2 * kept + 1] = path[2 * i + 1]
      keptAcross[kept++] = across[i]
    }
    this.findLine(side === 0 ? corners - 1 : side - 1, side, tiles, entering)
    this.findLine(after, after, tiles, leaving)
    const turn = entering.dx * leaving.dy - entering.dy * leaving.dx
    const gap = (leaving.x - entering.x) * leaving.dy - (leaving.y - entering.y) * leaving.dx
    const meets = turn > 0 && gap < 3 * reach * turn
    const length = meets ? gap / turn : 2 * reach
    keptPath[2 * kept] = entering.x + length * entering.dx
    keptPath[2 * kept + 1] = entering.y + length * entering.dy
    if (!meets) {
      keptAcross[kept++] = RIM
      // Where the two part by more than a right angle, one side between their ends would pass too near.
      if (entering.dx * leaving.dx + entering.dy * leaving.dy > 0) {
        keptPath[2 * kept] = entering.x - length * (entering.dy + leaving.dy)
        keptPath[2 * kept + 1] = entering.y + length * (entering.dx + leaving.dx)
        keptAcross[kept++] = RIM
      }
      keptPath[2 * kept] = leaving.x - length * leaving.dx
      keptPath[2 * kept + 1] = leaving.y - length * leaving.dy
    }
    keptAcross[kept++] = across[after]
    this.setOutline(keptPath, keptAcross, kept)
  }

  /** The line of a side, from one of its corners. It is taken from the generators, so that rounding does not pile up. */
  private findLine(side: number, corner: number, tiles: Tile[], line: Line): void {
    const { path, across } = this
    line.x = path[2 * corner]
    line.y = path[2 * corner + 1]
    if (across[side] === RIM) {
      const next = side + 1 === this.corners ? 0 : side + 1
      const dx = path[2 * next] - path[2 * side]
      const dy = path[2 * next + 1] - path[2 * side + 1]
      const isLevel = Math.abs(dx) > Math.abs(dy)
      line.dx = isLevel ? Math.sign(dx) : 0
      line.dy = isLevel ? 0 : Math.sign(dy)
      return
    }
    const { x, y } = tiles[across[side]]
    const inverse = 1 / Math.sqrt(this.squaredDistanceTo(x, y))
    line.dx = (this.y - y) * inverse
    line.dy = (x - this.x) * inverse
    const astray = (line.x - (this.x + x) / 2) * line.dy - (line.y - (this.y + y) / 2) * line.dx
    line.x -= astray * line.dy
    line.y += astray * line.dx
  }

  /** Whether some corner lies past the line through (x, y) with the normal (dx, dy). It notes how far each does. */
  private reachesPast(x: number, y: number, dx: number, dy: number, tolerance: number): boolean {
    const { path, corners } = this
    if (spare.across.length <= corners) spare = roomFor(corners)
    const { excess } = spare
    const negligible = tolerance * (Math.abs(dx) + Math.abs(dy))
    let past = 0
    for (let i = 0; i < corners; i++) {
      const beyond = (path[2 * i] - x) * dx + (path[2 * i + 1] - y) * dy
      excess[i] = Math.abs(beyond) > negligible ? beyond : 0
      past |= +(beyond > negligible)
    }
    return past !== 0
  }

  /**
   * Gives up what the latest test found past its line. That test must have been of this outline, or of one that it is a
   * copy of. Corners on the line stay as they are, so no side has zero length.
   */
  cut(id: number): void {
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

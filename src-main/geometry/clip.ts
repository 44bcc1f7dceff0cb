/**
 * Clipping by half-planes and convex shapes (Sutherland and Hodgman 1974). A path is flat, x0, y0, x1, y1, ..., and
 * its first corner is not repeated. Clipping a concave path leaves slivers, which have no area.
 */
import type { Shape } from '../contract/dataset.ts'
import { type Bounds, boundsOfRings } from './rings.ts'

/** Keeps the part where a x + b y <= c, and returns its number of corners. `into` needs room for 1.5 times as many. */
export function clipByHalfPlane(
  path: Float64Array,
  corners: number,
  a: number,
  b: number,
  c: number,
  into: Float64Array,
): number {
  if (corners === 0) return 0
  let fromX = path[2 * corners - 2]
  let fromY = path[2 * corners - 1]
  let fromExcess = a * fromX + b * fromY - c
  let written = 0
  for (let i = 0; i < corners; i++) {
    const x = path[2 * i]
    const y = path[2 * i + 1]
    const excess = a * x + b * y - c
    if (fromExcess * excess < 0) {
      const share = fromExcess / (fromExcess - excess)
      into[written++] = fromX + share * (x - fromX)
      into[written++] = fromY + share * (y - fromY)
    }
    if (excess <= 0) {
      into[written++] = x
      into[written++] = y
    }
    fromX = x
    fromY = y
    fromExcess = excess
  }
  return written / 2
}

/** Positive for an anticlockwise path. */
export function areaOfPath(path: Float64Array, corners: number): number {
  let twice = 0
  for (let i = 4; i < 2 * corners; i += 2)
    twice += (path[i - 2] - path[0]) * (path[i + 1] - path[1]) - (path[i] - path[0]) * (path[i - 1] - path[1])
  return twice / 2
}

/** What a box holds of the shape: either paths, or two halves. */
interface Piece {
  box: Bounds
  area: number
  paths: Float64Array[]
  halves: Piece[]
}

const CORNERS_PER_PIECE = 32
const MAX_DEPTH = 18

function cut(paths: Float64Array[], box: Bounds, depth: number): Piece {
  const [xmin, ymin, xmax, ymax] = box
  const area = paths.reduce((total, path) => total + areaOfPath(path, path.length / 2), 0)
  if (area >= (1 - 1e-13) * (xmax - xmin) * (ymax - ymin))
    return { box, area, paths: [Float64Array.of(xmin, ymin, xmax, ymin, xmax, ymax, xmin, ymax)], halves: [] }
  if (area <= 1e-13 * (xmax - xmin) * (ymax - ymin)) return { box, area: 0, paths: [], halves: [] }
  const corners = paths.reduce((total, path) => total + path.length / 2, 0)
  if (corners <= CORNERS_PER_PIECE || depth === MAX_DEPTH) return { box, area, paths, halves: [] }
  const axis = xmax - xmin > ymax - ymin ? 0 : 1
  const middle = (box[axis] + box[axis + 2]) / 2
  const halves = [1, -1].map((side) => {
    const kept = paths.map((path) => {
      const into = new Float64Array(2 * path.length)
      return into.slice(
        0,
        2 * clipByHalfPlane(path, path.length / 2, side * (1 - axis), side * axis, side * middle, into),
      )
    })
    const half: Bounds = [...box]
    half[axis + side + 1] = middle
    return cut(
      kept.filter((path) => path.length > 4),
      half,
      depth + 1,
    )
  })
  return { box, area, paths: [], halves }
}

/** The area of a window or region inside convex cells. It is cut up once, so that a cell meets few of its corners. */
export class AreaInCells {
  private readonly root: Piece
  /** Everything is held relative to this corner, so that large coordinates cost no digits. */
  private readonly x0: number
  private readonly y0: number
  /** The cell in hand: a, b and c for each side, and its box. */
  private sides = new Float64Array(96)
  private sideCount = 0
  private readonly box = new Float64Array(4)
  private buffers = [new Float64Array(256), new Float64Array(256)]

  /** Outer rings must run anticlockwise and holes clockwise, as those of an imported shape do. */
  constructor({ polygons }: Pick<Shape, 'polygons'>) {
    const rings = polygons.flat()
    const [x0, y0, x1, y1] = boundsOfRings(rings)
    const paths = rings.map((ring) => Float64Array.from(ring.slice(1).flatMap(([x, y]) => [x - x0, y - y0])))
    this.x0 = x0
    this.y0 = y0
    this.root = cut(paths, [0, 0, x1 - x0, y1 - y0], 0)
  }

  /** `cell` is a convex, anticlockwise path. */
  areaIn(cell: Float64Array, corners: number): number {
    if (corners < 3) return 0
    if (this.sides.length < 3 * corners) this.sides = new Float64Array(6 * corners)
    const { sides, box } = this
    box[0] = box[1] = Infinity
    box[2] = box[3] = -Infinity
    for (let i = 0; i < corners; i++) {
      const next = i + 1 === corners ? 0 : i + 1
      const x = cell[2 * i] - this.x0
      const y = cell[2 * i + 1] - this.y0
      sides[3 * i] = cell[2 * next + 1] - cell[2 * i + 1]
      sides[3 * i + 1] = cell[2 * i] - cell[2 * next]
      box[0] = Math.min(box[0], x)
      box[1] = Math.min(box[1], y)
      box[2] = Math.max(box[2], x)
      box[3] = Math.max(box[3], y)
      sides[3 * i + 2] = sides[3 * i] * x + sides[3 * i + 1] * y
    }
    // A side as short as rounding points nowhere in particular, so it must not cut.
    const negligible = 1e-10 * (box[2] - box[0] + box[3] - box[1])
    for (let at = 0; at < 3 * corners; at += 3)
      if (Math.abs(sides[at]) + Math.abs(sides[at + 1]) < negligible) sides.fill(0, at, at + 3)
    this.sideCount = corners
    return negligible > 0 ? Math.max(0, this.areaOfPiece(this.root)) : 0
  }

  private areaOfPiece({ box, area, paths, halves }: Piece): number {
    const { sides, box: reach } = this
    if (area === 0 || box[0] > reach[2] || box[1] > reach[3] || box[2] < reach[0] || box[3] < reach[1]) return 0
    let isWithin = true
    for (let at = 0; at < 3 * this.sideCount; at += 3) {
      const a = sides[at]
      const b = sides[at + 1]
      if (a * box[a > 0 ? 0 : 2] + b * box[b > 0 ? 1 : 3] > sides[at + 2]) return 0
      if (a * box[a > 0 ? 2 : 0] + b * box[b > 0 ? 3 : 1] > sides[at + 2]) isWithin = false
    }
    if (isWithin) return area
    let total = 0
    for (const half of halves) total += this.areaOfPiece(half)
    for (const path of paths) total += this.clippedArea(path, box)
    return total
  }

  private clippedArea(path: Float64Array, box: Bounds): number {
    const { sides, buffers } = this
    let corners = path.length / 2
    for (let at = 0, turn = 0; at < 3 * this.sideCount; at += 3) {
      const a = sides[at]
      const b = sides[at + 1]
      // Most sides of a cell pass clear of a small piece.
      if (a * box[a > 0 ? 2 : 0] + b * box[b > 0 ? 3 : 1] <= sides[at + 2]) continue
      if (buffers[turn].length < 4 * corners) buffers[turn] = new Float64Array(8 * corners)
      corners = clipByHalfPlane(path, corners, a, b, sides[at + 2], buffers[turn])
      path = buffers[turn]
      turn ^= 1
    }
    return areaOfPath(path, corners)
  }
}

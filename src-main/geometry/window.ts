/** A study window as models use it: any number of parts and holes, with queries that allocate nothing. */
import type { Shape } from '../contract/dataset.ts'
import type { Rng } from '../numerics/rng.ts'
import { countUpTo } from '../numerics/statistics.ts'
import { Edges } from './edges.ts'
import { areaOf, type Bounds, isInBounds, type Position, roundingOf } from './rings.ts'
import { triangulate } from './triangles.ts'

/** How many slabs the average edge may be listed in, which bounds the memory taken by a boundary that zigzags. */
const SLABS_PER_EDGE = 8

export class Window {
  readonly area: number
  readonly bounds: Bounds
  readonly edges: Edges

  /** A point this close to the boundary lies on it. */
  private readonly tolerance: number
  /** The window is cut into horizontal slabs. Slab s meets the edges slabEdges[slabStart[s] .. slabStart[s + 1]). */
  private readonly slabCount: number
  private readonly slabsPerUnit: number
  private readonly slabStart: Int32Array
  private readonly slabEdges: Int32Array
  private tiling?: { corners: Float64Array; cumulativeArea: Float64Array }

  /** The rings must be closed, must not cross, and must enclose some area, as those of an imported shape do. */
  constructor({ polygons }: Pick<Shape, 'polygons'>) {
    this.edges = new Edges(polygons.flat())
    this.area = areaOf(polygons)
    this.bounds = this.edges.bounds
    this.tolerance = roundingOf(this.bounds)

    const { count, ay, by } = this.edges
    const height = this.bounds[3] - this.bounds[1]
    const edgesPerLine = ay.reduce((total, y, edge) => total + Math.abs(by[edge] - y), 0) / height
    this.slabCount = Math.ceil((SLABS_PER_EDGE * count) / edgesPerLine)
    this.slabsPerUnit = this.slabCount / height
    this.slabStart = new Int32Array(this.slabCount + 1)
    this.forEachSlabOfEachEdge((slab) => this.slabStart[slab + 1]++)
    for (let slab = 0; slab < this.slabCount; slab++) this.slabStart[slab + 1] += this.slabStart[slab]
    this.slabEdges = new Int32Array(this.slabStart[this.slabCount])
    const filled = this.slabStart.slice()
    this.forEachSlabOfEachEdge((slab, edge) => (this.slabEdges[filled[slab]++] = edge))
  }

  /** Points on the boundary, a hole's included, are inside. NaN is outside. */
  contains(x: number, y: number): boolean {
    if (!isInBounds(this.bounds, x, y, this.tolerance)) return false
    const { ax, ay, bx, by } = this.edges
    const slab = this.slabOf(y)
    const first = this.slabStart[slab]
    const end = this.slabStart[slab + 1]
    let isInside = false
    for (let i = first; i < end; i++) {
      const e = this.slabEdges[i]
      if (ay[e] > y !== by[e] > y && x - ax[e] < ((y - ay[e]) * (bx[e] - ax[e])) / (by[e] - ay[e])) isInside = !isInside
    }
    for (let i = first; i < end && !isInside; i++) {
      isInside = this.edges.squaredDistance(this.slabEdges[i], x, y) <= this.tolerance ** 2
    }
    return isInside
  }

  /** From inside or outside, to the nearest edge of any part or hole. */
  distanceToBoundary(x: number, y: number): number {
    return Math.sqrt(this.edges.squaredDistance(this.edges.nearest(x, y), x, y))
  }

  /** Writes a uniform point into `out`. It takes three random numbers, however thin or scattered the window is. */
  draw(rng: Rng, out: Position): void {
    const { corners, cumulativeArea } = (this.tiling ??= this.tile())
    const last = cumulativeArea.length - 1
    const at = 6 * countUpTo(cumulativeArea, rng() * cumulativeArea[last], last)
    let u = rng()
    let v = rng()
    if (u + v > 1) {
      u = 1 - u
      v = 1 - v
    }
    out[0] = corners[at] + u * (corners[at + 2] - corners[at]) + v * (corners[at + 4] - corners[at])
    out[1] = corners[at + 1] + u * (corners[at + 3] - corners[at + 1]) + v * (corners[at + 5] - corners[at + 1])
  }

  private tile(): { corners: Float64Array; cumulativeArea: Float64Array } {
    const corners = triangulate(this.edges)
    let total = 0
    const cumulativeArea = new Float64Array(corners.length / 6).map((_, triangle) => {
      const [ax, ay, bx, by, cx, cy] = corners.subarray(6 * triangle, 6 * triangle + 6)
      return (total += Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2)
    })
    return { corners, cumulativeArea }
  }

  private slabOf(y: number): number {
    return Math.max(0, Math.min(this.slabCount - 1, Math.floor((y - this.bounds[1]) * this.slabsPerUnit)))
  }

  private forEachSlabOfEachEdge(visit: (slab: number, edge: number) => void): void {
    const { count, ay, by } = this.edges
    for (let edge = 0; edge < count; edge++) {
      const last = this.slabOf(Math.max(ay[edge], by[edge]) + this.tolerance)
      for (let slab = this.slabOf(Math.min(ay[edge], by[edge]) - this.tolerance); slab <= last; slab++)
        visit(slab, edge)
    }
  }
}

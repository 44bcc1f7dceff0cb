/** The part of a window's boundary that lies near a place. */
import type { Edges } from './edges.ts'
import { Neighbours } from './neighbours.ts'
import type { Window } from './window.ts'

/** Whether the window is its own bounding box. */
export function isRectangle({ bounds: [xmin, ymin, xmax, ymax], area }: Window): boolean {
  return area >= (1 - 1e-12) * (xmax - xmin) * (ymax - ymin)
}

export class NearbyEdges {
  /** The answer to the latest search: edges, and their squared distances. */
  readonly found: Int32Array
  readonly squared: Float64Array

  private readonly edges: Edges
  /** Markers along every edge, no further apart than `spacing`, so that a long edge does not widen every search. */
  private readonly markers: Neighbours
  private readonly edgeOf: Int32Array
  private readonly spacing: number
  private readonly lastSeen: Float64Array
  private searches = 0

  constructor(edges: Edges) {
    const { count, ax, ay, bx, by } = edges
    const lengths = ax.map((_, e) => Math.hypot(bx[e] - ax[e], by[e] - ay[e]))
    this.spacing = (2 * lengths.reduce((total, length) => total + length)) / count
    const [x, y, edgeOf]: number[][] = [[], [], []]
    lengths.forEach((length, e) => {
      const pieces = Math.ceil(length / this.spacing)
      for (let piece = 0.5; piece < pieces; piece++) {
        x.push(ax[e] + (piece / pieces) * (bx[e] - ax[e]))
        y.push(ay[e] + (piece / pieces) * (by[e] - ay[e]))
        edgeOf.push(e)
      }
    })
    this.edges = edges
    this.markers = new Neighbours({ x: Float64Array.from(x), y: Float64Array.from(y) })
    this.edgeOf = Int32Array.from(edgeOf)
    this.found = new Int32Array(count)
    this.squared = new Float64Array(count)
    this.lastSeen = new Float64Array(count)
  }

  /** Finds the edges that come within `reach`, apart from those of no length, and counts them. */
  within(x: number, y: number, reach: number): number {
    const { markers, edgeOf, lastSeen, found, squared } = this
    const search = ++this.searches
    const candidates = markers.within(x, y, reach + 0.501 * this.spacing)
    let count = 0
    for (let k = 0; k < candidates; k++) {
      const edge = edgeOf[markers.found[k]]
      if (lastSeen[edge] === search) continue
      lastSeen[edge] = search
      squared[count] = this.edges.squaredDistance(edge, x, y)
      if (squared[count] <= reach * reach) found[count++] = edge
    }
    return count
  }
}

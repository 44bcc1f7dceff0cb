/** Which regions touch. It compares edges, not vertices, so borders need not have been digitised alike. */
import type { MultiPolygon } from '../contract/reading.ts'
import { contactOf } from './crossing.ts'
import { Edges } from './edges.ts'
import { areaOf } from './rings.ts'

/** Borders this close touch, as a share of the width of the smaller region: 10 cm for a square kilometre. */
const GAP_SHARE = 1e-4
/** A common border is longer than this many gaps. Rounding alone can stretch a corner to a few. */
const BORDER_IN_GAPS = 20

export interface Touch {
  /** Positions in the list of regions, the lower first. */
  pair: [number, number]
  /** `overlap`: their borders cross by more than rounding. */
  kind: 'point' | 'edge' | 'overlap'
}

export function findTouches(regions: readonly MultiPolygon[]): Touch[] {
  const edges = new Edges(regions.flat(2))
  const regionOfRing = regions.flatMap((polygons, region) => polygons.flat().map(() => region))
  const gaps = regions.map((polygons) => GAP_SHARE * Math.sqrt(areaOf(polygons)))
  const borders = new Map<number, { lengthInGaps: number; overlaps: boolean }>()

  const visit = (edge: number, other: number): void => {
    const first = regionOfRing[edges.ring[edge]]
    const second = regionOfRing[edges.ring[other]]
    if (first === second) return
    const gap = Math.min(gaps[first], gaps[second])
    const length = commonLength(edges, edge, other, gap)
    if (length === undefined && !contactOf(edges, edge, other)) return
    const key = first * regions.length + second
    const border = borders.get(key) ?? { lengthInGaps: 0, overlaps: false }
    if (length === undefined) border.overlaps = true
    else border.lengthInGaps += length / gap
    borders.set(key, border)
  }
  for (let edge = 0; edge < edges.count; edge++)
    edges.forEachLaterNear(edge, gaps[regionOfRing[edges.ring[edge]]], visit)

  return Array.from(borders, ([key, { lengthInGaps, overlaps }]) => ({
    pair: [Math.floor(key / regions.length), key % regions.length],
    kind: overlaps ? 'overlap' : lengthInGaps > BORDER_IN_GAPS ? 'edge' : 'point',
  }))
}

/** How far two edges run together: the spread of the ends of each that lie on the other. Undefined if none does. */
function commonLength(edges: Edges, e: number, f: number, gap: number): number | undefined {
  const { ax, ay, bx, by } = edges
  let least = Infinity
  let most = -Infinity
  for (let end = 0; end < 4; end++) {
    const own = end < 2 ? e : f
    const x = end % 2 === 0 ? ax[own] : bx[own]
    const y = end % 2 === 0 ? ay[own] : by[own]
    if (edges.squaredDistance(end < 2 ? f : e, x, y) > gap * gap) continue
    const along = (x - ax[e]) * (bx[e] - ax[e]) + (y - ay[e]) * (by[e] - ay[e])
    least = Math.min(least, along)
    most = Math.max(most, along)
  }
  return most < least ? undefined : (most - least) / Math.hypot(bx[e] - ax[e], by[e] - ay[e])
}

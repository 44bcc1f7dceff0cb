/** A shapefile lists rings without saying which hole is whose, and files often wind them the wrong way. */
import type { MultiPolygon } from '../../contract/reading.ts'
import { type Bounds, boundsOfRings, type Position, signedArea } from '../../geometry/rings.ts'
import { checkLimit, MAX_RINGS_PER_SHAPE } from '../limits.ts'

interface Measured {
  ring: Position[]
  area: number
  box: Bounds
  /** The outer ring that it is a hole of. */
  holeOf?: Measured
}

const CORNERS_TESTED = 4
/** Some seconds of work for one layer. */
const MAX_COMPARISONS = 2_000_000_000
const SIMPLIFY = 'Simplify the boundaries in your GIS.'

function measure(ring: Position[]): Measured {
  return { ring, area: Math.abs(signedArea(ring)), box: boundsOfRings([ring]) }
}

/** 1 inside, -1 outside, 0 on the ring. */
function sideOf(x: number, y: number, ring: Position[]): number {
  let side = -1
  for (let at = 0, before = ring.length - 1; at < ring.length; before = at++) {
    const ay = ring[before][1] - y
    const by = ring[at][1] - y
    if (ay * by > 0) continue
    const ax = ring[before][0] - x
    const bx = ring[at][0] - x
    const cross = ax * by - bx * ay
    if (cross === 0 && ax * bx <= 0) return 0
    if (ay > 0 !== by > 0 && cross > 0 === by > ay) side = -side
  }
  return side
}

/** Groups the rings of a layer's shapes, one shape at a time. */
export class RingGrouper {
  private comparisons = 0

  /** Rings may touch, so the middles of some edges are tested as well as corners, and most must lie inside. */
  private contains(outer: Measured, { ring, box }: Measured): boolean {
    this.comparisons++
    if (box[0] < outer.box[0] || box[1] < outer.box[1] || box[2] > outer.box[2] || box[3] > outer.box[3]) return false
    let votes = 0
    const step = Math.ceil(ring.length / CORNERS_TESTED)
    for (let at = 0; at < ring.length && Math.abs(votes) < CORNERS_TESTED; at += step) {
      const [x, y] = ring[at]
      const [nextX, nextY] = ring[(at + 1) % ring.length]
      votes += sideOf(x, y, outer.ring) + sideOf((x + nextX) / 2, (y + nextY) / 2, outer.ring)
      this.comparisons += 2 * outer.ring.length
    }
    return votes > 0
  }

  /** A ring is a hole when the smallest ring around it is an outer one. Parts keep the order of the file. */
  group(rings: Position[][]): MultiPolygon {
    if (rings.length === 1) return [rings]
    checkLimit(rings.length, MAX_RINGS_PER_SHAPE, 'rings in one shape', SIMPLIFY)
    const measured = rings.map(measure)
    const bySize = measured.toSorted((a, b) => b.area - a.area)
    bySize.forEach((inner, rank) => {
      let around = rank - 1
      while (around >= 0 && !this.contains(bySize[around], inner)) around--
      checkLimit(this.comparisons, MAX_COMPARISONS, 'edges to compare in placing its holes', SIMPLIFY)
      if (around >= 0 && !bySize[around].holeOf) inner.holeOf = bySize[around]
    })
    const parts = new Map(measured.filter(({ holeOf }) => !holeOf).map((outer) => [outer, [outer.ring]]))
    for (const { ring, holeOf } of measured) if (holeOf) parts.get(holeOf)?.push(ring)
    return [...parts.values()]
  }
}

/** Making valid polygons out of rings as files have them. */
import clipping from 'polygon-clipping'
import type { MultiPolygon } from '../contract/reading.ts'
import { findContact } from './crossing.ts'
import { areaOf, boundsOfRings, isFlat, isInBounds, isInRing, oriented, type Position, type Ring } from './rings.ts'

/** A ring that crosses itself is mended, not refused, when that changes its area by less than this share. */
const SLIVER_SHARE = 1e-4

/** `closed`: an open ring. `flat`: a ring without area was dropped. `sliver`: a tiny loop. `overlap`: of parts or holes. */
export type Repair = 'closed' | 'flat' | 'sliver' | 'overlap'

export interface Repaired {
  /** Closed, oriented and free of crossings. Empty when nothing has an area, or a ring crosses itself. */
  polygons: MultiPolygon
  repairs: Set<Repair>
  /** Where a ring crosses itself, so that its inside is not defined. */
  crossing?: Position
}

export function repairPolygons(given: MultiPolygon): Repaired {
  const repairs = new Set<Repair>()
  const parts: MultiPolygon = []
  for (const rings of given) {
    const part: Ring[] = []
    for (const [index, path] of rings.entries()) {
      const ring = closed(path, repairs)
      const contact = ring.length > 4 ? findContact([ring]) : undefined
      if (contact) {
        // Lobes that run opposite ways cancel in the ring's own area, and add up in the area that it covers.
        const covered = areaOf(unite([[ring]]))
        if (Math.abs(covered - areaOf([[ring]])) > SLIVER_SHARE * covered)
          return { polygons: [], repairs, crossing: contact.at }
        if (contact.isCrossing) repairs.add('sliver')
      }
      if (!isFlat(ring)) part.push(ring)
      else {
        repairs.add('flat')
        if (index === 0) break
      }
    }
    if (part.length > 0) parts.push(part)
  }
  if (!repairs.has('sliver') && arePlainlyApart(parts)) return { polygons: oriented(parts), repairs }
  const polygons = unite(parts)
  if (Math.abs(areaOf(polygons) - areaOf(parts)) > SLIVER_SHARE * areaOf(polygons)) repairs.add('overlap')
  return { polygons, repairs }
}

function unite(parts: MultiPolygon): MultiPolygon {
  return clipping.union(parts)
}

function isSame(a: Position, b: Position): boolean {
  return a[0] === b[0] && a[1] === b[1]
}

function closed(path: Ring, repairs: Set<Repair>): Ring {
  const ring = path.filter((position, i) => i === 0 || !isSame(position, path[i - 1]))
  if (ring.length === 0 || isSame(ring[0], ring[ring.length - 1])) return ring
  repairs.add('closed')
  return [...ring, ring[0]]
}

/** No rings meet, each hole lies in its own outer ring alone, and no outer ring lies in another. */
function arePlainlyApart(parts: MultiPolygon): boolean {
  const rings = parts.flat()
  if (rings.length < 2) return true
  if (findContact(rings)) return false
  const boxes = rings.map((ring) => boundsOfRings([ring]))
  return parts.every((part) =>
    part.every((ring, index) => {
      const [x, y] = ring[0]
      const around = rings.filter((other, i) => other !== ring && isInBounds(boxes[i], x, y) && isInRing(other, x, y))
      return index === 0 ? around.length === 0 : around.length === 1 && around[0] === part[0]
    }),
  )
}

/** Polygons on their way from a file's coordinates to the plane and the map. */
import type { Shape } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { MultiPolygon } from '../../contract/reading.ts'
import { type Repair, type Repaired, repairPolygons } from '../../geometry/repair.ts'
import {
  areaOf,
  boundsOfRings,
  diagonalOf,
  mapRings,
  oriented,
  type Position,
  signedArea,
  isFlat,
} from '../../geometry/rings.ts'
import { type Transform, transformPath, transformPosition, wrapLongitude } from '../../contract/projection/transform.ts'
import { EARTH_RADIUS, type Frame } from './frame.ts'
import { formatPosition } from './sample.ts'

/** How closely an edge follows its true course in other coordinates, as a share of the size of the shape. */
export const BEND_SHARE = 1e-6
const DRAWING_BEND_SHARE = 1e-3

/** Each completes "In the study window, ...". */
export const REPAIR_TEXTS: Record<Repair, string> = {
  closed: 'a ring that was not closed was joined to its start',
  flat: 'a ring that encloses no area was dropped',
  sliver: 'a tiny loop in the outline was untangled',
  overlap: 'parts or holes that overlap or stray were merged into one outline',
}

/** Repairs the polygons, or says what is wrong in words that complete "The study window ...". */
export function tryRepair(polygons: MultiPolygon): Repaired & { fault?: string } {
  const unusable = { polygons: [], repairs: new Set<Repair>() }
  if (!isFinitePolygons(polygons)) {
    return { ...unusable, fault: 'has a corner without coordinates' }
  }
  let repaired: Repaired
  try {
    repaired = repairPolygons(polygons)
  } catch {
    // The clipping library gives up on some nearly coincident edges, and on more than a million vertices.
    return { ...unusable, fault: 'has outlines too tangled or detailed to be merged' }
  }
  if (repaired.crossing) return { ...repaired, fault: `crosses itself near ${formatPosition(repaired.crossing)}` }
  return repaired.polygons.length > 0 ? repaired : { ...repaired, fault: 'encloses no area' }
}

export function repairWindow(polygons: MultiPolygon): Repaired {
  const repaired = tryRepair(polygons)
  if (repaired.fault)
    throw new InputError(`The study window ${repaired.fault}. Mend its outline, or draw it again.`, 'window')
  return repaired
}

/**
 * Makes longitudes run on across the antimeridian, near `centre`. An edge takes the short way round, unless it spans
 * the whole globe; a ring that then ends a full turn from its start goes round a pole, and is closed over it.
 */
export function unwrapped(polygons: MultiPolygon, centre: number): MultiPolygon {
  return mapRings(polygons, (ring) => {
    if (ring.length === 0) return ring
    let turns = 0
    const path = ring.map(([lon, lat], i): Position => {
      const step = i === 0 ? 0 : lon - ring[i - 1][0]
      if (Math.abs(step) > 180 && Math.abs(step) < 360) turns -= Math.sign(step)
      return [lon + 360 * turns, lat]
    })
    const [first, last] = [path[0], path[path.length - 1]]
    const [west, south, east, north] = boundsOfRings([path])
    if (Math.abs(last[0] - first[0]) > 359.999) {
      const pole = south + north > 0 ? 90 : -90
      path.push([last[0], pole], [first[0], pole], first)
    }
    const shift = 360 * Math.round((centre - (west + east) / 2) / 360)
    return path.map(([lon, lat]) => [lon + shift, lat])
  })
}

/** Edges gain vertices where they bend. */
export function transformPolygons(
  polygons: MultiPolygon,
  transform: Transform,
  bendShare: number = BEND_SHARE,
): MultiPolygon {
  const corners = polygons.map(([outer]) => outer.map((position) => transformPosition(transform, position)))
  const tolerance = bendShare * diagonalOf(boundsOfRings(corners))
  return mapRings(polygons, (ring) => {
    const path = transformPath(transform, ring, tolerance)
    return [...path.slice(0, -1), path[0]]
  })
}

/** A cap is drawn in degrees with a seam to its pole, which is no boundary in the plane. */
export function withoutPolarSeams(polygons: MultiPolygon): MultiPolygon {
  return mapRings(polygons, (ring) => {
    const [west, , east] = boundsOfRings([ring])
    const isAtPole = ([, lat]: Position): boolean => Math.abs(lat) === 90
    const start = ring.findIndex((position, i) => i > 0 && isAtPole(ring[i - 1]) && !isAtPole(position))
    if (east - west < 359.999 || start < 0) return ring
    return [...ring.slice(start), ...ring.slice(1, start)].filter((position) => !isAtPole(position))
  })
}

/** Longitudes run on across the antimeridian, so that a ring is drawn in one piece. */
export function continuous(toLonLat: Transform, centre: number): Transform {
  return (x, y, out) => {
    toLonLat(x, y, out)
    out[0] = wrapLongitude(out[0], centre)
  }
}

/**
 * Whether anticlockwise polygons, now in an equal-area plane, hold or nearly reach the far side of the globe.
 * That place is the whole rim of the plane, so a ring round it comes out inside out.
 */
export function reachesAntipode(inPlane: MultiPolygon): boolean {
  return inPlane.some(([outer]) => {
    const reach = outer.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0) / EARTH_RADIUS
    return reach > 1.999 || (reach > 1 && (signedArea(outer) < 0 || isFlat(outer)))
  })
}

/** Completes polygons that are in the plane. */
export function shapeOf(inPlane: MultiPolygon, { globe }: Frame): Shape {
  const polygons = oriented(inPlane)
  const area = areaOf(polygons)
  if (!globe) return { polygons, area }
  const toLonLat = continuous(globe.local.toLonLat, globe.centre[0])

  return { polygons, lonLat: transformPolygons(polygons, toLonLat, DRAWING_BEND_SHARE), area }
}

export function isFinitePolygons(polygons: MultiPolygon): boolean {
  return polygons.every((rings) => rings.every((ring) => ring.every(([x, y]) => Number.isFinite(x + y))))
}

/** Areas, boxes and orientation of closed rings. */
import type { Position, Ring } from '../contract/dataset.ts'
import type { MultiPolygon } from '../contract/reading.ts'

export type { Position, Ring }
export type Bounds = [xmin: number, ymin: number, xmax: number, ymax: number]

/** Positive for an anticlockwise ring. Measured from the first vertex, so that large coordinates cost no digits. */
export function signedArea(ring: Ring): number {
  const [x0, y0] = ring[0]
  let twice = 0
  for (let i = 2; i < ring.length; i++) {
    twice += (ring[i - 1][0] - x0) * (ring[i][1] - y0) - (ring[i][0] - x0) * (ring[i - 1][1] - y0)
  }
  return twice / 2
}

/** Outer rings less their holes, whichever way they run. */
export function areaOf(polygons: MultiPolygon): number {
  let area = 0
  for (const rings of polygons) {
    for (let i = 0; i < rings.length; i++) area += (i === 0 ? 1 : -1) * Math.abs(signedArea(rings[i]))
  }
  return area
}

/** Outer rings anticlockwise and holes clockwise. */
export function oriented(polygons: MultiPolygon): MultiPolygon {
  return polygons.map((rings) =>
    rings.map((ring, i) => (signedArea(ring) > 0 === (i === 0) ? ring : ring.toReversed())),
  )
}

export function mapRings(polygons: MultiPolygon, change: (ring: Ring) => Ring): MultiPolygon {
  return polygons.map((rings) => rings.map((ring) => change(ring)))
}

export function boundsOfRings(rings: readonly Ring[]): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity]
  for (const ring of rings) for (const position of ring) include(bounds, position[0], position[1])
  return bounds
}

/** Points that hold NaN are passed over. */
export function boundsOfPoints(x: ArrayLike<number>, y: ArrayLike<number>): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity]
  for (let i = 0; i < x.length; i++) include(bounds, x[i], y[i])
  return bounds
}

function include(bounds: Bounds, x: number, y: number): void {
  if (x < bounds[0]) bounds[0] = x
  if (y < bounds[1]) bounds[1] = y
  if (x > bounds[2]) bounds[2] = x
  if (y > bounds[3]) bounds[3] = y
}

export function isInBounds(bounds: Bounds, x: number, y: number, margin: number = 0): boolean {
  return x >= bounds[0] - margin && x <= bounds[2] + margin && y >= bounds[1] - margin && y <= bounds[3] + margin
}

export function diagonalOf([xmin, ymin, xmax, ymax]: Bounds): number {
  return Math.hypot(xmax - xmin, ymax - ymin)
}

/** The distance below which two positions in these bounds differ only by rounding. */
export function roundingOf(bounds: Bounds): number {
  return 1e-10 * diagonalOf(bounds) + 8 * Number.EPSILON * Math.max(...bounds.map(Math.abs))
}

/** Whether a ring encloses no more than rounding could give to points on one line. */
export function isFlat(ring: Ring): boolean {
  const bounds = boundsOfRings([ring])
  return ring.length < 4 || Math.abs(signedArea(ring)) <= roundingOf(bounds) * diagonalOf(bounds)
}

export function rectangleRing([xmin, ymin, xmax, ymax]: Bounds): Ring {
  return [
    [xmin, ymin],
    [xmax, ymin],
    [xmax, ymax],
    [xmin, ymax],
    [xmin, ymin],
  ]
}

/** By the even-odd rule, in time proportional to the ring. A point on the ring may go either way. */
export function isInRing(ring: Ring, x: number, y: number): boolean {
  let isInside = false
  for (let i = 1; i < ring.length; i++) {
    const a = ring[i - 1]
    const b = ring[i]
    if (a[1] > y !== b[1] > y && x - a[0] < ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) isInside = !isInside
  }
  return isInside
}

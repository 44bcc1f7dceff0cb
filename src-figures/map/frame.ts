/**
 * Where things lie on the map. Layers work in map units, which are pixels at zoom 0 with y running down: Web
 * Mercator on the globe, and the data's own plane, shifted and scaled alike in x and y, otherwise.
 */
import { RADIANS, wrapLongitude } from '../../src-main/contract/projection/transform.ts'
import type { MultiPolygon } from '../../src-main/contract/reading.ts'
import { extentOf } from '../format.ts'

export type Position = [number, number]

export const WORLD = 256
const EQUATOR_METRES = 40_075_016.686
const MAX_LATITUDE = 85.05112878

export interface Frame {
  isGlobe: boolean
  /** The unit of distance. */
  unit: 'm' | 'units'
  /** From longitude and latitude, or x and y. */
  u(x: number): number
  v(y: number): number
  /** Back again. A longitude is not wrapped, so it can pass 180. */
  x(u: number): number
  y(v: number): number
  /** The distance that one map unit stands for, at this height on the map. */
  distance(v: number): number
}

export interface Bounds {
  left: number
  top: number
  right: number
  bottom: number
}

/** What the screen shows: a point (u, v) lies at the pixel (u * scale - left, v * scale - top). */
export interface View {
  scale: number
  left: number
  top: number
  width: number
  height: number
}

/** The meridian opposite the widest stretch with no data, so that data across the antimeridian stay together. */
function centralMeridian(longitudes: ArrayLike<number>): number {
  const occupied = new Uint8Array(360)
  for (let i = 0; i < longitudes.length; i++) occupied[Math.floor(wrapLongitude(longitudes[i]) + 180) % 360] = 1
  const degrees = [...occupied.keys()].filter((degree) => occupied[degree])
  const gaps = degrees.map((degree, i) => (degrees[i + 1] ?? degrees[0] + 360) - degree)
  const widest = gaps.lastIndexOf(Math.max(...gaps))
  // Data from all round the world keep the familiar map.
  return gaps[widest] >= 30 ? wrapLongitude(degrees[widest] + (gaps[widest] + 1) / 2) : 0
}

export function globeFrame(longitudes: ArrayLike<number>): Frame {
  const centre = centralMeridian(longitudes)
  const latitude = (v: number): number => Math.atan(Math.sinh(Math.PI * (1 - (2 * v) / WORLD))) / RADIANS
  return {
    isGlobe: true,
    unit: 'm',
    u: (longitude) => (WORLD * (wrapLongitude(longitude, centre) + 180)) / 360,
    v: (y) =>
      (WORLD / 2) * (1 - Math.asinh(Math.tan(Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, y)) * RADIANS)) / Math.PI),
    x: (u) => (360 * u) / WORLD - 180,
    y: latitude,
    distance: (v) => (EQUATOR_METRES / WORLD) * Math.cos(latitude(v) * RADIANS),
  }
}

export function planeFrame(xs: ArrayLike<number>, ys: ArrayLike<number>, unit: Frame['unit']): Frame {
  const [[left, right], [bottom, top]] = [extentOf(xs), extentOf(ys)]
  const size = (Math.max(right - left, top - bottom) || Math.max(Math.abs(left), Math.abs(top)) || 1) / WORLD
  return {
    isGlobe: false,
    unit,
    u: (x) => (x - left) / size,
    v: (y) => (top - y) / size,
    x: (u) => left + u * size,
    y: (v) => top - v * size,
    distance: () => size,
  }
}

/** A ring or line in map units: u, v, u, v, ... */
export type Ring = Float64Array

/** From positions in map units. On the globe each edge takes the short way round, so no ring is torn at the map's edge. */
export function unbrokenRing(positions: Position[], frame: Frame): Ring {
  const ring = new Float64Array(2 * positions.length)
  positions.forEach(([u, v], i) => {
    ring[2 * i] = frame.isGlobe && i > 0 ? u - WORLD * Math.round((u - ring[2 * i - 2]) / WORLD) : u
    ring[2 * i + 1] = v
  })
  return ring
}

export function ringOf(positions: number[][], frame: Frame): Ring {
  return unbrokenRing(
    positions.map(([x, y]) => [frame.u(x), frame.v(y)]),
    frame,
  )
}

export function ringsOf(polygons: MultiPolygon, frame: Frame): Ring[] {
  return polygons.flat().map((ring) => ringOf(ring, frame))
}

export function boundsOf(rings: Ring[]): Bounds {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity }
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2) {
      bounds.left = Math.min(bounds.left, ring[i])
      bounds.right = Math.max(bounds.right, ring[i])
      bounds.top = Math.min(bounds.top, ring[i + 1])
      bounds.bottom = Math.max(bounds.bottom, ring[i + 1])
    }
  }
  return bounds
}

export function unionOf(all: Bounds[]): Bounds {
  return boundsOf(
    all
      .filter(({ left, right }) => left <= right)
      .map(({ left, top, right, bottom }) => Float64Array.of(left, top, right, bottom)),
  )
}

export function isInView({ left, top, right, bottom }: Bounds, view: View): boolean {
  const { scale } = view
  return (
    right * scale >= view.left &&
    left * scale <= view.left + view.width &&
    bottom * scale >= view.top &&
    top * scale <= view.top + view.height
  )
}

export function mapPosition({ scale, left, top }: View, x: number, y: number): Position {
  return [(x + left) / scale, (y + top) / scale]
}

export function pixelAt({ scale, left, top }: View, [u, v]: Position): Position {
  return [u * scale - left, v * scale - top]
}

/** The same view in whole pixels, `fineness` of them to each of its own. */
export function finerView({ scale, left, top, width, height }: View, fineness: number): View {
  const [across, down] = [width, height].map((length) => Math.ceil(length * fineness))
  return { scale: scale * fineness, left: left * fineness, top: top * fineness, width: across, height: down }
}

/** The model works where its domain starts at the origin and has area 1, so that no answer depends on the units. */
import type { MultiPolygon } from '../../../contract/reading.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import { type Bounds, mapRings } from '../../../geometry/rings.ts'

export interface Frame {
  x0: number
  y0: number
  /** Units of the plane in one of the frame. */
  scale: number
  /** Of the domain, in the frame. */
  width: number
  height: number
  /** An intensity in the frame, times this, is as reported. */
  perArea: number
}

export function frameOf([x0, y0, x1, y1]: Bounds, areaSize: number): Frame {
  const scale = Math.sqrt((x1 - x0) * (y1 - y0))
  return { x0, y0, scale, width: (x1 - x0) / scale, height: (y1 - y0) / scale, perArea: areaSize / scale ** 2 }
}

export function pointsInFrame({ x0, y0, scale }: Frame, { x, y }: Points): Points {
  return { x: x.map((value) => (value - x0) / scale), y: y.map((value) => (value - y0) / scale) }
}

export function polygonsInFrame({ x0, y0, scale }: Frame, polygons: MultiPolygon): MultiPolygon {
  return mapRings(polygons, (ring) => ring.map(([x, y]) => [(x - x0) / scale, (y - y0) / scale]))
}

/** For a place in the frame. The margin lets a place on the boundary survive rounding. */
export function isInDomain({ width, height }: Frame, x: number, y: number): boolean {
  const margin = 1e-6
  return x >= -margin && x <= width + margin && y >= -margin && y <= height + margin
}

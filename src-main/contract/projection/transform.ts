/** Carrying points and rings from one system of coordinates to another. */
import type { Position, Ring } from '../dataset.ts'

/** Writes the new position into `out`, or NaN where there is none. */
export type Transform = (x: number, y: number, out: Position) => void

export interface Coordinates {
  x: Float64Array
  y: Float64Array
}

/** Both ways between some coordinates and WGS84 longitude and latitude in degrees. */
export interface Projection {
  fromLonLat: Transform
  toLonLat: Transform
}

export const RADIANS = Math.PI / 180
export const WGS84 = { radius: 6378137, flattening: 1 / 298.257223563 }

/** No edge is cut into more than 2^10 pieces. */
const MAX_HALVINGS = 10

/** The same meridian, within 180 degrees of `centre`. */
export function wrapLongitude(lon: number, centre: number = 0): number {
  return Math.abs(lon - centre) <= 180 ? lon : lon - 360 * Math.round((lon - centre) / 360)
}

export function transformPosition(transform: Transform, [x, y]: Position): Position {
  const out: Position = [NaN, NaN]
  transform(x, y, out)
  return out
}

export function transformPoints(transform: Transform, { x, y }: Coordinates): Coordinates {
  const result = { x: new Float64Array(x.length), y: new Float64Array(x.length) }
  const out: Position = [NaN, NaN]
  for (let i = 0; i < x.length; i++) {
    transform(x[i], y[i], out)
    result.x[i] = out[0]
    result.y[i] = out[1]
  }
  return result
}

/** A straight edge bends in other coordinates, so edges are halved until they follow the bend within `tolerance`. */
export function transformPath(transform: Transform, path: Ring, tolerance: number): Ring {
  const result = [transformPosition(transform, path[0])]
  const follow = (from: Position, to: Position, end: Position, halvings: number): void => {
    const start = result[result.length - 1]
    const middle: Position = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]
    const bend = transformPosition(transform, middle)
    const offset = Math.hypot(bend[0] - (start[0] + end[0]) / 2, bend[1] - (start[1] + end[1]) / 2)
    if (offset > tolerance && halvings < MAX_HALVINGS) {
      follow(from, middle, bend, halvings + 1)
      follow(middle, to, end, halvings + 1)
    } else result.push(end)
  }
  for (let i = 1; i < path.length; i++) follow(path[i - 1], path[i], transformPosition(transform, path[i]), 0)
  return result
}

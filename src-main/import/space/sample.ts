/** A spread of the points, on which the coordinate system and the plane are decided. */
import { boundsOfRings, diagonalOf, isInBounds, type Position } from '../../geometry/rings.ts'
import type { Coordinates } from '../../contract/projection/transform.ts'
import { median } from '../../numerics/statistics.ts'

const SAMPLE_SIZE = 1000

/** Located points only, and all of them when they are few. */
export function samplePoints({ x, y }: Coordinates): Position[] {
  let located = 0
  for (let i = 0; i < x.length; i++) if (Number.isFinite(x[i] + y[i])) located++
  const stride = Math.ceil(located / SAMPLE_SIZE)
  const sample: Position[] = []
  for (let i = 0, toSkip = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i] + y[i]) || toSkip-- > 0) continue
    sample.push([x[i], y[i]])
    toSkip = stride - 1
  }
  return sample
}

export function sampleVertices(vertices: readonly Position[]): Position[] {
  const stride = Math.ceil(vertices.length / SAMPLE_SIZE)
  return vertices.filter(([x, y], i) => i % stride === 0 && Number.isFinite(x + y))
}

export function medianPosition(sample: readonly Position[]): Position {
  return [median(sample.map(([x]) => x)), median(sample.map(([, y]) => y))]
}

export function swapped([x, y]: Position): Position {
  return [y, x]
}

/** Longitudes may run from 0 to 360, as they often do for the Pacific. */
export function couldBeDegrees([x, y]: Position): boolean {
  return x >= -180 && x <= 360 && Math.abs(y) <= 90
}

/** A plot is measured from its own corner or centre, whereas few studies short of the world lie round 0° E, 0° N. */
export function looksLikePlot(sample: Position[]): boolean {
  // 0,0 itself may be a placeholder.
  const bounds = boundsOfRings([sample.filter(([x, y]) => x !== 0 || y !== 0)])
  const [west, south, east, north] = bounds
  const isWorldwide = west < -60 && west >= -180 && east <= 180 && south >= -90 && north <= 90
  return !isWorldwide && isInBounds(bounds, 0, 0, diagonalOf(bounds) / 3)
}

/** "(10.35, 50.05)", with enough digits to find the place and without those that rounding adds. */
export function formatPosition(position: Position): string {
  return `(${position.map((value) => Number(value.toPrecision(9))).join(', ')})`
}

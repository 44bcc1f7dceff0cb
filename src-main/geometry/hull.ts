import { orient2d } from 'robust-predicates'
import { isFlat, type Position, type Ring } from './rings.ts'

/**
 * The convex hull as a closed anticlockwise ring, by Andrew's (1979) monotone chain.
 * Undefined when the points span no area. Points that hold NaN are passed over.
 */
export function convexHull(x: ArrayLike<number>, y: ArrayLike<number>): Ring | undefined {
  const points = outerPoints(x, y).sort((a, b) => a[0] - b[0] || a[1] - b[1])
  if (points.length < 3) return undefined
  const ring = [...chain(points).slice(0, -1), ...chain(points.reverse())]
  return isFlat(ring) ? undefined : ring
}

function turnsLeft(a: Position, b: Position, x: number, y: number): boolean {
  // orient2d takes y to point down, so a left turn is negative.
  return orient2d(a[0], a[1], b[0], b[1], x, y) < 0
}

function chain(points: readonly Position[]): Position[] {
  const kept: Position[] = []
  for (const point of points) {
    while (kept.length > 1 && !turnsLeft(kept[kept.length - 2], kept[kept.length - 1], point[0], point[1])) kept.pop()
    kept.push(point)
  }
  return kept
}

/** Drops the points strictly inside the quadrilateral of diagonal extremes (Akl and Toussaint 1978), to sort fewer. */
function outerPoints(x: ArrayLike<number>, y: ArrayLike<number>): Position[] {
  const extreme = (east: number, north: number): Position => bestPoint(x, y, (px, py) => east * px + north * py)
  const [a, b, c, d] = [extreme(-1, -1), extreme(1, -1), extreme(1, 1), extreme(-1, 1)]
  const points: Position[] = []
  for (let i = 0; i < x.length; i++) {
    const px = x[i]
    const py = y[i]
    if (Number.isNaN(px + py)) continue
    if (turnsLeft(a, b, px, py) && turnsLeft(b, c, px, py) && turnsLeft(c, d, px, py) && turnsLeft(d, a, px, py))
      continue
    points.push([px, py])
  }
  return points
}

/** False when the points, NaN apart, lie at one place or on one line. Cheaper than the hull. */
export function spansArea(x: Float64Array, y: Float64Array): boolean {
  const first = x.findIndex((value) => !Number.isNaN(value))
  const a: Position = [x[first], y[first]]
  const b = bestPoint(x, y, (px, py) => (px - a[0]) ** 2 + (py - a[1]) ** 2)
  const c = bestPoint(x, y, (px, py) => Math.abs((px - a[0]) * (b[1] - a[1]) - (py - a[1]) * (b[0] - a[0])))
  return first >= 0 && !isFlat([a, b, c, a])
}

function bestPoint(x: ArrayLike<number>, y: ArrayLike<number>, score: (x: number, y: number) => number): Position {
  let best = 0
  let highest = -Infinity
  for (let i = 0; i < x.length; i++) {
    const value = score(x[i], y[i])
    if (value > highest) {
      highest = value
      best = i
    }
  }
  return [x[best], y[best]]
}

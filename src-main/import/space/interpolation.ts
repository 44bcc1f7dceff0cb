/** A fast stand-in for a costly conversion to longitude and latitude, for files of very many points. */
import type { Bounds, Position } from '../../geometry/rings.ts'
import type { Transform } from '../../contract/projection/transform.ts'

/** Degrees: about a millimetre. */
const TOLERANCE = 1e-8
const FEWEST_POINTS = 20_000
/** Fitting a cell takes 11 conversions, which this many points in the average cell repay. */
const POINTS_PER_CELL = 100
/** Where the error of quadratic interpolation through 0, 1/2 and 1 is greatest. */
const CHECKS: Position[] = [
  [0.21, 0.21],
  [0.79, 0.21],
]
const [UNFITTED, FITTED, ROUGH] = [0, 1, 2]

/**
 * Interpolates `exact` quadratically in the cells of a grid over `bounds`. A cell that fails its check, as one on the
 * antimeridian does, is left to `exact`. The answer depends on the position alone, so equal points stay equal.
 */
export function interpolated(exact: Transform, [xmin, ymin, xmax, ymax]: Bounds, pointCount: number): Transform {
  if (pointCount < FEWEST_POINTS) return exact
  const side = Math.ceil(Math.sqrt(pointCount / POINTS_PER_CELL))
  // A little wider, since the bounds may be those of a sample.
  const step = (1.2 * Math.max(xmax - xmin, ymax - ymin)) / side
  const left = (xmin + xmax - side * step) / 2
  const bottom = (ymin + ymax - side * step) / 2
  const states = new Uint8Array(side * side)
  /** For each cell, 3 by 3 nodes of two numbers. */
  const nodes = new Float64Array(18 * side * side)

  const evaluate = (cell: number, u: number, v: number, out: Position): void => {
    for (let axis = 0, at = 18 * cell; axis < 2; axis++, at++) {
      const low = parabola(nodes[at], nodes[at + 2], nodes[at + 4], u)
      const middle = parabola(nodes[at + 6], nodes[at + 8], nodes[at + 10], u)
      out[axis] = parabola(low, middle, parabola(nodes[at + 12], nodes[at + 14], nodes[at + 16], u), v)
    }
  }
  const fit = (cell: number, column: number, row: number): boolean => {
    const exactAt = (u: number, v: number): Position => {
      const out: Position = [NaN, NaN]
      exact(left + (column + u) * step, bottom + (row + v) * step, out)
      return out
    }
    for (let node = 0; node < 9; node++)
      nodes.set(exactAt((node % 3) / 2, Math.floor(node / 3) / 2), 18 * cell + 2 * node)
    return CHECKS.every(([u, v]) => {
      const guess: Position = [NaN, NaN]
      evaluate(cell, u, v, guess)
      return exactAt(u, v).every((value, axis) => Math.abs(value - guess[axis]) < TOLERANCE)
    })
  }
  return (x, y, out) => {
    const across = (x - left) / step
    const up = (y - bottom) / step
    if (!(across >= 0 && across < side && up >= 0 && up < side)) return exact(x, y, out)
    const column = Math.floor(across)
    const row = Math.floor(up)
    const cell = row * side + column
    if (states[cell] === UNFITTED) states[cell] = fit(cell, column, row) ? FITTED : ROUGH
    if (states[cell] === FITTED) evaluate(cell, across - column, up - row, out)
    else exact(x, y, out)
  }
}

/** Through the values at 0, 1/2 and 1. */
function parabola(start: number, middle: number, end: number, t: number): number {
  return start + t * (2 * (middle - start) + (2 * t - 1) * (end - 2 * middle + start))
}

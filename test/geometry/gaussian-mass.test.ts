import { expect, test } from 'vitest'
import { GaussianMass } from '../../src-main/geometry/gaussian-mass.ts'
import { Window } from '../../src-main/geometry/window.ts'
import { integrate } from '../../src-main/numerics/quadrature.ts'
import { normalCdf } from '../../src-main/numerics/special.ts'
import { UNIT_SQUARE } from '../support/patterns.ts'
import { HOLED_BOXES, holedWindow } from '../support/windows.ts'

/** The density of x times the conditional probability of y, integrated. */
function massInBox([x0, y0, x1, y1]: readonly number[], [x, y]: number[], [sigmaX, sigmaY, rho]: number[]) {
  const [from, to] = [Math.max(-8, (x0 - x) / sigmaX), Math.min(8, (x1 - x) / sigmaX)]
  const below = (limit: number, u: number) => normalCdf(((limit - y) / sigmaY - rho * u) / Math.sqrt(1 - rho ** 2))
  const slice = (u: number) => (Math.exp((-u * u) / 2) / Math.sqrt(2 * Math.PI)) * (below(y1, u) - below(y0, u))
  return from < to ? integrate(slice, from, to, 120) : 0
}

const PLACES = [
  [0.2, 0.2],
  [0.5, 0.5],
  [0, 0],
  [0.4, 0.3],
  [1, 0.45],
  [1.1, 0.3],
  [1 - 1e-8, 0.8],
  [-0.05, 1],
  [9, 9],
]

test.each([
  [0.01, 0.01, 0],
  [0.1, 0.1, 0],
  [3, 3, 0],
  [0.2, 0.05, 0],
  [0.05, 0.15, -0.8],
])('the mass is exact inside, outside, on edges and at corners: %d, %d, %d', (sigmaX, sigmaY, rho) => {
  const cases = [
    { polygons: UNIT_SQUARE, boxes: HOLED_BOXES.slice(0, 1) },
    { polygons: holedWindow(), boxes: HOLED_BOXES },
    { polygons: holedWindow(50), boxes: HOLED_BOXES },
  ]
  for (const { polygons, boxes } of cases) {
    const mass = new GaussianMass(new Window({ polygons }))
    for (const place of PLACES) {
      const expected = boxes.reduce(
        (sum, { sign, box }) => sum + sign * massInBox(box, place, [sigmaX, sigmaY, rho]),
        0,
      )
      expect(mass.at(place[0], place[1], sigmaX, sigmaY, rho)).toBeCloseTo(expected, 7)
    }
  }
})

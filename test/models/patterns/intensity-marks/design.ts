import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { choleskyOf } from '../../../../src-main/numerics/cholesky.ts'
import { drawNormal, drawPoisson } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { pointsOf } from '../../../support/patterns.ts'

export const square = (side: number) => [[rectangleRing([0, 0, side, side])]]

/** Huang's (2014) simulation design, with b = 100 so that there is a signal to find. */
export const TRUTH = { a: 80, b: 100, tauSquared: 1, phi: 10 }
export const FIELD = { fieldMean: -3, fieldVariance: 0.5, fieldRange: 10 }
export const CELLS = 40

const exponential = (places: number[][], variance: number, range: number) =>
  choleskyOf(
    places.length,
    (i, j) => variance * Math.exp(-Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]) / range),
  )!
const width = 100 / CELLS
const corners = Array.from({ length: CELLS ** 2 }, (_, cell) => [
  width * (cell % CELLS),
  width * Math.floor(cell / CELLS),
])
let field

/** By dense, exact factors, sharing nothing with the model's own simulator. */
export function drawDesign(rng: Rng) {
  field ??= exponential(corners, FIELD.fieldVariance, FIELD.fieldRange)
  const z = field.multiplyLower(Float64Array.from(corners, () => drawNormal(rng)))
  const events = corners.flatMap(([x, y], cell) => {
    const intensity = Math.exp(FIELD.fieldMean + z[cell])
    const length = drawPoisson(rng, intensity * width ** 2)
    return Array.from({ length }, () => [x + width * rng(), y + width * rng(), TRUTH.a + TRUTH.b * intensity])
  })
  const noise = Float64Array.from(events, () => drawNormal(rng))
  exponential(events, TRUTH.tauSquared * TRUTH.phi, TRUTH.phi).multiplyLower(noise)
  return pointsOf(
    events.map(([x, y, mean], i) => [x, y, mean + noise[i]]),
    square(100),
  )
}

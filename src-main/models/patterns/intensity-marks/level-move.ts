/**
 * Raising the whole log intensity by delta and dividing each b by exp(delta) leaves the marks' means as they were. The
 * field's own move is slow along this ridge when the marks are informative, so delta is drawn from its conditional
 * (Liu and Sabatti 2000).
 */
import { sliceStep } from '../../../inference/slice.ts'
import { dot } from '../../../numerics/cholesky.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { FieldMove } from './field-move.ts'
import type { Problem } from './problem.ts'

export function levelMove(
  { field, marks }: Problem,
  fieldMove: FieldMove,
  rng: Rng,
): (coefficients: Float64Array) => void {
  const pull = field.prior.solveUpper(field.prior.solveLower(field.area.map(() => 1)))
  const [precision, events] = [sum(pull), sum(field.counts)]
  return (coefficients) => {
    const { position: z, spread } = fieldMove
    const [offset, expected] = [dot(pull, z), fieldMove.expectedEvents(z)]
    const logDensity = (delta: number): number => {
      const fieldPrior = -(offset * delta + 0.5 * precision * delta ** 2) / spread ** 2
      const places = events * delta - expected * Math.exp(delta)
      const slopePrior = sum(
        marks.map(({ slope: [mean, sd] }, k) => -0.5 * ((coefficients[2 * k + 1] * Math.exp(-delta) - mean) / sd) ** 2),
      )
      const jacobian = -marks.length * delta
      return fieldPrior + places + slopePrior + jacobian
    }
    const delta = sliceStep(rng, 0, logDensity, 3 / Math.sqrt(events + precision))
    for (let j = 0; j < z.length; j++) z[j] += delta
    for (let k = 0; k < marks.length; k++) coefficients[2 * k + 1] *= Math.exp(-delta)
  }
}

/**
 * Updates the factor by which the field's standard deviation departs from its first estimate. The field pins it
 * tightly, so a step with the field held is followed by one that stretches the field with it (Yu and Meng 2011).
 */
import { sliceStep } from '../../../inference/slice.ts'
import { dot } from '../../../numerics/cholesky.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { FieldMove } from './field-move.ts'
import type { Problem } from './problem.ts'
import type { Regression } from './regression.ts'

/** Of the factor's logarithm. The variance is within four times its first estimate with probability 0.95. */
export const SPREAD_PRIOR_SD = 0.35

/** The move stretches the field in place, with a and b integrated out. */
export function spreadMove(
  { field, sites }: Problem,
  fieldMove: FieldMove,
  regression: Regression,
  rng: Rng,
): () => void {
  const { prior, counts, area, mean } = field
  const whiteOnes = prior.solveLower(area.map(() => 1))
  const [white, stretched, atEvents] = [area.slice(), area.slice(), new Float64Array(sites.length)]
  const [events, onesSquared] = [sum(counts), dot(whiteOnes, whiteOnes)]
  // Stretching about the typical level at the events leaves their expected number nearly as it was.
  const pivot = Math.log(events / sum(area)) - mean + field.variance / 2
  const logPrior = (logSpread: number): number => -0.5 * (logSpread / SPREAD_PRIOR_SD) ** 2

  return () => {
    const { position: z, spread } = fieldMove
    white.set(z)
    prior.solveLower(white)
    const [squares, product] = [dot(white, white), dot(white, whiteOnes)]
    const withFieldHeld = (at: number): number => logPrior(at) - z.length * at - 0.5 * squares * Math.exp(-2 * at)
    const held = sliceStep(rng, Math.log(spread), withFieldHeld, 2 / Math.sqrt(z.length))

    const stretch = (by: number): void => {
      const factor = Math.exp(by)
      for (let j = 0; j < z.length; j++) stretched[j] = pivot + factor * (z[j] - pivot)
    }
    // The Jacobian of the stretch cancels the change in the prior's determinant.
    const withFieldStretched = (by: number): number => {
      stretch(by)
      for (let i = 0; i < sites.length; i++) atEvents[i] = Math.exp(mean + stretched[sites[i]])
      const shift = pivot * Math.expm1(-by)
      const fieldPrior = -(shift * product + 0.5 * shift ** 2 * onesSquared) * Math.exp(-2 * held)
      const places = dot(counts, stretched) - fieldMove.expectedEvents(stretched)
      return logPrior(held + by) + fieldPrior + places + regression.logLikelihood(atEvents)
    }
    const by = sliceStep(rng, 0, withFieldStretched, Math.min(SPREAD_PRIOR_SD, 3 / Math.sqrt(events)))
    stretch(by)
    z.set(stretched)
    fieldMove.spread = Math.exp(held + by)
  }
}

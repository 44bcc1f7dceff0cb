/** The gamma and beta draws on which the samplers spend their time: quick, and exact for tiny shapes. */
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawQuickGamma } from '../../../numerics/quick-gamma.ts'
import type { Rng } from '../../../numerics/rng.ts'

/** A factor of exp(-45) vanishes beside 1. */
const NEGLIGIBLE_LOG = -45

/** A gamma variate, or 0 for one that would vanish beside 1. */
function drawLeaving(rng: Rng, shape: number): number {
  if (shape >= 1) return drawQuickGamma(rng, shape)
  const logShrink = Math.log(rng()) / shape
  return logShrink < NEGLIGIBLE_LOG ? 0 : Math.exp(logShrink) * drawQuickGamma(rng, shape + 1)
}

/** Beta(stay, leave). As both vanish it becomes 0 with probability `hazard`, and otherwise 1. */
export function drawOutlasting(rng: Rng, stay: number, leave: number, hazard: number): number {
  if (stay < 1) {
    if (stay < 1e-200 || leave < 1e-200) return rng() < hazard ? 0 : 1
    return 1 / (1 + Math.exp(drawLogGamma(rng, leave) - drawLogGamma(rng, stay)))
  }
  const leaving = drawLeaving(rng, leave)
  return leaving === 0 ? 1 : 1 / (1 + leaving / drawQuickGamma(rng, stay))
}

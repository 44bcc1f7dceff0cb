/** Quantiles of the gamma law of rate 1, cut off on one side. Tails are logarithms, so the cut may lie any way out. */
import { logComplement, logGamma, logGammaTail } from './special.ts'

const MAX_NEWTON_STEPS = 200

/** Wilson and Hilferty's cube, from a rough normal quantile (Abramowitz and Stegun 26.2.22). */
function roughQuantile(logShare: number, shape: number, isUpper: boolean): number {
  const t = Math.sqrt(-2 * logShare)
  const z = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t))
  return shape * Math.max(0.1, 1 - 1 / (9 * shape) + (isUpper ? z : -z) / (3 * Math.sqrt(shape))) ** 3
}

/** Newton's method in log x, in which the logarithm of either tail is concave. */
function invertTail(logShare: number, shape: number, logNormaliser: number, isUpper: boolean): number {
  if (logShare > -0.69) return invertTail(logComplement(logShare), shape, logNormaliser, !isUpper)
  let x = roughQuantile(logShare, shape, isUpper)
  for (let steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
    const found = logGammaTail(x, shape, logNormaliser, isUpper)
    const slope = Math.exp(shape * Math.log(x) - x - logNormaliser - found)
    const step = Math.min(5, (isUpper ? found - logShare : logShare - found) / slope)
    x *= Math.exp(step)
    if (Math.abs(step) < 1e-6 || x === 0) return x
  }
  throw new Error(`No quantile was found for a gamma tail of exp(${logShare}) at shape ${shape}`)
}

/** The quantile given that the variable is above `lower`, which may be 0 or less. */
export function gammaQuantileAbove(share: number, shape: number, lower: number): number {
  const logNormaliser = logGamma(shape)
  const logMass = lower > 0 ? logGammaTail(lower, shape, logNormaliser, true) : 0
  return Math.max(lower, invertTail(Math.log1p(-share) + logMass, shape, logNormaliser, true))
}

/** The quantile given that the variable is below `upper`, which may be Infinity. */
export function gammaQuantileBelow(share: number, shape: number, upper: number): number {
  const logNormaliser = logGamma(shape)
  const logMass = upper < Infinity ? logGammaTail(upper, shape, logNormaliser, false) : 0
  return Math.min(upper, invertTail(Math.log(share) + logMass, shape, logNormaliser, false))
}

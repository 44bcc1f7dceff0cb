/**
 * Which strength of borrowing to try next (Algorithm 1 of Rohrbeck et al. 2018): raise a bound until the error doubles,
 * and then follow the expected improvement of a Gaussian process. Strengths are shares of the reference omega, and the
 * process runs over their logarithms.
 */
import { choleskyOf, dot } from '../../../numerics/cholesky.ts'
import { normalCdf } from '../../../numerics/special.ts'
import { mean, variance } from '../../../numerics/statistics.ts'

/** Powers of ten. No borrowing stands at the least. The paper's loop has no greatest, and never ends if regions are alike. */
const [LEAST, FIRST, GREATEST] = [-4, -2, 1]
const DOUBLING = 2
const LEAST_IMPROVEMENT = 0.001
const CANDIDATES_PER_POWER = 10
const LENGTH_SCALES = [0.5, 1, 2, 4]

export interface Trial {
  share: number
  error: number
  /** The variance of `error` from the folds and the chains. */
  noise: number
}

function powerOf(share: number): number {
  return share === 0 ? LEAST : Math.log10(share)
}

/** The process whose length scale is likeliest, as its mean and standard deviation at any power. */
function processOf(powers: number[], errors: number[], noise: number): (power: number) => [number, number] {
  const [centre, spread] = [mean(errors), variance(errors) + noise]
  const [best] = LENGTH_SCALES.flatMap((length) => {
    const kernel = (a: number, b: number): number => spread * Math.exp(-0.5 * ((a - b) / length) ** 2)
    const factor = choleskyOf(powers.length, (i, j) => kernel(powers[i], powers[j]) + (i === j ? noise : 0))
    if (!factor) return []
    const white = factor.solveLower(Float64Array.from(errors, (error) => error - centre))
    return { kernel, factor, white, deviance: factor.logDeterminant() + dot(white, white) }
  }).sort((a, b) => a.deviance - b.deviance)
  return (power) => {
    const links = best.factor.solveLower(Float64Array.from(powers, (other) => best.kernel(power, other)))
    return [centre + dot(links, best.white), Math.sqrt(Math.max(1e-12, spread - dot(links, links)))]
  }
}

function mostPromising(trials: Trial[], bound: number): number | undefined {
  const unit = trials[0].error
  const powers = trials.map(({ share }) => powerOf(share))
  // Errors far above that of no borrowing would swamp the differences that matter.
  const errors = trials.map(({ error }) => Math.min(DOUBLING, error / unit))
  const noises = trials.filter((_, i) => errors[i] < DOUBLING).map(({ noise }) => noise / unit ** 2)
  const predict = processOf(powers, errors, Math.max(1e-6, mean(noises)))
  const least = Math.min(...errors)
  let [choice, most] = [NaN, LEAST_IMPROVEMENT]
  for (let step = 1; step <= (bound - LEAST) * CANDIDATES_PER_POWER; step++) {
    const power = LEAST + step / CANDIDATES_PER_POWER
    if (powers.some((tried) => Math.abs(tried - power) < 0.5 / CANDIDATES_PER_POWER)) continue
    const [expected, sd] = predict(power)
    const z = (least - expected) / sd
    const improvement = (least - expected) * normalCdf(z) + (sd * Math.exp(-0.5 * z * z)) / Math.sqrt(2 * Math.PI)
    if (improvement > most) [choice, most] = [power, improvement]
  }
  return Number.isNaN(choice) ? undefined : 10 ** choice
}

/** From the trials so far, in the order in which this function asked for them. None means that the search is over. */
export function nextShare(trials: Trial[], mostTrials: number): number | undefined {
  if (trials.length === 0) return 0
  if (trials.length >= mostTrials || trials[0].error === 0) return undefined
  if (trials.length === 1) return 10 ** FIRST
  const bound = trials.reduce((top, trial) => (trial.share > top.share ? trial : top))
  const power = Math.round(powerOf(bound.share))
  if (bound === trials.at(-1)) {
    return bound.error < DOUBLING * trials[0].error && power < GREATEST ? 10 ** (power + 1) : bound.share / 2
  }
  return mostPromising(trials, power)
}

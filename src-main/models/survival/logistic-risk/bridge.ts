/** Cox's model and the logistic one by partial likelihood, and the profile of the exponent kappa that joins them. */
import { maximise } from '../../../numerics/optimise.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import type { Cohort } from './cohort.ts'
import { fitPartial, type PartialFit } from './partial-likelihood.ts'

export const MAX_KAPPA = 2
const KAPPA_STEPS = 40

export interface Bridge {
  /** Ascending in kappa. */
  profile: PartialFit[]
  best: PartialFit
  /** The log likelihood at the limits of the interval. A limit beyond the range searched is absent. */
  cutoff: number
  lower?: number
  upper?: number
}

export interface Likelihoods {
  cox: PartialFit
  bounded: PartialFit
  /** Absent unless both fits are finite. */
  bridge?: Bridge
}

function bridgeOf(cohort: Cohort, cox: PartialFit, bounded: PartialFit, level: number): Bridge {
  const grid = [cox]
  for (let step = 1; step <= KAPPA_STEPS; step++)
    grid.push(fitPartial(cohort, (MAX_KAPPA * step) / KAPPA_STEPS, [grid[step - 1].gamma, bounded.gamma]))
  const between = (a: PartialFit, b: PartialFit, kappa: number): PartialFit =>
    [a, b].find((fit) => fit.kappa === kappa) ?? fitPartial(cohort, kappa, [a.gamma, b.gamma])
  const top = grid.reduce((most, fit, i) => (fit.logLikelihood > grid[most].logLikelihood ? i : most), 0)
  const [before, after] = [grid[Math.max(0, top - 1)], grid[Math.min(KAPPA_STEPS, top + 1)]]
  const near = (kappa: number): PartialFit => fitPartial(cohort, kappa, [grid[top].gamma])
  const refined = near(maximise((kappa) => near(kappa).logLikelihood, before.kappa, after.kappa, 1e-5).at)
  const best = refined.logLikelihood > grid[top].logLikelihood ? refined : grid[top]
  const profile = [...new Set([...grid, best])].sort((a, b) => a.kappa - b.kappa)
  const cutoff = best.logLikelihood - normalQuantile((1 + level) / 2) ** 2 / 2
  const crossing = (a?: PartialFit, b?: PartialFit): number | undefined =>
    a && b && findRoot((kappa) => between(a, b, kappa).logLikelihood - cutoff, a.kappa, b.kappa, 1e-6)
  const isInside = ({ logLikelihood }: PartialFit): boolean => logLikelihood >= cutoff
  const [first, last] = [profile.findIndex(isInside), profile.findLastIndex(isInside)]
  return {
    profile,
    best,
    cutoff,
    lower: crossing(profile[first - 1], profile[first]),
    upper: crossing(profile[last], profile[last + 1]),
  }
}

export function likelihoodsOf(cohort: Cohort, level: number): Likelihoods {
  const zero = new Float64Array(cohort.x[0].length)
  const cox = fitPartial(cohort, 0, [zero])
  // Near the centre the logistic log risk has half of Cox's slope.
  const bounded = fitPartial(cohort, 1, [zero, ...[2, 8, -2].map((times) => cox.gamma.map((beta) => times * beta))])
  return { cox, bounded, bridge: cox.standardErrors && bounded.standardErrors && bridgeOf(cohort, cox, bounded, level) }
}

/** The partial likelihood of the bridging model (33) of De Blasi and Hjort (2007), with Breslow's treatment of ties. */
import { dot } from '../../../numerics/cholesky.ts'
import { solvePositiveDefinite } from '../../../numerics/symmetric-matrix.ts'
import { ascend, isSettled, type Slope } from './ascent.ts'
import { addOuter, type Cohort, logistic, logRisk } from './cohort.ts'

interface Expansion extends Slope {
  observed: Float64Array
  /** The paper's V, which unlike the observed information is never indefinite. */
  expected: Float64Array
}

export interface PartialFit {
  kappa: number
  gamma: Float64Array
  logLikelihood: number
  /** From the observed information. Absent when there is no finite maximum, so that gamma means nothing. */
  standardErrors?: number[]
}

export function expandPartial({ x, exits }: Cohort, kappa: number, gamma: Float64Array): Expansion {
  const p = gamma.length
  const [score, first] = [p, p].map((size) => new Float64Array(size))
  const [second, bend, expected, excess] = [0, 1, 2, 3].map(() => new Float64Array(p * p))
  let total = 0
  let value = 0
  for (const { from, firstDeath, to } of exits) {
    for (let i = from; i < to; i++) {
      const w = dot(x[i], gamma)
      const share = logistic(w)
      const log = logRisk(w, kappa)
      const risk = Math.exp(log)
      const slope = 1 - kappa + kappa * logistic(-w)
      const curvature = -kappa * share * (1 - share)
      total += risk
      for (let a = 0; a < p; a++) first[a] += risk * slope * x[i][a]
      addOuter(second, x[i], risk * slope * slope)
      addOuter(bend, x[i], risk * curvature)
      if (i < firstDeath) continue
      value += log
      for (let a = 0; a < p; a++) score[a] += slope * x[i][a]
      addOuter(excess, x[i], -curvature)
    }
    const deaths = to - firstDeath
    if (deaths === 0) continue
    value -= deaths * Math.log(total)
    for (let a = 0; a < p; a++) score[a] -= (deaths * first[a]) / total
    for (let at = 0; at < p * p; at++) {
      expected[at] += (deaths * second[at]) / total
      excess[at] += (deaths * bend[at]) / total
    }
    addOuter(expected, first, -deaths / total / total)
  }
  const observed = expected.map((entry, at) => entry + excess[at])
  return {
    value,
    observed,
    expected,
    step: solvePositiveDefinite(observed, score) ?? solvePositiveDefinite(expected, score),
  }
}

/** The best of the maxima reached from these starts, since the likelihood is not concave. */
export function fitPartial(cohort: Cohort, kappa: number, starts: Float64Array[]): PartialFit {
  const best = starts
    .map((start) => ascend((gamma) => expandPartial(cohort, kappa, gamma), start))
    .reduce((a, b) => (Number.isFinite(b.value) && (b.value > a.value + 1e-9 || !Number.isFinite(a.value)) ? b : a))
  const { at: gamma, observed, value } = best
  const errors = Array.from(gamma, (_, a) =>
    Math.sqrt(
      solvePositiveDefinite(
        observed,
        gamma.map((_, b) => Number(a === b)),
      )?.[a] ?? NaN,
    ),
  )
  // Far along a ridge the slope rounds to 0, and only the vanishing information shows it.
  const isFinite = isSettled(best) && errors.every((error) => error < 1e4)
  return { kappa, gamma, logLikelihood: value, standardErrors: isFinite ? errors : undefined }
}

/** The Breslow-Aalen baseline at each exit, in the cohort's order, and each subject's residual (32). */
export function breslowOf(
  { x, exits }: Cohort,
  { kappa, gamma }: PartialFit,
): { baseline: number[]; residuals: Float64Array } {
  const residuals = Float64Array.from(x, (row) => Math.exp(logRisk(dot(row, gamma), kappa)))
  let atRisk = 0
  const baseline = exits.map(({ from, firstDeath, to }) => {
    for (let i = from; i < to; i++) atRisk += residuals[i]
    return to > firstDeath ? (to - firstDeath) / atRisk : 0
  })
  for (let e = exits.length - 1; e >= 0; e--) {
    baseline[e] += baseline[e + 1] ?? 0
    for (let i = exits[e].from; i < exits[e].to; i++) residuals[i] *= baseline[e]
  }
  return { baseline, residuals }
}

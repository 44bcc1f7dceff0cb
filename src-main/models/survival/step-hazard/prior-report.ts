/** What the prior alone says of the curves, the trend and the number of changes. */
import type { Draws } from '../../../inference/draws.ts'
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawGamma, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { estimateName } from '../../estimates.ts'
import { countLaw, gammaLaw, PRIOR_CURVES, priorFrom, priorRng, type Priors } from '../../priors.ts'
import type { FollowUp } from '../follow-up.ts'
import type { SurvivalPrior } from '../report/survival-prior.ts'
import { priorProbability } from './jump-report.ts'
import { type Prior, stiffnessName } from './options.ts'
import type { PreparedSteps } from './prepare.ts'
import { type DrawnHazard, pathOf } from './snapshots.ts'
import { levelPriorOf } from './state.ts'
import { trendOf } from './trend.ts'

/** The levels of a falling hazard are drawn from the end of follow-up backwards. */
function drawHazard(rng: Rng, prior: Prior, { start, end }: FollowUp): DrawnHazard {
  const around = (mean: number, shape?: number): number => (shape ? (mean * drawGamma(rng, shape)) / shape : mean)
  const [mu, stiffness] = [around(prior.mu, prior.muShape), around(prior.stiffness, prior.stiffnessShape)]
  const knots = new Float64Array(1 + drawPoisson(rng, mu * (end - start)))
    .map((_, k) => (k === 0 ? start : start + rng() * (end - start)))
    .sort()
  const forward = levelPriorOf({ ...prior, stiffness })
  let logLevel = drawLogGamma(rng, prior.a0) - Math.log(prior.b0)
  const levels = knots.map((_, k) => Math.exp(k === 0 ? logLevel : (logLevel = forward.drawNext(rng, logLevel))))
  return { knots, levels: prior.shape === 'decreasing' ? levels.reverse() : levels, mu, stiffness }
}

function parameterPriors({ prior, groups, settings: { followUp, level } }: PreparedSteps): Priors {
  const { mu, muShape, stiffness, stiffnessShape } = prior
  // The counts of independent groups add up to one of the same family.
  const jumpsIn = (count: number): Priors[string] => {
    const together = { ...prior, mu: count * mu, muShape: muShape && count * muShape }
    return priorFrom(
      countLaw((jumps) => priorProbability(together, followUp.end - followUp.start, jumps)),
      level,
    )
  }
  const learnt = (mean: number, shape?: number): Priors[string] =>
    shape ? priorFrom(gammaLaw(shape, shape / mean), level) : undefined
  const each = { jumps: jumpsIn(1), mu: learnt(mu, muShape), [stiffnessName(prior)]: learnt(stiffness, stiffnessShape) }
  const ofGroups = groups.flatMap(({ name }) =>
    Object.entries(each).map(([symbol, summary]) => [estimateName(symbol, name), summary]),
  )
  return { ...Object.fromEntries(ofGroups), jumps: jumpsIn(groups.length) }
}

export function priorReport(prepared: PreparedSteps, draws: Draws): SurvivalPrior {
  const { prior, groups, settings } = prepared
  const { followUp, times } = settings
  const rng = priorRng()
  const hazards = groups.map(() => Array.from({ length: PRIOR_CURVES }, () => drawHazard(rng, prior, followUp)))
  const trends = groups.map((group, g) => trendOf(prepared, group, hazards[g], draws).estimates)
  return {
    curves: groups.map(({ name }, g) => ({
      name,
      paths: hazards[g].map((drawn) => pathOf(rng, drawn, prior, followUp.end, times[times.length - 1])),
    })),
    isShared: true,
    others: Object.assign(parameterPriors(prepared), ...trends),
  }
}

/** What the prior alone says of the curves, the change point, the floor and the effects. */
import { dot } from '../../../numerics/cholesky.ts'
import { drawNormal } from '../../../numerics/random.ts'
import { estimateName } from '../../estimates.ts'
import { gammaLaw, normalLaw, PRIOR_CURVES, priorFrom, priorRng, type Priors, uniformLaw } from '../../priors.ts'
import { nobodyFrom, type SurvivalPrior } from '../report/survival-prior.ts'
import { Exposure } from './exposure.ts'
import { drawHazard, pack, pathOf } from './hazard.ts'
import type { PreparedBathtub } from './prepare.ts'
import { thetaOf } from './problem.ts'
import { sidesOf } from './side.ts'

function parameterPriors({ settings: { followUp, level }, problems, design, options }: PreparedBathtub): Priors {
  const { start, tau, a0, b } = problems[0].prior
  return Object.fromEntries([
    ...followUp.groups.flatMap(({ name }) => [
      [estimateName('changePoint', name), priorFrom(uniformLaw(start, tau), level)],
      [estimateName('lowestHazard', name), a0 > 0 ? priorFrom(gammaLaw(a0, b), level) : undefined],
    ]),
    ...(design?.terms ?? []).map(({ name, scale }) => [
      estimateName('logHazardRatio', name),
      priorFrom(normalLaw(0, options.effectSd / scale), level),
    ]),
  ])
}

export function priorReport(prepared: PreparedBathtub): SurvivalPrior {
  const { settings, problems, profiles, options } = prepared
  const [problem] = problems
  const { start, tau } = problem.prior
  const rng = priorRng()
  const sides = sidesOf(new Exposure(nobodyFrom(start), problem.prior))
  const hazards = problems.map(() =>
    Array.from({ length: PRIOR_CURVES }, () => {
      const theta = thetaOf(problem, problem.shape) ?? start + rng() * (tau - start)
      return pack(drawHazard(rng, sides, theta, []), start)
    }),
  )
  const others = parameterPriors(prepared)
  if (!profiles) {
    const curves = settings.followUp.groups.map(({ name }, g) => ({
      name,
      paths: hazards[g].map((one) => pathOf(one)),
    }))
    return { curves, isShared: true, others }
  }
  const betas = hazards[0].map(() => profiles[0].x.map(() => options.effectSd * drawNormal(rng)))
  const curves = profiles.map(({ name, x }) => ({
    name,
    paths: hazards[0].map((hazard, draw) => pathOf(hazard, Math.exp(dot(x, betas[draw])))),
  }))
  return { curves, isShared: false, others }
}

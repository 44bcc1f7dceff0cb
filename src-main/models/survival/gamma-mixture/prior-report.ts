/** What the prior alone says of the curves, and of c, beta and z. */
import { drawGamma } from '../../../numerics/random.ts'
import { estimateName } from '../../estimates.ts'
import { gammaLaw, PRIOR_CURVES, priorFrom, priorRng, uniformLaw } from '../../priors.ts'
import type { Settings } from '../report/settings.ts'
import { nobodyFrom, type SurvivalPrior } from '../report/survival-prior.ts'
import { RiskSet } from '../risk-set.ts'
import { Component } from './component.ts'
import { drawCurves } from './curves.ts'
import type { Hyperprior } from './mixture.ts'
import type { NamedMixture } from './sampler.ts'

export function priorReport({ level }: Settings, mixtures: NamedMixture[]): SurvivalPrior {
  const rng = priorRng()
  const draw = ({ fixed, shape, rate }: Hyperprior): number => fixed ?? drawGamma(rng, shape) / rate
  const curves = mixtures.flatMap((mixture) => {
    const { c, beta, z, base, start, components } = mixture
    const unobserved = new Component(new RiskSet(nobodyFrom(start)), base)
    const states = Array.from({ length: PRIOR_CURVES }, () => ({
      c: draw(c),
      beta: draw(beta),
      z: z ?? rng(),
      clusters: [],
    }))
    return drawCurves(rng, { ...mixture, components: components.map(() => unobserved) }, states)
  })
  const share = priorFrom(uniformLaw(0, 1), level)
  const parameters = mixtures.flatMap(({ name, c, beta }) => [
    [estimateName('c', name), priorFrom(gammaLaw(c.shape, c.rate), level)],
    [estimateName('beta', name), priorFrom(gammaLaw(beta.shape, beta.rate), level)],
    [estimateName('z', name), share],
  ])
  return {
    curves,
    isShared: mixtures.every(({ scale }) => scale === mixtures[0].scale),
    others: Object.fromEntries(parameters),
  }
}

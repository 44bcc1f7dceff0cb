/** What the prior alone says of the curves and the baseline. */
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import { gammaLaw, PRIOR_CURVES, priorFrom, priorRng, uniformLaw } from '../../priors.ts'
import type { SurvivalPrior } from '../report/survival-prior.ts'
import { Features } from './features.ts'
import type { PreparedGp } from './prepare.ts'
import { pathsOf, startsOf } from './view.ts'

export function priorReport({ problem, view, profiles, settings: { level } }: PreparedGp): SurvivalPrior {
  const { processes, m, ab, bb, alpha, alphaMax } = problem
  const rng = priorRng()
  const features = processes.map(({ phi }) => new Features(m, phi))
  const bases = features.map((own, j) => own.basisAt(view.points[j]))
  const starts = startsOf(view)
  const positions = profiles.map((_, i) => i)
  const coefficients = new Float64Array(2 * m)
  const draw = new Float64Array(view.points.reduce((total, { length }) => total + length, 2))
  const paths = Array.from({ length: PRIOR_CURVES }, () => {
    processes.forEach(({ s2, shape, rate, phi, isPhiFixed }, j) => {
      features[j].tune(
        Math.sqrt(s2 ?? drawGamma(rng, shape) / rate),
        isPhiFixed ? phi : phi * Math.exp(drawNormal(rng)),
      )
      for (let k = 0; k < coefficients.length; k++) coefficients[k] = drawNormal(rng)
      features[j].evaluate(bases[j], coefficients, 0, draw.subarray(starts[j], starts[j] + view.points[j].length))
    })
    draw.set([drawGamma(rng, ab) / bb, alpha ?? alphaMax * rng()], draw.length - 2)
    return pathsOf(view, draw, positions)
  })
  return {
    curves: profiles.map(({ name }, i) => ({ name, paths: paths.map((drawn) => drawn[i]) })),
    isShared: false,
    others: { b: priorFrom(gammaLaw(ab, bb), level), alpha: priorFrom(uniformLaw(0, alphaMax), level) },
  }
}

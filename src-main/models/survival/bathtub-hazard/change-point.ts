/**
 * Moves of the change point. With both paths held fixed it could never pass an event, so each sums them out. Each also
 * gives the likelihood at either end over its mean, which averages to that monotone shape's Bayes factor.
 */
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import type { Exposure } from './exposure.ts'
import { type Hazard, logLikelihood } from './hazard.ts'
import { drawFromLogs } from './log-weights.ts'
import { Recursion } from './recursion.ts'

const CANDIDATES = 24

export interface Moved {
  hazard: Hazard
  /** Of increasing and of decreasing, against the bathtub. */
  factors: number[]
}

/** Given the atoms, the likelihood is constant between one and the next. */
export function moveBetweenAtoms(rng: Rng, exposure: Exposure, hazard: Hazard): Moved {
  const { start, tau } = exposure.prior
  const edges = [start, ...hazard.atoms.map(({ position }) => position), tau]
  const likelihoods = new Float64Array(edges.length - 1).map((_, gap) => logLikelihood(exposure, hazard, gap))
  const logs = likelihoods.map((log, gap) => log + Math.log((edges[gap + 1] - edges[gap]) / (tau - start)))
  const total = logSumExp(logs)
  const gap = drawFromLogs(rng, logs)
  return {
    hazard: { ...hazard, theta: edges[gap] + rng() * (edges[gap + 1] - edges[gap]) },
    factors: [0, logs.length - 1].map((end) => Math.exp(likelihoods[end] - total)),
  }
}

/** With the atoms integrated out too, a Gibbs step among evenly spaced shifts round the span, which crosses any valley. */
export function moveByRecursion(rng: Rng, exposure: Exposure, { theta }: Hazard): Moved {
  const { start, tau } = exposure.prior
  const span = tau - start
  const candidates = Array.from(
    { length: CANDIDATES },
    (_, i) => start + ((theta - start + (span * i) / CANDIDATES) % span),
  )
  const recursion = new Recursion(exposure, new Map(candidates.map((time) => [time, 1 / CANDIDATES])), [])
  const logs = recursion.logJoint('bathtub')
  const total = logSumExp(logs)
  return {
    hazard: recursion.draw(rng, drawFromLogs(rng, logs)),
    factors: (['increasing', 'decreasing'] as const).map((shape) =>
      Math.exp(logSumExp(recursion.logJoint(shape)) - total),
    ),
  }
}

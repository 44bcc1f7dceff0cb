/** The No-U-Turn sampler on every unknown at once, with the likelihood by quadrature. */
import { Hmc } from '../../../inference/hmc.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Features } from './features.ts'
import { Likelihood } from './likelihood.ts'
import { type Parameters, type Problem, sigmoid, startingParameters, type Walker } from './problem.ts'

/** No coordinate has any posterior mass beyond this, and exponentials of it are still finite. */
const FAR = 30
const SHARED = 2

/**
 * A position holds u (see Likelihood), logit(alpha/alphaMax), and for each process its coefficients, log s2 and
 * log(phi/its prior median). The place of one that is fixed holds an idle standard normal.
 */
export class Posterior {
  readonly size: number
  readonly parameters: Parameters
  readonly features: Features[]
  private readonly problem: Problem
  private readonly likelihood: Likelihood

  constructor(problem: Problem, parameters: Parameters) {
    this.problem = problem
    this.parameters = parameters
    this.features = problem.processes.map(({ phi }) => new Features(problem.m, phi))
    this.likelihood = new Likelihood(problem, this.features)
    this.size = this.startOf(problem.processes.length)
  }

  /** Where a process's coefficients begin. */
  startOf(process: number): number {
    return SHARED + process * (2 * this.problem.m + 2)
  }

  /** Also leaves `parameters` and `features` at this position. */
  logDensity(position: Float64Array, gradient?: Float64Array): number {
    const { problem, likelihood, features, parameters } = this
    const { processes } = problem
    let squares = 0
    for (let i = 0; i < position.length; i++) {
      if (Math.abs(position[i]) > FAR) return -Infinity
      squares += position[i] * position[i]
    }
    // Where a prior is not the standard normal, that is taken out again.
    let logPrior = (position[0] ** 2 - squares) / 2
    for (let j = 0; j < processes.length; j++) {
      const { s2, shape, rate, phi, isPhiFixed } = processes[j]
      const at = this.startOf(j) + features[j].size
      parameters.logS2[j] = s2 ? Math.log(s2) : position[at]
      parameters.logPhi[j] = Math.log(phi) + (isPhiFixed ? 0 : position[at + 1])
      features[j].tune(Math.exp(parameters.logS2[j] / 2), Math.exp(parameters.logPhi[j]))
      features[j].scale(position, this.startOf(j), likelihood.waves[j])
      if (!s2) logPrior += shape * position[at] - rate * Math.exp(position[at]) + position[at] ** 2 / 2
    }
    const share = sigmoid(position[1])
    parameters.alpha = problem.alpha ?? problem.alphaMax * share
    if (problem.alpha === undefined) logPrior += Math.log(share * (1 - share)) + position[1] ** 2 / 2
    const fit = likelihood.evaluate(position[0], parameters.alpha, gradient !== undefined)
    if (fit === -Infinity) return fit
    parameters.b = likelihood.b
    parameters.logLikelihood = likelihood.logLikelihood
    if (gradient) this.fillGradient(position, gradient)
    return logPrior + fit
  }

  private fillGradient(position: Float64Array, gradient: Float64Array): void {
    const { problem, likelihood, features } = this
    for (let i = 0; i < position.length; i++) gradient[i] = -position[i]
    gradient[0] = likelihood.uPull
    if (problem.alpha === undefined) {
      const share = sigmoid(position[1])
      gradient[1] = likelihood.alphaPull * this.parameters.alpha * (1 - share) + 1 - 2 * share
    }
    for (let j = 0; j < features.length; j++) {
      const { s2, shape, rate, isPhiFixed } = problem.processes[j]
      const at = this.startOf(j) + features[j].size
      features[j].addGradient(likelihood.waves[j], position, this.startOf(j), gradient)
      if (isPhiFixed) gradient[at + 1] = -position[at + 1]
      if (s2) gradient[at] = -position[at]
      else gradient[at] += shape - rate * Math.exp(position[at]) + position[at]
    }
  }
}

export function gradientWalker(problem: Problem, watch: Float64Array[], rng: Rng, warmup: number): Walker {
  const parameters = startingParameters(problem, rng)
  const posterior = new Posterior(problem, parameters)
  const start = new Float64Array(posterior.size).map(() => 0.3 * drawNormal(rng))
  start[0] = Math.log(problem.ab + problem.cases.filter(({ right }) => right < Infinity).length)
  start[1] = problem.alpha ? 0 : Math.log(parameters.alpha / (problem.alphaMax - parameters.alpha))
  problem.processes.forEach(({ s2, phi }, j) => {
    start.set([s2 ? 0 : parameters.logS2[j], parameters.logPhi[j] - Math.log(phi)], posterior.startOf(j + 1) - 2)
  })
  const hmc = new Hmc({
    logDensity: (position, gradient) => posterior.logDensity(position, gradient),
    start,
    rng,
    warmup,
  })
  const bases = posterior.features.map((features, j) => features.basisAt(watch[j]))
  const values = new Float64Array(watch.reduce((total, { length }) => total + length, 0))
  return {
    parameters,
    step(adapting) {
      hmc.step(adapting)
      if (adapting) return
      posterior.logDensity(hmc.position)
      let at = 0
      posterior.features.forEach((features, j) => {
        features.evaluate(bases[j], hmc.position, posterior.startOf(j), values.subarray(at, (at += watch[j].length)))
      })
    },
    watched: () => values,
  }
}

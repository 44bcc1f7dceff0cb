/** Updates the candidate, the residual variances and rho, given the residuals m - a - b Lambda. */
import { sliceStep } from '../../../inference/slice.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import type { Parameters, Problem } from './problem.ts'
import { residualLogDensity, type Residuals } from './residuals.ts'

/** Candidates times events, up to which weighing them costs little beside the rest of a sweep. */
const CHEAP_WEIGHING = 5000
/** Where it costs more, sweeps between weighings of all the candidates, and of the contenders alone. */
const ALL_EVERY = 12
const CONTENDERS_EVERY = 3
const LEAST_CONTENDING = Math.log(1e-4)

export class CovarianceMove {
  /** Each candidate's conditional log probability when last weighed. Their averages give the Bayes factors. */
  readonly logProbabilities: Float64Array
  /** Of the marks, after the latest step. */
  logLikelihood = 0
  private readonly problem: Problem
  private readonly residuals: Residuals[]
  private readonly rng: Rng
  /** By candidate, then mark. */
  private readonly whitened: Float64Array[][]
  private readonly matchedSds: Float64Array[]
  private readonly weights: Float64Array
  private readonly all: number[]
  private readonly allEvery: number
  /** The candidates that stood a chance when last weighed in the warm-up. */
  private contenders: number[]
  private steps = 0

  constructor(problem: Problem, residuals: Residuals[], rng: Rng) {
    this.problem = problem
    this.residuals = residuals
    this.rng = rng
    this.all = this.contenders = [...residuals.keys()]
    this.allEvery = this.isCheap(this.all) ? 1 : ALL_EVERY
    this.weights = new Float64Array(residuals.length)
    this.logProbabilities = new Float64Array(residuals.length)
    this.whitened = residuals.map(() => problem.marks.map(({ values }) => new Float64Array(values.length)))
    this.matchedSds = residuals.map(() => new Float64Array(problem.marks.length))
  }

  step(state: Parameters, intensity: Float64Array, adapting: boolean): void {
    const { marks } = this.problem
    const among = this.dueAfter(state.choice)
    for (const choice of among) if (choice !== state.choice) this.whiten(choice, state, intensity)
    this.whiten(state.choice, state, intensity)
    if (among.length > 0) this.choose(state, among)
    if (adapting && among === this.all) {
      this.contenders = among.filter((choice) => this.logProbabilities[choice] > LEAST_CONTENDING)
    }
    const { sds, choice } = state
    const width = 3 / Math.sqrt(intensity.length)
    marks.forEach(({ fixedSd }, k) => {
      if (fixedSd !== undefined) return
      const density = (logSd: number): number => {
        sds[k] = Math.exp(logSd)
        return this.logPosterior(choice, sds, state.rho)
      }
      sds[k] = Math.exp(sliceStep(this.rng, Math.log(sds[k]), density, width))
    })
    if (marks.length === 2) this.moveRho(state, width)
    this.logLikelihood = residualLogDensity(this.residuals[choice], this.whitened[choice], sds, state.rho)
  }

  private isCheap(candidates: number[]): boolean {
    return candidates.length * this.problem.sites.length <= CHEAP_WEIGHING
  }

  /** The candidates to choose among in this sweep. A choice among the contenders is exact only if it starts from one. */
  private dueAfter(current: number): number[] {
    const { contenders } = this
    const step = this.steps++
    if (step % this.allEvery === 0) return this.all
    const isDue = this.isCheap(contenders) || step % CONTENDERS_EVERY === 0
    return isDue && contenders.includes(current) ? contenders : []
  }

  /** First with the variances held; then with each mark's variance given the other held, which follows their ridge. */
  private moveRho(state: Parameters, width: number): void {
    const { sds, choice } = state
    state.rho = sliceStep(this.rng, state.rho, (rho) => this.logPosterior(choice, sds, rho), width)
    const givenOther = sds.map((sd) => sd * Math.sqrt(1 - state.rho ** 2))
    const density = (rho: number): number => {
      this.problem.marks.forEach(({ fixedSd }, k) => (sds[k] = fixedSd ?? givenOther[k] / Math.sqrt(1 - rho ** 2)))
      return this.logPosterior(choice, sds, rho)
    }
    state.rho = sliceStep(this.rng, state.rho, density, width)
    density(state.rho)
  }

  private whiten(choice: number, { coefficients }: Parameters, intensity: Float64Array): void {
    this.problem.marks.forEach(({ values }, k) => {
      const out = this.whitened[choice][k]
      const [a, b] = [coefficients[2 * k], coefficients[2 * k + 1]]
      for (let i = 0; i < out.length; i++) out[i] = values[i] - a - b * intensity[i]
      this.residuals[choice].whiteners[k].solveLower(out)
    })
  }

  /**
   * A Gibbs step. Each range suits a very different variance, so what is held is each variance's ratio to its
   * residuals' whitened sum of squares. That shifts the log variance by a constant, and the Jacobian is 1.
   */
  private choose(state: Parameters, among: number[]): void {
    const { logProbabilities, whitened, matchedSds, weights } = this
    this.problem.marks.forEach(({ fixedSd }, k) => {
      const lengthUnder = (choice: number): number => Math.sqrt(dot(whitened[choice][k], whitened[choice][k]))
      const ratio = state.sds[k] / lengthUnder(state.choice)
      for (const choice of among) matchedSds[choice][k] = fixedSd ?? ratio * lengthUnder(choice)
    })
    const heights = among.map((choice) => this.logPosterior(choice, matchedSds[choice], state.rho))
    const total = logSumExp(heights)
    // The contenders share out the probability that they had together, which is all but a trace.
    const together = among === this.all ? 0 : logSumExp(among.map((choice) => logProbabilities[choice]))
    among.forEach((choice, i) => {
      logProbabilities[choice] = together + heights[i] - total
      weights[i] = Math.exp(heights[i] - total)
    })
    state.choice = among[drawWeighted(this.rng, weights, among.length)]
    state.sds.set(matchedSds[state.choice])
  }

  /** As a density of the log variances. The prior is flat over all valid pairs of a candidate and rho. */
  private logPosterior(choice: number, sds: Float64Array, rho: number): number {
    const { marks, isPriorOnTau } = this.problem
    const residuals = this.residuals[choice]
    if (!(Math.abs(rho) < residuals.rhoMax)) return -Infinity
    let logPrior = 0
    for (let k = 0; k < marks.length; k++) {
      if (marks[k].fixedSd !== undefined) continue
      const [shape, scale] = marks[k].variance
      const ratio = (scale * (isPriorOnTau ? residuals.candidate.ranges[k] : 1)) / sds[k] ** 2
      logPrior += shape * Math.log(ratio) - ratio
    }
    return logPrior + residualLogDensity(residuals, this.whitened[choice], sds, rho)
  }
}

/** Proportional hazards (Ho 2009, section 6): each row's time at risk is weighted by exp(beta'x). */
import { Cholesky, dot } from '../../../numerics/cholesky.ts'
import { drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Exposure, Rows } from './exposure.ts'
import type { HazardMoves } from './gibbs.ts'
import { atomAt, type Hazard, levelsOf } from './hazard.ts'

export interface Covariates {
  /** Centred and scaled, one column for each term. */
  columns: Float64Array[]
  /** Of the normal prior on each coefficient. */
  priorSd: number
  /** Chains start about this, within about `spread`. */
  guess: number[]
  spread: number[]
}

/** Fills `weights` with exp(beta'x) for each row. */
export function weightsOf({ columns }: Covariates, beta: ArrayLike<number>, weights: Float64Array): Float64Array {
  weights.fill(0)
  columns.forEach((column, a) => {
    for (let i = 0; i < weights.length; i++) weights[i] += beta[a] * column[i]
  })
  for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(weights[i])
  return weights
}

/** Coefficients, with the overall size of the hazard integrated out. */
interface Point {
  beta: Float64Array
  logDensity: number
  /** The rate of the gamma law of the factor by which the hazard is then multiplied. */
  rate: number
  /** The Newton step towards the mode. */
  step: Float64Array
}

export class Effects {
  beta: Float64Array
  private readonly rng: Rng
  private readonly exposure: Exposure
  private readonly covariates: Covariates
  private readonly eventSums: Float64Array
  /** exp(beta'x) for each row, and the same for a proposal. */
  private weights: Float64Array
  private proposedWeights: Float64Array
  /** Each row's cumulative baseline hazard, and that times its weight. */
  private readonly baseline: Float64Array
  private readonly expected: Float64Array
  private readonly atKnots: Float64Array
  /** Minus the Hessian of the log density, fixed after the warm-up, and its factor. */
  private information: Float64Array[] = []
  private readonly curvature: Cholesky
  private updates = 0

  /** Weights the exposure, now and after each update. */
  constructor(rng: Rng, exposure: Exposure, rows: Rows, covariates: Covariates) {
    const { columns, guess, spread } = covariates
    const perRow = (): Float64Array => new Float64Array(rows.exit.length)
    const events = Float64Array.from(rows.event)
    this.rng = rng
    this.exposure = exposure
    this.covariates = covariates
    this.eventSums = Float64Array.from(columns, (column) => dot(column, events))
    this.beta = Float64Array.from(guess, (value, a) => value + spread[a] * drawNormal(rng))
    this.weights = weightsOf(this.covariates, this.beta, perRow())
    this.proposedWeights = perRow()
    this.baseline = perRow()
    this.expected = perRow()
    this.atKnots = new Float64Array(exposure.knots.length)
    this.curvature = new Cholesky(columns.length)
    exposure.weigh(this.weights)
  }

  /** A Metropolis step of part of the way to the Newton mode, which also rescales the hazard. Returns that hazard. */
  update({ hazard, totalShape, leastMass }: HazardMoves, adapting: boolean): Hazard {
    const { rng, exposure } = this
    const shape = totalShape + exposure.eventTimes.length
    const priorRate = exposure.prior.b * hazard.atoms.reduce((total, { mass }) => total + mass, hazard.floor)
    if (priorRate === 0) return hazard
    this.integrate(hazard)
    if (this.updates++ === 0 || (adapting && this.updates % 50 === 0)) this.measureCurvature(shape, priorRate)

    const reach = rng() < 0.5 ? 1 : rng() ** 2
    const variance = reach * (2 - reach)
    const here = this.pointAt(this.beta, this.weights, shape, priorRate)
    const noise = this.beta.map(() => drawNormal(rng))
    const logForward = -dot(noise, noise) / 2
    this.curvature.solveUpper(noise)
    const beta = here.beta.map((value, a) => value + reach * here.step[a] + Math.sqrt(variance) * noise[a])
    const there = this.pointAt(beta, weightsOf(this.covariates, beta, this.proposedWeights), shape, priorRate)
    if (there.rate === Infinity) return hazard
    const back = beta.map((value, a) => here.beta[a] - value - reach * there.step[a])
    const logBackward = -this.curvatureAlong(back) / (2 * variance)
    const factor = drawGamma(rng, shape) / there.rate
    const isAccepted = Math.log(rng()) < there.logDensity - here.logDensity + logBackward - logForward
    if (!isAccepted || hazard.atoms.some(({ mass }) => mass * factor < leastMass)) return hazard

    this.beta = beta
    ;[this.weights, this.proposedWeights] = [this.proposedWeights, this.weights]
    exposure.weigh(this.weights)
    const atoms = hazard.atoms.map(({ position, mass }) => atomAt(exposure, position, mass * factor))
    return { theta: hazard.theta, floor: hazard.floor * factor, atoms }
  }

  private curvatureAlong(direction: Float64Array): number {
    return sum(direction.map((value, a) => value * dot(this.information[a], direction)))
  }

  private measureCurvature(shape: number, priorRate: number): void {
    const { columns, priorSd } = this.covariates
    const rate = priorRate + this.expect(this.weights)
    const means = columns.map((column) => dot(column, this.expected) / rate)
    this.information = columns.map((column, a) => {
      const weighted = column.map((value, i) => value * this.expected[i])
      return Float64Array.from(
        columns,
        (other, b) => shape * (dot(weighted, other) / rate - means[a] * means[b]) + Number(a === b) / priorSd ** 2,
      )
    })
    if (!this.curvature.factor((a, b) => this.information[a][b])) throw new Error('Effects: the curvature is singular')
  }

  private pointAt(beta: Float64Array, weights: Float64Array, shape: number, priorRate: number): Point {
    const { columns, priorSd } = this.covariates
    const rate = priorRate + this.expect(weights)
    const gradient = this.eventSums.map(
      (total, a) => total - (shape * dot(columns[a], this.expected)) / rate - beta[a] / priorSd ** 2,
    )
    const logDensity = dot(beta, this.eventSums) - shape * Math.log(rate) - dot(beta, beta) / (2 * priorSd ** 2)
    return { beta, logDensity, rate, step: this.curvature.solve(gradient) }
  }

  /** Fills in each row's expected events, and returns their sum. */
  private expect(weights: Float64Array): number {
    const { expected, baseline } = this
    let total = 0
    for (let i = 0; i < expected.length; i++) total += expected[i] = baseline[i] * weights[i]
    return total
  }

  private integrate(hazard: Hazard): void {
    const { atKnots, baseline } = this
    const {
      knots,
      rowKnots: [entryKnots, exitKnots],
    } = this.exposure
    const { atoms } = hazard
    const levels = levelsOf(hazard)
    for (let k = 0, j = 0, from = knots[0], total = 0; k < knots.length; k++) {
      for (; j < atoms.length && atoms[j].position < knots[k]; from = atoms[j++].position)
        total += levels[j] * (atoms[j].position - from)
      atKnots[k] = total + levels[j] * (knots[k] - from)
    }
    for (let i = 0; i < baseline.length; i++) baseline[i] = atKnots[exitKnots[i]] - atKnots[entryKnots[i]]
  }
}

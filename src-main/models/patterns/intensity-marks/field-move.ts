/**
 * Split Hamiltonian Monte Carlo for the field (Shahbaba et al. 2014). In coordinates w that whiten a Gaussian guess at
 * the posterior, the Gaussian part of the motion is an exact rotation, and only what the guess misses needs steps.
 * A quarter turn gives a nearly independent field in a handful of gradients.
 */
import { dot } from '../../../numerics/cholesky.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Curvature } from './curvature.ts'
import { FieldSpace } from './field-space.ts'
import type { Field } from './field.ts'
import type { NearestFactor } from './nearest-factor.ts'
import type { Regression } from './regression.ts'

const TARGET_ACCEPTANCE = 0.8
const LONGEST_STEP = 0.8
const MOST_STEPS = 64
const NEWTON_STEPS = 6
/** A log intensity this far above its mean is a runaway trajectory. */
const RUNAWAY = 100

export class FieldMove {
  /** The log intensity less its prior mean, by site. */
  readonly position: Float64Array
  /** The prior's standard deviation, as a multiple of the field's own. */
  spread = 1
  private readonly field: Field
  private readonly sites: Int32Array
  private readonly regression: Regression
  private readonly rng: Rng
  private readonly centre: Float64Array
  /** Its guess is the factor of the Gaussian guess. */
  private readonly space: FieldSpace
  private readonly trial: Float64Array
  private readonly white: Float64Array
  private readonly momentum: Float64Array
  private readonly force: Float64Array
  private readonly atEvents: Float64Array
  private readonly byEvent: Float64Array
  private stepSize = 0.2
  /** Sums over the adapting steps since the guess was last made. */
  private readonly learnt: { steps: number; force: Float64Array; intensity: Float64Array }

  /** Starts from a rough draw given the places alone. */
  constructor(field: Field, sites: Int32Array, regression: Regression, rng: Rng) {
    this.field = field
    this.sites = sites
    this.regression = regression
    this.rng = rng
    this.space = new FieldSpace(field, 8)
    const [position, centre, trial, white, momentum, force, totalForce, totalIntensity] = this.space.vectors
    this.position = position
    this.centre = centre
    this.trial = trial
    this.white = white
    this.momentum = momentum
    this.force = force
    this.learnt = { steps: 0, force: totalForce, intensity: totalIntensity }
    this.atEvents = new Float64Array(sites.length)
    this.byEvent = new Float64Array(sites.length)
    for (let step = 0; step < NEWTON_STEPS; step++) this.approachMode()
    for (let j = 0; j < position.length; j++) position[j] = drawNormal(rng)
    this.space.multiplyLower(position)
    for (let j = 0; j < position.length; j++) position[j] += centre[j]
  }

  /** In the window, if the field were z. */
  expectedEvents(z: Float64Array): number {
    this.trial.set(z)
    return this.space.expectedEvents(this.trial)
  }

  step(adapting: boolean): void {
    const { position, centre, trial, white, momentum, force, space, rng } = this
    const size = position.length
    for (let j = 0; j < size; j++) {
      white[j] = position[j] - centre[j]
      momentum[j] = drawNormal(rng)
    }
    space.solveLower(white)
    let logDensity = this.evaluate(position)
    const startEnergy = 0.5 * dot(momentum, momentum) - logDensity
    if (!Number.isFinite(startEnergy)) throw new Error(`The field's log density is ${logDensity}.`)
    if (adapting) this.learn()

    const stepSize = this.stepSize * (0.7 + 0.6 * rng())
    const steps = Math.min(MOST_STEPS, Math.round((1.4 + 0.6 * rng()) / stepSize))
    const [cos, sin] = [Math.cos(stepSize), Math.sin(stepSize)]
    for (let step = 0; step < steps && logDensity > -Infinity; step++) {
      const kick = step === 0 ? stepSize / 2 : stepSize
      for (let j = 0; j < size; j++) {
        const kicked = momentum[j] + kick * force[j]
        momentum[j] = cos * kicked - sin * white[j]
        trial[j] = white[j] = cos * white[j] + sin * kicked
      }
      space.multiplyLower(trial)
      for (let j = 0; j < size; j++) trial[j] += centre[j]
      logDensity = this.evaluate(trial)
    }
    for (let j = 0; j < size; j++) momentum[j] += (stepSize / 2) * force[j]
    const logRatio = logDensity === -Infinity ? -Infinity : startEnergy - (0.5 * dot(momentum, momentum) - logDensity)
    if (Number.isNaN(logRatio)) throw new Error("The field's acceptance ratio is NaN.")
    if (Math.log(rng()) < logRatio) position.set(trial)
    if (adapting) {
      const miss = Math.exp(Math.min(0, logRatio)) - TARGET_ACCEPTANCE
      this.stepSize = Math.min(LONGEST_STEP, this.stepSize * Math.exp((2 * miss) / (this.learnt.steps + 3) ** 0.8))
    }
  }

  /**
   * Remakes the guess from the adapting steps since the last. The marks' residuals have about the factor `marks`, and
   * move by `slope` standard deviations for each unit of intensity.
   */
  retune(marks: NearestFactor, slope: number): void {
    const { field, sites, centre, learnt } = this
    const { steps, force, intensity } = learnt
    // The mean of z + guess⁻¹ gradient is the posterior mean, with far less noise than the mean of z.
    this.space.multiplyLower(force)
    force.forEach((total, j) => (centre[j] += total / steps))
    const curvature = new Curvature(field.prior.parents)
    curvature.diagonal.set(intensity.map((total, j) => (field.area[j] * total) / steps))
    const slopes = Float64Array.from(sites, (site) => (slope * intensity[site]) / steps)
    curvature.addMarks(marks, sites, slopes)
    this.space.useGuess(curvature.factorWith(field.prior.times(this.spread)))
    learnt.steps = 0
    force.fill(0)
    intensity.fill(0)
  }

  private learn(): void {
    const { learnt, force, space } = this
    learnt.steps++
    for (let j = 0; j < force.length; j++) {
      learnt.force[j] += force[j]
      learnt.intensity[j] += space.intensity[j]
    }
  }

  /** A damped Newton step, ignoring the marks. */
  private approachMode(): void {
    const { centre, force, space } = this
    const { prior, area, counts, mean } = this.field
    const curvature = new Curvature(prior.parents)
    curvature.diagonal.set(centre.map((z, j) => (area[j] * Math.exp(mean + z) + counts[j]) / 2))
    space.useGuess(curvature.factorWith(prior))
    this.logDensityOfPlaces(centre)
    space.multiplyUpper(force)
    space.multiplyLower(force)
    force.forEach((change, j) => (centre[j] += Math.max(-1, Math.min(1, change))))
  }

  /** The prior and the counts. Leaves the gradient in `force`. */
  private logDensityOfPlaces(z: Float64Array): number {
    const { force, space } = this
    const { intensity } = space
    const { area, counts } = this.field
    const precision = this.spread ** -2
    let total = -0.5 * precision * space.solvePrior(z, force) - space.expectedEvents(z)
    for (let j = 0; j < z.length; j++) {
      if (z[j] > RUNAWAY) return -Infinity
      total += counts[j] * z[j]
      force[j] = counts[j] - area[j] * intensity[j] - precision * force[j]
    }
    return total
  }

  /** The log posterior at z. Leaves in `force` its gradient by w, less the Gaussian part's. */
  private evaluate(z: Float64Array): number {
    const { force, white, sites, atEvents, byEvent, regression, space } = this
    const ofPlaces = this.logDensityOfPlaces(z)
    if (ofPlaces === -Infinity) return ofPlaces
    for (let i = 0; i < sites.length; i++) atEvents[i] = space.intensity[sites[i]]
    const ofMarks = regression.logLikelihood(atEvents)
    if (ofMarks === -Infinity) return ofMarks
    regression.gradient(byEvent)
    for (let i = 0; i < sites.length; i++) force[sites[i]] += byEvent[i] * atEvents[i]
    space.multiplyUpper(force)
    for (let j = 0; j < force.length; j++) force[j] += white[j]
    return ofPlaces + ofMarks
  }
}

/**
 * A Hamiltonian move of the covariance and of the heavy components' weights and largest features, with their labels
 * integrated out. It follows the ridges along which spread passes between components and within them.
 *
 * Which components are heavy, and how far each coordinate may step, depend on the state, and a reversible move may not.
 * So they are read from landmarks: noisy copies of the log weights and the covariance, which are drawn first and then
 * held, and whose density joins the target. Nothing needs tuning, since the steps come from the complete data's curvature.
 */
import type { Rng } from '../../../numerics/rng.ts'
import { drawQuickNormal } from '../../../numerics/ziggurat.ts'
import type { ArmModel } from './arm-model.ts'
import type { Censoring } from './censoring.ts'
import type { ComponentMeans } from './component-means.ts'
import { covarianceAt, inverseOf, logPriorAt, pullOnShape, shapeOf, withNugget } from './covariance.ts'
import { MarginalLikelihood } from './marginal-likelihood.ts'
import { type Covariance, NormalPair } from './normal-pair.ts'
import type { Weights } from './weights.ts'

const FEATURES = 5
const HEAVY = 0.02
const LEAPFROGS = 32
/** In standard deviations given the complete data. */
const MEAN_STEP = 0.5
/** The landmarks' standard deviations. That of the slope is in residual sds of death for each sd of progression. */
const NOISE = { logWeight: 0.9, logSd: 0.5, slope: 0.5, logRest: 0.25 }
/** A path that strays this many standard deviations from a landmark has diverged. */
const ASTRAY = 8
/** The shape of the covariance (see covariance.ts) comes first among the coordinates. */
const SHAPE = 3

export class Glide {
  private readonly model: ArmModel
  private readonly rng: Rng
  private readonly means: ComponentMeans
  private readonly weights: Weights
  private readonly likelihood: MarginalLikelihood
  /** Each heavy component has this many coordinates: its log weight up to a constant, and pairs of coefficients. */
  private readonly width: number
  /** Of each feature, over the patients. */
  private readonly squares: number[]
  /** In the order in which they break the stick, and their total weight, which stays as it is. */
  private heavy: number[] = []
  private share = 0
  private size = 0
  private readonly start: Float64Array
  private readonly position: Float64Array
  private readonly momentum: Float64Array
  private readonly gradient: Float64Array
  /** Coordinate n moves by scales[n] momentum[n] + shears[n] momentum[n + 1]. */
  private readonly scales: Float64Array
  private readonly shears: Float64Array
  private readonly landmarks: Float64Array
  private readonly noises: Float64Array
  /** By component: the weights at the position, and the gradient of their log prior. */
  private readonly trialWeights: Float64Array
  private readonly weightPulls: Float64Array

  constructor(model: ArmModel, rng: Rng, censoring: Censoring, means: ComponentMeans, weights: Weights) {
    const { components, rank, pointOf } = model
    const features = Math.min(FEATURES, means.leading)
    this.model = model
    this.rng = rng
    this.means = means
    this.weights = weights
    this.likelihood = new MarginalLikelihood(censoring, means, components, features)
    this.width = 1 + 2 * features
    this.squares = Array.from({ length: features }, (_, k) =>
      pointOf.reduce((total, point) => total + model.features[point * rank + k] ** 2, 0),
    )
    const vector = (): Float64Array => new Float64Array(SHAPE + components * this.width + 1)
    this.start = vector()
    this.position = vector()
    this.momentum = vector()
    this.gradient = vector()
    this.scales = vector()
    this.shears = vector()
    this.landmarks = vector()
    this.noises = vector()
    this.trialWeights = new Float64Array(components)
    this.weightPulls = new Float64Array(components)
  }

  /** Changes the weights and coefficients, and returns the covariance. The labels must be drawn afresh after it. */
  move(sigma: Covariance, labels: Int32Array): Covariance {
    const { rng, momentum, position, likelihood } = this
    this.begin(sigma)
    if (this.heavy.length === 0) return sigma
    likelihood.choose(this.heavy, labels)
    for (let n = 0; n < this.size; n++) momentum[n] = drawQuickNormal(rng)
    const step = MEAN_STEP * (0.7 + 0.6 * rng())
    const before = this.logDensityWith(this.evaluate())
    let logPrior = 0
    for (let leapfrog = 0; leapfrog < LEAPFROGS; leapfrog++) {
      this.kick(leapfrog === 0 ? step / 2 : step)
      this.drift(step)
      logPrior = this.evaluate()
      if (logPrior === -Infinity) return sigma
    }
    this.kick(step / 2)
    const logRatio = this.logDensityWith(logPrior) - before
    if (Number.isNaN(logRatio)) throw new Error('Glide: the ratio is NaN')
    if (Math.log(rng()) >= logRatio) return sigma
    this.weights.reweigh(this.heavy, this.trialWeights)
    this.heavy.forEach((h, j) => {
      const from = SHAPE + j * this.width
      this.means.coefficients.set(position.subarray(from + 1, from + this.width), 2 * h * this.model.rank)
    })
    return this.model.sigma ?? covarianceAt(position)
  }

  /** Draws the landmarks, and sets the start and the scales. */
  private begin(sigma: Covariance): void {
    const { model, rng, start, landmarks, noises, scales, weights, width } = this
    const mark = (n: number, noise: number): void => {
      noises[n] = noise
      landmarks[n] = start[n] + noise * drawQuickNormal(rng)
    }
    start.set(shapeOf(sigma))
    mark(0, NOISE.logSd)
    mark(2, NOISE.logRest)
    const slopeUnit = Math.exp(landmarks[2] - landmarks[0])
    mark(1, NOISE.slope * slopeUnit)
    const perPatient = model.sigma ? 0 : 1 / Math.sqrt(model.pointOf.length + 8)
    scales.set([perPatient / Math.SQRT2, perPatient * slopeUnit, perPatient / Math.SQRT2])

    this.heavy = []
    this.share = 0
    this.size = SHAPE
    let marked = 0
    for (const h of weights.order) {
      start[this.size] = Math.log(weights.values[h])
      mark(this.size, NOISE.logWeight)
      if (landmarks[this.size] < Math.log(HEAVY)) continue
      start.set(this.means.coefficients.subarray(2 * h * model.rank, 2 * h * model.rank + width - 1), this.size + 1)
      marked += Math.exp(landmarks[this.size])
      this.heavy.push(h)
      this.share += weights.values[h]
      this.size += width
    }
    const precision = inverseOf(withNugget(covarianceAt(landmarks), model.nugget))
    for (let n = SHAPE; n < this.size; n += width)
      this.scaleComponent(n, (this.share * Math.exp(landmarks[n])) / marked, precision)
    this.position.set(start)
    this.trialWeights.set(weights.values)
  }

  /** A pair of coefficients has precision I + weight × squares × inverse covariance. */
  private scaleComponent(from: number, weight: number, [p, q, r]: Covariance): void {
    const { scales, shears } = this
    scales[from] = 1 / Math.sqrt(3 + weight * this.model.pointOf.length)
    this.squares.forEach((squares, k) => {
      const n = from + 1 + 2 * k
      scales[n] = 1 / Math.sqrt(1 + weight * squares * p)
      const cross = weight * squares * q * scales[n]
      scales[n + 1] = 1 / Math.sqrt(1 + weight * squares * r - cross * cross)
      shears[n] = -cross * scales[n] * scales[n + 1]
    })
  }

  private kick(step: number): void {
    const { momentum, gradient, scales, shears } = this
    momentum[0] += step * scales[0] * gradient[0]
    for (let n = 1; n < this.size; n++)
      momentum[n] += step * (scales[n] * gradient[n] + shears[n - 1] * gradient[n - 1])
  }

  private drift(step: number): void {
    const { position, momentum, scales, shears } = this
    for (let n = 0; n < this.size; n++) position[n] += step * (scales[n] * momentum[n] + shears[n] * momentum[n + 1])
  }

  private pairAtPosition(): NormalPair {
    return new NormalPair(withNugget(covarianceAt(this.position), this.model.nugget))
  }

  /** Of the position and the momentum together. */
  private logDensityWith(logPrior: number): number {
    let squares = 0
    for (let n = 0; n < this.size; n++) squares += this.momentum[n] * this.momentum[n]
    return logPrior + this.likelihood.logValue(this.pairAtPosition()) - squares / 2
  }

  /** Fills the gradient of the whole target, and returns the log density of all but the likelihood. */
  private evaluate(): number {
    const { position, gradient, start, landmarks, noises, heavy, share, width, trialWeights, weightPulls } = this
    const { parameters } = this.likelihood
    let total = 0
    for (let j = 0; j < heavy.length; j++) total += trialWeights[heavy[j]] = Math.exp(position[SHAPE + j * width])
    const logScale = Math.log(share / total)
    let logPrior = 0
    for (let n = 0; n < this.size; n += n < SHAPE ? 1 : width) {
      const z = (position[n] + (n < SHAPE ? 0 : logScale) - landmarks[n]) / noises[n]
      if (!(Math.abs(z) < ASTRAY)) return -Infinity
      logPrior -= (z * z) / 2
    }
    for (let j = 0, n = SHAPE; j < heavy.length; j++, n += width) {
      parameters[n - SHAPE] = trialWeights[heavy[j]] *= share / total
      for (let k = n + 1; k < n + width; k++) parameters[k - SHAPE] = position[k] - start[k]
    }

    const pair = this.pairAtPosition()
    this.likelihood.gradient(pair, gradient)
    pullOnShape(position, pair, gradient)
    logPrior += logPriorAt(this.model.psi, position, gradient) + this.weights.logPrior(heavy, trialWeights, weightPulls)
    for (let n = 0; n < SHAPE; n++) gradient[n] -= (position[n] - landmarks[n]) / noises[n] ** 2
    let onAll = 0
    for (let j = 0, n = SHAPE; j < heavy.length; j++, n += width)
      onAll += gradient[n] += weightPulls[heavy[j]] - (position[n] + logScale - landmarks[n]) / noises[n] ** 2
    for (let j = 0, n = SHAPE; j < heavy.length; j++, n += width) {
      gradient[n] -= (onAll * trialWeights[heavy[j]]) / share
      for (let k = n + 1; k < n + width; k++) {
        logPrior -= (position[k] * position[k]) / 2
        gradient[k] -= position[k]
      }
    }
    return logPrior
  }
}

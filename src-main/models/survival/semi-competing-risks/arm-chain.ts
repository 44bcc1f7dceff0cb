/** The chain for one arm's mixture. With one component and linear features it fits the naive model. */
import { drawIndex, drawNormal, drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type ArmModel, meansAt } from './arm-model.ts'
import { drawCovariance, inverseOf, stretched, withNugget } from './covariance.ts'
import { type Covariance, NormalPair } from './normal-pair.ts'
import { Weights } from './weights.ts'

/** Sweeps that offer each patient one other component, for each that weighs them all. */
const QUICK_SWEEPS = 10
/** The largest features, which the data hold most tightly, move in every sweep, and the rest in one of this many. */
const LEADING_FEATURES = 12
const FULL_EVERY = 5

export class ArmChain {
  readonly labels: Int32Array
  readonly counts: Int32Array
  readonly weights: Weights
  /** Of the observed data, with labels and censored times integrated out. */
  logLikelihood = 0
  private readonly model: ArmModel
  private readonly rng: Rng
  private sigma: Covariance
  private pair: NormalPair
  /** Component after component, feature after feature, for progression and death. */
  private readonly coefficients: Float64Array
  /** Feature after feature, for each patient. */
  private readonly columns: Float64Array[]
  /** In pairs: each patient's means in their own component, and their completed log times less those. */
  private readonly means: Float64Array
  private readonly residuals: Float64Array
  /** Each patient's likelihood in their own component, in a proposed state, and in every component. */
  private readonly own: Float64Array
  private readonly proposed: Float64Array
  private readonly likelihoods: Float64Array[]
  /** The patients in order of component, and where each component's begin. */
  private readonly members: Int32Array
  private readonly starts: Int32Array
  private readonly scratch: Float64Array
  /** The components on offer, and how often each appears there. */
  private readonly offers = new Int32Array(256)
  private readonly offered: Int32Array

  constructor(model: ArmModel, rng: Rng) {
    const { pointOf, components, rank, features, psi } = model
    const patients = pointOf.length
    const spread = Math.exp(drawNormal(rng) / 2)
    this.model = model
    this.rng = rng
    this.sigma = model.sigma ?? [spread * psi[0], spread * psi[1], spread * psi[2]]
    this.pair = new NormalPair(withNugget(this.sigma, model.nugget))
    this.weights = new Weights(rng, components, patients, model.alpha)
    this.coefficients = new Float64Array(2 * components * rank).map(() => drawNormal(rng) / (components > 1 ? 2 : 20))
    this.columns = Array.from({ length: rank }, (_, k) =>
      Float64Array.from(pointOf, (point) => features[point * rank + k]),
    )
    this.labels = new Int32Array(patients)
    this.members = new Int32Array(patients)
    this.counts = new Int32Array(components)
    this.offered = new Int32Array(components)
    this.starts = new Int32Array(components + 1)
    this.means = new Float64Array(2 * patients)
    this.residuals = new Float64Array(2 * patients)
    this.own = new Float64Array(patients)
    this.proposed = new Float64Array(patients)
    this.likelihoods = Array.from(this.counts, () => new Float64Array(patients))
    this.scratch = new Float64Array(components + 1)
    this.weighAll()
    this.drawLabels()
  }

  step(): void {
    const { model, rng, weights, counts, own } = this
    if (model.components === 1) {
      this.drawGivenLabels(model.rank)
      this.logLikelihood = own.reduce((total, value) => total + Math.log(value), 0)
      return
    }
    for (let sweep = 0; sweep < QUICK_SWEEPS; sweep++) {
      if (sweep > 0) this.offerLabels()
      weights.drawGivenCounts(rng, counts)
      for (let h = 0; h < counts.length; h++) if (counts[h] > 0) this.shift(h)
      if (!model.sigma) this.stretch()
      this.drawGivenLabels(sweep % FULL_EVERY === 0 ? model.rank : Math.min(LEADING_FEATURES, model.rank))
    }
    for (let h = 0; h < counts.length; h++) if (counts[h] === 0) this.drawCoefficients(h, model.rank)
    this.weighAll()
    this.logLikelihood = weights.drawGivenLikelihoods(rng, this.likelihoods)
    this.drawLabels()
  }

  /** The covariance with its nugget, the weights, and the coefficients. */
  pack(into: Float64Array): void {
    into.set(withNugget(this.sigma, this.model.nugget))
    into.set(this.weights.values, 3)
    into.set(this.coefficients, 3 + this.model.components)
  }

  private likelihoodAt(i: number, progression: number, death: number): number {
    const { model } = this
    return this.pair.likelihood(
      model.progression[i] - progression,
      model.death[i] - death,
      model.progressed[i],
      model.died[i],
    )
  }

  /** Leaves the means in `scratch`. */
  private likelihoodIn(i: number, h: number): number {
    const { model, scratch } = this
    meansAt(model, this.coefficients, 2 * h * model.rank, model.pointOf[i], scratch, 0)
    return this.likelihoodAt(i, scratch[0], scratch[1])
  }

  private weighAll(): void {
    const { likelihoods, labels } = this
    for (let i = 0; i < labels.length; i++)
      for (let h = 0; h < likelihoods.length; h++) likelihoods[h][i] = this.likelihoodIn(i, h)
  }

  private drawLabels(): void {
    const { model, labels, likelihoods, scratch, weights } = this
    for (let i = 0; i < labels.length; i++) {
      for (let h = 0; h < likelihoods.length; h++) scratch[h] = weights.values[h] * likelihoods[h][i]
      labels[i] = drawWeighted(this.rng, scratch, likelihoods.length)
      this.own[i] = likelihoods[labels[i]][i]
      meansAt(model, this.coefficients, 2 * labels[i] * model.rank, model.pointOf[i], this.means, 2 * i)
    }
    this.groupMembers()
  }

  /** Metropolis moves to components proposed by their weights. */
  private offerLabels(): void {
    const { rng, labels, own, means, scratch, offers } = this
    const { values } = this.weights
    // A systematic sample of the components: its counts stand for the weights, and the ratio corrects for the difference.
    const offered = this.offered.fill(0)
    for (let j = 0, h = 0, total = values[0], start = rng(); j < offers.length; j++) {
      while (total * offers.length < j + start && h < values.length - 1) total += values[++h]
      offers[j] = h
      offered[h]++
    }
    for (let i = 0; i < labels.length; i++) {
      const h = offers[drawIndex(rng, offers.length)]
      if (h === labels[i]) continue
      const likelihood = this.likelihoodIn(i, h)
      if (rng() * own[i] * values[labels[i]] * offered[h] >= likelihood * values[h] * offered[labels[i]]) continue
      labels[i] = h
      own[i] = likelihood
      means[2 * i] = scratch[0]
      means[2 * i + 1] = scratch[1]
    }
    this.groupMembers()
  }

  private groupMembers(): void {
    const { labels, counts, starts, members } = this
    counts.fill(0)
    for (let i = 0; i < labels.length; i++) counts[labels[i]]++
    for (let h = 0, total = 0; h < counts.length; h++) starts[h] = total += counts[h]
    starts[counts.length] = labels.length
    for (let i = 0; i < labels.length; i++) members[--starts[labels[i]]] = i
  }

  /**
   * A Metropolis move of one feature's coefficients with the censored times integrated out. A component of long-term
   * survivors is free to roam beyond follow-up, but its imputed times would let it only creep.
   */
  private shift(h: number): void {
    const { model, rng, coefficients, members, starts, means, own, proposed } = this
    const k = drawIndex(rng, 1 + drawIndex(rng, Math.min(LEADING_FEATURES, model.rank)))
    const [column, at] = [this.columns[k], 2 * (h * model.rank + k)]
    const size = 1.5 * 0.1 ** rng() * drawNormal(rng)
    const direction = drawIndex(rng, 3)
    const progression = direction === 1 ? 0 : size
    const death = direction === 2 ? 0 : size
    const logPriorRatio =
      -progression * (coefficients[at] + progression / 2) - death * (coefficients[at + 1] + death / 2)
    for (let m = starts[h]; m < starts[h + 1]; m++) {
      const i = members[m]
      proposed[i] = this.likelihoodAt(i, means[2 * i] + progression * column[i], means[2 * i + 1] + death * column[i])
    }
    if (Math.log(rng()) >= logPriorRatio + this.logRatio(starts[h], starts[h + 1])) return
    coefficients[at] += progression
    coefficients[at + 1] += death
    for (let m = starts[h]; m < starts[h + 1]; m++) {
      const i = members[m]
      own[i] = proposed[i]
      means[2 * i] += progression * column[i]
      means[2 * i + 1] += death * column[i]
    }
  }

  /** A Metropolis move of the spread that the two times share, with the censored times integrated out. */
  private stretch(): void {
    const { model, rng, means, own, proposed, pair } = this
    const [sigma, logPriorRatio] = stretched(model, this.sigma, (4 * drawNormal(rng)) / Math.sqrt(own.length))
    this.pair = new NormalPair(withNugget(sigma, model.nugget))
    for (let i = 0; i < own.length; i++) proposed[i] = this.likelihoodAt(i, means[2 * i], means[2 * i + 1])
    if (Math.log(rng()) < logPriorRatio + this.logRatio(0, own.length)) {
      this.sigma = sigma
      own.set(proposed)
    } else this.pair = pair
  }

  /** Of the proposed likelihoods to the present ones, over a stretch of `members`, with few logs. */
  private logRatio(from: number, to: number): number {
    const { members, proposed, own } = this
    let total = 0
    let product = 1
    for (let m = from; m < to; m++) {
      product *= proposed[members[m]] / own[members[m]]
      if (product > 1e-100 && product < 1e100) continue
      total += Math.log(product)
      product = 1
    }
    return total + Math.log(product)
  }

  /** Gibbs draws of the censored times, then the coefficients of occupied components, then the covariance. */
  private drawGivenLabels(features: number): void {
    const { model, means, residuals, counts, own } = this
    this.impute()
    for (let j = 0; j < means.length; j++) means[j] += residuals[j]
    for (let h = 0; h < counts.length; h++) if (counts[h] > 0) this.drawCoefficients(h, features)
    for (let j = 0; j < means.length; j++) means[j] -= residuals[j]
    if (!model.sigma) {
      this.sigma = drawCovariance(this.rng, model, this.sigma, residuals)
      this.pair = new NormalPair(withNugget(this.sigma, model.nugget))
    }
    for (let i = 0; i < own.length; i++) own[i] = this.likelihoodAt(i, means[2 * i], means[2 * i + 1])
  }

  private impute(): void {
    const { rng, pair, means, residuals } = this
    const { progression, death, progressed, died } = this.model
    for (let i = 0; i < death.length; i++) {
      let a = (progression[i] - means[2 * i]) / pair.sdProgression
      let b = (death[i] - means[2 * i + 1]) / pair.sdDeath
      if (progressed[i]) b = died[i] ? b : pair.drawGiven(rng, a, b)
      else if (died[i]) a = pair.drawGiven(rng, b, a)
      else if (a > b) b = pair.drawGiven(rng, (a = pair.drawHigher(rng, a, b)), b)
      else a = pair.drawGiven(rng, (b = pair.drawHigher(rng, b, a)), a)
      residuals[2 * i] = a * pair.sdProgression
      residuals[2 * i + 1] = b * pair.sdDeath
    }
  }

  /** Each feature's pair in turn, keeping the residuals in step. An empty component is drawn from the prior. */
  private drawCoefficients(h: number, features: number): void {
    const { rng, coefficients, residuals, members, columns } = this
    const [p, q, r] = inverseOf(withNugget(this.sigma, this.model.nugget))
    const [from, to] = [this.starts[h], this.starts[h + 1]]
    for (let k = 0, at = 2 * h * columns.length; k < features; k++, at += 2) {
      const column = columns[k]
      let squares = 0
      let a = 0
      let b = 0
      for (let m = from; m < to; m++) {
        const i = members[m]
        squares += column[i] * column[i]
        a += column[i] * residuals[2 * i]
        b += column[i] * residuals[2 * i + 1]
      }
      // The change has precision I + squares × inverse covariance, of which this is the Cholesky factor.
      const first = Math.sqrt(1 + squares * p)
      const cross = (squares * q) / first
      const second = Math.sqrt(1 + squares * r - cross * cross)
      const u = (p * a + q * b - coefficients[at]) / first
      const v = (q * a + r * b - coefficients[at + 1] - cross * u) / second
      const death = (v + drawNormal(rng)) / second
      const progression = (u + drawNormal(rng) - cross * death) / first
      coefficients[at] += progression
      coefficients[at + 1] += death
      for (let m = from; m < to; m++) {
        const i = members[m]
        residuals[2 * i] -= progression * column[i]
        residuals[2 * i + 1] -= death * column[i]
      }
    }
  }
}

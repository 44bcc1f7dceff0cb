/**
 * The chain for one arm's mixture. With one component and linear features it fits the naive model.
 *
 * What mixes slowly is how the spread divides between components and within them: censored times fit one wide component
 * about as well as a narrow one with another beyond follow-up. Labels drift from one to the other only over hundreds of
 * sweeps, so each iteration also glides that way with the labels integrated out. The sweeps open and close components.
 */
import { drawIndex, drawNormal, drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { drawQuickNormal } from '../../../numerics/ziggurat.ts'
import type { ArmModel } from './arm-model.ts'
import { Censoring } from './censoring.ts'
import { ComponentMeans } from './component-means.ts'
import { drawCovariance, inverseOf, stretched, withNugget } from './covariance.ts'
import { Glide } from './glide.ts'
import { type Covariance, NormalPair } from './normal-pair.ts'
import { sumOfLogs, Weights } from './weights.ts'

/** Sweeps that offer each patient one other component, for each that weighs them all. */
const QUICK_SWEEPS = 8
const NAIVE_SWEEPS = 2
const OFFERS = 256

export class ArmChain {
  readonly labels: Int32Array
  readonly counts: Int32Array
  readonly weights: Weights
  /** Of the observed data, with labels and censored times integrated out. */
  logLikelihood = 0
  private readonly model: ArmModel
  private readonly rng: Rng
  private readonly censoring: Censoring
  private readonly means: ComponentMeans
  private readonly glide?: Glide
  private sigma: Covariance
  private pair: NormalPair
  /** Each patient's, in their own component. */
  private readonly gaps: Float64Array
  /** Each patient's likelihood in their own component and in a proposed state, both given the contrasts. */
  private readonly own: Float64Array
  private readonly proposed: Float64Array
  /** In every component, with the contrasts integrated out. */
  private readonly likelihoods: Float64Array[]
  /** Where each component's members begin. */
  private readonly starts: Int32Array
  /** The components on offer. */
  private readonly offers = new Int32Array(OFFERS)
  /** Working space for each component: a number, a feature, and a pair of steps in its coefficients. */
  private readonly odds: Float64Array
  private readonly shifted: Int32Array
  private readonly shifts: Float64Array

  constructor(model: ArmModel, rng: Rng) {
    const { pointOf, components, psi } = model
    const patients = pointOf.length
    const spread = Math.exp(drawNormal(rng) / 2)
    this.model = model
    this.rng = rng
    this.sigma = model.sigma ?? [spread * psi[0], spread * psi[1], spread * psi[2]]
    this.pair = new NormalPair(withNugget(this.sigma, model.nugget))
    this.weights = new Weights(rng, components, patients, model.alpha)
    this.censoring = new Censoring(model)
    this.means = new ComponentMeans(model)
    this.means.coefficients.set(this.means.coefficients.map(() => drawNormal(rng) / (components > 1 ? 2 : 20)))
    if (components > 1) this.glide = new Glide(model, rng, this.censoring, this.means, this.weights)
    this.labels = new Int32Array(patients)
    this.counts = new Int32Array(components)
    this.starts = new Int32Array(components + 1)
    this.gaps = new Float64Array(2 * patients)
    this.own = new Float64Array(patients)
    this.proposed = new Float64Array(patients)
    this.likelihoods = Array.from(this.counts, () => new Float64Array(patients))
    this.odds = new Float64Array(components)
    this.shifted = new Int32Array(components)
    this.shifts = new Float64Array(2 * components)
    this.means.refresh()
    this.weighAll(true)
    this.drawLabels()
  }

  step(): void {
    const { model, glide } = this
    if (glide) {
      this.cycle(glide, false)
      this.cycle(glide, true)
      return
    }
    for (let sweep = 0; sweep < NAIVE_SWEEPS; sweep++) this.drawGivenLabels(model.rank, 0)
    this.censoring.likelihoods(this.pair, this.gaps, this.own)
    this.logLikelihood = sumOfLogs(this.own)
  }

  /** The covariance with its nugget, the weights, and the coefficients. */
  pack(into: Float64Array): void {
    into.set(withNugget(this.sigma, this.model.nugget))
    into.set(this.weights.values, 3)
    into.set(this.means.coefficients, 3 + this.model.components)
  }

  /** Only a thorough one moves the small features, and integrates out the contrasts. */
  private cycle(glide: Glide, isThorough: boolean): void {
    const { model, rng, weights, means } = this
    for (let sweep = 0; sweep < QUICK_SWEEPS; sweep++) {
      this.drawGivenLabels(means.leading, 1)
      this.censoring.likelihoodsGivenContrasts(this.pair, this.gaps, this.own)
      weights.drawGivenCounts(rng, this.counts)
      this.offerLabels()
      // Either of these leaves `own` stale, so it comes last.
      if (sweep % 2 === 0) this.shift()
      else if (!model.sigma) this.stretch()
    }
    this.drawGivenLabels(isThorough ? model.rank : means.leading, 0)
    if (isThorough) means.refresh()
    this.setCovariance(glide.move(this.sigma, this.labels))
    this.weighAll(isThorough)
    this.logLikelihood = weights.drawGivenLikelihoods(rng, this.likelihoods)
    this.drawLabels()
  }

  private weighAll(isThorough: boolean): void {
    const { means, censoring, pair } = this
    this.likelihoods.forEach((into, h) => {
      means.asked.fill(h)
      if (isThorough) censoring.likelihoods(pair, means.fillGaps(), into)
      else censoring.likelihoodsGivenContrasts(pair, means.fillGaps(), into)
    })
  }

  private drawLabels(): void {
    const { labels, likelihoods, odds, means } = this
    const { values } = this.weights
    for (let i = 0; i < labels.length; i++) {
      for (let h = 0; h < odds.length; h++) odds[h] = values[h] * likelihoods[h][i]
      labels[i] = drawWeighted(this.rng, odds)
    }
    means.asked.set(labels)
    this.gaps.set(means.fillGaps())
    this.groupMembers()
  }

  /** Metropolis moves to components proposed by their weights. */
  private offerLabels(): void {
    const { rng, labels, own, proposed, gaps, offers, odds, means } = this
    const { values } = this.weights
    const { asked } = means
    // A systematic sample of the components: its counts stand for the weights, and the ratio corrects for the difference.
    odds.fill(0)
    for (let j = 0, h = 0, total = values[0], start = rng(); j < OFFERS; j++) {
      while (total * OFFERS < j + start && h < values.length - 1) total += values[++h]
      offers[j] = h
      odds[h]++
    }
    for (let h = 0; h < odds.length; h++) odds[h] = odds[h] > 0 ? values[h] / odds[h] : Infinity
    for (let i = 0; i < labels.length; i++) asked[i] = offers[(rng() * OFFERS) | 0]
    const trial = means.fillGaps()
    this.censoring.likelihoodsGivenContrasts(this.pair, trial, proposed)
    for (let i = 0; i < labels.length; i++) {
      if (rng() * own[i] * odds[labels[i]] >= proposed[i] * odds[asked[i]]) continue
      labels[i] = asked[i]
      own[i] = proposed[i]
      gaps[2 * i] = trial[2 * i]
      gaps[2 * i + 1] = trial[2 * i + 1]
    }
    this.groupMembers()
  }

  private groupMembers(): void {
    const { labels, counts, starts } = this
    const { members } = this.means
    counts.fill(0)
    for (let i = 0; i < labels.length; i++) counts[labels[i]]++
    for (let h = 0, total = 0; h < counts.length; h++) starts[h] = total += counts[h]
    starts[counts.length] = labels.length
    for (let i = 0; i < labels.length; i++) members[--starts[labels[i]]] = i
  }

  /**
   * In each component, a Metropolis move of one feature's coefficients with the censored times integrated out. A
   * component of long-term survivors is free to roam beyond follow-up, but its imputed times would let it only creep.
   */
  private shift(): void {
    const { rng, labels, counts, starts, gaps, shifted, shifts } = this
    const { coefficients, design, members, leading, gaps: trial } = this.means
    const { rank } = this.model
    for (let h = 0; h < counts.length; h++) {
      if (counts[h] === 0) continue
      const size = 1.5 * Math.exp(-Math.LN10 * rng()) * drawQuickNormal(rng)
      const direction = drawIndex(rng, 3)
      shifted[h] = drawIndex(rng, 1 + drawIndex(rng, leading))
      shifts[2 * h] = direction === 1 ? 0 : size
      shifts[2 * h + 1] = direction === 2 ? 0 : size
    }
    for (let i = 0; i < labels.length; i++) {
      const h = labels[i]
      const feature = design[i * rank + shifted[h]]
      trial[2 * i] = gaps[2 * i] - shifts[2 * h] * feature
      trial[2 * i + 1] = gaps[2 * i + 1] - shifts[2 * h + 1] * feature
    }
    this.censoring.likelihoodsGivenContrasts(this.pair, trial, this.proposed)
    for (let h = 0; h < counts.length; h++) {
      if (counts[h] === 0) continue
      const at = 2 * (h * rank + shifted[h])
      const progression = shifts[2 * h]
      const death = shifts[2 * h + 1]
      const logPriorRatio =
        -progression * (coefficients[at] + progression / 2) - death * (coefficients[at + 1] + death / 2)
      if (Math.log(rng()) >= logPriorRatio + this.logRatio(starts[h], starts[h + 1])) continue
      coefficients[at] += progression
      coefficients[at + 1] += death
      for (let m = starts[h]; m < starts[h + 1]; m++) {
        const i = members[m]
        gaps[2 * i] = trial[2 * i]
        gaps[2 * i + 1] = trial[2 * i + 1]
      }
    }
  }

  /** A Metropolis move of the spread that the two times share, with the censored times integrated out. */
  private stretch(): void {
    const { model, rng, proposed } = this
    const [sigma, logPriorRatio] = stretched(model, this.sigma, (4 * drawNormal(rng)) / Math.sqrt(proposed.length))
    const pair = new NormalPair(withNugget(sigma, model.nugget))
    this.censoring.likelihoodsGivenContrasts(pair, this.gaps, proposed)
    if (Math.log(rng()) < logPriorRatio + this.logRatio(0, proposed.length)) this.setCovariance(sigma)
  }

  /** Of the proposed likelihoods to the present ones, over a stretch of the members, with few logs. */
  private logRatio(from: number, to: number): number {
    const { proposed, own } = this
    const { members } = this.means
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

  /**
   * Gibbs draws of the censored times, then the first features' coefficients in components with enough members, then
   * the covariance. The contrasts follow from those.
   */
  private drawGivenLabels(features: number, leastMembers: number): void {
    const { model, rng, means, gaps, counts, starts } = this
    const { residuals } = means
    const precision = inverseOf(withNugget(this.sigma, model.nugget))
    this.censoring.impute(rng, this.pair, gaps, residuals)
    for (let j = 0; j < gaps.length; j++) gaps[j] -= residuals[j]
    for (let h = 0; h < counts.length; h++)
      if (counts[h] >= leastMembers) means.draw(rng, h, starts[h], starts[h + 1], features, precision)
    for (let j = 0; j < gaps.length; j++) gaps[j] += residuals[j]
    if (!model.sigma) this.setCovariance(drawCovariance(rng, model, this.sigma, residuals))
    this.censoring.holdContrasts(this.pair, residuals)
  }

  private setCovariance(sigma: Covariance): void {
    this.sigma = sigma
    this.pair = new NormalPair(withNugget(sigma, this.model.nugget))
  }
}

/**
 * Births, deaths and shifts of jump times. A birth turns the levels x into x - (1 - a) u and x + a u, with Jacobian 1,
 * where a is the left side's share of the events. The step u is drawn from a Gaussian approximation to its conditional
 * posterior, which keeps births likely when many fields must change at once.
 */
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import { countBelow, quantileOfSorted } from '../../../numerics/statistics.ts'
import { Envelope } from './envelope.ts'
import { MAX_SEGMENTS, type State } from './state.ts'
import type { Walker } from './walker.ts'

const EVENT_BINS = 12
/** In posterior standard deviations. Newton's step overshoots wildly where the hazard is far from the data. */
const MAX_PULL = 6
const fromFirstColumn = (): number => 0

export class JumpMoves {
  private readonly walker: Walker
  /** Half of the births fall evenly in time, and half evenly among these bins of equally many events. */
  private readonly edges: Float64Array
  /** L L' is the precision of u, and `pull` is L' times its mean. */
  private readonly precision = new Envelope()
  private readonly pull: Float64Array
  private readonly step: Float64Array
  private readonly left: Float64Array
  private readonly right: Float64Array

  constructor(walker: Walker) {
    const { prior, likelihood, current } = walker
    const { eventTimes } = likelihood
    const bins = Math.min(EVENT_BINS, eventTimes.length)
    const inner = Array.from({ length: bins }, (_, bin) => quantileOfSorted(eventTimes, (bin + 1) / bins))
    this.walker = walker
    this.edges = new Float64Array(new Set([prior.start, ...inner, prior.end])).sort()
    this.pull = new Float64Array(prior.varying)
    this.step = new Float64Array(prior.varying)
    this.left = new Float64Array(current.width ** 2)
    this.right = new Float64Array(current.width ** 2)
  }

  birthOrDeath(): void {
    if (this.walker.rng() < 0.5) this.birth()
    else this.death()
  }

  /** Half of the shifts go anywhere between the neighbours, and half are short, for data that pin the jumps down. */
  shift(): void {
    const { walker } = this
    const { rng, current } = walker
    if (current.count === 1) return
    const j = 1 + drawIndex(rng, current.count - 1)
    const from = current.knots[j - 1]
    const to = current.knots[j + 1]
    const time =
      rng() < 0.5 ? from + (to - from) * rng() : current.knots[j] + (to - from) * (rng() - 0.5) * 100 ** -rng()
    if (time <= from || time >= to) return
    walker.begin().knots[j] = time
    walker.refresh(j - 1, j + 1)
    walker.decide(0)
  }

  private birth(): void {
    const { walker, step, pull, edges } = this
    const { rng, prior, current } = walker
    const bin = rng() < 0.5 ? drawIndex(rng, edges.length - 1) : -1
    const time =
      bin < 0 ? prior.start + (prior.end - prior.start) * rng() : edges[bin] + (edges[bin + 1] - edges[bin]) * rng()
    const k = current.segmentAt(time)
    if (current.count === MAX_SEGMENTS || time <= current.knots[k] || time >= current.knots[k + 1]) return
    const trial = walker.begin()
    trial.split(k, time)
    const share = this.leftShare(trial, k)
    if (!this.aim(k, share)) return
    let squares = 0
    for (let f = 0; f < step.length; f++) {
      const noise = drawNormal(rng)
      squares += noise * noise
      step[f] = pull[f] + noise
    }
    this.precision.solveUpper(step)
    for (let f = 0; f < step.length; f++) {
      trial.levels[k * trial.width + f] -= (1 - share) * step[f]
      trial.levels[(k + 1) * trial.width + f] += share * step[f]
    }
    walker.refresh(k, k + 2)
    walker.decide(this.logBirthTerms(time, current.count, squares))
  }

  private death(): void {
    const { walker, step, pull } = this
    const { current } = walker
    if (current.count === 1) return
    const k = drawIndex(walker.rng, current.count - 1)
    const trial = walker.begin()
    const { levels, width } = trial
    const share = this.leftShare(trial, k)
    for (let f = 0, at = k * width; f < step.length; f++, at++) {
      step[f] = levels[at + width] - levels[at]
      levels[at + width] = levels[at] += (1 - share) * step[f]
    }
    if (!this.aim(k, share)) return
    this.precision.multiplyUpper(step)
    let squares = 0
    for (let f = 0; f < step.length; f++) squares += (step[f] - pull[f]) ** 2
    trial.merge(k)
    walker.refresh(k, k)
    walker.decide(-this.logBirthTerms(current.knots[k + 1], trial.count, squares))
  }

  /** A birth's log ratio apart from the targets, from `count` segments, when u is `squares` from its mean. */
  private logBirthTerms(time: number, count: number, squares: number): number {
    const { edges } = this
    const { changes, start, end, varying } = this.walker.prior
    const bin = countBelow(edges, time) - 1
    const againstUniform = 0.5 + (0.5 * (end - start)) / ((edges.length - 1) * (edges[bin + 1] - edges[bin]))
    const logStepDensity = this.precision.logDeterminant() - (varying * Math.log(2 * Math.PI) + squares) / 2
    return Math.log(changes / count) - Math.log(againstUniform) - logStepDensity
  }

  private leftShare({ knots }: State, k: number): number {
    const { likelihood } = this.walker
    return (likelihood.eventsIn(knots[k], knots[k + 1]) + 5) / (likelihood.eventsIn(knots[k], knots[k + 2]) + 10)
  }

  /** Sets the law of u from the trial, whose segments k and k + 1 have equal levels. False if their hazard overflows. */
  private aim(k: number, share: number): boolean {
    const { walker, precision, pull, left, right } = this
    const { fields, likelihood, gradient } = walker
    const { knots, width } = walker.trial
    const rest = 1 - share
    walker.differentiate(k, k + 2)
    likelihood.information(knots[k], knots[k + 1], left)
    likelihood.information(knots[k + 1], knots[k + 2], right)
    precision.reset(pull.length, fromFirstColumn)
    for (let f = 0; f < pull.length; f++) {
      for (let g = 0; g <= f; g++)
        precision.add(f, g, rest * rest * left[f * width + g] + share * share * right[f * width + g])
      const own = rest * rest * fields.diagonal(f, k) + share * share * fields.diagonal(f, k + 1)
      precision.add(f, f, own - 2 * share * rest * fields.coupling(f, k))
      pull[f] = share * gradient[(k + 1) * width + f] - rest * gradient[k * width + f]
    }
    precision.factor()
    precision.solveLower(pull)
    for (let f = 0; f < pull.length; f++) {
      if (!Number.isFinite(pull[f])) return false
      pull[f] = Math.max(-MAX_PULL, Math.min(MAX_PULL, pull[f]))
    }
    return true
  }
}

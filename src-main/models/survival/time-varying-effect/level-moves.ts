/** Moves of the levels, given the jump times. */
import { drawNormal } from '../../../numerics/random.ts'
import { Envelope } from './envelope.ts'
import type { Walker } from './walker.ts'

/** A quarter of a period carries a Gaussian to an independent point. */
const TRAJECTORY = Math.PI / 2
const MAX_LEAPS = 30
const TARGET_ACCEPTANCE = 0.8
/** A force this large, in posterior standard deviations, means that the trajectory has blown up. */
const DIVERGENT = 1e12
const CLIMBS = 25
/** Half the width of a uniform step, in conditional standard deviations. */
const REACH = 3.5

/**
 * The free parameters are the varying levels, segment by segment, and then the constant effects. Their prior precision
 * plus the events' information is close to the posterior precision and depends on the knots alone, so it serves as
 * the mass matrix of Hamiltonian Monte Carlo.
 */
export class LevelMoves {
  private readonly walker: Walker
  private readonly mass = new Envelope()
  private readonly information: Float64Array
  private readonly momentum: Float64Array
  private readonly work: Float64Array
  private size = 0
  private leap = 0.5
  private adaptations = 0

  constructor(walker: Walker) {
    this.walker = walker
    this.information = new Float64Array(walker.current.width ** 2)
    this.momentum = new Float64Array(walker.gradient.length)
    this.work = new Float64Array(walker.gradient.length)
  }

  /** All levels at once. */
  joint(adapting: boolean): void {
    const chance = this.trajectory()
    if (!adapting) return
    const tuned = this.leap * Math.exp((chance - TARGET_ACCEPTANCE) / Math.sqrt(10 + this.adaptations++))
    this.leap = Math.min(1, tuned)
  }

  /** The paper's height moves: a uniform step for each level in turn. */
  single(): void {
    const { walker, information } = this
    const { varying, constantSd, start, end } = walker.prior
    const { count, width } = walker.current
    const nudge = (f: number, from: number, to: number, priorPrecision: number): void => {
      const step = (REACH * (2 * walker.rng() - 1)) / Math.sqrt(priorPrecision + information[f * width + f])
      const { levels } = walker.begin()
      for (let k = from; k < to; k++) levels[k * width + f] += step
      walker.refresh(from, to)
      walker.decide(0)
    }
    walker.fields.load(walker.current)
    for (let k = 0; k < count; k++) {
      walker.likelihood.information(walker.current.knots[k], walker.current.knots[k + 1], information)
      for (let f = 0; f < varying; f++) nudge(f, k, k + 1, walker.fields.diagonal(f, k))
    }
    walker.likelihood.information(start, end, information)
    for (let f = varying; f < width; f++) nudge(f, 0, count, 1 / constantSd ** 2)
  }

  /** A starting point: climbs towards the mode, then scatters more widely than the posterior does. */
  settle(): void {
    const { walker, momentum, work } = this
    const { count } = walker.current
    const tryStep = (least: number): void => {
      for (let length = 1; length > 1e-9; length /= 2) {
        walker.begin()
        this.drift(length)
        walker.refresh(0, count)
        if (walker.trial.logTarget() > least) return walker.accept()
      }
    }
    this.weigh()
    for (let climb = 0; climb < CLIMBS; climb++) {
      walker.begin()
      this.force()
      momentum.set(work.subarray(0, this.size))
      tryStep(walker.current.logTarget())
    }
    for (let i = 0; i < this.size; i++) momentum[i] = 2 * drawNormal(walker.rng)
    tryStep(walker.current.logTarget() - 4 * this.size - 10)
  }

  private trajectory(): number {
    const { walker, momentum, work } = this
    this.weigh()
    const { size } = this
    const trial = walker.begin()
    const leap = this.leap * (0.5 + 0.7 * walker.rng())
    const leaps = Math.min(MAX_LEAPS, Math.ceil(TRAJECTORY / this.leap))
    let kineticLoss = 0
    for (let i = 0; i < size; i++) kineticLoss += (momentum[i] = drawNormal(walker.rng)) ** 2 / 2
    for (let n = 0; n <= leaps; n++) {
      if (n > 0) this.drift(leap)
      this.force()
      const kick = n === 0 || n === leaps ? leap / 2 : leap
      for (let i = 0; i < size; i++) {
        if (!(Math.abs(work[i]) < DIVERGENT)) return 0
        momentum[i] += kick * work[i]
      }
    }
    for (let i = 0; i < size; i++) kineticLoss -= momentum[i] ** 2 / 2
    trial.logPrior = walker.fields.logDensity(trial)
    return walker.decide(kineticLoss)
  }

  private indexOf(k: number, f: number): number {
    const { varying } = this.walker.prior
    return (f < varying ? k : this.walker.current.count - 1) * varying + f
  }

  private weigh(): void {
    const { mass, information } = this
    const { current, fields, likelihood, prior } = this.walker
    const { count, width, knots } = current
    const { varying } = prior
    const closesRing = prior.isRing && count > 2
    const firstFull = (closesRing ? count - 1 : count) * varying
    this.size = (count - 1) * varying + width
    mass.reset(this.size, (row) => (row >= firstFull ? 0 : Math.max(0, row - varying)))
    fields.load(current)
    for (let k = 0; k < count; k++) {
      likelihood.information(knots[k], knots[k + 1], information)
      for (let f = 0; f < width; f++) {
        const row = this.indexOf(k, f)
        for (let g = 0; g <= f; g++) mass.add(row, this.indexOf(k, g), information[f * width + g])
        if (f >= varying) continue
        mass.add(row, row, fields.diagonal(f, k))
        if (k > 0) mass.add(row, row - varying, fields.coupling(f, k - 1))
        if (closesRing && k === count - 1) mass.add(row, f, fields.coupling(f, k))
      }
    }
    for (let row = count * varying; row < this.size; row++) mass.add(row, row, 1 / prior.constantSd ** 2)
    mass.factor()
  }

  /** Leaves the trial's whitened gradient in `work`. */
  private force(): void {
    const { walker, work } = this
    const { count, width } = walker.trial
    walker.differentiate(0, count)
    work.fill(0, 0, this.size)
    for (let k = 0; k < count; k++)
      for (let f = 0; f < width; f++) work[this.indexOf(k, f)] += walker.gradient[k * width + f]
    this.mass.solveLower(work)
  }

  private drift(length: number): void {
    const { work, momentum } = this
    const { count, width, levels } = this.walker.trial
    for (let i = 0; i < this.size; i++) work[i] = length * momentum[i]
    this.mass.solveUpper(work)
    for (let k = 0; k < count; k++) for (let f = 0; f < width; f++) levels[k * width + f] += work[this.indexOf(k, f)]
  }
}

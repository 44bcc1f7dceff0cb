/**
 * Hamiltonian Monte Carlo by the No-U-Turn sampler (Hoffman and Gelman 2014), with multinomial choice along the
 * trajectory (Betancourt 2017). Warm-up tunes the step size and a scale for each coordinate. A step allocates nothing.
 */
import { logAdd } from '../numerics/log-add.ts'
import { drawNormal } from '../numerics/random.ts'
import type { Rng } from '../numerics/rng.ts'
import { ScaleTuner, StepSizeTuner } from './hmc-tuning.ts'

/** The log density up to a constant, with its gradient written in place. -Infinity where it cannot be computed. */
export type LogDensity = (position: Float64Array, gradient: Float64Array) => number

const MAX_DEPTH = 10
/** An energy error this large means that the integrator has left the trajectory. */
const DIVERGENCE = 1000

class Point {
  readonly position: Float64Array
  readonly gradient: Float64Array
  logDensity = NaN

  constructor(size: number) {
    this.position = new Float64Array(size)
    this.gradient = new Float64Array(size)
  }

  copy(other: Point): void {
    this.position.set(other.position)
    this.gradient.set(other.gradient)
    this.logDensity = other.logDensity
  }
}

/** A run of leapfrog steps: its first and last momenta, their sum over the run, and one point chosen from it. */
class Stretch {
  first: Float64Array
  last: Float64Array
  readonly total: Float64Array
  readonly chosen: Point
  logWeight = 0

  constructor(size: number) {
    this.first = new Float64Array(size)
    this.last = new Float64Array(size)
    this.total = new Float64Array(size)
    this.chosen = new Point(size)
  }

  startAt(momentum: Float64Array, logWeight: number): void {
    this.first.set(momentum)
    this.last.set(momentum)
    this.total.set(momentum)
    this.logWeight = logWeight
  }

  reverse(): void {
    const { first } = this
    this.first = this.last
    this.last = first
  }

  /** Returns false at a U-turn: of the whole, or of either part with the nearest point of the other. */
  append(next: Stretch): boolean {
    const isOnward =
      isAlong(this.total, next.total, this.first, next.last) &&
      isAlong(this.total, next.first, this.first, next.first) &&
      isAlong(next.total, this.last, this.last, next.last)
    for (let i = 0; i < this.total.length; i++) this.total[i] += next.total[i]
    this.last.set(next.last)
    this.logWeight = logAdd(this.logWeight, next.logWeight)
    return isOnward
  }
}

/** Whether both end momenta point along a + b. */
function isAlong(a: Float64Array, b: Float64Array, oneEnd: Float64Array, otherEnd: Float64Array): boolean {
  let one = 0
  let other = 0
  for (let i = 0; i < a.length; i++) {
    one += (a[i] + b[i]) * oneEnd[i]
    other += (a[i] + b[i]) * otherEnd[i]
  }
  return one > 0 && other > 0
}

export interface HmcSettings {
  logDensity: LogDensity
  start: Float64Array
  rng: Rng
  /** The number of adapting steps that will be made. */
  warmup: number
}

export class Hmc {
  /** The current state. Other moves may change it, or the target, between steps. */
  readonly position: Float64Array
  private readonly target: LogDensity
  private readonly rng: Rng
  private readonly stepSize = new StepSizeTuner()
  private readonly scales: ScaleTuner
  private readonly path: Stretch
  /** Working space for each depth. */
  private readonly spare: Stretch[]
  /** The earliest and the latest point of the trajectory. */
  private readonly ends: [Point, Point]
  private readonly momentum: Float64Array
  private startEnergy = 0
  private acceptanceSum = 0
  private leapfrogs = 0

  constructor({ logDensity, start, rng, warmup }: HmcSettings) {
    const size = start.length
    this.target = logDensity
    this.rng = rng
    this.scales = new ScaleTuner(size, warmup)
    this.path = new Stretch(size)
    this.spare = Array.from({ length: MAX_DEPTH }, () => new Stretch(size))
    this.ends = [new Point(size), new Point(size)]
    this.momentum = new Float64Array(size)
    this.position = this.path.chosen.position
    this.position.set(start)
  }

  step(adapting: boolean): void {
    this.travel(adapting ? this.stepSize.trial : this.stepSize.settled)
    if (!adapting) return
    this.stepSize.learn(this.acceptanceSum / this.leapfrogs)
    if (this.scales.learn(this.position)) this.stepSize.restart()
  }

  private travel(stepSize: number): void {
    const { path, momentum, ends, rng } = this
    const { chosen } = path
    chosen.logDensity = this.target(chosen.position, chosen.gradient)
    if (!Number.isFinite(chosen.logDensity)) throw new Error(`Hmc: the log density is ${chosen.logDensity}`)
    for (let i = 0; i < momentum.length; i++) momentum[i] = drawNormal(rng)
    this.startEnergy = this.energyAt(chosen)
    this.acceptanceSum = 0
    this.leapfrogs = 0
    path.startAt(momentum, 0)
    ends[0].copy(chosen)
    ends[1].copy(chosen)

    let side = 1
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      if (rng() < 0.5) {
        side = 1 - side
        path.reverse()
      }
      momentum.set(path.last)
      const next = this.spare[depth]
      if (!this.build(next, depth, ends[side], side === 1 ? stepSize : -stepSize)) return
      // Favouring the new half moves further, and leaves the target unchanged.
      if (Math.log(rng()) < next.logWeight - path.logWeight) chosen.copy(next.chosen)
      if (!path.append(next)) return
    }
  }

  /** Takes 2^depth steps from `end`. Returns false if they diverge or turn back, when none of them may be used. */
  private build(stretch: Stretch, depth: number, end: Point, stepSize: number): boolean {
    if (depth === 0) return this.leapfrog(stretch, end, stepSize)
    const next = this.spare[depth - 1]
    if (!this.build(stretch, depth - 1, end, stepSize) || !this.build(next, depth - 1, end, stepSize)) return false
    if (!stretch.append(next)) return false
    if (Math.log(this.rng()) < next.logWeight - stretch.logWeight) stretch.chosen.copy(next.chosen)
    return true
  }

  /** Momenta are those of the scaled coordinates, so they are standard normal. */
  private leapfrog(stretch: Stretch, end: Point, stepSize: number): boolean {
    const { momentum } = this
    const { position, gradient } = end
    const scales = this.scales.values
    for (let i = 0; i < momentum.length; i++) {
      momentum[i] += 0.5 * stepSize * scales[i] * gradient[i]
      position[i] += stepSize * scales[i] * momentum[i]
    }
    end.logDensity = this.target(position, gradient)
    this.leapfrogs++
    if (end.logDensity === -Infinity) return false
    for (let i = 0; i < momentum.length; i++) momentum[i] += 0.5 * stepSize * scales[i] * gradient[i]
    const logWeight = this.startEnergy - this.energyAt(end)
    if (Number.isNaN(logWeight)) throw new Error('Hmc: the log density or its gradient is NaN')
    if (logWeight < -DIVERGENCE) return false
    this.acceptanceSum += Math.min(1, Math.exp(logWeight))
    stretch.startAt(momentum, logWeight)
    stretch.chosen.copy(end)
    return true
  }

  private energyAt(point: Point): number {
    let squares = 0
    for (let i = 0; i < this.momentum.length; i++) squares += this.momentum[i] * this.momentum[i]
    return 0.5 * squares - point.logDensity
  }
}

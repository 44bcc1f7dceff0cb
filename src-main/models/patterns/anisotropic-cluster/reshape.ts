/**
 * The update of the clusters' shape, given the centre of each event. A reversible walk on a rough density makes the
 * proposal, so that the costly masses alone decide it (Liu 2001, section 9.4).
 */
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Ellipse } from './ellipse.ts'
import type { Members } from './members.ts'
import { SIZE } from './spread.ts'
import type { ClusterState } from './state.ts'
import { accepts } from './tally.ts'

const STEPS_PER_PARAMETER = 4
const MIRRORED_SHARE = 0.9

export class Reshape {
  private readonly state: ClusterState
  private readonly members: Members[]
  private readonly rng: Rng
  /** With no covariates, all clusters have one ellipse. */
  private readonly isShared: boolean
  private readonly trialShape: Float64Array
  private readonly trialMasses: number[] = []
  private readonly ellipse = new Ellipse()
  /** The events' sums of squares and products about their centres. */
  private xx = 0
  private xy = 0
  private yy = 0

  /** `members` are in the order of the centres, and are kept up to date by the caller. */
  constructor(state: ClusterState, members: Members[], rng: Rng) {
    this.state = state
    this.members = members
    this.rng = rng
    this.isShared = state.problem.spread.slopes.length === 0
    this.trialShape = state.shape.slice()
  }

  run(): boolean {
    const others = this.state.problem.spread.free.length - 1
    this.pool()
    this.trialShape.set(this.state.shape)
    if (this.rng() < MIRRORED_SHARE) {
      // The same steps before and after keep the whole reversible.
      this.walk(1, (STEPS_PER_PARAMETER * others) / 2)
      this.mirrorSize()
      this.walk(1, (STEPS_PER_PARAMETER * others) / 2)
    } else this.walk(0, STEPS_PER_PARAMETER * (others + 1))
    return this.decide()
  }

  private pool(): void {
    const { centres } = this.state
    this.xx = this.xy = this.yy = 0
    for (let j = 0; j < centres.length; j++) {
      const { count, x, y, xx, xy, yy } = this.members[j]
      const dx = x - centres[j].x
      const dy = y - centres[j].y
      this.xx += xx + count * dx * dx
      this.xy += xy + count * dx * dy
      this.yy += yy + count * dy * dy
    }
  }

  /** The log posterior of a shape, without the term in the masses. */
  private roughLogDensity(shape: Float64Array): number {
    const { centres, problem } = this.state
    const { spread, prior } = problem
    let total = prior.ofShape(shape)
    if (total === -Infinity) return total
    if (this.isShared) {
      const ellipse = spread.ellipse(shape, this.ellipse)
      return total + this.state.sums.length * ellipse.logPeak - ellipse.scatter(this.xx, this.xy, this.yy) / 2
    }
    for (let j = 0; j < centres.length; j++) {
      if (this.members[j].count === 0) continue
      total += this.members[j].logDensity(centres[j], spread.ellipse(shape, this.ellipse, centres[j].covariates))
    }
    return total
  }

  /** Random-walk steps of the trial shape, on the free parameters from the `first`. The size is the 0th. */
  private walk(first: number, steps: number): void {
    const { rng, trialShape } = this
    const { free } = this.state.problem.spread
    // Given the membership, each parameter has a standard deviation near 1 / sqrt(4 n).
    const step = 1.2 / Math.sqrt(this.state.sums.length)
    let height = this.roughLogDensity(trialShape)
    for (let turn = 0; turn < steps; turn++) {
      const at = free[first + drawIndex(rng, free.length - first)]
      const held = trialShape[at]
      trialShape[at] += step * drawNormal(rng)
      const proposed = this.roughLogDensity(trialShape)
      if (accepts(rng, proposed - height)) height = proposed
      else trialShape[at] = held
    }
  }

  /**
   * Reflects the trial size in its most likely value, which does not depend on it. Size and the number of clusters
   * hold each other back, and this over-relaxation (Adler 1981) moves them twice as fast as a fresh draw would.
   */
  private mirrorSize(): void {
    const { trialShape } = this
    const held = trialShape[SIZE]
    const height = this.roughLogDensity(trialShape)
    trialShape[SIZE] += Math.log(this.trialSquares() / (2 * this.state.sums.length))
    if (!accepts(this.rng, this.roughLogDensity(trialShape) - height)) trialShape[SIZE] = held
  }

  private trialSquares(): number {
    const { trialShape, ellipse } = this
    const { centres, problem } = this.state
    if (this.isShared) return problem.spread.ellipse(trialShape, ellipse).scatter(this.xx, this.xy, this.yy)
    let squares = 0
    for (let j = 0; j < centres.length; j++) {
      const { x, y, covariates } = centres[j]
      if (this.members[j].count > 0)
        squares += this.members[j].squares(x, y, problem.spread.ellipse(trialShape, ellipse, covariates))
    }
    return squares
  }

  private decide(): boolean {
    const { state, trialShape, trialMasses, ellipse } = this
    const { centres } = state
    const { spread } = state.problem
    let massGain = 0
    for (let j = 0; j < centres.length; j++) {
      const { x, y, covariates, mass } = centres[j]
      spread.ellipse(trialShape, ellipse, covariates)
      if (!this.members[j].areInReach(x, y, ellipse)) return false
      trialMasses[j] = state.windowMass.at(x, y, ellipse)
      massGain += trialMasses[j] - mass
    }
    if (!accepts(this.rng, -Math.exp(state.logAlpha) * massGain)) return false
    state.shape.set(trialShape)
    for (let j = 0; j < centres.length; j++) {
      spread.ellipse(trialShape, centres[j].ellipse, centres[j].covariates)
      centres[j].mass = trialMasses[j]
    }
    return true
  }
}

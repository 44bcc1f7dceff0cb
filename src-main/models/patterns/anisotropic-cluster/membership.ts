/**
 * Updates that first draw the centre of each event. Given those, the centres and the shape need only a few sums for
 * each cluster, and the centres with no events are a Poisson process that can be drawn afresh.
 */
import type { Position } from '../../../geometry/rings.ts'
import { sliceStep } from '../../../inference/slice.ts'
import { drawIndex, drawNormal, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Ellipse } from './ellipse.ts'
import { SQUARED_REACH } from './footprint.ts'
import { SIZE } from './spread.ts'
import { type Centre, type ClusterState, readCovariates } from './state.ts'
import { accepts, RECENTRE, RESHAPE, type Tally } from './tally.ts'

const STEPS_PER_PARAMETER = 4
const MIRRORED_SHARE = 0.9

/** A cluster's events: their number, their mean, and their sums of squares and products about it. */
class Members {
  count = 0
  /** One of them, or -1. The others follow through `Membership.next`. */
  first = -1
  x = 0
  y = 0
  xx = 0
  xy = 0
  yy = 0

  clear(): void {
    this.count = this.x = this.y = this.xx = this.xy = this.yy = 0
    this.first = -1
  }

  add(x: number, y: number): void {
    const dx = x - this.x
    const dy = y - this.y
    const share = this.count / ++this.count
    this.x += dx / this.count
    this.y += dy / this.count
    this.xx += share * dx * dx
    this.xy += share * dx * dy
    this.yy += share * dy * dy
  }

  /** The sum of their squared distances from a centre, in standard deviations. */
  squares({ x, y }: Centre, ellipse: Ellipse): number {
    const scatter = ellipse.precisionX * this.xx + 2 * ellipse.precisionXY * this.xy + ellipse.precisionY * this.yy
    return scatter + this.count * ellipse.squared(this.x - x, this.y - y)
  }

  logDensity(centre: Centre, ellipse: Ellipse): number {
    return this.count * ellipse.logPeak - this.squares(centre, ellipse) / 2
  }
}

export class Membership {
  /** Per square unit of the plane. The jumps integrate it out, so it is current only after `run`. */
  kappa = NaN

  private readonly state: ClusterState
  private readonly rng: Rng
  private readonly tally: Tally
  /** In the order of the centres. */
  private readonly members: Members[] = []
  private readonly next: Int32Array
  private readonly remaining: Float64Array
  private readonly trialShape: Float64Array
  private readonly trialMasses: number[] = []
  private readonly ellipse = new Ellipse()
  private readonly covariates: Float64Array
  private readonly place: Position = [0, 0]
  private readonly barren: Centre[] = []
  private readonly ofLogAlpha = (logAlpha: number): number =>
    this.state.logTarget(this.state.centres.length, this.state.mass, logAlpha)

  constructor(state: ClusterState, rng: Rng, tally: Tally) {
    this.state = state
    this.rng = rng
    this.tally = tally
    this.next = new Int32Array(state.sums.length)
    this.remaining = new Float64Array(state.sums.length)
    this.trialShape = state.shape.slice()
    this.covariates = new Float64Array(state.problem.covariates.length)
  }

  run(): void {
    const { state, rng, tally } = this
    const { centres, problem } = state
    this.assign()
    for (let j = 0; j < centres.length; j++) if (this.members[j].count > 0) tally.note(RECENTRE, this.recentre(j))
    tally.note(RESHAPE, this.reshape())
    state.mass = 0
    for (const centre of centres) state.mass += centre.mass
    state.logAlpha = sliceStep(rng, state.logAlpha, this.ofLogAlpha, 3 / Math.sqrt(state.sums.length))
    this.kappa = problem.prior.drawKappa(rng, state.logAlpha, centres.length, problem.domain.area)
    this.redrawBarren()
    state.rebuild()
  }

  /** Gives each event to a centre, with a probability in proportion to that centre's density at it. */
  private assign(): void {
    const { state, members, next, remaining } = this
    const { x, y } = state.problem.events
    // Summed afresh and in the order of the countdown below, which is then sure to end.
    remaining.fill(0)
    for (const { footprint } of state.centres) {
      const { count, points, densities } = footprint
      for (let k = 0; k < count; k++) remaining[points[k]] += densities[k]
    }
    for (let i = 0; i < remaining.length; i++) remaining[i] *= this.rng()
    for (let j = 0; j < state.centres.length; j++) {
      const cluster = (members[j] ??= new Members())
      const { count, points, densities } = state.centres[j].footprint
      cluster.clear()
      for (let k = 0; k < count; k++) {
        const i = points[k]
        if ((remaining[i] -= densities[k]) > 0) continue
        remaining[i] = Infinity
        next[i] = cluster.first
        cluster.first = i
        cluster.add(x[i], y[i])
      }
    }
  }

  private reachesAll({ first }: Members, centre: Centre, ellipse: Ellipse): boolean {
    const { x, y } = this.state.problem.events
    for (let i = first; i >= 0; i = this.next[i]) {
      if (ellipse.squared(x[i] - centre.x, y[i] - centre.y) > SQUARED_REACH * (1 - 1e-12)) return false
    }
    return true
  }

  /** Proposes from what would be the exact law of the centre far from any edge and with no covariates. */
  private recentre(j: number): boolean {
    const { state, ellipse, place } = this
    const { spread, covariates, domain } = state.problem
    const cluster = this.members[j]
    const { x, y } = cluster
    const scale = 1 / Math.sqrt(cluster.count)
    spread
      .ellipse(state.shape, ellipse, readCovariates(covariates, x, y, this.covariates))
      .draw(this.rng, x, y, scale, place)
    if (!domain.contains(place[0], place[1])) return false
    const from = state.centres[j]
    const to = state.make(place[0], place[1])
    const logRatio =
      cluster.logDensity(to, to.ellipse) -
      cluster.logDensity(from, from.ellipse) -
      Math.exp(state.logAlpha) * (to.mass - from.mass) +
      ellipse.logDensity(from.x - x, from.y - y, scale) -
      ellipse.logDensity(to.x - x, to.y - y, scale)
    const isAccepted = this.reachesAll(cluster, to, to.ellipse) && accepts(this.rng, logRatio)
    if (isAccepted) state.centres[j] = to
    state.release(isAccepted ? from : to)
    return isAccepted
  }

  /** The log posterior of a shape, without the term in the masses. */
  private roughLogDensity(shape: Float64Array): number {
    const { centres, problem } = this.state
    const { spread, prior } = problem
    let total = prior.ofShape(shape)
    if (total === -Infinity) return total
    const ellipse = spread.ellipse(shape, this.ellipse)
    for (let j = 0; j < centres.length; j++) {
      if (this.members[j].count === 0) continue
      if (spread.slopes.length > 0) spread.ellipse(shape, ellipse, centres[j].covariates)
      total += this.members[j].logDensity(centres[j], ellipse)
    }
    return total
  }

  /** Random-walk steps of the trial shape, on the free parameters from the `first`. The size is the 0th. */
  private walk(first: number, steps: number): void {
    const { rng, trialShape } = this
    const { free } = this.state.problem.spread
    // Given the membership, each parameter has a standard deviation near 1 / sqrt(4 n).
    const step = 1.2 / Math.sqrt(this.next.length)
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
    const { trialShape, ellipse } = this
    const { centres, problem } = this.state
    let squares = 0
    for (let j = 0; j < centres.length; j++) {
      if (this.members[j].count === 0) continue
      squares += this.members[j].squares(centres[j], problem.spread.ellipse(trialShape, ellipse, centres[j].covariates))
    }
    const held = trialShape[SIZE]
    const height = this.roughLogDensity(trialShape)
    trialShape[SIZE] += Math.log(squares / (2 * this.next.length))
    if (!accepts(this.rng, this.roughLogDensity(trialShape) - height)) trialShape[SIZE] = held
  }

  /** A reversible walk on the rough density makes the proposal, so the costly masses alone decide it (Liu 2001, 9.4). */
  private reshape(): boolean {
    const { state, rng, trialShape, trialMasses, ellipse } = this
    const { centres } = state
    const { spread } = state.problem
    trialShape.set(state.shape)
    const others = spread.free.length - 1
    if (rng() < MIRRORED_SHARE) {
      // The same steps before and after keep the whole reversible.
      this.walk(1, (STEPS_PER_PARAMETER * others) / 2)
      this.mirrorSize()
      this.walk(1, (STEPS_PER_PARAMETER * others) / 2)
    } else this.walk(0, STEPS_PER_PARAMETER * (others + 1))
    let massGain = 0
    for (let j = 0; j < centres.length; j++) {
      const centre = centres[j]
      spread.ellipse(trialShape, ellipse, centre.covariates)
      if (!this.reachesAll(this.members[j], centre, ellipse)) return false
      trialMasses[j] = state.windowMass.at(centre.x, centre.y, ellipse)
      massGain += trialMasses[j] - centre.mass
    }
    if (!accepts(rng, -Math.exp(state.logAlpha) * massGain)) return false
    state.shape.set(trialShape)
    for (let j = 0; j < centres.length; j++) {
      spread.ellipse(trialShape, centres[j].ellipse, centres[j].covariates)
      centres[j].mass = trialMasses[j]
    }
    return true
  }

  /** Centres with no events have intensity kappa exp(-alpha mass), and are drawn by thinning. */
  private redrawBarren(): void {
    const { state, rng, place, barren } = this
    const { centres } = state
    const { domain, prior } = state.problem
    const alpha = Math.exp(state.logAlpha)
    let room = prior.settings.maxCentres
    for (let j = 0; j < centres.length; j++) if (this.members[j].count > 0) room--
    barren.length = 0
    for (let left = drawPoisson(rng, this.kappa * domain.area); left > 0 && barren.length <= room; left--) {
      domain.draw(rng, place)
      const centre = state.make(place[0], place[1])
      if (rng() < Math.exp(-alpha * centre.mass)) barren.push(centre)
      else state.release(centre)
    }
    if (barren.length > room) return barren.forEach((centre) => state.release(centre))
    let kept = 0
    for (let j = 0; j < centres.length; j++) {
      if (this.members[j].count > 0) centres[kept++] = centres[j]
      else state.release(centres[j])
    }
    centres.length = kept
    for (const centre of barren) centres.push(centre)
  }
}

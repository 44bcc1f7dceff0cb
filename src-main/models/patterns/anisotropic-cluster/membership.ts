/**
 * Updates that first draw the centre of each event. Given those, the centres and the shape need only a few sums for
 * each cluster, and the centres with no events are a Poisson process that can be drawn afresh.
 */
import type { Position } from '../../../geometry/rings.ts'
import { sliceStep } from '../../../inference/slice.ts'
import { drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Ellipse } from './ellipse.ts'
import { Members } from './members.ts'
import { Reshape } from './reshape.ts'
import { type Centre, type ClusterState, readCovariates } from './state.ts'
import { accepts, RECENTRE, RESHAPE, type Tally } from './tally.ts'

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
  private readonly reshape: Reshape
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
    this.reshape = new Reshape(state, this.members, rng)
    this.covariates = new Float64Array(state.problem.covariates.length)
  }

  run(): void {
    const { state, rng, tally } = this
    const { centres, problem } = state
    this.assign()
    for (let j = 0; j < centres.length; j++) if (this.members[j].count > 0) tally.note(RECENTRE, this.recentre(j))
    tally.note(RESHAPE, this.reshape.run())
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
    // Summed afresh and in the order of the countdown below, which is then sure to end.
    remaining.fill(0)
    for (const { footprint } of state.centres) {
      const { count, points, densities } = footprint
      for (let k = 0; k < count; k++) remaining[points[k]] += densities[k]
    }
    for (let i = 0; i < remaining.length; i++) remaining[i] *= this.rng()
    for (let j = 0; j < state.centres.length; j++) {
      const cluster = (members[j] ??= new Members(state.problem.events, next))
      const { count, points, densities } = state.centres[j].footprint
      cluster.clear()
      for (let k = 0; k < count; k++) {
        const i = points[k]
        if ((remaining[i] -= densities[k]) > 0) continue
        remaining[i] = Infinity
        cluster.add(i)
      }
    }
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
      (cluster.count * (ellipse.squared(to.x - x, to.y - y) - ellipse.squared(from.x - x, from.y - y))) / 2
    const isAccepted = cluster.areInReach(to.x, to.y, to.ellipse) && accepts(this.rng, logRatio)
    if (isAccepted) state.centres[j] = to
    state.release(isAccepted ? from : to)
    return isAccepted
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

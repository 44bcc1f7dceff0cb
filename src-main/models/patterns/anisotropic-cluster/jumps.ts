/** Birth, death and move (Pavlovičová 2024, Algorithm 1), and split and merge, with cluster membership summed out. */
import type { Position } from '../../../geometry/rings.ts'
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Ellipse } from './ellipse.ts'
import { Footprint, SQUARED_REACH } from './footprint.ts'
import type { Centre, ClusterState } from './state.ts'
import { accepts, BIRTH, DEATH, MOVE, SPLIT, type Tally } from './tally.ts'

/** The share of births that are uniform on the domain. The rest fall about an event, as events do about a centre. */
const UNIFORM_BIRTHS = 0.2
/** These are in standard deviations of a cluster. */
const SPLIT_SCALE = 0.7
const SHORTEST_STEP = 0.2
const LONGEST_STEP = 2

export class Jumps {
  private readonly state: ClusterState
  private readonly rng: Rng
  private readonly tally: Tally
  /** A cluster at the mean covariates, which scales every proposal. */
  private readonly usual = new Ellipse()
  private readonly usualFootprint = new Footprint()
  private readonly place: Position = [0, 0]
  /** The centres that would leave, then those that would come. */
  private readonly changed: Centre[] = []

  constructor(state: ClusterState, rng: Rng, tally: Tally) {
    this.state = state
    this.rng = rng
    this.tally = tally
  }

  /** Each proposal is picked from `mix`, which must list a move as often as its reverse. */
  run(proposals: number, mix: readonly number[]): void {
    this.state.problem.spread.ellipse(this.state.shape, this.usual)
    for (let turn = 0; turn < proposals; turn++) {
      const move = mix[drawIndex(this.rng, mix.length)]
      this.tally.note(move, this.propose(move))
    }
  }

  private propose(move: number): boolean {
    if (move === BIRTH) return this.birth()
    const { centres } = this.state
    const chosen = (this.changed[0] = centres[drawIndex(this.rng, centres.length)])
    if (move === MOVE) return this.move(chosen)
    if (move === SPLIT) return this.split(chosen)
    if (centres.length === 1) return false
    return move === DEATH ? this.decide(1, 1, -this.logBirthRatio(chosen, centres.length)) : this.merge(chosen)
  }

  private birth(): boolean {
    const { state, rng, place } = this
    const { domain, events } = state.problem
    if (rng() < UNIFORM_BIRTHS) domain.draw(rng, place)
    else {
      const event = drawIndex(rng, events.x.length)
      this.usual.draw(rng, events.x[event], events.y[event], 1, place)
      if (this.usual.squared(place[0] - events.x[event], place[1] - events.y[event]) > SQUARED_REACH) return false
      if (!domain.contains(place[0], place[1])) return false
    }
    const born = (this.changed[0] = state.makeTraced(place[0], place[1]))
    return this.decide(0, 1, this.logBirthRatio(born, state.centres.length + 1))
  }

  /** The chance that a death picks this one of `count` centres, over the density of its birth. */
  private logBirthRatio({ x, y, footprint }: Centre, count: number): number {
    const { domain, events, covariates } = this.state.problem
    if (covariates.length > 0) this.state.grid.fill(x, y, this.usual, (footprint = this.usualFootprint))
    let total = 0
    for (let k = 0; k < footprint.count; k++) total += footprint.densities[k]
    const nearEvents = total / events.x.length
    return -Math.log(count * (UNIFORM_BIRTHS / domain.area + (1 - UNIFORM_BIRTHS) * nearEvents))
  }

  private move({ x, y }: Centre): boolean {
    const { state, rng, place } = this
    this.usual.draw(rng, x, y, SHORTEST_STEP + (LONGEST_STEP - SHORTEST_STEP) * rng() ** 2, place)
    if (!state.problem.domain.contains(place[0], place[1])) return false
    this.changed[1] = state.makeTraced(place[0], place[1])
    return this.decide(1, 2, 0)
  }

  private split(whole: Centre): boolean {
    const { state, place, changed } = this
    const { domain } = state.problem
    this.usual.draw(this.rng, 0, 0, SPLIT_SCALE, place)
    const dx = place[0]
    const dy = place[1]
    if (!domain.contains(whole.x + dx, whole.y + dy) || !domain.contains(whole.x - dx, whole.y - dy)) return false
    const first = (changed[1] = state.makeTraced(whole.x + dx, whole.y + dy))
    const second = (changed[2] = state.makeTraced(whole.x - dx, whole.y - dy))
    const pair = this.affinity(first, second)
    const firstTotal = this.totalAffinity(first, whole) + pair
    const secondTotal = this.totalAffinity(second, whole) + pair
    return this.decide(1, 3, this.logSplitRatio(first, second, firstTotal, secondTotal, state.centres.length))
  }

  /** The partner is picked by affinity, since among many centres a pair picked at random is seldom close. */
  private merge(first: Centre): boolean {
    const { state, changed } = this
    const { centres } = state
    const firstTotal = this.totalAffinity(first, first)
    let left = firstTotal * this.rng()
    let second = first
    for (let j = 0; j < centres.length && left > 0; j++) {
      if (centres[j] === first) continue
      second = centres[j]
      left -= this.affinity(first, second)
    }
    const x = (first.x + second.x) / 2
    const y = (first.y + second.y) / 2
    if (!state.problem.domain.contains(x, y)) return false
    changed[1] = second
    changed[2] = state.makeTraced(x, y)
    const secondTotal = this.totalAffinity(second, second)
    return this.decide(2, 3, -this.logSplitRatio(first, second, firstTotal, secondTotal, centres.length - 1))
  }

  private affinity(a: Centre, b: Centre): number {
    const distance = 1 + this.usual.squared(a.x - b.x, a.y - b.y) / 12
    return 1 / (distance * distance * distance * distance)
  }

  private totalAffinity(centre: Centre, except: Centre): number {
    const { centres } = this.state
    let total = 0
    for (let j = 0; j < centres.length; j++) if (centres[j] !== except) total += this.affinity(centre, centres[j])
    return total
  }

  /** For one of `count` centres split into c + u and c - u. The totals are each part's affinities after the split. */
  private logSplitRatio(first: Centre, second: Centre, firstTotal: number, secondTotal: number, count: number): number {
    const pairPicked = (this.affinity(first, second) * (1 / firstTotal + 1 / secondTotal)) / (count + 1)
    const wholePicked = 1 / count
    const jacobian = 4
    const waysToSplit = 2 // u and -u give the same pair
    const logOffsetDensity = this.usual.logDensity((first.x - second.x) / 2, (first.y - second.y) / 2, SPLIT_SCALE)
    return Math.log((jacobian * pairPicked) / (waysToSplit * wholePicked)) - logOffsetDensity
  }

  /**
   * Accepts or rejects the first `leaving` of `changed` giving way to the rest, up to `count`. Half the time alpha is
   * scaled to keep the expected number of events, which lets large clusters split and merge. That is a shift of log
   * alpha which the reverse move undoes, so it has no Jacobian.
   */
  private decide(leaving: number, count: number, logProposalRatio: number): boolean {
    const { state, changed, rng } = this
    const { centres } = state
    let mass = state.mass
    for (let at = 0; at < count; at++) mass += at < leaving ? -changed[at].mass : changed[at].mass
    const logAlpha = rng() < 0.5 && mass > 0 ? state.logAlpha + Math.log(state.mass / mass) : state.logAlpha
    const isAccepted = accepts(
      rng,
      state.logGain(changed, leaving, count) +
        state.logTarget(centres.length + count - 2 * leaving, mass, logAlpha) -
        state.logTarget(centres.length, state.mass, state.logAlpha) +
        logProposalRatio,
    )
    for (let at = count - 1; at >= 0; at--) {
      const isLeaving = at < leaving
      if (isLeaving === isAccepted) state.release(changed[at])
      if (!isAccepted) continue
      state.include(changed[at], isLeaving ? -1 : 1)
      if (isLeaving) {
        centres[centres.indexOf(changed[at])] = centres[centres.length - 1]
        centres.pop()
      } else centres.push(changed[at])
    }
    if (isAccepted) state.logAlpha = logAlpha
    return isAccepted
  }
}

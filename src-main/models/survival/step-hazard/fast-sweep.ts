/** Reversible-jump moves (Green 1995) for the same posterior as the paper's cycle. None reads more than a few totals. */
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { NewSide } from './level-prior.ts'
import type { State } from './state.ts'
import { segmentLogLikelihood } from './steps.ts'

/** Births or deaths in a sweep, unless there are many jumps. */
const LEAST_TRIES = 10
/** From this many events, the data pin the levels so tightly that a jump can hardly move unless both its levels do. */
const MANY_EVENTS = 1000
/** In proposals that move two levels, the prior counts as this many events. It affects speed alone. */
const PRIOR_EVENTS = 10
/** A glide reaches from all the way between its neighbours down to e^-4 of that. */
const GLIDE_SCALES = 4

export class FastSweep {
  private readonly rng: Rng
  private readonly state: State
  /** Follows the count of jumps only in the warm-up, since doing so later would bias that count. */
  private tries = LEAST_TRIES
  /** The cut in hand, present or proposed, between the start of segment `first` and the end of segment `last`. */
  private readonly cut = {
    first: 0,
    last: 0,
    time: 0,
    piece: 0,
    eventsBefore: 0,
    eventsAfter: 0,
    exposureBefore: 0,
    exposureAfter: 0,
  }
  private readonly side: NewSide = { kept: 0, neighbour: 0, events: 0, exposure: 0 }

  constructor(rng: Rng, state: State) {
    this.rng = rng
    this.state = state
  }

  run(adapting: boolean): void {
    const { rng } = this
    const { steps, levels } = this.state
    if (adapting) this.tries = Math.max(LEAST_TRIES, 0.98 * this.tries + 0.02 * (steps.jumps / 2))
    for (let i = 0; i < this.tries; i++) this.birthOrDeath()
    if (steps.events[steps.jumps + 1] < MANY_EVENTS) for (let k = 1; k <= steps.jumps; k++) this.shift(k)
    else {
      for (let i = 0; i < 4 * this.tries; i++) this.splitOrMerge()
      for (let k = 1; k <= steps.jumps; k++) this.glide(k)
    }
    for (let k = 0; k <= steps.jumps; k++) levels.updateLevel(rng, steps, k)
    levels.rescale(rng, steps)
  }

  /** A birth cuts at a uniform time, and gives a new level to one side. A death at no jumps is a rejection. */
  birthOrDeath(): void {
    const { rng, cut, side } = this
    const { steps, levels, mu } = this.state
    const { start, end } = steps.tally
    const isBirth = rng() < 0.5
    if (isBirth) {
      const time = start + rng() * (end - start)
      const k = steps.segmentOf(time)
      if (!this.tryCut(k, k, time)) return
    } else if (!this.pickJump()) return

    const { first, last } = cut
    const { logLevels, jumps } = steps
    const isLater = rng() < 0.5
    const kept = (side.kept = logLevels[isLater ? first : last])
    side.events = isLater ? cut.eventsAfter : cut.eventsBefore
    side.exposure = isLater ? cut.exposureAfter : cut.exposureBefore
    if (isLater) side.neighbour = last === jumps ? Infinity : logLevels[last + 1]
    else side.neighbour = first === 0 ? -Infinity : logLevels[first - 1]
    const level = isBirth ? levels.propose(rng, side) : logLevels[isLater ? last : first]
    const before = isLater ? kept : level
    const after = isLater ? level : kept
    const logRatio =
      this.logDensityCut(before, after) -
      this.logDensityWhole(kept) +
      Math.log((mu * (end - start)) / (isBirth ? jumps + 1 : jumps)) - // jump prior, over the choice of time or jump
      levels.logProposal(level, side)
    this.settle(isBirth, logRatio, kept, before, after)
  }

  /**
   * A split cuts a segment chosen at random, so it looks where jumps are dense. It keeps the exposure-weighted mean of
   * the log levels, which makes the Jacobian 1, and draws their gap from a normal law fitted to the two sides.
   */
  splitOrMerge(): void {
    const { rng, cut } = this
    const { steps, mu } = this.state
    const { knots, logLevels } = steps
    const isSplit = rng() < 0.5
    if (isSplit) {
      const k = drawIndex(rng, steps.jumps + 1)
      if (!this.tryCut(k, k, knots[k] + rng() * (knots[k + 1] - knots[k]))) return
    } else if (!this.pickJump()) return

    const { first, last } = cut
    const events = cut.eventsBefore + cut.eventsAfter
    const exposure = cut.exposureBefore + cut.exposureAfter
    const share = exposure > 0 ? cut.exposureAfter / exposure : 0.5
    const precision = PRIOR_EVENTS + events * share * (1 - share)
    const centre = (cut.eventsAfter - events * share) / precision
    const gap = isSplit ? centre + drawNormal(rng) / Math.sqrt(precision) : logLevels[last] - logLevels[first]
    const whole = isSplit ? logLevels[first] : logLevels[first] + share * gap
    const before = isSplit ? whole - share * gap : logLevels[first]
    const after = isSplit ? before + gap : logLevels[last]
    const logRatio =
      this.logDensityCut(before, after) -
      this.logDensityWhole(whole) +
      Math.log(mu * (knots[last + 1] - knots[first])) - // jump prior; there are as many segments to split as jumps to merge
      0.5 * (Math.log(precision / (2 * Math.PI)) - precision * (gap - centre) * (gap - centre))
    this.settle(isSplit, logRatio, whole, before, after)
  }

  /** Proposes jump k anywhere between its neighbours. */
  shift(k: number): void {
    const { cut } = this
    const { steps } = this.state
    const { knots, logLevels } = steps
    if (!this.tryCut(k - 1, k, knots[k - 1] + this.rng() * (knots[k + 1] - knots[k - 1]))) return
    const logRatio =
      (cut.eventsBefore - steps.eventsIn(k - 1)) * (logLevels[k - 1] - logLevels[k]) -
      (cut.exposureBefore - steps.exposureIn(k - 1)) * (Math.exp(logLevels[k - 1]) - Math.exp(logLevels[k]))
    if (this.accepts(logRatio)) steps.place(k, cut.time, cut.piece)
  }

  /** Moves jump k a little or a lot, and each of its levels by as much as the observed rate on that side changes. */
  glide(k: number): void {
    const { rng, cut } = this
    const { steps } = this.state
    const { knots, logLevels } = steps
    this.takeJump(k)
    const { eventsBefore, eventsAfter, exposureBefore, exposureAfter } = cut
    const present = this.logDensityCut(logLevels[k - 1], logLevels[k])
    const reach = (knots[k + 1] - knots[k - 1]) * Math.exp(-GLIDE_SCALES * rng())
    if (!this.tryCut(k - 1, k, knots[k] + reach * (rng() - 0.5))) return
    const priorExposure = (PRIOR_EVENTS * (exposureBefore + exposureAfter)) / (1 + eventsBefore + eventsAfter)
    const before =
      logLevels[k - 1] +
      logRateChange(eventsBefore, exposureBefore, cut.eventsBefore, cut.exposureBefore, priorExposure)
    const after =
      logLevels[k] + logRateChange(eventsAfter, exposureAfter, cut.eventsAfter, cut.exposureAfter, priorExposure)
    if (!this.accepts(this.logDensityCut(before, after) - present)) return
    steps.place(k, cut.time, cut.piece)
    logLevels[k - 1] = before
    logLevels[k] = after
  }

  /** Takes in hand a cut at this time, unless it would leave a segment with no length. */
  private tryCut(first: number, last: number, time: number): boolean {
    const { tally, knots } = this.state.steps
    if (!(time > knots[first] && time < knots[last + 1])) return false
    const piece = tally.pieceOf(time)
    this.cut.time = time
    this.cut.piece = piece
    this.divide(first, last, tally.events[piece], tally.exposureUpTo(time, piece))
    return true
  }

  private pickJump(): boolean {
    const { jumps } = this.state.steps
    if (jumps > 0) this.takeJump(1 + drawIndex(this.rng, jumps))
    return jumps > 0
  }

  private takeJump(k: number): void {
    const { events, exposure } = this.state.steps
    this.divide(k - 1, k, events[k], exposure[k])
  }

  private divide(first: number, last: number, eventsUpToCut: number, exposureUpToCut: number): void {
    const { cut } = this
    const { events, exposure } = this.state.steps
    cut.first = first
    cut.last = last
    cut.eventsBefore = eventsUpToCut - events[first]
    cut.eventsAfter = events[last + 1] - eventsUpToCut
    cut.exposureBefore = exposureUpToCut - exposure[first]
    cut.exposureAfter = exposure[last + 1] - exposureUpToCut
  }

  /** The terms of the log posterior that involve the levels on the two sides of the cut. */
  private logDensityCut(before: number, after: number): number {
    const { cut } = this
    const { steps, levels } = this.state
    return (
      segmentLogLikelihood(before, cut.eventsBefore, cut.exposureBefore) +
      segmentLogLikelihood(after, cut.eventsAfter, cut.exposureAfter) +
      levels.logLink(before, after) +
      levels.logTies(steps, cut.first, cut.last, before, after)
    )
  }

  /** The same with one level and no cut. */
  private logDensityWhole(level: number): number {
    const { cut } = this
    const { steps, levels } = this.state
    return (
      segmentLogLikelihood(level, cut.eventsBefore + cut.eventsAfter, cut.exposureBefore + cut.exposureAfter) +
      levels.logTies(steps, cut.first, cut.last, level, level)
    )
  }

  /** `logRatio` is that of making the cut. Removing it has the reciprocal. */
  private settle(isMaking: boolean, logRatio: number, whole: number, before: number, after: number): void {
    const { first, time, piece } = this.cut
    if (!this.accepts(isMaking ? logRatio : -logRatio)) return
    if (isMaking) this.state.steps.split(first, time, piece, before, after)
    else this.state.steps.merge(first, whole)
  }

  private accepts(logRatio: number): boolean {
    if (Number.isNaN(logRatio)) throw new Error('An acceptance ratio of the step hazard is NaN.')
    return logRatio >= 0 || this.rng() < Math.exp(logRatio)
  }
}

function logRateChange(
  events: number,
  exposure: number,
  newEvents: number,
  newExposure: number,
  priorExposure: number,
): number {
  if (priorExposure === 0) return 0
  const eventRatio = (newEvents + PRIOR_EVENTS) / (events + PRIOR_EVENTS)
  return Math.log((eventRatio * (exposure + priorExposure)) / (newExposure + priorExposure))
}

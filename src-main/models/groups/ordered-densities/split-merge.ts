/**
 * Moves among the heavy components that keep each group's mean: splits and merges in the manner of Richardson and Green
 * (1997), new ways of sharing weight and shifts between two components, and shifts that start, stop or change steps.
 */
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { HeavySet } from './heavy-set.ts'
import type { Component, Mixture } from './mixture.ts'
import { Pair } from './pair.ts'

// These tune the proposals, and any values are right.
/** The chance that only the first of a pair shifts at a step, and again that only the second does. */
const ONE_SIDED = 0.3
/** When both shift, the tilt is normal with one of these standard deviations. */
const [NARROW_TILT, WIDE_TILT] = [0.3, 2]
/** Components further apart than this many standard deviations do not overlap enough to be worth moving together. */
const MAX_GAP = 4

const normalDensity = (x: number, sd: number): number => Math.exp(-0.5 * (x / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI))

function drawTilt(rng: Rng): number {
  const choice = rng()
  if (choice < 2 * ONE_SIDED) return choice < ONE_SIDED ? Infinity : -Infinity
  return drawNormal(rng) * (rng() < 0.5 ? NARROW_TILT : WIDE_TILT)
}

function logTiltProposal(tilt: number): number {
  if (!Number.isFinite(tilt)) return Math.log(ONE_SIDED)
  return Math.log((0.5 - ONE_SIDED) * (normalDensity(tilt, NARROW_TILT) + normalDensity(tilt, WIDE_TILT)))
}

export class SplitMerge {
  private readonly mixture: Mixture
  private readonly set: HeavySet
  private readonly pair: Pair
  private readonly moves: number

  constructor(set: HeavySet) {
    this.mixture = set.mixture
    this.set = set
    this.pair = new Pair(this.set)
    // The more rows, the less the Gibbs steps achieve alone.
    this.moves = Math.min(150, 6 + Math.round(set.mixture.rows / 16))
  }

  sweep(): void {
    const { rng } = this.mixture
    const { members } = this.set
    for (let move = 0; move < this.moves && members.length > 0; move++) {
      const choice = rng()
      const index = drawIndex(rng, members.length)
      const first = members[index]
      if (choice < 0.2) this.split(first)
      else if (choice < 0.35) this.reshift(first)
      else if (members.length > 1) {
        const second = members[(index + 1 + drawIndex(rng, members.length - 1)) % members.length]
        if (choice < 0.55) this.merge(first, second)
        else this.reshare(first, second)
      }
    }
  }

  /** Of splitting `merged`, one of `count` components, into the pair; all but the likelihood. */
  logSplitRatio(merged: Component, first: Component, second: Component, count: number): number {
    const { mixture, pair } = this
    const prior = Math.log(mixture.alpha) + pair.logPrior(first, second) - mixture.logPrior(merged)
    // A split picks 1 of `count`, and a merge 1 of count (count + 1) ordered pairs.
    return prior - this.logSplitProposal() - Math.log(count + 1)
  }

  /** The balance is uniform over all that leaves both parts heavy. */
  private maxBalance(): number {
    return Math.log(this.pair.weight / this.set.leastWeight - 1)
  }

  /** The spread is triangular. The data notice it when the variance that it adds is about 1 / sqrt(members) of the whole. */
  private maxSpread(): number {
    const { tau, rows } = this.mixture
    return (4 * (1 + rows * this.pair.weight) ** -0.25) / Math.sqrt(tau)
  }

  private logSplitProposal(): number {
    const { spread, shifts, tilts } = this.pair
    const maxSpread = this.maxSpread()
    let total = Math.log((1 - Math.abs(spread) / maxSpread) / maxSpread / (2 * this.maxBalance()))
    for (let e = 0; e < shifts.length; e++) if (shifts[e] > 0) total += logTiltProposal(tilts[e])
    return total
  }

  private split(merged: Component): void {
    const { pair, set } = this
    const { rng } = this.mixture
    if (merged.weight <= 2 * set.leastWeight) return
    pair.readMerged(merged)
    pair.balance = (2 * rng() - 1) * this.maxBalance()
    pair.spread = (rng() - rng()) * this.maxSpread()
    for (let e = 0; e < pair.tilts.length; e++) pair.tilts[e] = pair.shifts[e] > 0 ? drawTilt(rng) : 0
    const first = pair.part(1)
    const second = pair.part(-1)
    set.propose(this.logSplitRatio(merged, first, second, set.members.length), merged, undefined, first, second)
  }

  private merge(first: Component, second: Component): void {
    const { pair, set } = this
    pair.read(first, second)
    if (Math.abs(pair.spread) >= this.maxSpread()) return
    const merged = pair.merged()
    set.propose(-this.logSplitRatio(merged, first, second, set.members.length - 1), first, second, merged)
  }

  /** Changes one of the ways in which two overlapping components differ. */
  private reshare(first: Component, second: Component): void {
    const { pair, set } = this
    const { rng, tau } = this.mixture
    const maxGap = MAX_GAP / Math.sqrt(tau)
    pair.read(first, second)
    if (pair.gap() > maxGap) return
    let logRatio = -pair.logPrior(first, second)
    const e = drawIndex(rng, pair.tilts.length)
    if (rng() < 0.5 && pair.shifts[e] > 0) {
      logRatio += logTiltProposal(pair.tilts[e])
      pair.tilts[e] = drawTilt(rng)
      logRatio -= logTiltProposal(pair.tilts[e])
    } else {
      // Steps of many sizes, since the room to move depends on the overlap.
      const size = Math.exp(-2 * rng())
      pair.balance += 2 * size * drawNormal(rng)
      pair.spread += 0.2 * size * this.maxSpread() * drawNormal(rng)
      if (pair.gap() > maxGap) return
    }
    const next = pair.part(1)
    const nextToo = pair.part(-1)
    set.propose(logRatio + pair.logPrior(next, nextToo), first, second, next, nextToo)
  }

  /** Starts or stops the shift at a step, or swaps it with that of the next step. */
  private reshift(old: Component): void {
    const { mixture, set } = this
    const { rng, tau, rows, steps } = mixture
    const e = drawIndex(rng, steps.length)
    const other = (e + 1) % steps.length
    const isSwap = other !== e && rng() < 0.5
    if (isSwap && old.shifts[e] === old.shifts[other]) return
    const next = mixture.take()
    next.weight = old.weight
    next.shifts.set(old.shifts)
    let logProposalRatio = 0
    if (isSwap) {
      next.shifts[e] = old.shifts[other]
      next.shifts[other] = old.shifts[e]
    } else {
      const meanShift = 4 / Math.sqrt(tau * (4 + rows * old.weight))
      const isStart = old.shifts[e] === 0
      next.shifts[e] = isStart ? -meanShift * Math.log(rng()) : 0
      const logDensity = -(old.shifts[e] + next.shifts[e]) / meanShift - Math.log(meanShift)
      logProposalRatio = isStart ? -logDensity : logDensity
    }
    set.centreAt(next, set.centreOf(old))
    set.propose(mixture.logPrior(next) - mixture.logPrior(old) + logProposalRatio, old, undefined, next)
  }
}

/** Exact draws of a point process by dominated coupling from the past (Kendall and Møller 2000). */
import { grown } from '../numerics/grown.ts'
import { drawPoisson } from '../numerics/random.ts'
import type { Rng } from '../numerics/rng.ts'

/** A draw needed more than it was allowed. Drawing again in its place would favour the quick draws. */
export class OverBudget extends Error {}

/** Comparisons of points that a budget of events allows. A sparse pattern needs fewer than ten for each event. */
export function workFor(budget: number): number {
  return Math.min(50 * budget, 100_000_000 + 12 * budget)
}

/** About 400 MB of stored points. */
const MAX_USUAL_BUDGET = 16_000_000

/** Events to allow one draw: many times what a pattern needs unless it is near a phase transition. */
export function usualBudget(expected: number): number {
  return Math.min(MAX_USUAL_BUDGET, Math.max(2_000_000, Math.ceil(400 * expected)))
}

/** The upper and lower processes. Points are numbered from 0 in each draw, and the lower lies within the upper. */
export interface CoupledBounds {
  /** The mean count of the dominating process: the bound on the conditional intensity, times the window's size. */
  readonly expected: number
  /** Points in the lower process, and in the upper alone. */
  readonly settled: number
  readonly unsettled: number
  /** Gives the point a place, a mark, and the one uniform that decides its birth in every replay. */
  create(point: number, rng: Rng): void
  clear(): void
  /** Puts the point in the upper process alone. */
  suppose(point: number): void
  /** A birth: the point enters both processes, the upper, or neither. */
  offer(point: number): void
  /** A death, of a point that may be in neither. */
  remove(point: number): void
}

/** A birth-and-death process with Poisson equilibrium, run backwards from time 0. */
export class DominatingHistory {
  /** Latest first. A point's number is its birth, and the complement of that its death. */
  events = new Int32Array(0)
  jumps = 0
  /** In mean lifetimes. Only the order of events decides a draw, so each wait is taken at its mean. */
  time = 0
  /** The first `count` are the points alive at the earliest time reached. */
  alive = new Int32Array(0)
  count = 0
  private created = 0
  private readonly bounds: CoupledBounds
  private readonly budget: number

  constructor(bounds: CoupledBounds, budget: number) {
    this.bounds = bounds
    this.budget = budget
  }

  restart(rng: Rng): void {
    this.jumps = this.time = this.count = this.created = 0
    for (let left = drawPoisson(rng, this.bounds.expected); left > 0; left--) this.add(rng)
  }

  /** Goes back by one event, and returns it. */
  stepBack(rng: Rng): number {
    if (this.jumps >= this.budget) throw new OverBudget()
    if (this.jumps === this.events.length) this.events = grown(this.events, this.jumps + 1)
    const { alive, count } = this
    const { expected } = this.bounds
    this.time += 1 / (expected + count)
    const choice = rng() * (expected + count)
    if (choice >= count) return (this.events[this.jumps++] = ~this.add(rng))
    const slot = choice | 0
    const point = alive[slot]
    alive[slot] = alive[--this.count]
    return (this.events[this.jumps++] = point)
  }

  extendTo(time: number, rng: Rng): void {
    while (this.time < time) this.stepBack(rng)
  }

  private add(rng: Rng): number {
    if (this.count === this.alive.length) this.alive = grown(this.alive, this.count + 1)
    this.bounds.create(this.created, rng)
    return (this.alive[this.count++] = this.created++)
  }
}

/** What a draw took: how far back its last pass began, and the dominating process's jumps since then. */
export interface Cost {
  time: number
  jumps: number
}

export class DominatedCftp {
  private readonly bounds: CoupledBounds
  private readonly history: DominatingHistory
  private readonly firstTime: number

  /** Any fixed `firstTime` is exact. The last point of the start outlives about log(expected) mean lifetimes. */
  constructor(bounds: CoupledBounds, budget: number, firstTime: number = 2 + 1.5 * Math.log1p(bounds.expected)) {
    this.bounds = bounds
    this.history = new DominatingHistory(bounds, budget)
    this.firstTime = firstTime
  }

  /** Leaves the draw in the lower process. Doubling keeps every event and uniform: fresh ones would bias it. */
  draw(rng: Rng): Cost {
    const { bounds, history } = this
    bounds.clear()
    history.restart(rng)
    for (let time = this.firstTime; ; time *= 2) {
      history.extendTo(time, rng)
      this.replay()
      if (bounds.unsettled === 0) return { time, jumps: history.jumps }
    }
  }

  /** Runs the bounds forwards to time 0. `watch` is called before each jump. */
  replay(watch?: () => void): void {
    const { bounds } = this
    const { events, jumps, alive, count } = this.history
    bounds.clear()
    for (let slot = 0; slot < count; slot++) bounds.suppose(alive[slot])
    for (let at = jumps - 1; at >= 0; at--) {
      watch?.()
      const event = events[at]
      if (event >= 0) bounds.offer(event)
      else bounds.remove(~event)
    }
  }
}

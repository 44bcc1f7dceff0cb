/** A step hazard, with the events and exposure of each segment at hand. */
import { grown } from '../../../numerics/grown.ts'
import type { Tally } from './tally.ts'

export class Steps {
  readonly tally: Tally
  /** Segment k, for k from 0 to `jumps`, runs from knots[k] to knots[k + 1]. */
  jumps = 0
  knots = new Float64Array(64)
  /** Logarithms, since large changes let the levels underflow. */
  logLevels = new Float64Array(64)
  /** Up to each knot. */
  events = new Float64Array(64)
  exposure = new Float64Array(64)

  constructor(tally: Tally, logLevel: number) {
    this.tally = tally
    this.logLevels[0] = logLevel
    this.knots.set([tally.start, tally.end])
    this.events[1] = tally.events[tally.times.length - 1]
    this.exposure[1] = tally.exposure[tally.times.length - 1]
  }

  eventsIn(k: number): number {
    return this.events[k + 1] - this.events[k]
  }

  exposureIn(k: number): number {
    return this.exposure[k + 1] - this.exposure[k]
  }

  /** `piece` is the tally's piece that holds the time. */
  place(k: number, time: number, piece: number): void {
    this.knots[k] = time
    this.events[k] = this.tally.events[piece]
    this.exposure[k] = this.tally.exposureUpTo(time, piece)
  }

  /** Cuts segment k in two, with these log levels. */
  split(k: number, time: number, piece: number, before: number, after: number): void {
    if (this.jumps + 3 > this.knots.length) {
      for (const name of ['knots', 'logLevels', 'events', 'exposure'] as const)
        this[name] = grown(this[name], this.jumps + 3)
    }
    for (let j = ++this.jumps; j > k; j--) this.copy(j, j + 1)
    this.place(k + 1, time, piece)
    this.logLevels[k] = before
    this.logLevels[k + 1] = after
  }

  /** Joins segments k and k + 1. */
  merge(k: number, logLevel: number): void {
    for (let j = k + 1; j <= this.jumps; j++) this.copy(j + 1, j)
    this.jumps--
    this.logLevels[k] = logLevel
  }

  logLikelihood(): number {
    let total = 0
    for (let k = 0; k <= this.jumps; k++)
      total += segmentLogLikelihood(this.logLevels[k], this.eventsIn(k), this.exposureIn(k))
    return total
  }

  segmentOf(time: number): number {
    let k = 0
    while (k < this.jumps && this.knots[k + 1] < time) k++
    return k
  }

  /** The integral of the hazard between two times. */
  integral(from: number, to: number): number {
    const { knots, logLevels } = this
    let total = 0
    for (let k = this.segmentOf(from); k <= this.jumps && knots[k] < to; k++)
      total += Math.exp(logLevels[k]) * (Math.min(to, knots[k + 1]) - Math.max(from, knots[k]))
    return total
  }

  private copy(from: number, to: number): void {
    this.knots[to] = this.knots[from]
    this.logLevels[to] = this.logLevels[from]
    this.events[to] = this.events[from]
    this.exposure[to] = this.exposure[from]
  }
}

export function segmentLogLikelihood(logLevel: number, events: number, exposure: number): number {
  return events * logLevel - Math.exp(logLevel) * exposure
}

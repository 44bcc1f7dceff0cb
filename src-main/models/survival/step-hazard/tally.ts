/**
 * Running events and exposure along the sampler's time axis. A decreasing hazard is an increasing one in reversed
 * time, so there the axis is minus the time, and no move needs to know.
 */
import type { RiskSet } from '../risk-set.ts'

export class Tally {
  /** Ascending from one end of the window to the other. Piece i runs from times[i] to times[i + 1]. */
  readonly times: Float64Array
  /** Up to and including each time. */
  readonly events: Float64Array
  readonly exposure: Float64Array
  /** Within each piece. */
  readonly atRisk: Float64Array
  readonly start: number
  readonly end: number
  /** The first piece that can hold a time in each of many equal buckets, which spares most of a binary search. */
  private readonly firstPiece: Int32Array
  private readonly bucketsPerTime: number

  constructor(risk: RiskSet, from: number, to: number, isReversed: boolean) {
    const lead = Number(from < risk.times[0])
    const size = lead + risk.times.length + Number(risk.end < to)
    const padded = (values: Float64Array): Float64Array => {
      const copy = new Float64Array(size)
      copy.set(values, lead)
      return copy
    }
    const [times, events, atRisk] = [padded(risk.times), padded(risk.events), padded(risk.atRisk)]
    times[0] = from
    times[size - 1] = to
    if (isReversed) {
      for (const values of [times, events, atRisk]) values.reverse()
      for (let i = 0; i < size; i++) times[i] = -times[i]
    } else atRisk.copyWithin(0, 1)

    this.exposure = new Float64Array(size)
    for (let i = 1; i < size; i++) {
      events[i] += events[i - 1]
      this.exposure[i] = this.exposure[i - 1] + atRisk[i - 1] * (times[i] - times[i - 1])
    }
    this.times = times
    this.events = events
    this.atRisk = atRisk
    this.start = times[0]
    this.end = times[size - 1]

    this.bucketsPerTime = size / (to - from)
    this.firstPiece = new Int32Array(size + 2)
    for (let bucket = 0, piece = 0; bucket < size + 2; bucket++) {
      while (piece < size - 2 && this.bucketOf(times[piece + 1]) < bucket) piece++
      this.firstPiece[bucket] = piece
    }
  }

  /** The last piece that starts at or before a time in the window. */
  pieceOf(time: number): number {
    const bucket = this.bucketOf(time)
    let low = this.firstPiece[bucket]
    let high = this.firstPiece[bucket + 1]
    while (low < high) {
      const middle = (low + high + 1) >>> 1
      if (this.times[middle] <= time) low = middle
      else high = middle - 1
    }
    return low
  }

  exposureUpTo(time: number, piece: number): number {
    return this.exposure[piece] + this.atRisk[piece] * (time - this.times[piece])
  }

  private bucketOf(time: number): number {
    return Math.floor((time - this.start) * this.bucketsPerTime)
  }
}

/** A state of the chain, packed small: eta, then each time as one of 65,536 equal steps of its own interval. */
import type { LatentTimes, Records } from './latent-times.ts'

const STEPS = 2 ** 16
const STEPS_PER_NUMBER = 4

export interface Realisation {
  timeOf(interval: number): number
}

/** In numbers. */
export function snapshotLength({ from }: Records): number {
  return 1 + Math.ceil(from.length / STEPS_PER_NUMBER)
}

function stepsIn({ buffer, byteOffset, length }: Float64Array): Uint16Array {
  return new Uint16Array(buffer, byteOffset + Float64Array.BYTES_PER_ELEMENT, STEPS_PER_NUMBER * (length - 1))
}

export function packState(records: Records, times: LatentTimes, eta: number): Float64Array {
  const { from, to } = records
  const snapshot = new Float64Array(snapshotLength(records))
  const steps = stepsIn(snapshot)
  snapshot[0] = eta
  for (let i = 0; i < from.length; i++)
    steps[i] = Math.min(STEPS - 1, (STEPS * (times.timeOf(i) - from[i])) / (to[i] - from[i]))
  return snapshot
}

export class State implements Realisation {
  readonly eta: number
  private readonly records: Records
  private readonly steps: Uint16Array

  constructor(records: Records, snapshot: Float64Array) {
    this.eta = snapshot[0]
    this.records = records
    this.steps = stepsIn(snapshot)
  }

  timeOf(interval: number): number {
    const { from, to } = this.records
    return from[interval] + ((this.steps[interval] + 0.5) / STEPS) * (to[interval] - from[interval])
  }
}

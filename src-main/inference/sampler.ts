/** What a model gives the chain driver. A kernel only makes transitions; the driver owns everything about the run. */
import type { Rng } from '../numerics/rng.ts'

/** A number that means the same in every state. Each is stored, and must pass the convergence checks. */
export interface Quantity {
  name: string
  /** In an analyst's words. */
  label: string
}

/** One chain's state and moves. */
export interface Kernel {
  /** One iteration. Tuning may change only while `adapting`, which holds for exactly the warm-up. */
  step(adapting: boolean): void
  /** Writes the current value of each quantity, in their declared order. Draws no random numbers. */
  record(values: Float64Array): void
  /** A fresh copy of whatever else `summarise` needs, of any length. Draws no random numbers. */
  snapshot?(): Float64Array
}

export interface Sampler {
  quantities: Quantity[]
  /** Iterations per chain: to discard, then to run before the first look at convergence. */
  warmup: number
  draws: number
  /** Where the automatic run gives up, in iterations per chain after warm-up. By default 32 times `draws`. */
  maxIterations?: number
  /** A dispersed starting state. `warmup` is the number of adapting steps that will follow. */
  init(rng: Rng, warmup: number): Kernel
}

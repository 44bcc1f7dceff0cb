/** Runs one chain, and keeps an evenly spaced, bounded set of its draws however long it runs. */
import type { Rng } from '../numerics/rng.ts'
import type { Kernel, Sampler } from './sampler.ts'
import { spacedIndices } from './thinning.ts'

/** Numbers held in one chain's snapshots, at most (32 MB). */
const SNAPSHOT_BUDGET = 4_000_000

/** Run until `iterations` in all; keep the iterations after `discard` whose distance from the warm-up divides by `thin`. */
export interface Stage {
  iterations: number
  discard: number
  thin: number
}

export interface ChainDraws {
  /** Draw by draw, each with one value per quantity. */
  values: Float64Array
  snapshots: Float64Array[]
}

export interface ChainSample extends ChainDraws {
  /** How many draws it was taken from. */
  count: number
}

export class Chain {
  private readonly sampler: Sampler
  private readonly kernel: Kernel
  private readonly warmup: number
  private iteration = 0
  private stage?: Stage
  private count = 0
  private keptIterations = new Int32Array(0)
  private kept = new Float64Array(0)
  private snapshots: { iteration: number; state: Float64Array }[] = []
  private snapshotSize = 0
  private snapshotThin = 1

  constructor(sampler: Sampler, rng: Rng, warmup: number) {
    this.sampler = sampler
    this.warmup = warmup
    this.kernel = sampler.init(rng, warmup)
  }

  /**
   * Each stage's `thin` must be a multiple of the one before, and its `discard` no smaller. Returns false if `pauses`
   * stopped it short. Given the same stage again, it then goes on to the draws that it would have made anyway.
   */
  advance(stage: Stage, pauses?: (iteration: number) => boolean): boolean {
    const width = this.sampler.quantities.length
    if (JSON.stringify(stage) !== JSON.stringify(this.stage)) this.count = this.makeRoom((this.stage = stage))
    while (this.iteration < stage.iterations) {
      this.kernel.step(this.iteration < this.warmup)
      this.iteration++
      if (this.isKept(this.iteration, stage)) {
        this.record(this.kept.subarray(this.count * width, (this.count + 1) * width))
        this.keptIterations[this.count++] = this.iteration
        this.takeSnapshot()
      }
      if (pauses?.(this.iteration)) break
    }
    return this.iteration >= stage.iterations
  }

  draws(): ChainDraws {
    return { values: this.kept, snapshots: this.snapshots.map(({ state }) => state) }
  }

  /** At most so many of the draws so far. */
  sample(most: number): ChainSample {
    const { count, kept, snapshots } = this
    const width = this.sampler.quantities.length
    const draws = [...spacedIndices(count, most)].flatMap((draw) => [
      ...kept.subarray(draw * width, (draw + 1) * width),
    ])
    return {
      count,
      values: Float64Array.from(draws),
      snapshots: Array.from(spacedIndices(snapshots.length, most), (index) => snapshots[index].state),
    }
  }

  private isKept(iteration: number, { discard, thin }: Stage): boolean {
    return iteration > discard && (iteration - this.warmup) % thin === 0
  }

  /** Sizes the store for the stage, carries over the draws that it keeps, and returns how many those are. */
  private makeRoom(stage: Stage): number {
    const width = this.sampler.quantities.length
    const size = keptDraws(stage, this.warmup)
    const iterations = new Int32Array(size)
    const values = new Float64Array(size * width)
    let count = 0
    this.keptIterations.forEach((iteration, draw) => {
      if (!this.isKept(iteration, stage)) return
      values.set(this.kept.subarray(draw * width, (draw + 1) * width), count * width)
      iterations[count++] = iteration
    })
    this.keptIterations = iterations
    this.kept = values
    this.snapshotThin = Math.max(this.snapshotThin, stage.thin)
    this.keepSnapshots(stage.discard)
    return count
  }

  private record(values: Float64Array): void {
    this.kernel.record(values)
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(values[i])) continue
      throw new Error(`"${this.sampler.quantities[i].label}" became ${values[i]} at iteration ${this.iteration}.`)
    }
  }

  private takeSnapshot(): void {
    if (!this.kernel.snapshot || (this.iteration - this.warmup) % this.snapshotThin !== 0) return
    const state = this.kernel.snapshot()
    this.snapshots.push({ iteration: this.iteration, state })
    this.snapshotSize += state.length
    if (this.snapshotSize > SNAPSHOT_BUDGET && this.snapshots.length >= 16) {
      this.snapshotThin *= 2
      this.keepSnapshots(0)
    }
  }

  private keepSnapshots(discard: number): void {
    const stage = { iterations: this.iteration, discard, thin: this.snapshotThin }
    this.snapshots = this.snapshots.filter(({ iteration }) => this.isKept(iteration, stage))
    this.snapshotSize = this.snapshots.reduce((total, { state }) => total + state.length, 0)
  }
}

/** How many draws each chain holds at the end of a stage. */
export function keptDraws({ iterations, discard, thin }: Stage, warmup: number): number {
  return Math.floor((iterations - warmup) / thin) - Math.floor((discard - warmup) / thin)
}

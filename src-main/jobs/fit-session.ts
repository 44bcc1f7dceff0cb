/** One worker's share of a fit: the prepared data, and the chains that live there. */
import type { Run } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import type { Monitor, Result } from '../contract/result.ts'
import { Chain, type ChainDraws, type ChainSample, type Stage } from '../inference/chain.ts'
import { monitorsOf } from '../inference/convergence.ts'
import { Draws } from '../inference/draws.ts'
import type { Schedule } from '../inference/driver.ts'
import type { Sampler } from '../inference/sampler.ts'
import type { Model, Prepared, Task } from '../models/model.ts'
import { parseOptions } from '../models/options.ts'
import { seededRng } from '../numerics/rng.ts'
import { withGeography } from './geography.ts'
import { checkResultBody } from './result-check.ts'

/** The part of a result that does not depend on how the run went. */
export type ResultBody = Omit<Result, 'model' | 'version' | 'seed' | 'convergence' | 'seconds'>

export interface Summarised {
  body: ResultBody
  memo?: Float64Array
}

export type OnFraction = (fraction: number) => void

export class FitSession {
  private readonly model: Model
  private readonly data: Dataset
  private readonly seed: number
  private readonly prepared: Prepared
  private readonly tasks: Task<unknown>[]
  private readonly chains = new Map<number, Chain>()
  private answers: unknown[] = []
  private sampler?: Sampler

  constructor(model: Model, data: Dataset, options: Record<string, unknown>, { seed, draws }: Run) {
    this.model = model
    this.data = data
    this.seed = seed
    this.prepared = model.prepare(data, parseOptions(model, options), draws)
    this.tasks = model.tasks?.(this.prepared) ?? []
  }

  taskCount(): number {
    return this.tasks.length
  }

  /** Adds the next round to the tasks, given the answers of all so far. Returns how many there now are. */
  addTasks(answers: unknown[]): number {
    return this.tasks.push(...(this.model.nextTasks?.(this.prepared, answers) ?? []))
  }

  runTask(index: number, onFraction: OnFraction): unknown {
    return this.tasks[index](seededRng(this.seed, `task ${index}`), onFraction)
  }

  /** Takes the answers of all tasks, and says how the chains are to be run, if there are any. */
  plan(answers: unknown[]): Schedule | undefined {
    this.answers = answers
    this.sampler = this.model.sampler?.(this.prepared, answers)
    if (!this.sampler) return undefined
    const { quantities, warmup, draws, maxIterations } = this.sampler
    return { quantities, warmup, draws, maxIterations }
  }

  /** Returns the chain's kept values, or nothing if it has paused after so many seconds. */
  advance(
    index: number,
    stage: Stage,
    warmup: number,
    seconds: number,
    onIteration: (iteration: number) => void,
  ): Float64Array | undefined {
    const chain = this.chains.get(index) ?? new Chain(this.requireSampler(), seededRng(this.seed, index), warmup)
    this.chains.set(index, chain)
    const pauseAt = performance.now() + 1000 * seconds
    const hasFinished = chain.advance(stage, (iteration) => {
      onIteration(iteration)
      return seconds < Infinity && performance.now() > pauseAt
    })
    return hasFinished ? chain.draws().values : undefined
  }

  sample(index: number, most: number): ChainSample {
    return this.chains.get(index)?.sample(most) ?? { count: 0, values: new Float64Array(), snapshots: [] }
  }

  snapshots(index: number): Float64Array[] {
    return this.chains.get(index)?.draws().snapshots ?? []
  }

  /** Diagnoses the quantities from `first` up to but not including `end`. */
  monitor(chains: Float64Array[], first: number, end: number): Monitor[] {
    return monitorsOf(this.requireSampler().quantities, chains, first, end)
  }

  summarise(chains: ChainDraws[]): Summarised {
    const { model, prepared, answers, data } = this
    const draws = this.sampler && new Draws(this.sampler.quantities, chains)
    const conclusions = model.summarise(prepared, { draws, answers, rng: seededRng(this.seed, 'summary') })
    const body = checkResultBody({
      options: prepared.options,
      data: { rows: data.rows, used: prepared.used },
      notices: [...data.notices, ...prepared.notices, ...(conclusions.notices ?? [])],
      findings: conclusions.findings,
      assumptions: model.assumptions,
      estimates: conclusions.estimates,
      ...withGeography(conclusions.blocks, data),
      ...(conclusions.loo && { loo: conclusions.loo }),
    })
    return { body, memo: conclusions.memo }
  }

  private requireSampler(): Sampler {
    if (!this.sampler) throw new Error(`${this.model.id} has no sampler.`)
    return this.sampler
  }
}

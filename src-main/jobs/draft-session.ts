/** Makes drafts of a fit's figures in a worker of their own, so that they can change none of its numbers. */
import type { Run } from '../contract/analysis.ts'
import type { Dataset } from '../contract/dataset.ts'
import type { Draft } from '../contract/result.ts'
import type { ChainDraws } from '../inference/chain.ts'
import type { Model } from '../models/model.ts'
import { FitSession, type ResultBody } from './fit-session.ts'

/** The first draft comes from one short chain of its own, which stops early if it is slow. */
const SKETCH = { warmup: 30, draws: 40, seconds: 0.25, leastDraws: 8 }
const FIGURES = 2

function draftOf({ blocks, geography, options }: ResultBody, draws: number): Draft {
  const figures = blocks.filter(({ kind, placement = 'main' }) => kind !== 'table' && placement === 'main')
  const shown = figures.slice(0, FIGURES)
  const layers = blocks.filter(({ id }) => shown.some(({ over }) => over?.includes(id)))
  return { figures: shown, layers, geography, options, draws }
}

export class DraftSession {
  private readonly open: (changes: object, draws?: number) => FitSession
  private readonly model: Model
  private following?: FitSession

  constructor(model: Model, data: Dataset, options: Record<string, unknown>, run: Run) {
    this.model = model
    this.open = (changes, draws = run.draws) =>
      new FitSession(model, data, { ...options, ...changes }, { ...run, draws })
  }

  /** A rough fit from nothing, which need not wait for the real one's tasks and warm-up. */
  sketch(): Draft {
    const session = this.open(this.model.draftOptions ?? {}, SKETCH.draws)
    const answers: unknown[] = []
    for (let count = session.taskCount(); answers.length < count; count = session.addTasks(answers)) {
      while (answers.length < count) answers.push(session.runTask(answers.length, () => {}))
    }
    if (!session.plan(answers)) return draftOf(session.summarise([]).body, 0)
    const { warmup, draws, seconds, leastDraws } = SKETCH
    const runTo = (kept: number, limit: number): unknown =>
      session.advance(0, { iterations: warmup + kept, discard: warmup, thin: 1 }, warmup, limit, () => {})
    const started = performance.now()
    runTo(leastDraws, Infinity)
    runTo(draws, seconds - (performance.now() - started) / 1000)
    const sample = session.sample(0, draws)
    return draftOf(session.summarise([sample]).body, sample.count)
  }

  /** Takes the answers of the real fit's tasks. */
  follow(answers: unknown[]): void {
    this.following = this.open({})
    this.following.plan(answers)
  }

  /** From some of the real chains' draws so far, which are pooled as one chain, since their lengths differ. */
  refine(samples: ChainDraws[], draws: number): Draft {
    if (!this.following) throw new Error('The draft does not follow a fit.')
    const values = Float64Array.from(samples.flatMap((sample) => [...sample.values]))
    const pooled = { values, snapshots: samples.flatMap(({ snapshots }) => snapshots) }
    return draftOf(this.following.summarise([pooled]).body, draws)
  }
}

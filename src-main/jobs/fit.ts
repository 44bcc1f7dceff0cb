/** Takes one fit from a dataset to a result, spreading its tasks and chains over the sessions that it is given. */
import type { Progress, Run } from '../contract/analysis.ts'
import type { Convergence, Monitor, Result } from '../contract/result.ts'
import { VERSION } from '../contract/version.ts'
import type { Stage } from '../inference/chain.ts'
import { columnOf } from '../inference/draws.ts'
import { type ChainSet, drive, type Schedule } from '../inference/driver.ts'
import type { Drafts } from './drafts.ts'
import type { FitSession, Summarised } from './fit-session.ts'
import { trackStage } from './progress.ts'

/** A FitSession, on this thread or in a worker. */
export type SessionHandle = {
  [Method in keyof FitSession]: (
    ...args: Parameters<FitSession[Method]>
  ) => ReturnType<FitSession[Method]> | Promise<ReturnType<FitSession[Method]>>
}

export interface Fitted {
  result: Result
  /** Each monitored quantity's draws, chain after chain. */
  draws: Map<string, Float64Array>
  memo?: Float64Array
}

/** While drafts are wanted, the chains of one worker take turns of this length, so that all of them show in each. */
const TURN_SECONDS = 0.15

type OnProgress = (progress: Progress) => void

const EXACT: Convergence = { status: 'exact', verdict: 'Computed directly: there are no chains to converge.' }

/** Round after round, each session takes the next task as it becomes free. A task's stream depends on its index alone. */
async function runTasks(sessions: SessionHandle[], onProgress: OnProgress): Promise<unknown[]> {
  const answers: unknown[] = []
  let count = await sessions[0].taskCount()
  for (let round = 1; answers.length < count; round++) {
    const first = answers.length
    const reporter = trackStage(round === 1 ? 'Computing' : `Computing, round ${round}`, count - first, onProgress)
    let next = first
    await Promise.all(
      sessions.map(async (session) => {
        for (let index = next++; index < count; index = next++) {
          answers[index] = await session.runTask(index, reporter(index - first))
          reporter(index - first)(1)
        }
      }),
    )
    count = await sessions[0].addTasks(answers)
    if (count > answers.length) await Promise.all(sessions.slice(1).map((session) => session.addTasks(answers)))
  }
  return answers
}

/** Chain c lives in session c modulo their number. Its stream depends on c alone. */
class SpreadChains implements ChainSet {
  summarised?: Summarised
  secondsSampling = 0
  private values: Float64Array[] = []
  private iterations = 0
  private readonly sessions: SessionHandle[]
  private readonly homes: SessionHandle[]
  private readonly schedule: Schedule
  private readonly onProgress: OnProgress
  private readonly drafts?: Drafts

  constructor(sessions: SessionHandle[], chains: number, schedule: Schedule, onProgress: OnProgress, drafts?: Drafts) {
    this.drafts = drafts
    this.sessions = sessions
    this.homes = Array.from({ length: chains }, (_, chain) => sessions[chain % sessions.length])
    this.schedule = schedule
    this.onProgress = onProgress
  }

  async advance(stage: Stage, warmup: number): Promise<void> {
    const started = performance.now()
    const name = this.values.length === 0 ? 'Sampling' : 'Sampling longer, until the chains agree'
    const reporter = trackStage(name, this.homes.length, this.onProgress)
    const { homes, drafts, iterations: from } = this
    const finish = async (home: SessionHandle, chain: number): Promise<Float64Array> => {
      const report = (iteration: number): void => reporter(chain)((iteration - from) / (stage.iterations - from))
      for (;;) {
        const values = await home.advance(chain, stage, warmup, drafts ? TURN_SECONDS : Infinity, report)
        if (values) return values
        drafts?.offer((most) => Promise.all(homes.map((each, c) => each.sample(c, Math.ceil(most / homes.length)))))
      }
    }
    this.values = await Promise.all(homes.map(finish))
    this.iterations = stage.iterations
    this.secondsSampling += (performance.now() - started) / 1000
  }

  async monitor(): Promise<Monitor[]> {
    this.onProgress({ stage: 'Checking convergence' })
    const share = Math.ceil(this.schedule.quantities.length / this.sessions.length)
    const parts = this.sessions.map((session, index) =>
      session.monitor(this.values, index * share, (index + 1) * share),
    )
    return (await Promise.all(parts)).flat()
  }

  columns(): Map<string, Float64Array> {
    const { quantities } = this.schedule
    return new Map(quantities.map(({ name }, index) => [name, columnOf(this.values, quantities.length, index)]))
  }

  async conclude(): Promise<Monitor[]> {
    this.onProgress({ stage: 'Summarising' })
    const chains = await Promise.all(
      this.homes.map(async (home, chain) => ({ values: this.values[chain], snapshots: await home.snapshots(chain) })),
    )
    this.summarised = await this.sessions[0].summarise(chains)
    return Object.entries(this.summarised.body.estimates).map(([name, estimate]) => ({
      ...estimate,
      name,
      label: estimate.label ?? name,
    }))
  }
}

export async function runFit(
  model: string,
  run: Run,
  sessions: SessionHandle[],
  onProgress: OnProgress,
  drafts?: Drafts,
): Promise<Fitted> {
  const started = performance.now()
  const elapsed = (): number => (performance.now() - started) / 1000
  const answers = await runTasks(sessions, onProgress)
  const secondsOnTasks = elapsed()
  const [schedule] = await Promise.all(sessions.map((session) => session.plan(answers)))
  drafts?.follow(answers)

  const chains = schedule && new SpreadChains(sessions, run.chains, schedule, onProgress, drafts)
  const convergence = chains ? await drive(schedule, run, chains) : EXACT
  if (!chains) onProgress({ stage: 'Summarising' })
  const { body, memo } = chains?.summarised ?? (await sessions[0].summarise([]))
  const { estimates, blocks, geography, ...words } = body
  const seconds = { sampling: secondsOnTasks + (chains?.secondsSampling ?? 0), total: elapsed() }
  return {
    result: {
      model,
      version: VERSION,
      seed: run.seed,
      ...words,
      convergence,
      estimates,
      blocks,
      ...(geography && { geography }),
      seconds,
    },
    memo,
    draws: chains?.columns() ?? new Map(),
  }
}

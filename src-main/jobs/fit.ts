/** Takes one fit from a dataset to a result, spreading its tasks and chains over the sessions that it is given. */
import type { Progress, Run } from '../contract/analysis.ts'
import type { Convergence, Monitor, Result } from '../contract/result.ts'
import { VERSION } from '../contract/version.ts'
import type { Stage } from '../inference/chain.ts'
import { columnOf } from '../inference/draws.ts'
import { type ChainSet, drive, type Schedule } from '../inference/driver.ts'
import type { FitSession, OnFraction, Summarised } from './fit-session.ts'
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

type OnProgress = (progress: Progress) => void

const EXACT: Convergence = { status: 'exact', verdict: 'Computed directly: there are no chains to converge.' }

/** Each session takes the next task as it becomes free. A task's stream depends on its index alone. */
async function runTasks(sessions: SessionHandle[], onProgress: OnProgress): Promise<unknown[]> {
  const count = await sessions[0].taskCount()
  if (count === 0) return []
  const reporter = trackStage('Computing', count, onProgress)
  const answers: unknown[] = new Array(count)
  let next = 0
  await Promise.all(
    sessions.map(async (session) => {
      for (let index = next++; index < count; index = next++) {
        answers[index] = await session.runTask(index, reporter(index))
        reporter(index)(1)
      }
    }),
  )
  return answers
}

/** Chain c lives in session c modulo their number. Its stream depends on c alone. */
class SpreadChains implements ChainSet {
  summarised?: Summarised
  secondsSampling = 0
  private values: Float64Array[] = []
  private readonly sessions: SessionHandle[]
  private readonly homes: SessionHandle[]
  private readonly schedule: Schedule
  private readonly onProgress: OnProgress

  constructor(sessions: SessionHandle[], chains: number, schedule: Schedule, onProgress: OnProgress) {
    this.sessions = sessions
    this.homes = Array.from({ length: chains }, (_, chain) => sessions[chain % sessions.length])
    this.schedule = schedule
    this.onProgress = onProgress
  }

  async advance(stage: Stage, warmup: number): Promise<void> {
    const started = performance.now()
    const name = this.values.length === 0 ? 'Sampling' : 'Sampling longer, until the chains agree'
    const reporter: (chain: number) => OnFraction = trackStage(name, this.homes.length, this.onProgress)
    this.values = await Promise.all(
      this.homes.map((home, chain) => home.advance(chain, stage, warmup, reporter(chain))),
    )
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
): Promise<Fitted> {
  const started = performance.now()
  const elapsed = (): number => (performance.now() - started) / 1000
  const answers = await runTasks(sessions, onProgress)
  const secondsOnTasks = elapsed()
  const [schedule] = await Promise.all(sessions.map((session) => session.plan(answers)))

  const chains = schedule && new SpreadChains(sessions, run.chains, schedule, onProgress)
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

/** Makes the patterns: in batches of independent draws, or along birth-death chains. */
import { InputError } from '../../../contract/errors.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import { OverBudget } from '../../../inference/dominated-cftp.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import type { Task } from '../../model.ts'
import { BirthDeathChain } from './birth-death.ts'
import { curvesOf } from './comparison.ts'
import { MAX_BUDGET } from './options.ts'
import { runPilot } from './pilot.ts'
import { difficultyOf, type Simulation } from './prepare.ts'
import { FIRST_TYPE, Process } from './process.ts'
import { Simulator, type Squeeze } from './samplers.ts'

const MAX_BATCHES = 16
/** Steps between a chain's patterns, for each point that it might hold: about five lifetimes. */
const STEPS_PER_POINT = 10

export interface Batch {
  kind: 'batch'
  /** For each draw: its tally, then the time and jumps that it took, if it was independent. */
  rows: number[][]
  /** For each draw, where there is an observed pattern to compare. */
  curves: Float64Array[]
  shown?: { pattern: Float64Array; squeeze?: Squeeze }
}

/** The entries of a tally that mean something for this model. */
export function tallied({ law, typeNames }: Simulation): (Quantity & { at: number })[] {
  const count = { at: 0, name: 'count', label: law.kind === 'candy' ? 'Number of segments' : 'Number of points' }
  if (law.kind === 'candy') {
    return [
      count,
      { at: 1, name: 'crossingPairs', label: 'Crossing pairs' },
      { at: 2, name: 'misalignedPairs', label: 'Misaligned pairs' },
    ]
  }
  if (typeNames.length === 1) return [count, { at: 1, name: 'pairs', label: 'Close pairs' }]
  return [
    count,
    ...typeNames.map((name, type) => ({ at: FIRST_TYPE + type, name: `count${type + 1}`, label: `Points: ${name}` })),
    { at: 1, name: 'pairsWithin', label: 'Close pairs of one type' },
    { at: 2, name: 'pairsBetween', label: 'Close pairs of different types' },
  ]
}

function overBudgetMessage(simulation: Simulation): string {
  const { method, budget } = simulation.algorithm
  const crowding = `A proposed point has about ${formatNumber(difficultyOf(simulation))} others within range`
  const ease = 'Lower "beta", shorten the range or weaken the interaction'
  const raise = budget < MAX_BUDGET ? ', or raise the option "budget"' : ''
  if (method === 'birth-death') return `The chain would take too long. ${crowding}. ${ease}${raise}.`
  const coupling = method === 'cftp' ? '' : '"cftp", which reaches further, or '
  return (
    `A draw did not coalesce within the budget of ${formatCount(budget)} events. No patterns are given, since ` +
    `keeping only the quick ones would bias them. ${crowding}, and the effort soars once that passes 1 to 3. ` +
    `${ease}${raise}. Or set "method" to ${coupling}"birth-death", which is not exact.`
  )
}

function withinBudget<Value>(simulation: Simulation, work: () => Value): Value {
  try {
    return work()
  } catch (error) {
    throw error instanceof OverBudget ? new InputError(overBudgetMessage(simulation)) : error
  }
}

/** Batch b makes the draws b, b + MAX_BATCHES and so on, so that asking for more leaves the earlier ones as they were. */
export function batchTasks(simulation: Simulation): Task<Batch>[] {
  const { law, algorithm, pattern, options } = simulation
  if (algorithm.method === 'birth-death') return []
  const curves = curvesOf(simulation)
  let simulator: Simulator | undefined
  return Array.from({ length: Math.min(MAX_BATCHES, options.draws) }, (_, first) => (rng, onProgress) => {
    const batch: Batch = { kind: 'batch', rows: [], curves: [] }
    return withinBudget(simulation, () => {
      if (!simulator) runPilot(law, pattern.window, algorithm)
      const maker = (simulator ??= new Simulator(law, pattern.window, algorithm))
      for (let draw = first; draw < options.draws; draw += MAX_BATCHES) {
        const cost = maker.draw(rng)
        batch.rows.push([...maker.process.tally(), cost.time, cost.jumps])
        if (curves) batch.curves.push(curves(maker.process.pattern()))
        if (draw + 1 === options.shown) batch.shown = { pattern: maker.process.pattern(), squeeze: maker.squeeze(cost) }
        onProgress(draw / options.draws)
      }
      return batch
    })
  })
}

export function mergeBatches(batches: Batch[], draws: number): Batch {
  const inOrder = <Item>(listOf: (batch: Batch) => Item[]): Item[] =>
    Array.from({ length: draws }, (_, draw) => listOf(batches[draw % MAX_BATCHES])[Math.floor(draw / MAX_BATCHES)])
  return {
    kind: 'batch',
    rows: inOrder(({ rows }) => rows),
    curves: batches[0].curves.length > 0 ? inOrder(({ curves }) => curves) : [],
    shown: batches.find(({ shown }) => shown)?.shown,
  }
}

/** Birth-death runs as chains, so that it is judged by R-hat like any other MCMC and is never reported as exact. */
export function chainSampler(simulation: Simulation): Sampler | undefined {
  const { law, algorithm, pattern, options } = simulation
  if (algorithm.method !== 'birth-death') return undefined
  const entries = tallied(simulation)
  const draws = Math.max(250, Math.ceil(options.draws / 4))
  return {
    quantities: entries.map(({ name, label }) => ({ name, label })),
    warmup: 50,
    draws,
    maxIterations: 8 * draws,
    init(rng) {
      const process = new Process(law, pattern.window)
      const chain = new BirthDeathChain(process)
      let tally: number[] = []
      const step = (): void => {
        process.allowWork(algorithm.budget)
        chain.run(Math.ceil(STEPS_PER_POINT * (process.expected + 10)), rng)
        tally = process.tally()
      }
      return {
        step: () => withinBudget(simulation, step),
        record: (values) => entries.forEach(({ at }, index) => (values[index] = tally[at])),
        snapshot() {
          const points = process.pattern()
          const packed = new Float64Array(tally.length + points.length)
          packed.set(tally)
          packed.set(points, tally.length)
          return packed
        },
      }
    },
  }
}

/** Patterns spaced evenly along the chains. There may be fewer than were asked for, where they are too large to hold. */
export function batchOfChains(simulation: Simulation, { snapshots }: Draws): Batch {
  const { options, typeNames } = simulation
  const count = Math.min(options.draws, snapshots.length)
  const chosen = Array.from({ length: count }, (_, k) => snapshots[Math.floor(((k + 0.5) * snapshots.length) / count)])
  const size = FIRST_TYPE + typeNames.length
  const curves = curvesOf(simulation)
  return {
    kind: 'batch',
    rows: chosen.map((snapshot) => [...snapshot.subarray(0, size)]),
    curves: curves ? chosen.map((snapshot) => curves(snapshot.subarray(size))) : [],
    shown: { pattern: chosen[Math.min(options.shown, count) - 1].subarray(size) },
  }
}

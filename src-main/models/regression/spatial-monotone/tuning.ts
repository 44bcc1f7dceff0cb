/** What is settled before the chains, in rounds of tasks: eta from a fit without borrowing, and omega by cross-validation. */
import { shuffle } from '../../../numerics/random.ts'
import { type Rng, seededRng } from '../../../numerics/rng.ts'
import { mean, sum, variance } from '../../../numerics/statistics.ts'
import type { Task } from '../../model.ts'
import { SpatialChain } from './chain.ts'
import { meanOf } from './family.ts'
import { layoutOf } from './layout.ts'
import { MAX_ETA } from './options.ts'
import type { PreparedSpatial } from './prepare.ts'
import { type Problem, rowsByRegion, siteOf, someRows, type Tuning } from './problem.ts'
import { nextShares, type Trial } from './search.ts'

const SEARCHES = {
  quick: { folds: 5, repeats: 1, mostTrials: 8 },
  thorough: { folds: 10, repeats: 5, mostTrials: 30 },
}
const ETA_RUN = { chains: 2, warmup: 200, sweeps: 800 }

interface FoldAnswer {
  kind: 'fold'
  share: number
  repeat: number
  /** Of the held-out rows, and their squared errors weighted by it: from all draws, and from each half of them. */
  size: number
  squares: number[]
}
export type Answer = { kind: 'eta'; eta: number } | FoldAnswer

/** For each row its fold, or -1 if it is always fitted. The same for every omega, so that their errors compare. */
function foldsOf({ rows, regionCount, family }: Problem, folds: number, repeat: number): Int32Array {
  const rng = seededRng(repeat, 'folds')
  const assigned = new Int32Array(rows.regions.length).fill(-1)
  let turn = 0
  for (const own of rowsByRegion(rows, regionCount)) {
    shuffle(rng, own)
    // What holds a region's level must never be held out whole: its only row, or its only event or non-event.
    const kinds = [
      own,
      own.filter((row) => family !== 'gaussian' && rows.totals[row] > 0),
      own.filter((row) => family === 'binomial' && rows.totals[row] < rows.sizes[row]),
    ]
    for (const row of own) assigned[row] = turn++ % folds
    for (const kind of kinds) if (new Set(kind.map((row) => assigned[row])).size === 1) assigned[kind[0]] = -1
  }
  return assigned
}

function squaredErrors(problem: Problem, held: number[], tuning: Tuning, sweeps: number, rng: Rng): number[] {
  const { rows, family } = problem
  const isHeld = new Set(held)
  const fitted = [...rows.regions.keys()].filter((row) => !isHeld.has(row))
  const half = Math.ceil(sweeps / 3)
  const chain = new SpatialChain(layoutOf({ ...problem, rows: someRows(rows, fitted) }), tuning, rng, half)
  const sites = held.map((row) => siteOf(rows, row))
  for (let sweep = 0; sweep < half; sweep++) chain.step(true)
  const [early, late] = [0, 1].map(() => {
    const means = new Float64Array(held.length)
    for (let sweep = 0; sweep < half; sweep++) {
      chain.step(false)
      held.forEach((row, i) => (means[i] += meanOf(family, chain.levelAt(rows.regions[row], sites[i])) / half))
    }
    return means
  })
  return [early.map((value, i) => (value + late[i]) / 2), early, late].map((means) =>
    sum(held.map((row, i) => rows.sizes[row] * (rows.totals[row] / rows.sizes[row] - means[i]) ** 2)),
  )
}

/** Unless every row would always be fitted, or there is nobody to borrow from. */
function isSearched({ options, problem }: PreparedSpatial): boolean {
  if (options.borrowing === 'none' || options.omega !== undefined || problem.borders.length === 0) return false
  return foldsOf(problem, SEARCHES[options.search].folds, 0).some((fold) => fold >= 0)
}

export function trialsOf(answers: Answer[]): Trial[] {
  const folds = answers.filter((answer) => answer.kind === 'fold')
  return [...Map.groupBy(folds, ({ share }) => share)].map(([share, own]) => {
    const errorOf = (some: FoldAnswer[]): number =>
      sum(some.map(({ squares }) => squares[0])) / sum(some.map(({ size }) => size))
    const repeats = [...Map.groupBy(own, ({ repeat }) => repeat).values()].map(errorOf)
    const betweenHalves = sum(own.map(({ squares }) => (squares[1] - squares[2]) ** 2 / 4))
    const noise =
      repeats.length > 1 ? variance(repeats) / repeats.length : betweenHalves / sum(own.map(({ size }) => size)) ** 2
    return { share, error: errorOf(own), noise }
  })
}

export function tuningOf({ options, referenceOmega, problem }: PreparedSpatial, answers: Answer[]): Tuning {
  const etas = answers.flatMap((answer) => (answer.kind === 'eta' ? answer.eta : []))
  const [best] = trialsOf(answers).sort((a, b) => a.error - b.error)
  const omega = options.omega ?? (best?.share ?? 0) * referenceOmega
  return {
    eta: etas.length > 0 ? Math.min(MAX_ETA, mean(etas)) : options.eta,
    omega: options.borrowing === 'none' || problem.borders.length === 0 ? 0 : omega,
  }
}

function etaTask({ problem, options }: PreparedSpatial): Task<Answer> {
  return (rng, onProgress) => {
    const { warmup, sweeps } = ETA_RUN
    const chain = new SpatialChain(layoutOf(problem), { omega: 0, eta: options.eta }, rng, warmup)
    const means = new Float64Array(warmup + sweeps).map((_, sweep) => {
      onProgress(sweep / (warmup + sweeps))
      chain.step(sweep < warmup)
      return chain.drawEta()
    })
    return { kind: 'eta', eta: mean(means.subarray(warmup)) }
  }
}

export function nextTasks(prepared: PreparedSpatial, answers: Answer[]): Task<Answer>[] {
  const { options, problem, referenceOmega } = prepared
  if (options.estimateEta && answers.length === 0)
    return Array.from({ length: ETA_RUN.chains }, () => etaTask(prepared))
  if (!isSearched(prepared)) return []
  const { folds, repeats, mostTrials } = SEARCHES[options.search]
  const { eta } = tuningOf(prepared, answers)
  return nextShares(trialsOf(answers), mostTrials).flatMap((share) =>
    Array.from({ length: repeats * folds }, (_, index): Task<Answer> => (rng) => {
      const repeat = Math.floor(index / folds)
      const assigned = foldsOf(problem, folds, repeat)
      const held = [...assigned.keys()].filter((row) => assigned[row] === index % folds)
      const squares = squaredErrors(problem, held, { omega: share * referenceOmega, eta }, options.foldSweeps, rng)
      return { kind: 'fold', share, repeat, size: sum(held.map((row) => problem.rows.sizes[row])), squares }
    }),
  )
}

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
import { nextShare, type Trial } from './search.ts'

const SEARCHES = {
  quick: { folds: 5, repeats: 1, mostTrials: 8 },
  thorough: { folds: 10, repeats: 5, mostTrials: 30 },
}
const ETA_RUN = { chains: 2, warmup: 200, sweeps: 800 }

interface FoldFit {
  /** About the curves, on average over the regions with rows. It is 1 for counts. */
  variance: number
  /** Of the held-out rows, and their squared errors weighted by it: from all draws, and from each half of them. */
  size: number
  squares: number[]
  /** Where the chain ended. */
  state: Float64Array
}

interface FoldAnswer extends FoldFit {
  kind: 'fold'
  share: number
  omega: number
  repeat: number
  fold: number
}
export type Answer = { kind: 'eta'; eta: number } | FoldAnswer

export interface Strength extends Trial {
  omega: number
}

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

interface FoldRun {
  held: number[]
  tuning: Tuning
  sweeps: number
  start?: Float64Array
}

function fitFold(problem: Problem, { held, tuning, sweeps, start }: FoldRun, rng: Rng): FoldFit {
  const { rows, family } = problem
  const isHeld = new Set(held)
  const fitted = [...rows.regions.keys()].filter((row) => !isHeld.has(row))
  const half = Math.ceil(sweeps / 3)
  const chain = new SpatialChain(layoutOf({ ...problem, rows: someRows(rows, fitted) }), tuning, rng, half, start)
  const sites = held.map((row) => siteOf(rows, row))
  for (let sweep = 0; sweep < (start ? half : sweeps); sweep++) chain.step(true)
  const [early, late] = [0, 1].map(() => {
    const means = new Float64Array(held.length)
    for (let sweep = 0; sweep < half; sweep++) {
      chain.step(false)
      held.forEach((row, i) => (means[i] += meanOf(family, chain.levelAt(rows.regions[row], sites[i])) / half))
    }
    return means
  })
  const squares = [early.map((value, i) => (value + late[i]) / 2), early, late].map((means) =>
    sum(held.map((row, i) => rows.sizes[row] * (rows.totals[row] / rows.sizes[row] - means[i]) ** 2)),
  )
  const variances = chain.regions.filter(({ pooled }) => pooled.rows > 0).map((region) => region.variance)
  return { variance: mean(variances), size: sum(held.map((row) => rows.sizes[row])), squares, state: chain.pack() }
}

/** Unless every row would always be fitted, or there is nobody to borrow from. */
function isSearched({ options, problem }: PreparedSpatial): boolean {
  if (options.borrowing === 'none' || options.omega !== undefined || problem.borders.length === 0) return false
  return foldsOf(problem, SEARCHES[options.search].folds, 0).some((fold) => fold >= 0)
}

export function trialsOf(answers: Answer[]): Strength[] {
  const folds = answers.filter((answer) => answer.kind === 'fold')
  return [...Map.groupBy(folds, ({ share }) => share)].map(([share, own]) => {
    const errorOf = (some: FoldAnswer[]): number =>
      sum(some.map(({ squares }) => squares[0])) / sum(some.map(({ size }) => size))
    const repeats = [...Map.groupBy(own, ({ repeat }) => repeat).values()].map(errorOf)
    const betweenHalves = sum(own.map(({ squares }) => (squares[1] - squares[2]) ** 2 / 4))
    const noise =
      repeats.length > 1 ? variance(repeats) / repeats.length : betweenHalves / sum(own.map(({ size }) => size)) ** 2
    return { share, omega: own[0].omega, error: errorOf(own), noise }
  })
}

export function tuningOf({ options, problem }: PreparedSpatial, answers: Answer[]): Tuning {
  const etas = answers.flatMap((answer) => (answer.kind === 'eta' ? answer.eta : []))
  const [best] = trialsOf(answers).sort((a, b) => a.error - b.error)
  const omega = options.omega ?? best?.omega ?? 0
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
  const { options, problem, unitOmega } = prepared
  if (options.estimateEta && answers.length === 0)
    return Array.from({ length: ETA_RUN.chains }, () => etaTask(prepared))
  if (!isSearched(prepared)) return []
  const { folds, repeats, mostTrials } = SEARCHES[options.search]
  const { eta } = tuningOf(prepared, answers)
  const share = nextShare(trialsOf(answers), mostTrials)
  if (share === undefined) return []
  // A row's weight goes by the variance about the fitted curves. That about a line can be tens of times as great.
  const earlier = answers.filter((answer) => answer.kind === 'fold')
  const variances = earlier.filter((answer) => answer.share === 0).map((answer) => answer.variance)
  const omega = share === 0 ? 0 : (share * unitOmega) / mean(variances)
  const weaker = earlier.filter((answer) => answer.share < share).sort((a, b) => b.share - a.share)
  return Array.from({ length: repeats * folds }, (_, index): Task<Answer> => (rng) => {
    const [repeat, fold] = [Math.floor(index / folds), index % folds]
    const assigned = foldsOf(problem, folds, repeat)
    const held = [...assigned.keys()].filter((row) => assigned[row] === fold)
    // Under strong borrowing flat curves hold one another flat, so a fold goes on from its next weaker strength.
    const start = weaker.find((answer) => answer.repeat === repeat && answer.fold === fold)?.state
    const run = { held, tuning: { omega, eta }, sweeps: options.foldSweeps, start }
    return { kind: 'fold', share, omega, repeat, fold, ...fitFold(problem, run, rng) }
  })
}

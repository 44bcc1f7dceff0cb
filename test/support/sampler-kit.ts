/**
 * Checks that a sampler has the right target. Each check returns scores; `expectPass` demands that they are all
 * small, and `expectCaught` that a planted error makes one large. When one fails, look for the bug: a correct sampler
 * passes with almost any seed (a false alarm is 4 in 100,000 per score).
 */
import { expect } from 'vitest'
import { drawIndex } from '../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../src-main/numerics/rng.ts'
import { mean, variance } from '../../src-main/numerics/statistics.ts'
import { record, show } from './checks.ts'

const BATCHES = 50
const MAX_Z = 4.5
/** The 1e-4 upper point of chi-square on 9 degrees of freedom. */
const MAX_CHI_SQUARE = 33.7

export type Statistics = Record<string, number>

export interface Score {
  name: string
  /** |z| or chi-square, as a share of its limit. */
  ratio: number
  /** The standard error is too large for agreement to mean anything. */
  vague: boolean
  detail: string
  /** For the table of expected against found. */
  figures?: { expected: string; found: string }
}

interface Average {
  mean: number
  se: number
}

/** Chain averages with standard errors from batch means. */
function averages(next: () => Statistics, iterations: number): Record<string, Average> {
  const size = Math.floor(iterations / BATCHES)
  const batches: Record<string, Float64Array> = {}
  for (let i = 0; i < size * BATCHES; i++) {
    const statistics = next()
    for (const name in statistics) {
      ;(batches[name] ??= new Float64Array(BATCHES))[Math.floor(i / size)] += statistics[name] / size
    }
  }
  return Object.fromEntries(
    Object.entries(batches).map(([name, means]) => [
      name,
      { mean: mean(means), se: Math.sqrt(variance(means) / BATCHES) },
    ]),
  )
}

/** The largest standard error allowed: one figure, or one per statistic. By default 1% of the true value. */
type MaxError = number | Statistics

function compare(found: Record<string, Average>, truth: Record<string, Average>, maxError?: MaxError): Score[] {
  return Object.entries(truth).map(([name, expected]) => {
    if (!found[name]) throw new Error(`The chain reports no "${name}".`)
    const se = Math.hypot(found[name].se, expected.se)
    const z = (found[name].mean - expected.mean) / se
    const limit = (typeof maxError === 'object' ? maxError[name] : maxError) ?? 0.01 * Math.abs(expected.mean)
    const detail = `${name}: found ${found[name].mean}, expected ${expected.mean}, se ${se}, z ${z.toFixed(2)}`
    const figures = {
      expected: `${show(expected.mean)} ± ${(MAX_Z * se).toPrecision(2)}`,
      found: show(found[name].mean),
    }
    return { name, ratio: Math.abs(z) / MAX_Z, vague: !(se <= limit), detail, figures }
  })
}

interface ChainCheck {
  iterations: number
  warmup?: number
  maxError?: MaxError
  seed?: number
}

/** Sets up a chain, and returns a function that makes one sweep and reports on the state. */
type StartChain = (rng: Rng) => (adapting: boolean) => Statistics

function chainAverages(start: StartChain, { iterations, warmup = 0, seed = 1 }: ChainCheck) {
  const sweep = start(seededRng(seed, 'chain'))
  for (let i = 0; i < warmup; i++) sweep(true)
  return averages(() => sweep(false), iterations)
}

/** Against a posterior known from a closed form, enumeration or quadrature. */
export function exactAnswer(check: ChainCheck & { start: StartChain; expected: Statistics }): Score[] {
  const truth = Object.entries(check.expected).map(([name, value]) => [name, { mean: value, se: 0 }])
  return compare(chainAverages(check.start, check), Object.fromEntries(truth), check.maxError)
}

/** A chain with its likelihood off, against independent draws from a prior simulator that shares no code with it. */
export function priorRecovery(check: ChainCheck & { start: StartChain; drawPrior: (rng: Rng) => Statistics }): Score[] {
  const rng = seededRng(check.seed ?? 1, 'prior')
  const truth = averages(() => check.drawPrior(rng), check.iterations)
  return compare(chainAverages(check.start, check), truth, check.maxError)
}

interface JointModel<State, Data> {
  drawPrior(rng: Rng): State
  drawData(state: State, rng: Rng): Data
}

/** Geweke (2004): new data given the state, then a sweep given the data, must leave the joint prior unchanged. */
export function geweke<State, Data>(
  check: Omit<ChainCheck, 'warmup'> &
    JointModel<State, Data> & {
      /** With adaptation frozen and caches rebuilt for the new data. */
      sweep(state: State, data: Data, rng: Rng): State
      /** Include one that joins the state and the data. */
      statistics(state: State, data: Data): Statistics
    },
): Score[] {
  return priorRecovery({
    ...check,
    drawPrior(rng) {
      const state = check.drawPrior(rng)
      return check.statistics(state, check.drawData(state, rng))
    },
    start(rng) {
      let state = check.drawPrior(rng)
      return () => {
        const data = check.drawData(state, rng)
        state = check.sweep(state, data, rng)
        return check.statistics(state, data)
      }
    },
  })
}

export const CALIBRATION_DRAWS = 19

/** Simulation-based calibration (Talts et al. 2018): the truth's rank among posterior draws must be uniform. */
export function calibration<State, Data>(
  check: JointModel<State, Data> & {
    /** A whole fit from an independent start: CALIBRATION_DRAWS draws, thinned to near independence. */
    fit(data: Data, rng: Rng): State[]
    statistics(state: State, data: Data): Statistics
    replicates?: number
    seed?: number
  },
): Score[] {
  const { replicates = 1000, seed = 1 } = check
  const rng = seededRng(seed, 'calibration')
  const counts: Record<string, number[]> = {}
  for (let replicate = 0; replicate < replicates; replicate++) {
    const truth = check.drawPrior(rng)
    const data = check.drawData(truth, rng)
    const draws = check.fit(data, rng).map((state) => check.statistics(state, data))
    expect(draws).toHaveLength(CALIBRATION_DRAWS)
    for (const [name, value] of Object.entries(check.statistics(truth, data))) {
      const below = draws.filter((draw) => draw[name] < value).length
      const tied = draws.filter((draw) => draw[name] === value).length
      ;(counts[name] ??= new Array(10).fill(0))[Math.floor((below + drawIndex(rng, tied + 1)) / 2)]++
    }
  }
  return Object.entries(counts).map(([name, bins]) => {
    const chiSquare = bins.reduce((total, count) => total + (count - replicates / 10) ** 2 / (replicates / 10), 0)
    const detail = `${name}: chi-square ${chiSquare.toFixed(1)}, ranks ${bins.join(' ')}`
    const figures = { expected: `chi-square of ranks under ${MAX_CHI_SQUARE}`, found: chiSquare.toFixed(1) }
    return { name, ratio: chiSquare / MAX_CHI_SQUARE, vague: replicates < 200, detail, figures }
  })
}

function worstOf(scores: Score[]): Score {
  expect(scores.length).toBeGreaterThan(0)
  return scores.reduce((worst, next) => (next.ratio <= worst.ratio ? worst : next))
}

export function expectPass(scores: Score[]): void {
  const { name, ratio, figures = { expected: 'at most 1 of its limit', found: show(ratio) } } = worstOf(scores)
  const what = scores.length > 1 ? `${name}, the worst of ${scores.length}` : name
  record({ what, ...figures, verdict: ratio <= 1 ? 'agrees' : 'DIFFERS' })
  expect(
    scores.filter(({ ratio }) => !(ratio <= 1)).map(({ detail }) => detail),
    'off target',
  ).toEqual([])
  expect(
    scores.filter(({ vague }) => vague).map(({ detail }) => detail),
    'too imprecise to count',
  ).toEqual([])
}

/** For the same check on a sampler with a planted error. */
export function expectCaught(scores: Score[]): void {
  const details = scores.map(({ detail }) => detail).join('\n')
  const beyond = scores.filter(({ ratio }) => ratio > 1)
  const { name, ratio } = worstOf(beyond.length > 0 ? beyond : scores)
  const found = `${ratio.toPrecision(3)} times the limit`
  record({
    what: `${name}, with a planted error`,
    expected: 'beyond the limit',
    found,
    verdict: ratio > 1 ? 'agrees' : 'DIFFERS',
  })
  expect(beyond.length, `the planted error went unnoticed:\n${details}`).toBeGreaterThan(0)
}

/** The further fits that the model is judged by: five folds, and for two marks a fit of each alone. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { Chain } from '../../../inference/chain.ts'
import { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Task } from '../../model.ts'
import { krige, pointsAt } from '../kriging.ts'
import { splitByFold } from '../marks.ts'
import { marginalCovariance, predictMarks } from './predict.ts'
import type { PreparedFit } from './prepare.ts'
import { factorCandidates, type Problem, withMarksAt, withOneMark } from './problem.ts'
import { drawOf, forMark, MarksKernel, marksSampler } from './sampler.ts'

const FOLDS = 5
/** A fold needs only posterior means, whose Monte Carlo error is then small beside the errors of prediction. */
const FOLD_WARMUP = 80
const FOLD_DRAWS = 120
const SEPARATE_CHAINS = 4
const SEPARATE_DRAWS = 500

const METHODS = {
  model: 'This model',
  separate: 'This model, each mark alone',
  kriging: 'Kriging',
  mean: 'The mean mark',
}
export type Method = keyof typeof METHODS

export interface Comparison {
  /** Absolute errors at hidden events. */
  errors?: { method: Method; mark: number; hidden: Int32Array; values: Float64Array }[]
  separate?: { mark: number; a: Estimate; b: Estimate }
}

/** With `alone`, of that mark only. */
function fitFold(
  whole: Problem,
  fold: number,
  rng: Rng,
  onProgress: (fraction: number) => void,
  alone?: number,
): Comparison {
  const source = alone === undefined ? whole : withOneMark(whole, alone)
  const { kept, hidden } = splitByFold(
    whole.sites.map((_, i) => i % FOLDS),
    fold,
  )
  const problem = withMarksAt(source, kept)
  const kernel = new MarksKernel(problem, factorCandidates(problem), rng, FOLD_WARMUP)
  for (let step = 0; step < FOLD_WARMUP; step++) kernel.step(true)
  const draws = Array.from({ length: FOLD_DRAWS }, (_, step) => {
    onProgress((FOLD_WARMUP + step) / (FOLD_WARMUP + FOLD_DRAWS))
    kernel.step(false)
    return drawOf(kernel.snapshot(true), problem)
  })
  const places = pointsAt(whole.events, hidden)
  const predicted = predictMarks(
    problem,
    draws,
    places,
    hidden.map((event) => whole.sites[event]),
  )
  const errors = problem.marks.flatMap(({ values }, k) => {
    const predictions: [Method, Float64Array][] =
      alone === undefined
        ? [
            ['model', predicted[k].mean],
            ['kriging', krige(problem.events, values, marginalCovariance(problem, draws, k), places).prediction],
            ['mean', new Float64Array(hidden.length).fill(mean(values))],
          ]
        : [['separate', predicted[k].mean]]
    return predictions.map(([method, prediction]) => ({
      ...{ method, mark: alone ?? k, hidden },
      values: prediction.map((value, i) => Math.abs(value - source.marks[k].values[hidden[i]])),
    }))
  })
  return { errors }
}

function fitAlone({ problem, pattern, options }: PreparedFit, mark: number, rng: Rng): Comparison {
  const sampler = marksSampler(withOneMark(problem, mark), pattern.units)
  const { warmup, quantities } = sampler
  const chains = Array.from({ length: SEPARATE_CHAINS }, () => {
    const chain = new Chain(sampler, rng, warmup)
    chain.advance({ iterations: warmup + SEPARATE_DRAWS, discard: warmup, thin: 1 })
    return { values: chain.draws().values, snapshots: [] }
  })
  const draws = new Draws(quantities, chains)
  return { separate: { mark, a: draws.estimate('a', options.level), b: draws.estimate('b', options.level) } }
}

export function comparisonTasks(prepared: PreparedFit): Task<Comparison>[] {
  const { problem, options } = prepared
  if (!options.compare) return []
  const alone = problem.marks.length === 2 ? [0, 1] : []
  return [
    ...alone.map(
      (mark): Task<Comparison> =>
        (rng) =>
          fitAlone(prepared, mark, rng),
    ),
    ...[undefined, ...alone].flatMap((mark) =>
      Array.from(
        { length: FOLDS },
        (_, fold): Task<Comparison> =>
          (rng, onProgress) =>
            fitFold(problem, fold, rng, onProgress, mark),
      ),
    ),
  ]
}

/** Every event's absolute error by one method. */
export function errorsOf({ sites }: Problem, answers: Comparison[], mark: number, method: Method): Float64Array {
  const all = new Float64Array(sites.length)
  for (const part of answers.flatMap(({ errors = [] }) => errors)) {
    if (part.mark === mark && part.method === method) part.hidden.forEach((event, i) => (all[event] = part.values[i]))
  }
  return all
}

export function crossValidationBlock(problem: Problem, answers: Comparison[]): Block {
  const methods = (Object.keys(METHODS) as Method[]).filter(
    (method) => method !== 'separate' || problem.marks.length === 2,
  )
  const rows = problem.marks.flatMap(({ name }, k) =>
    methods.map((method) => ({ name, method, mae: mean(errorsOf(problem, answers, k, method)) })),
  )
  return {
    id: 'cross-validation',
    title: 'Errors in predicting hidden marks',
    kind: 'table',
    caption:
      'A fifth of the marks were hidden at a time and the model refitted; their places stayed known. Kriging uses the ' +
      'covariance that the model implies, but not the intensity. Smaller is better.',
    columns: {
      mark: rows.map(({ name }) => name),
      method: rows.map(({ method }) => METHODS[method]),
      mae: rows.map(({ mae }) => mae),
    },
    headings: { mark: { label: 'Mark' }, method: { label: 'Method' }, mae: { label: 'Mean absolute error' } },
  }
}

export function separateFitsBlock({ marks }: Problem, answers: Comparison[], joint: Record<string, Estimate>): Block {
  const rows = answers.flatMap(({ separate }) =>
    separate
      ? (['b', 'a'] as const).flatMap((name) =>
          [
            { fit: 'Both marks', ...joint[forMark(name, separate.mark)] },
            { fit: 'This mark alone', ...separate[name] },
          ].map((row) => ({ ...row, mark: marks[separate.mark].name, name })),
        )
      : [],
  )
  const headings = {
    mark: { label: 'Mark' },
    name: { label: 'Coefficient' },
    fit: { label: 'Fitted to' },
    mean: { label: 'Mean' },
    sd: { label: 'SD' },
    lower: { label: 'Lower limit' },
    upper: { label: 'Upper limit' },
    rhat: { label: 'R-hat' },
    essBulk: { label: 'Effective draws', format: 'integer' },
  } as const
  const names = Object.keys(headings) as (keyof typeof headings)[]
  return {
    id: 'separate-fits',
    title: 'The joint fit beside a fit of each mark alone',
    kind: 'table',
    placement: 'detail',
    caption: 'The fits of one mark have a fixed length, so judge them by their own R-hat and effective draws.',
    columns: Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name] ?? null)])),
    headings,
  }
}

/** Runs the algorithms: each group under the chosen prior, and with alpha a quarter and four times as large. */
import type { Draws } from '../../../inference/draws.ts'
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { mean, sum } from '../../../numerics/statistics.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import type { Evidence, Task } from '../../model.ts'
import { ExactPosterior, logEvidenceOf } from './exact.ts'
import { GibbsChain } from './gibbs.ts'
import { importanceSample, type Weighted } from './importance.ts'
import { describePeriod, lengthsBefore } from './periods.ts'
import type { Binned, Ready } from './prepare.ts'
import { type Moments, oriented, type Problem, problemOf, type StepMoments } from './problem.ts'

export const SCALINGS = [
  { factor: 1, name: '', label: 'Chosen prior' },
  { factor: 1 / 4, name: 'alpha/4', label: 'Larger steps (alpha / 4)' },
  { factor: 4, name: '4 alpha', label: 'Smaller steps (4 alpha)' },
]
export const COMPARED_SHAPES = ['increasing', 'decreasing', 'constant'] as const
/** Events times periods, beyond which the marginal likelihoods would take over half a minute. */
export const MAX_COMPARISON_WORK = 12_000_000

/** One group under one prior, from the lowest level to the highest. */
export interface Fit {
  /** A column for each level, then one for alpha unless it is fixed. Exact fits make them for the chosen prior only. */
  columns: Float64Array[]
  /** `survival` has the mean at each time of the curves. */
  exact?: StepMoments & { alpha: Moments; survival: number[] }
}

export interface Answer {
  group: number
  fit?: Fit
  logEvidence?: number
  importance?: Weighted
}

export interface GroupFits extends Binned {
  /** By SCALINGS. */
  fits: Fit[]
  /** By COMPARED_SHAPES, or empty where that is too much work. */
  logEvidence: number[]
  importance?: Weighted
}

function scaledProblem({ options, prior }: Ready, group: Binned, factor: number): Problem {
  return problemOf(group, options.shape, { ...prior, scale: prior.scale * factor })
}

/** For each time of the curves, how much of each level's interval has passed. */
export function lengthsOf({ settings, knots, options }: Ready): number[][] {
  return Array.from(settings.times, (time) => oriented(lengthsBefore(knots, time), options.shape))
}

export function tasksOf(ready: Ready): Task<Answer>[] {
  const { groups, knots, prior, options, isExact, draws } = ready
  const isCompared = sum(groups.map(({ events }) => sum(events))) * knots.length <= MAX_COMPARISON_WORK
  return groups.flatMap((counts, group) => {
    const exactTask =
      ({ factor }: { factor: number }): Task<Answer> =>
      (rng) => {
        const posterior = new ExactPosterior(scaledProblem(ready, counts, factor))
        const survival = lengthsOf(ready).map((lengths) => posterior.meanSurvival(lengths))
        const exact = { ...posterior.moments(), alpha: posterior.alpha(), survival }
        return { group, fit: { columns: factor === 1 ? posterior.draws(rng, draws) : [], exact } }
      }
    const evidenceTask =
      (shape: (typeof COMPARED_SHAPES)[number]): Task<Answer> =>
      () => ({ group, logEvidence: logEvidenceOf(problemOf(counts, shape, prior)) })
    const importanceTask: Task<Answer> = (rng) => ({
      group,
      importance: importanceSample(scaledProblem(ready, counts, 1), rng, draws),
    })
    return [
      ...(isExact ? SCALINGS.map(exactTask) : []),
      ...(isCompared ? COMPARED_SHAPES.map(evidenceTask) : []),
      ...(options.method === 'importance' ? [importanceTask] : []),
    ]
  })
}

function quantitiesOf({ knots, options, prior, settings }: Ready, group: string, scaling: string): Quantity[] {
  const quantity = (name: string, period: number | '', label: string): Quantity => ({
    name: estimateName(name + (scaling && ` at ${scaling}`), period, group),
    label: labelFor(labelFor(label, group), scaling),
  })
  const levels = knots.map((_, i) =>
    quantity('level', i + 1, `Hazard ${describePeriod(knots, i, settings.followUp.unit)}`),
  )
  return [...oriented(levels, options.shape), ...(prior.kind === 'fixed' ? [] : [quantity('alpha', '', 'Alpha')])]
}

export function samplerOf(ready: Ready): Sampler | undefined {
  if (ready.isExact) return undefined
  const { groups, knots, prior } = ready
  const width = knots.length + Number(prior.kind !== 'fixed')
  return {
    quantities: groups.flatMap((group) => SCALINGS.flatMap(({ name }) => quantitiesOf(ready, group.name, name))),
    warmup: 1000,
    draws: 1000,
    maxIterations: 256_000,
    init(rng) {
      const chains = groups.flatMap((group) =>
        SCALINGS.map(({ factor }) => new GibbsChain(scaledProblem(ready, group, factor), rng)),
      )
      return {
        step() {
          for (const chain of chains) chain.step()
        },
        record(values) {
          chains.forEach(({ levels, alpha }, c) => {
            values.set(levels, c * width)
            if (width > levels.length) values[c * width + levels.length] = alpha
          })
        },
      }
    },
  }
}

function chainFits(ready: Ready, group: string, draws: Draws): Fit[] {
  return SCALINGS.map((scaling) => ({
    columns: quantitiesOf(ready, group, scaling.name).map(({ name }) => draws.column(name)),
  }))
}

export function fitsOf(ready: Ready, { answers, draws }: Evidence<Answer>): GroupFits[] {
  return ready.groups.map((counts, g) => {
    const own = answers.filter(({ group }) => group === g)
    return {
      ...counts,
      fits: draws ? chainFits(ready, counts.name, draws) : own.flatMap(({ fit }) => fit ?? []),
      logEvidence: own.flatMap(({ logEvidence }) => logEvidence ?? []),
      importance: own.find(({ importance }) => importance)?.importance,
    }
  })
}

/** The posterior mean of each level, in the order of time. */
export function meanLevels({ knots, options }: Ready, { exact, columns }: Fit): number[] {
  return oriented(
    knots.map((_, i) => exact?.levels[i].mean ?? mean(columns[i])),
    options.shape,
  )
}

/** The posterior mean of survival at each time of the curves. */
export function meanSurvival(ready: Ready, { exact, columns }: Fit): number[] {
  return (
    exact?.survival ??
    lengthsOf(ready).map((lengths) => {
      const cumulative = new Float64Array(columns[0].length)
      lengths.forEach((length, i) => {
        for (let draw = 0; draw < cumulative.length; draw++) cumulative[draw] += length * columns[i][draw]
      })
      return mean(cumulative.map((value) => Math.exp(-value)))
    })
  )
}

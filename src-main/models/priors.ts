/** Puts the prior beside the posterior: as a summary on an estimate, and as a figure that holds both curves. */
import type { Block, Cell, Estimate, PriorSummary } from '../contract/result.ts'
import { gammaQuantileAbove } from '../numerics/gamma-quantile.ts'
import { type Rng, seededRng } from '../numerics/rng.ts'
import { logGamma, normalQuantile } from '../numerics/special.ts'
import { quantileOfSorted, sorted } from '../numerics/statistics.ts'
import type { Conclusions } from './model.ts'

/** Whole curves drawn from a prior. The limits of a 95% interval then hold their probability to about 0.5%. */
export const PRIOR_CURVES = 1000

export type Quantile = (probability: number) => number
/** By the name of the estimate. */
export type Priors = Record<string, Partial<PriorSummary> | undefined>

/** Apart from the fit's streams, so that it changes no other number, and one prior reads the same in every fit. */
export function priorRng(): Rng {
  return seededRng(0, 'prior')
}

export function priorFrom(quantile: Quantile, level: number): PriorSummary {
  return { median: quantile(0.5), lower: quantile((1 - level) / 2), upper: quantile((1 + level) / 2) }
}

export function normalLaw(mean: number, sd: number): Quantile {
  return (probability) => mean + sd * normalQuantile(probability)
}

export function uniformLaw(from: number, to: number): Quantile {
  return (probability) => from + probability * (to - from)
}

export function gammaLaw(shape: number, rate: number): Quantile {
  return (probability) => gammaQuantileAbove(probability, shape, 0) / rate
}

/** On 0, 1, 2, ..., with probabilities that sum to 1. */
export function countLaw(probabilityOf: (count: number) => number): Quantile {
  return (probability) => {
    let count = 0
    for (let reached = probabilityOf(0); reached < probability;) reached += probabilityOf(++count)
    return count
  }
}

export function poissonLaw(mean: number): Quantile {
  return countLaw((count) => Math.exp(count * Math.log(mean) - mean - logGamma(count + 1)))
}

export function lawOfDraws(values: ArrayLike<number>): Quantile {
  const ascending = sorted(values)
  return (probability) => quantileOfSorted(ascending, probability)
}

function finite(value: number | undefined): value is number {
  return Number.isFinite(value)
}

/**
 * Gives each posterior its prior, where there is one of that name. A model's own code for estimates, run on draws from
 * the prior, gives `priors` as it is.
 */
export function withPriors(conclusions: Conclusions, ...priors: Priors[]): Conclusions {
  const known = new Map(priors.flatMap((some) => Object.entries(some)))
  const estimates = Object.entries(conclusions.estimates).map(([name, estimate]): [string, Estimate] => {
    const { median, lower, upper } = known.get(name) ?? {}
    if (!finite(median) || estimate.median === undefined) return [name, estimate]
    return [name, { ...estimate, prior: { median, ...(finite(lower) && { lower }), ...(finite(upper) && { upper }) } }]
  })
  return { ...conclusions, estimates: Object.fromEntries(estimates) }
}

/** The figure `prior-ID`, from a posterior curve and the columns of the same curve under the prior. */
export function priorCurveBlock(posterior: Block, prior: Block['columns']): Block {
  const { id, title, axes, guides, columns } = posterior
  const both = (name: string): Cell[] => [...columns[name], ...prior[name]]
  const named = (word: string, { x, series }: Block['columns']): string[] =>
    x.map((_, i) => (series?.[i] ? `${word}, ${series[i]}` : word))
  return {
    id: `prior-${id}`,
    title: `${title}: prior and posterior`,
    caption: 'The prior is what the model allowed before the data. Where the two are alike, the data have said little.',
    kind: 'curve',
    placement: 'detail',
    axes,
    ...(guides && { guides }),
    columns: {
      ...Object.fromEntries(['x', 'mean', 'lower', 'upper'].map((name) => [name, both(name)])),
      series: [...named('Posterior', columns), ...named('Prior', prior)],
    },
  }
}

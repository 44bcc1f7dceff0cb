/** What the parts of a result are made from. */
import type { Axis } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { wordsFor } from '../monotone/predictors.ts'
import type { Predictions } from './predict.ts'
import type { PreparedSpatial } from './prepare.ts'

export interface Report {
  prepared: PreparedSpatial
  draws: Draws
  level: number
  /** From many draws, for a few places, and from fewer, for grids and rows. */
  fine: Predictions
  coarse: Predictions
}

export function meanAxis({ words, problem }: PreparedSpatial): Axis {
  const label = words.mean[0].toUpperCase() + words.mean.slice(1)
  return problem.family === 'binomial' ? { label, format: 'percent' } : { label, zero: problem.family === 'poisson' }
}

export function formatMean({ problem }: PreparedSpatial, value: number): string {
  return problem.family === 'binomial' ? `${formatNumber(100 * value)}%` : formatNumber(value, 4)
}

/** What a difference between levels is counted in, to follow the number. */
export function levelUnit({ problem, words }: PreparedSpatial): string {
  return { gaussian: `in "${words.response}"`, binomial: 'in log odds', poisson: 'in log rate' }[problem.family]
}

/** `"rain" is 3 and "wind" is 10`, for all predictors but `without`. */
export function whereText({ axes }: PreparedSpatial, values: number[], without?: number): string {
  return axes
    .flatMap((axis, j) => (j === without ? [] : `"${axis.name}" is ${wordsFor(axis, values[j])}`))
    .join(' and ')
}

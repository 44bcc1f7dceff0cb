/** What the parts of a result are made from. */
import type { Draws } from '../../../inference/draws.ts'
import type { Predictions } from './predict.ts'
import type { PreparedOrdinal } from './prepare.ts'

export interface Report {
  prepared: PreparedOrdinal
  draws: Draws
  level: number
  /** From at most this many draws, evenly spaced. */
  predictions(most: number): Predictions
  /** The level that parts the rows most evenly, which sentences and heatmaps speak of. */
  cut: number
}

export function evenestCut({ grades }: PreparedOrdinal): number {
  const gaps = grades.levels
    .slice(1)
    .map((_, level) => Math.abs(grades.codes.filter((code) => code > level).length - grades.codes.length / 2))
  return gaps.lastIndexOf(Math.min(...gaps))
}

/** `3 or above`, or the top grade by itself. `quote` goes round the grade. */
export function atLeast({ grades: { levels } }: PreparedOrdinal, level: number, quote: string = ''): string {
  return `${quote}${levels[level + 1]}${quote}${level + 2 < levels.length ? ' or above' : ''}`
}

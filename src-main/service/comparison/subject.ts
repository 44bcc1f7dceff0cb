/** An analysis as a comparison sees it. */
import type { ModelInfo, Recipe } from '../../contract/analysis.ts'
import type { Compared } from '../../contract/comparison.ts'
import type { Result } from '../../contract/result.ts'

export interface Candidate {
  analysis: number
  name: string
  outOfDate: boolean
  /** With the options as they were given. */
  recipe: Recipe
  result: Result
  dataset?: { id: number; name: string }
  /** Absent for a model that this version does not have. */
  info?: ModelInfo
}

export type Subject = Candidate & Compared

/** A to Z, then AA, AB, ... */
export function letterOf(index: number): string {
  return (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
}

export function areAlike(values: unknown[]): boolean {
  return new Set(values.map((value) => JSON.stringify(value))).size <= 1
}

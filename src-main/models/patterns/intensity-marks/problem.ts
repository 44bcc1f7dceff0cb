/** All that a chain needs. Fits to part of the marks differ from the whole only here. */
import type { Points } from '../../../geometry/neighbours.ts'
import { pointsAt } from '../kriging.ts'
import { valuesAt } from '../marks.ts'
import type { Candidate } from './correlation.ts'
import type { Field } from './field.ts'
import { exactWhiteners, nearestWhiteners, type Residuals, residualsOf } from './residuals.ts'

export interface MarkModel {
  name: string
  values: Float64Array
  /** Normal priors, as mean and standard deviation. */
  intercept: [number, number]
  slope: [number, number]
  /** Inverse gamma, as shape and scale. */
  variance: [number, number]
  /** The residual standard deviation, where it is given. */
  fixedSd?: number
}

export interface Problem {
  field: Field
  /** The marked events, in no spatial order, and their sites in the field. */
  events: Points
  sites: Int32Array
  marks: MarkModel[]
  candidates: Candidate[]
  /** The variance's prior is for tau² = variance / phi. */
  isPriorOnTau: boolean
  isApproximate: boolean
  /** The field's variance is sampled, and `field.variance` only centres its prior. */
  isSpreadFree: boolean
}

/** What a chain holds besides the field. */
export interface Parameters {
  /** a and b of the first mark, then of the second. */
  coefficients: Float64Array
  sds: Float64Array
  rho: number
  /** A position among the candidates. */
  choice: number
}

export function factorCandidates({ events, candidates, isApproximate }: Problem): Residuals[] {
  const whitenerOf = isApproximate ? nearestWhiteners(events) : exactWhiteners(events, candidates)
  return candidates.map((candidate) => residualsOf(events, candidate, whitenerOf))
}

/** Hides the other events' marks. Their places stay in the field's counts. */
export function withMarksAt(problem: Problem, kept: Int32Array): Problem {
  return {
    ...problem,
    events: pointsAt(problem.events, kept),
    sites: kept.map((event) => problem.sites[event]),
    marks: problem.marks.map((mark) => ({ ...mark, values: valuesAt(mark.values, kept) })),
  }
}

export function withOneMark(problem: Problem, k: number): Problem {
  const alone = problem.candidates.map(({ ranges, nugget }) => ({ ranges: [ranges[k]], crossRange: ranges[k], nugget }))
  const distinct = new Map(alone.map((candidate) => [`${candidate.crossRange} ${candidate.nugget}`, candidate]))
  return { ...problem, marks: [problem.marks[k]], candidates: [...distinct.values()] }
}

/** Where a chain's processes are watched, and the survival curves that follow from their values there. */
import { StepHazardPath } from '../paths.ts'
import { baselineUpTo, middlesOf, type Problem, sigmoid, type Walker } from './problem.ts'

export interface View {
  /** In the data's units, and how many of those make one of the model's. */
  edges: Float64Array
  timeScale: number
  /** The covariates of those for whom curves are wanted, as in a Case. */
  subjects: number[][]
  isOfTime: boolean[]
  /** A process of time is watched in the middle of each cell; any other at each subject's value, and then at the extras. */
  points: Float64Array[]
}

export function viewOf(
  { processes }: Problem,
  view: Pick<View, 'edges' | 'timeScale' | 'subjects'>,
  extras: number[][] = [],
): View {
  const middles = middlesOf(view.edges).map((time) => time / view.timeScale)
  const isOfTime = processes.map((process) => process.isOfTime)
  const points = isOfTime.map((is, j) => (is ? middles : Float64Array.from([...view.subjects, ...extras], (x) => x[j])))
  return { ...view, isOfTime, points }
}

/** A draw: the watched values, then b and alpha. */
export function drawOf(walker: Walker): Float64Array {
  const values = walker.watched()
  const draw = new Float64Array(values.length + 2)
  draw.set(values)
  draw.set([walker.parameters.b, walker.parameters.alpha], values.length)
  return draw
}

/** Where each process starts in a draw. */
export function startsOf({ points }: View): number[] {
  let total = 0
  return points.map(({ length }) => (total += length) - length)
}

/** The curves of these subjects, by position. Each cell holds its mean hazard. */
export function pathsOf(view: View, draw: Float64Array, subjects: number[]): StepHazardPath[] {
  const { edges, timeScale, isOfTime } = view
  const [b, alpha] = draw.subarray(-2)
  const [starts, knots] = [startsOf(view), edges.subarray(0, -1)]
  const totals = new Float64Array(edges.length)
  for (let k = 0; k < edges.length; k++) totals[k] = b * baselineUpTo(edges[k] / timeScale, alpha)
  return subjects.map((subject) => {
    const x = view.subjects[subject]
    const levels = new Float64Array(knots.length)
    for (let k = 0; k < levels.length; k++) {
      let l = 0
      for (let j = 0; j < x.length; j++) l += isOfTime[j] ? x[j] * draw[starts[j] + k] : draw[starts[j] + subject]
      levels[k] = (sigmoid(l) * (totals[k + 1] - totals[k])) / (edges[k + 1] - edges[k])
    }
    return new StepHazardPath(knots, levels)
  })
}

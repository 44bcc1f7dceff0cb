/** The patients over whom curves and effects are averaged. */
import { dot } from '../../../numerics/cholesky.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Arm, ArmModel } from './arm-model.ts'

/** Covariate points, with shares that sum to 1. */
export type Population = { point: number; share: number }[]

/** Merging may hide this much variance of the patients' means, as a share of that within components. */
const HIDDEN_VARIANCE = 0.008
/** Lets the order of the patients settle ties, which rounding would otherwise do. */
const MARGIN = 1e-9

export function populationOf(points: Iterable<number>): Population {
  const all = [...points]
  return [...Map.groupBy(all, (point) => point)].map(([point, { length }]) => ({ point, share: length / all.length }))
}

/** Everyone, or if too many differ, patients evenly spaced in order of prognosis. */
export function representatives(pointOf: Int32Array, [control, treated]: ArmModel[], most: number): Population {
  if (new Set(pointOf).size <= most) return populationOf(pointOf)
  const prognosis = (point: number): number => control.centres[2 * point + 1] + treated.centres[2 * point + 1]
  const ordered = pointOf.toSorted((a, b) => prognosis(a) - prognosis(b))
  return populationOf(Array.from({ length: most }, (_, i) => ordered[Math.floor(((i + 0.5) * ordered.length) / most)]))
}

/** The squared distance between two places is the prior's expected squared difference in their means, over both arms. */
function placeOf(arms: Arm[], point: number): Float64Array {
  return Float64Array.from(
    arms.flatMap(({ mixture: { features, rank, centres, psi, sigma = psi }, naive }) => {
      // A vague prior for the covariance must not make everyone look alike, so the data's own spread bounds it.
      const [progression, death] = [0, 2].map((j) => 1 / Math.sqrt(4 * Math.min(sigma[j], naive.psi[j] / 2)))
      return [
        progression * centres[2 * point],
        death * centres[2 * point + 1],
        ...features.slice(point * rank, (point + 1) * rank).map((value) => value * Math.hypot(progression, death)),
      ]
    }),
  )
}

interface Cell {
  members: Population
  share: number
  /** Each member's place less the cell's centre, and its squared length. */
  offsets: Float64Array[]
  squares: number[]
  hidden: number
}

function indexOfLargest(values: number[]): number {
  return values.reduce((best, value, i) => (value > values[best] + MARGIN ? i : best), 0)
}

/** Patients whom the model can hardly tell apart, such as those a few years apart in age, pass to the most central. */
export function merged(population: Population, arms: Arm[]): Population {
  const places = new Map(population.map(({ point }) => [point, placeOf(arms, point)]))
  const cellOf = (members: Population): Cell => {
    const share = sum(members.map((member) => member.share))
    const own = members.flatMap(({ point }) => places.get(point) ?? [])
    const centre = own[0].map((_, k) => members.reduce((total, one, m) => total + (one.share / share) * own[m][k], 0))
    const offsets = own.map((place) => place.map((value, k) => value - centre[k]))
    const squares = offsets.map((offset) => dot(offset, offset))
    return { members, share, offsets, squares, hidden: sum(members.map((one, m) => one.share * squares[m])) }
  }
  const cells = [cellOf(population)]
  while (sum(cells.map(({ hidden }) => hidden)) > HIDDEN_VARIANCE) {
    const [{ members, offsets, squares }] = cells.splice(indexOfLargest(cells.map(({ hidden }) => hidden)), 1)
    const furthest = offsets[indexOfLargest(squares)]
    const isNear = offsets.map((offset) => dot(offset, furthest) > MARGIN)
    cells.push(cellOf(members.filter((_, m) => isNear[m])), cellOf(members.filter((_, m) => !isNear[m])))
  }
  return cells.map(({ members, share, squares }) => ({
    point: members[indexOfLargest(squares.map((square) => -square))].point,
    share,
  }))
}

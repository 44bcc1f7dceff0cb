/** Each subject's hazard on the cells of the fit. The processes are smooth, and are read between the watched points. */
import { countBelow } from '../../../numerics/statistics.ts'
import type { Subjects } from '../follow-up.ts'
import { type Hazards, type ScoredPart, underHazards } from '../report/leave-one-out.ts'
import type { PreparedGp } from './prepare.ts'
import { baselineUpTo, middlesOf, sigmoid } from './problem.ts'
import { startsOf } from './view.ts'

/** The watched values from `first` on, and their weights. */
interface Stencil {
  first: number
  weights: number[]
}

/** Lagrange's cubic through the four nearest of the ascending points, which begin at `offset` in a draw. */
function stencilOf(points: Float64Array, offset: number, x: number): Stencil {
  const from = Math.max(0, Math.min(points.length - 4, countBelow(points, x) - 2))
  const near = Array.from(points.subarray(from, from + 4))
  const weights = near.map((own, i) =>
    near.reduce((weight, other, j) => (i === j ? weight : (weight * (x - other)) / (own - other)), 1),
  )
  return { first: offset + from, weights }
}

function read(draw: Float64Array, { first, weights }: Stencil): number {
  let value = 0
  for (let i = 0; i < weights.length; i++) value += weights[i] * draw[first + i]
  return value
}

function hazardsOf({ problem: { cases, edges }, view }: PreparedGp, snapshots: Float64Array[]): Hazards {
  const { timeScale, points, isOfTime } = view
  const starts = startsOf(view)
  const ofTime = isOfTime.filter(Boolean).length
  const stencils = Array.from(middlesOf(edges), (middle) =>
    points.slice(0, ofTime).map((watched, j) => stencilOf(watched, starts[j], middle)),
  ).flat()
  /** For each draw: the processes of time, cell after cell, and H0/b at each edge. */
  const tables: { values: Float64Array; bases: Float64Array }[] = []
  const tableOf = (draw: number): (typeof tables)[number] =>
    (tables[draw] ??= {
      values: Float64Array.from(stencils, (stencil) => read(snapshots[draw], stencil)),
      bases: edges.map((edge) => baselineUpTo(edge, alphaOf(draw))),
    })
  const alphaOf = (draw: number): number => snapshots[draw][snapshots[draw].length - 1]
  const bOf = (draw: number): number => snapshots[draw][snapshots[draw].length - 2]

  // A subject's draws are asked for together. A process of a covariate is watched first at the profiles, then on a grid.
  let current = { subject: -1, stencils: [] as Stencil[] }
  const shiftOf = (subject: number, draw: number): number => {
    if (current.subject !== subject) {
      const skipped = view.subjects.length
      const of = (j: number): Stencil =>
        stencilOf(points[j].subarray(skipped), starts[j] + skipped, cases[subject].x[j])
      current = { subject, stencils: points.slice(ofTime).map((_, j) => of(ofTime + j)) }
    }
    let shift = 0
    for (const stencil of current.stencils) shift += read(snapshots[draw], stencil)
    return shift
  }
  const shareIn = (x: number[], values: Float64Array, cell: number, shift: number): number => {
    let l = shift
    for (let j = 0; j < ofTime; j++) l += x[j] * values[cell * ofTime + j]
    return sigmoid(l)
  }
  const cellOf = (scaled: number): number => Math.max(0, countBelow(edges, scaled, edges.length - 1) - 1)
  return {
    draws: snapshots.length,
    at(subject, draw, time) {
      const scaled = time / timeScale
      const share = shareIn(cases[subject].x, tableOf(draw).values, cellOf(scaled), shiftOf(subject, draw))
      return (2 * bOf(draw) * scaled ** (alphaOf(draw) - 1) * share) / timeScale
    },
    upTo(subject, draw, time) {
      const [{ x }, { values, bases }, shift] = [cases[subject], tableOf(draw), shiftOf(subject, draw)]
      const last = cellOf(time / timeScale)
      let total = shareIn(x, values, last, shift) * (baselineUpTo(time / timeScale, alphaOf(draw)) - bases[last])
      for (let k = 0; k < last; k++) total += shareIn(x, values, k, shift) * (bases[k + 1] - bases[k])
      return bOf(draw) * total
    },
  }
}

/** As the cases have them: an event at time 0 lies in an interval, and one in too narrow an interval is exact. */
function subjectsAsFitted({ design: { subjects }, problem: { cases }, view }: PreparedGp): Subjects {
  const exit = subjects.exit.map((time, i) =>
    time === 0 && subjects.event[i] ? cases[i].right * view.timeScale : time,
  )
  const lower = (subjects.lower ?? subjects.exit).map((time, i) => (cases[i].left === cases[i].right ? exit[i] : time))
  return { ...subjects, exit, lower }
}

export function scoredPartOf(prepared: PreparedGp, snapshots: Float64Array[]): ScoredPart {
  return underHazards(subjectsAsFitted(prepared), hazardsOf(prepared, snapshots))
}

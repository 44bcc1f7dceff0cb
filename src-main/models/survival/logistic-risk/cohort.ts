/** The subjects from the last exit to the first, the order in which risk sets only grow. */
import { dot } from '../../../numerics/cholesky.ts'
import type { Design } from '../design.ts'

/** One distinct exit time. Its subjects are at `from` up to `to`, and those from `firstDeath` on had the event. */
export interface Exit {
  time: number
  from: number
  firstDeath: number
  to: number
}

export interface Cohort {
  /** Each subject's terms, centred and scaled. */
  x: Float64Array[]
  event: Uint8Array
  exits: Exit[]
}

export function cohortOf({ subjects: { exit, event }, terms }: Design): Cohort {
  const order = Array.from(exit.keys()).sort((i, j) => exit[j] - exit[i] || event[i] - event[j])
  const exits: Exit[] = []
  order.forEach((i, place) => {
    if (exits.at(-1)?.time !== exit[i]) exits.push({ time: exit[i], from: place, firstDeath: place, to: place })
    const current = exits[exits.length - 1]
    current.to++
    if (!event[i]) current.firstDeath++
  })
  return {
    x: order.map((i) => Float64Array.from(terms, ({ values }) => values[i])),
    event: Uint8Array.from(order, (i) => event[i]),
    exits,
  }
}

export function logistic(w: number): number {
  return 1 / (1 + Math.exp(-w))
}

/** log(e^w / (1 + e^w)^kappa): Cox's relative risk when kappa is 0, and the logistic one when it is 1. */
export function logRisk(w: number, kappa: number): number {
  return (w > 0 ? (1 - kappa) * w : w) - kappa * Math.log1p(Math.exp(-Math.abs(w)))
}

export function riskOf(x: Float64Array, gamma: Float64Array): number {
  return logistic(dot(x, gamma))
}

/** Adds weight x x' to a square matrix. */
export function addOuter(matrix: Float64Array, x: Float64Array, weight: number): void {
  for (let a = 0, at = 0; a < x.length; a++) for (let b = 0; b < x.length; b++) matrix[at++] += weight * x[a] * x[b]
}

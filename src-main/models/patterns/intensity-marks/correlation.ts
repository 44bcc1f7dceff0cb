/** The correlation of the marks' residuals: exponential within each mark, and rho times exponential between them. */
import type { Points } from '../../../geometry/neighbours.ts'
import { rowStart } from '../../../numerics/triangle.ts'
import { distanceBetween } from '../kriging.ts'

/** One of the listed correlation functions, among which the data choose. */
export interface Candidate {
  /** phi, for each mark. */
  ranges: number[]
  crossRange: number
  /** The share of the residual variance that an event shares with no other. */
  nugget: number
}

/** Whether one range serves throughout, so that two marks' covariance is a Kronecker product. */
export function isCommon({ ranges, crossRange }: Candidate): boolean {
  return ranges.every((range) => range === crossRange)
}

/**
 * The largest |rho| for which the covariance is valid in the plane (Gneiting, Kleiber and Schlather 2010): the cross
 * spectral density may nowhere exceed the geometric mean of the two others. t is the squared frequency.
 */
export function rhoMax({ ranges: [first, second = first], crossRange }: Candidate): number {
  const [A, B] = [(crossRange / first) ** 2, (crossRange / second) ** 2]
  const f = (t: number): number => (1 + t) ** 3 / ((A + t) * (B + t)) ** 1.5
  const turn = (A + B - 2 * A * B) / (A + B - 2)
  return Math.sqrt(Math.sqrt(A * B) * Math.min(f(0), 1, turn > 0 && turn < 1e50 ? f(turn) : 1))
}

/** The cross range whose inverse square lies midway between the marks' own. It allows a high correlation. */
export function usualCrossRange(first: number, second: number): number {
  return first === second ? first : ((first ** -2 + second ** -2) / 2) ** -0.5
}

export function correlationAt(distance: number, range: number, nugget: number): number {
  return (1 - nugget) * Math.exp(-distance / range)
}

export function correlationAmong(events: Points, range: number, nugget: number): (i: number, j: number) => number {
  return (i, j) => (i === j ? 1 : correlationAt(distanceBetween(events, i, events.x[j], events.y[j]), range, nugget))
}

/** The packed lower triangle with no nugget, which serves every nugget. */
export function correlationTable(events: Points, range: number): Float64Array {
  const { x, y } = events
  const table = new Float64Array(rowStart(x.length))
  for (let i = 0, at = 0; i < x.length; i++) {
    for (let j = 0; j <= i; j++) table[at++] = correlationAt(distanceBetween(events, j, x[i], y[i]), range, 0)
  }
  return table
}

/** Between mark k of event i and mark l of event j. */
export function jointCorrelation(
  events: Points,
  { ranges, crossRange, nugget }: Candidate,
  rho: number,
): (i: number, k: number, j: number, l: number) => number {
  const within = ranges.map((range) => correlationAmong(events, range, nugget))
  const between = correlationAmong(events, crossRange, nugget)
  return (i, k, j, l) => (k === l ? within[k](i, j) : rho * between(i, j))
}

/**
 * One candidate's residual covariance, factored once for every rho and every variance. Each mark is whitened alone.
 * Two marks, so whitened and taken in turn (u1, v1, u2, v2, ...), are correlated with their neighbours in that list
 * only, by rho times a fixed link: at once for a common range, and after a rotation of each mark otherwise.
 */
import type { Points } from '../../../geometry/neighbours.ts'
import type { Cholesky } from '../../../numerics/cholesky.ts'
import { largeCholeskies } from '../../../numerics/large-cholesky.ts'
import { rowStart } from '../../../numerics/triangle.ts'
import { bidiagonalise } from './bidiagonal.ts'
import { type Candidate, correlationAmong, correlationTable, isCommon, rhoMax } from './correlation.ts'
import { nearestEarlier, nearestFactor, singularError } from './nearest-factor.ts'

export const RESIDUAL_PARENTS = 20

type Whitener = Pick<Cholesky, 'solveLower' | 'solveUpper' | 'logDeterminant'>
type WhitenerOf = (range: number, nugget: number) => Whitener

export interface Residuals {
  candidate: Candidate
  rhoMax: number
  /** For each mark. With a common range they are one object. */
  whiteners: Whitener[]
  /** The sum of theirs. */
  logDeterminant: number
  /** Between each entry of the list and the one before. */
  links: Float64Array
}

function rotated(events: Points, candidate: Candidate, plain: Whitener[], links: Float64Array): Whitener[] {
  const n = events.x.length
  const cross = correlationAmong(events, candidate.crossRange, candidate.nugget)
  const halves = Array.from({ length: n }, (_, j) => plain[0].solveLower(events.x.map((_, i) => cross(i, j))))
  const matrix = new Float64Array(n * n)
  for (let i = 0; i < n; i++) matrix.set(plain[1].solveLower(events.x.map((_, j) => halves[j][i])), i * n)
  const rotations = bidiagonalise(matrix, n)
  for (let t = 1; t < 2 * n; t++) links[t] = matrix[(t >> 1) * n + ((t - 1) >> 1)]
  return plain.map((whitener, k) => ({
    solveLower: (x) => rotations[k].forward(whitener.solveLower(x)),
    solveUpper: (x) => whitener.solveUpper(rotations[k].back(x)),
    logDeterminant: () => whitener.logDeterminant(),
  }))
}

/** By the nearest-neighbour approximation. */
export function nearestWhiteners(events: Points): WhitenerOf {
  const parents = nearestEarlier(events, RESIDUAL_PARENTS)
  return (range, nugget) => nearestFactor(parents, correlationAmong(events, range, nugget))
}

/** It has room to serve each of the candidates once. */
export function exactWhiteners(events: Points, candidates: Candidate[]): WhitenerOf {
  const count = candidates.reduce((total, candidate) => total + (isCommon(candidate) ? 1 : 2), 0)
  const rooms = largeCholeskies(events.x.length, count)
  const tables = new Map<number, Float64Array>()
  let used = 0
  return (range, nugget) => {
    const table = tables.get(range) ?? correlationTable(events, range)
    tables.set(range, table)
    const cholesky = rooms[used++]
    if (!cholesky.factor((i, j) => (i === j ? 1 : (1 - nugget) * table[rowStart(i) + j]))) throw singularError()
    return cholesky
  }
}

export function residualsOf(events: Points, candidate: Candidate, whitenerOf: WhitenerOf): Residuals {
  const { ranges, nugget } = candidate
  const links = new Float64Array(ranges.length * events.x.length).map((_, t) => t % ranges.length)
  const whiteners = isCommon(candidate)
    ? new Array<Whitener>(ranges.length).fill(whitenerOf(ranges[0], nugget))
    : rotated(
        events,
        candidate,
        ranges.map((range) => whitenerOf(range, nugget)),
        links,
      )
  const logDeterminant = whiteners.reduce((total, whitener) => total + whitener.logDeterminant(), 0)
  return { candidate, rhoMax: rhoMax(candidate), whiteners, logDeterminant, links }
}

/** The log density, less a constant, of residuals that have been whitened mark by mark. */
export function residualLogDensity(
  { links, logDeterminant }: Residuals,
  whitened: Float64Array[],
  sds: Float64Array,
  rho: number,
): number {
  const n = whitened[0].length
  let total = logDeterminant
  for (const sd of sds) total += 2 * n * Math.log(sd)
  let innovation = 0
  let precision = 1
  let determinant = 1
  for (let i = 0, t = 0; i < n; i++) {
    for (let k = 0; k < sds.length; k++) {
      const link = rho * links[t++]
      const pivot = 1 - link * link * precision
      if (!(pivot > 0)) return -Infinity
      innovation = whitened[k][i] / sds[k] - link * precision * innovation
      precision = 1 / pivot
      total += innovation * innovation * precision
      determinant *= pivot
    }
    if (determinant < 1e-200) {
      total += Math.log(determinant)
      determinant = 1
    }
  }
  return -0.5 * (total + Math.log(determinant))
}

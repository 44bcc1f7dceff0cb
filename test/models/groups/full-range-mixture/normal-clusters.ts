/** A cluster's likelihood from the covariance of all its single values, with no use of sufficient statistics. */
import { choleskyOf, dot } from '../../../../src-main/numerics/cholesky.ts'
import { total } from '../partition/enumeration.ts'

export interface Entry {
  d: number
  x: number
}

/** Centres have mean 0 and variance 1. */
export interface NormalLaw {
  rho(one: number, two: number): number
  variances: number[]
}

function solved(entries: Entry[], { rho, variances }: NormalLaw) {
  const between = (one: number, two: number) => (one === two ? 1 : rho(one, two))
  const factor = choleskyOf(
    entries.length,
    (i, j) => between(entries[i].d, entries[j].d) + (i === j ? variances[entries[i].d] : 0),
  )!
  const x = Float64Array.from(entries, (entry) => entry.x)
  return { between, factor, x, weights: factor.solve(x.slice()) }
}

export function normalLikelihood(entries: Entry[], law: NormalLaw) {
  const { factor, x, weights } = solved(entries, law)
  return Math.exp(-0.5 * (x.length * Math.log(2 * Math.PI) + factor.logDeterminant() + dot(x, weights)))
}

export function meanOfCentre(d: number, entries: Entry[], law: NormalLaw) {
  const { between, weights } = solved(entries, law)
  return total(entries.map((entry, i) => between(d, entry.d) * weights[i]))
}

export function midpoints(from: number, to: number, count: number) {
  return Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count)
}

export const W_AND_V = { response: [1.8, 2.4, -2.1, -1.5, 0.3], group: [0, 0, 1, 1, 1] }
export const GAPPY = { a: [1.5, -1, 1.3, null, null], b: [-1.2, 1.4, null, -1.6, 1] }
export const GAPPY_PATTERNS = [0, 0, 1, 2, 2]

export function gappyEntries(block: number[]): Entry[] {
  return block.flatMap((row) => [GAPPY.a[row], GAPPY.b[row]].flatMap((x, d) => (x === null ? [] : { d, x })))
}

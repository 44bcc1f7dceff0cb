/** The prior of gamma, and the test of whether Jeffreys' leaves a proper posterior. */
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, listOfNames } from '../../../contract/wording.ts'
import { choleskyOf, dot } from '../../../numerics/cholesky.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { countUpTo, sum, variance } from '../../../numerics/statistics.ts'
import { solvePositiveDefinite } from '../../../numerics/symmetric-matrix.ts'
import { normalLaw, type Quantile } from '../../priors.ts'
import type { Term } from '../../terms.ts'
import { ascend, isSettled, type Slope } from './ascent.ts'
import { addOuter, type Cohort, logistic } from './cohort.ts'
import type { RiskOptions } from './options.ts'

/** Per standard deviation of a term. */
const VAGUE_SD = 5

export interface CoefficientPrior {
  /** Of the coefficients of the standardised terms, up to a constant. */
  logDensity(gamma: Float64Array): number
  /** A point where the density is positive. */
  start: Float64Array
  /** Of each coefficient per original unit. Jeffreys' prior is improper, and has none. */
  laws?: Quantile[]
  options: Partial<RiskOptions>
  notices: Notice[]
}

export function perTerm(values: number[], terms: Term[], option: string): number[] {
  if (values.length === 1 || values.length === terms.length) return terms.map((_, a) => values[a] ?? values[0])
  throw new InputError(
    `The option "${option}" has ${countOf(values.length, 'value')}. Give one, or one for each of ${listOfNames(
      terms.map(({ name }) => name),
      20,
    )}.`,
  )
}

/**
 * Whether some direction v has x'v >= 0 at every event. Along it the likelihood tends to a positive constant. There is
 * none exactly when the sum of exp(-x'v) over the events has a single minimum.
 */
function areOneSided(events: Float64Array[]): boolean {
  const p = events[0].length
  const expand = (v: Float64Array): Slope => {
    const [pull, curvature] = [new Float64Array(p), new Float64Array(p * p)]
    let value = 0
    for (const x of events) {
      const weight = Math.exp(-dot(x, v))
      value -= weight
      for (let a = 0; a < p; a++) pull[a] += weight * x[a]
      addOuter(curvature, x, weight)
    }
    const factor = choleskyOf(p, (a, b) => curvature[a * p + b] - (a === b ? 1e-12 * curvature[a * p + a] : 0))
    return { value, step: factor && solvePositiveDefinite(curvature, pull) }
  }
  return !isSettled(ascend(expand, new Float64Array(p)))
}

/** Why Jeffreys' prior cannot be used. It is exact for one term, and errs towards caution for more. */
function improperCause({ x, event }: Cohort, terms: Term[]): string | undefined {
  const events = x.filter((_, i) => event[i])
  // Unless somebody lies on the other side, the prior itself falls away.
  const lopsided = terms.filter((_, a) =>
    [1, -1].some((sign) => events.every((row) => sign * row[a] >= 0) && x.some((row) => sign * row[a] < 0)),
  )
  if (lopsided.length === 0 && (terms.length === 1 || !areOneSided(events))) return undefined
  const names = listOfNames((lopsided.length > 0 ? lopsided : terms).map(({ name }) => name))
  return (
    `Every event lies on one side of the centre of ${lopsided.length > 0 ? '' : 'a combination of '}${names}, as happens with few events or a category that has none. ` +
    `The data then set no limit to the effect, and under Jeffreys' prior the posterior ${terms.length === 1 ? 'is' : 'can be'} improper.`
  )
}

/** (16): the root of the determinant of the sum of (1 - r)² x x'. */
function jeffreys({ x }: Cohort): CoefficientPrior {
  const p = x[0].length
  const information = new Float64Array(p * p)
  const logDensity = (gamma: Float64Array): number => {
    information.fill(0)
    for (const row of x) addOuter(information, row, logistic(-dot(row, gamma)) ** 2)
    return (choleskyOf(p, (a, b) => information[a * p + b])?.logDeterminant() ?? -Infinity) / 2
  }
  return { logDensity, start: new Float64Array(p), options: {}, notices: [] }
}

function normal(terms: Term[], options: RiskOptions): CoefficientPrior {
  const vague = terms.map(({ values, scale }) => VAGUE_SD / (scale * Math.sqrt(variance(values))))
  const priorMean = perTerm(options.priorMean ?? [0], terms, 'priorMean')
  const priorSd = perTerm(options.priorSd ?? vague, terms, 'priorSd')
  return {
    logDensity: (gamma) =>
      gamma.reduce((total, value, a) => total - ((value / terms[a].scale - priorMean[a]) / priorSd[a]) ** 2 / 2, 0),
    start: Float64Array.from(terms, ({ scale }, a) => priorMean[a] * scale),
    laws: terms.map((_, a) => normalLaw(priorMean[a], priorSd[a])),
    options: { prior: 'normal', priorMean, priorSd },
    notices: [],
  }
}

function tabulated(terms: Term[], { knots = [], density = [] }: RiskOptions): CoefficientPrior {
  if (
    knots.length !== density.length ||
    !density.some((value) => value > 0) ||
    knots.some((knot, i) => knot <= knots[i - 1])
  )
    throw new InputError(
      'A prior given as a table needs ascending values in the option "knots", and as many in the option "density", not all 0.',
    )
  const densityAt = (value: number): number => {
    const i = countUpTo(knots, value)
    if (i === 0 || i === knots.length) return 0
    return density[i - 1] + ((density[i] - density[i - 1]) * (value - knots[i - 1])) / (knots[i] - knots[i - 1])
  }
  const massUpTo = (value: number): number =>
    sum(
      knots.slice(1).map((knot, i) => {
        const width = Math.max(0, Math.min(knot, value) - knots[i])
        return width * densityAt(knots[i] + width / 2)
      }),
    )
  const law: Quantile = (probability) =>
    findRoot((value) => massUpTo(value) - probability * massUpTo(Infinity), knots[0], knots[knots.length - 1])
  const peak = Math.max(1, density.indexOf(Math.max(...density)))
  return {
    logDensity: (gamma) => gamma.reduce((total, value, a) => total + Math.log(densityAt(value / terms[a].scale)), 0),
    start: Float64Array.from(terms, ({ scale }) => (scale * (knots[peak - 1] + knots[peak])) / 2),
    laws: terms.map(() => law),
    options: {},
    notices: [],
  }
}

export function coefficientPriorOf(cohort: Cohort, terms: Term[], options: RiskOptions): CoefficientPrior {
  const { prior } = options
  for (const [name, owner] of [
    ['priorMean', 'normal'],
    ['priorSd', 'normal'],
    ['knots', 'table'],
    ['density', 'table'],
  ] as const)
    if (options[name] && prior !== owner)
      throw new InputError(`The option "${name}" applies only when the option "prior" is "${owner}".`)
  if (prior === 'normal') return normal(terms, options)
  if (prior === 'table') return tabulated(terms, options)
  const cause = improperCause(cohort, terms)
  if (!cause) return { ...jeffreys(cohort), options: { prior: 'jeffreys' } }
  if (prior === 'jeffreys') throw new InputError(`${cause} Set the option "prior" to "normal".`)
  const text = `${cause} A normal prior is used instead, and the size of the effect depends on it.`
  return { ...normal(terms, options), notices: [{ level: 'warning', text }] }
}

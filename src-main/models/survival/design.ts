/** Covariates as a matrix of numbers, and the profiles that an analyst asks predictions for. */
import { z } from 'zod'
import type { Variable } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import { countOf, formatCount, formatNumber, listOf } from '../../contract/wording.ts'
import { dot } from '../../numerics/cholesky.ts'
import { extent, mean, quantileOfSorted, sorted, variance } from '../../numerics/statistics.ts'
import { keep, type Subjects } from './follow-up.ts'

const MAX_TERMS = 60
/** A term is collinear when those before it leave less than this share of its variance. */
const LEAST_OWN_VARIANCE = 1e-10

/** One column of the matrix: a numeric covariate, or one level of a category against its first. */
export interface Term {
  /** `age`, or `celltype=large`. */
  name: string
  /** `age`, or `celltype: large against adeno`. */
  label: string
  covariate: string
  level?: string
  /** The matrix holds (value - centre)/scale, so an effect per original unit is the coefficient over `scale`. */
  centre: number
  /** The sd of a numeric covariate with more than two values, and otherwise the gap between its two. */
  scale: number
  values: Float64Array
}

export interface Design {
  /** Those with every covariate. */
  subjects: Subjects
  terms: Term[]
  /** For each covariate: its median or commonest level, and the values that show its range. */
  covariates: { name: string; typical: number | string; contrasts: (number | string)[]; levels?: string[] }[]
  notices: Notice[]
}

function termOf(term: Omit<Term, 'centre' | 'scale'>): Term {
  const { values } = term
  const [least, most] = extent(values)
  if (least === most) {
    throw new InputError(
      `The covariate "${term.covariate}" is the same in every row used, so it has no effect to find. Remove it.`,
      'columns',
    )
  }
  const centre = mean(values)
  const scale = values.every((value) => value === least || value === most) ? most - least : Math.sqrt(variance(values))
  return { ...term, centre, scale, values: values.map((value) => (value - centre) / scale) }
}

function expand(variable: Variable, { records }: Subjects): [Term[], Design['covariates'][number]] {
  const { name } = variable
  const column = (read: (record: number) => number): Float64Array =>
    new Float64Array(records.length).map((_, i) => read(records[i]))
  if (variable.type === 'number') {
    const values = column((record) => variable.values[record])
    const ascending = sorted(values)
    const quartiles = [0.25, 0.75].map((share) => ascending[Math.round(share * (values.length - 1))])
    const contrasts = quartiles[0] < quartiles[1] ? quartiles : extent(values)
    return [
      [termOf({ name, label: name, covariate: name, values })],
      { name, typical: quantileOfSorted(ascending, 0.5), contrasts },
    ]
  }
  const counts = new Map<number, number>()
  for (const record of records) counts.set(variable.codes[record], (counts.get(variable.codes[record]) ?? 0) + 1)
  if (counts.size > MAX_TERMS) {
    throw new InputError(
      `The covariate "${name}" has ${formatCount(counts.size)} different texts, too many for categories. Remove it.`,
      'columns',
    )
  }
  const codes = [...counts.keys()].sort((a, b) => a - b)
  const levels = codes.map((code) => variable.levels[code])
  const terms = codes.slice(Math.min(1, codes.length - 1)).map((code) => {
    const level = variable.levels[code]
    const values = column((record) => Number(variable.codes[record] === code))
    return termOf({
      name: `${name}=${level}`,
      label: `${name}: ${level} against ${levels[0]}`,
      covariate: name,
      level,
      values,
    })
  })
  const [[commonest]] = [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])
  return [terms, { name, typical: variable.levels[commonest], contrasts: levels, levels }]
}

/** Gram-Schmidt on the cross-products: each term must have some variance of its own. */
function checkIndependent(terms: Term[]): void {
  const lower: number[][] = []
  terms.forEach((term, i) => {
    const row: number[] = []
    const rest = (j: number, other: number[]): number =>
      row.reduce((left, value, k) => left - value * other[k], dot(term.values, terms[j].values))
    for (let j = 0; j < i; j++) row.push(rest(j, lower[j]) / lower[j][j])
    const own = rest(i, row)
    if (own > LEAST_OWN_VARIANCE * dot(term.values, term.values)) return void lower.push([...row, Math.sqrt(own)])
    const earlier = [...new Set(terms.slice(0, i).map(({ covariate }) => `"${covariate}"`))]
    throw new InputError(
      `The covariate "${term.name}" is determined by ${listOf(earlier)} (they are collinear), so their effects cannot be told apart. Remove one.`,
      'columns',
    )
  })
}

/** Rows with a missing covariate are left out with a notice. Constant and collinear covariates are refused. */
export function designOf(variables: Variable[], given: Subjects): Design {
  const isMissing = (variable: Variable, record: number): boolean =>
    variable.type === 'number' ? !Number.isFinite(variable.values[record]) : variable.codes[record] < 0
  const [subjects, incomplete] = keep(
    given,
    (i) => !variables.some((variable) => isMissing(variable, given.records[i])),
  )
  const gappy = listOf(
    variables
      .filter((variable) => given.records.some((record) => isMissing(variable, record)))
      .map(({ name }) => `"${name}"`),
  )
  if (subjects.rows.length === 0)
    throw new InputError(`Every row lacks a value among ${gappy}. Use fewer covariates.`, 'columns')
  const expanded = variables.map((variable) => expand(variable, subjects))
  const terms = expanded.flatMap(([some]) => some)
  if (terms.length > MAX_TERMS) {
    throw new InputError(
      `The covariates make ${terms.length} terms, and at most ${MAX_TERMS} can be fitted. Use fewer.`,
      'columns',
    )
  }
  checkIndependent(terms)
  const text = `The effects of the covariates are estimated without ${countOf(incomplete.length, 'row')} with a missing value among ${gappy}.`
  return {
    subjects,
    terms,
    covariates: expanded.map(([, covariate]) => covariate),
    notices: rowNotices(incomplete, { level: 'warning', text }),
  }
}

export const profilesOption = z
  .array(z.record(z.string(), z.union([z.number(), z.string()])))
  .min(1)
  .max(8)
  .optional()
  .meta({
    title: 'Profiles to predict for',
    description: 'Each gives values of the covariates. One that is left out takes its median or commonest value.',
    placeholder: 'Typical subjects who differ in the first covariate',
    input: 'profiles',
  })
export type ProfileValues = Record<string, number | string>

export interface Profile {
  name: string
  /** Of every covariate: the resolved option. */
  values: ProfileValues
  /** One for each term, centred and scaled like the matrix. */
  x: Float64Array
}

function completed({ covariates }: Design, given: ProfileValues): ProfileValues {
  const unknown = Object.keys(given).find((name) => !covariates.some((covariate) => covariate.name === name))
  if (unknown !== undefined) {
    throw new InputError(
      `The option "profiles" names "${unknown}", which is not among the covariates: ${listOf(
        covariates.map(({ name }) => name),
        20,
      )}.`,
    )
  }
  const entries = covariates.map(({ name, typical, levels }) => {
    const value = Object.hasOwn(given, name) ? given[name] : typical
    if (levels ? levels.includes(String(value)) : value !== '' && Number.isFinite(Number(value)))
      return [name, levels ? String(value) : Number(value)]
    throw new InputError(
      `In the option "profiles", "${name}" must be ${levels ? `one of ${listOf(levels, 20)}` : 'a number'}, not "${value}".`,
    )
  })
  return Object.fromEntries(entries)
}

/** Each is named by the covariates in which the profiles differ. */
export function profilesOf(design: Design, given?: ProfileValues[]): Profile[] {
  const [first] = design.covariates
  const all = (given ?? first.contrasts.slice(0, 6).map((value) => Object.fromEntries([[first.name, value]]))).map(
    (some) => completed(design, some),
  )
  const names = design.covariates.map(({ name }) => name)
  const telling = all.length === 1 ? names : names.filter((name) => all.some((values) => values[name] !== all[0][name]))
  if (new Set(all.map((values) => JSON.stringify(values))).size < all.length) {
    throw new InputError('Two of the rows in the option "profiles" are the same. Change or remove one.')
  }
  return all.map((values) => ({
    name: telling
      .map((name) => `${name} ${typeof values[name] === 'number' ? formatNumber(values[name], 6) : values[name]}`)
      .join(', '),
    values,
    x: Float64Array.from(design.terms, ({ covariate, level, centre, scale }) => {
      const value = level === undefined ? Number(values[covariate]) : Number(values[covariate] === level)
      return (value - centre) / scale
    }),
  }))
}

/** Covariates as a matrix of numbers. */
import type { Variable } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { formatCount, listOf } from '../contract/wording.ts'
import { dot } from '../numerics/cholesky.ts'
import { extent, mean, quantileOfSorted, sorted, variance } from '../numerics/statistics.ts'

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

export interface Terms {
  terms: Term[]
  /** For each covariate: its median or commonest level, and the values that show its range. */
  covariates: { name: string; typical: number | string; contrasts: (number | string)[]; levels?: string[] }[]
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

function expand(variable: Variable, records: Int32Array): [Term[], Terms['covariates'][number]] {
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

/** The records must have every value. Constant and collinear covariates are refused. */
export function termsOf(variables: Variable[], records: Int32Array): Terms {
  const expanded = variables.map((variable) => expand(variable, records))
  const terms = expanded.flatMap(([some]) => some)
  if (terms.length > MAX_TERMS) {
    throw new InputError(
      `The covariates make ${terms.length} terms, and at most ${MAX_TERMS} can be fitted. Use fewer.`,
      'columns',
    )
  }
  checkIndependent(terms)
  return { terms, covariates: expanded.map(([, covariate]) => covariate) }
}

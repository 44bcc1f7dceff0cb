import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, listOf } from '../../../contract/wording.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { type Categories, categoriesOf, inOrder } from '../../categories.ts'
import { completeRows, requiredVariable } from '../../complete-rows.ts'
import type { Prepared } from '../../model.ts'
import { profilesOf, type ProfileValues } from '../../profiles.ts'
import { type Terms, termsOf } from '../../terms.ts'
import { keyOf, newRowsOf } from '../monotone/new-rows.ts'
import { ruleNotices } from '../monotone/options.ts'
import {
  checkPredictorCount,
  covariateOf,
  directionsFor,
  numberFor,
  placeOf,
  type Predictor,
  predictorOf,
  wordOrderNotices,
} from '../monotone/predictors.ts'
import type { OrdinalMonotoneOptions } from './options.ts'
import { type Binned, type Cases, type Design, type Problem, problemOf, type Settings } from './problem.ts'

const MAX_GRADES = 20
const MAX_SMOOTH = 6
const BINS = 25
/** In place of a cluster's code: one with no effect, and one whose effect is a fresh draw. */
export const [TYPICAL_CLUSTER, NEW_CLUSTER] = [-1, -2]

export interface Smooth {
  predictor: Predictor
  /** The least value in each bin. */
  starts: number[]
}

interface Columns {
  predictors: Predictor[]
  terms: Terms
  smooth: Smooth[]
  clusters?: Categories
}

export interface PreparedOrdinal extends Prepared, Columns {
  options: OrdinalMonotoneOptions
  grades: Categories
  /** The data row of each row of the design. */
  rows: Int32Array
  design: Design
  settings: Settings
  problem: Problem
  profiles: { names: string[]; cases: Cases }
  newRows: { rows: number[]; cases: Cases }
}

/** Bins with equal shares of the rows, as far as ties allow. Each of a few values gets its own. */
export function smoothOf(predictor: Predictor): Smooth {
  const { ascending } = predictor
  const distinct = [...new Set(ascending)]
  const cuts = Array.from({ length: BINS }, (_, bin) => ascending[Math.floor((bin * ascending.length) / BINS)])
  const starts = distinct.length <= BINS ? distinct : [...new Set(cuts)]
  return { predictor, starts: starts.length === 1 ? distinct.slice(0, 2) : starts }
}

export function binsOf({ starts }: Smooth, values: ArrayLike<number>): Binned {
  return { bins: starts.length, codes: Int32Array.from(values, (value) => Math.max(0, countUpTo(starts, value) - 1)) }
}

function casesOf({ predictors, terms, smooth, clusters }: Columns, all: ProfileValues[], unknown: number): Cases {
  const column = (predictor: Predictor): Float64Array =>
    Float64Array.from(all, (values) => numberFor(predictor, values[predictor.name]))
  const linear = all.map((values) => {
    const own = Object.fromEntries(terms.covariates.map(({ name }) => [name, values[name]]))
    return profilesOf(terms, [own])[0].x
  })
  const codes = new Map(clusters?.levels.map((level, code) => [keyOf(level), code]))
  return {
    places: predictors.map((predictor) => column(predictor).map((value) => placeOf(predictor, value))),
    linear: terms.terms.map((_, term) => Float64Array.from(linear, (x) => x[term])),
    smooth: smooth.map((each) => binsOf(each, column(each.predictor))),
    cluster: clusters && {
      bins: clusters.levels.length,
      codes: Int32Array.from(all, (values) =>
        Object.hasOwn(values, clusters.name) ? (codes.get(keyOf(values[clusters.name])) ?? unknown) : unknown,
      ),
    },
  }
}

function gradesOf(found: Categories, order?: string[]): { grades: Categories; notices: Notice[] } {
  const { name, levels } = found
  if (levels.length < 2) {
    const text = `Every row used has the same "${name}", "${levels[0]}", so there is nothing to explain. Choose another response.`
    throw new InputError(text, 'columns')
  }
  if (Math.max(levels.length, order?.length ?? 0) > MAX_GRADES) {
    throw new InputError(
      `"${name}" has ${formatCount(Math.max(levels.length, order?.length ?? 0))} different values, and at most ${MAX_GRADES} grades can be fitted. Group them into fewer, or choose another response.`,
      'columns',
    )
  }
  const grades = inOrder(found, order, 'order')
  const empty = grades.levels.filter((_, grade) => !grades.codes.includes(grade)).map((level) => `"${level}"`)
  const text = `No row has ${listOf(empty)} in "${name}". An empty grade is kept, and gets a small chance from the prior.`
  return { grades, notices: empty.length > 0 ? [{ level: 'warning', text }] : [] }
}

function linkOf({ link, logitRange }: OrdinalMonotoneOptions, hasTerms: boolean): 'identity' | 'logit' {
  if (link === 'identity' && hasTerms) {
    throw new InputError(
      'Adjusters and clusters add to the log odds, so the option "link" cannot be "identity" with them. Choose "logit", or remove them.',
    )
  }
  if (!(logitRange[1] - logitRange[0] >= 0.1)) {
    throw new InputError('The option "logitRange" must run from a lower to a higher number, such as -5 to 5.')
  }
  return link ?? (hasTerms ? 'logit' : 'identity')
}

export function prepare(data: Dataset, options: OrdinalMonotoneOptions): PreparedOrdinal {
  const response = requiredVariable(data, 'response', 'Grade')
  const { covariates = [], adjusters = [], smoothAdjusters = [], cluster = [] } = data.variables
  if (covariates.length + adjusters.length + smoothAdjusters.length === 0) {
    throw new InputError('This analysis needs at least one predictor (covariates) or adjuster. Choose one.', 'columns')
  }
  checkPredictorCount(covariates, 'Choose the others as linear or smooth adjusters.')
  if (smoothAdjusters.length > MAX_SMOOTH) {
    throw new InputError(`At most ${MAX_SMOOTH} smooth adjusters can be fitted. Make the others linear.`, 'columns')
  }
  const complete = completeRows(data, [response, ...covariates, ...adjusters, ...smoothAdjusters, ...cluster])
  const { records } = complete
  const { grades, notices } = gradesOf(categoriesOf(response, records), options.order)
  const columns: Columns = {
    predictors: covariates.map((variable) => predictorOf(variable, records, options.scaling, options.predictorOrder)),
    terms: termsOf(adjusters, records),
    smooth: smoothAdjusters.map((variable) => smoothOf(predictorOf(variable, records, 'rank'))),
    clusters: cluster.map((variable) => categoriesOf(variable, records)).at(0),
  }
  const { predictors, terms, smooth, clusters } = columns
  if (clusters?.levels.length === 1) {
    throw new InputError(`"${clusters.name}" has one value, so there are no clusters to compare. Remove it.`, 'columns')
  }
  const link = linkOf(options, adjusters.length + smooth.length + cluster.length > 0)
  const directions = covariates.length > 0 ? directionsFor(options.directions, covariates) : []
  const { a, b, d, adjusterSd, variancePrior, birthRule, refreshes } = options
  const settings: Settings = {
    ...{ a, b, d, adjusterSd, variancePrior, birthRule, refreshes, directions },
    levels: grades.levels.length - 1,
    logitRange: link === 'logit' ? options.logitRange : undefined,
  }
  const design: Design = {
    grades: grades.codes,
    places: predictors.map((predictor) => predictor.values.map((value) => placeOf(predictor, value))),
    linear: terms.terms.map(({ values }) => values),
    smooth: smooth.map((each) => binsOf(each, each.predictor.values)),
    cluster: clusters && { bins: clusters.levels.length, codes: clusters.codes },
  }
  const all = [...predictors.map(covariateOf), ...terms.covariates, ...smooth.map((s) => covariateOf(s.predictor))]
  const profiles = profilesOf({ terms: [], covariates: all }, options.profiles)
  const values = profiles.map((profile) => profile.values)
  const newRows = newRowsOf(data, all, clusters && [{ name: clusters.name, isName: true }])
  return {
    ...{ ...columns, grades, design, settings, rows: complete.rows, used: records.length },
    options: { ...options, link, directions, order: grades.levels, profiles: values },
    notices: [complete.notices, notices, wordOrderNotices(predictors), newRows.notices, ruleNotices(options)].flat(),
    problem: problemOf(design, settings),
    profiles: { names: profiles.map(({ name }) => name), cases: casesOf(columns, values, TYPICAL_CLUSTER) },
    newRows: { rows: newRows.rows, cases: casesOf(columns, newRows.values, NEW_CLUSTER) },
  }
}

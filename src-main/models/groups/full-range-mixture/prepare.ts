import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { formatCount, listOfNames } from '../../../contract/wording.ts'
import type { Prepared } from '../../model.ts'
import {
  checkCentre,
  relatedGroupsOf,
  type Scale,
  scaleOf,
  standardised,
  tieNotices,
} from '../partition/density-problem.ts'
import type { DensityFit } from '../partition/density-report.ts'
import { type Rows, rowsOfValues } from '../partition/rows.ts'
import type { Mixture } from '../partition/state.ts'
import { type Columns, columnsOf, MAX_DIMENSIONS, observed, rowsOfColumns } from './columns.ts'
import type { CentreLaw } from './correlated-centres.ts'
import type { FullRangeOptions } from './options.ts'
import { type KernelLaw, kernelOf, mixtureOf, priorOf, rhoOf, withDefaults } from './specification.ts'

const MAX_UNSTANDARDISED = 10_000

interface Specified extends Prepared {
  settings: FullRangeOptions
  /** Of the dimensions: the groups, or the columns. */
  names: string[]
  law: CentreLaw
  kernel: KernelLaw
  mixture: Mixture
}

export interface PreparedDensities extends Specified, Omit<DensityFit, 'settings'> {
  task: 'densities'
  /** Kept draws per chain, if the analyst fixed them. */
  drawsAsked?: number
}

export interface PreparedClusters extends Specified {
  task: 'clusters'
  columns: Columns
  scales: Scale[]
}

export type PreparedFullRange = PreparedDensities | PreparedClusters

function scaleFor(name: string, values: Float64Array, { standardise }: FullRangeOptions): Scale {
  if (standardise) return scaleOf(values)
  if (values.every((value) => Math.abs(value) <= MAX_UNSTANDARDISED)) return { origin: 0, unit: 1 }
  throw new InputError(
    `"${name}" has values beyond ${formatCount(MAX_UNSTANDARDISED)}, too large for the priors. Turn the option "standardise" back on.`,
  )
}

function specify(options: FullRangeOptions, rows: Rows, names: string[], scales: Scale[]): Omit<Specified, 'notices'> {
  const things = options.task === 'clusters' ? 'columns' : 'groups'
  const { centres = scales.map(({ origin }) => origin) } = options
  if (centres.length !== names.length) {
    const order = listOfNames(names, MAX_DIMENSIONS)
    throw new InputError(
      `The option "centres" needs one number for each of the ${names.length} ${things}, in the order ${order}. It has ${centres.length}.`,
    )
  }
  const law = {
    centres: Float64Array.from(scales, ({ origin, unit }, d) => checkCentre((centres[d] - origin) / unit, 'centres')),
    rho: rhoOf(options, names.length, things),
  }
  const settings = { ...options, centres }
  const kernel = kernelOf(options)
  return {
    options: settings,
    settings,
    used: rows.group.length,
    names,
    law,
    kernel,
    mixture: mixtureOf(rows, priorOf(options), law, kernel),
  }
}

function prepareDensities(dataset: Dataset, options: FullRangeOptions, drawsAsked?: number): PreparedDensities {
  const data = relatedGroupsOf(dataset, options.transform, MAX_DIMENSIONS)
  const { levels, codes } = data.groups
  const scale = scaleFor(data.name, data.values, options)
  const rows = rowsOfValues(standardised(data.values, scale), codes, 'each')
  const specified = specify(
    { ...options, below: options.below ?? scale.origin },
    rows,
    levels,
    levels.map(() => scale),
  )
  const widthOfTies = (ties: number): number => scale.unit * Math.sqrt(options.b / (options.a + ties / 2))
  const ties = options.variance === undefined ? tieNotices(data, widthOfTies, 'fix the grain') : []
  return { ...specified, task: 'densities', data, scale, drawsAsked, notices: [...data.notices, ...ties] }
}

function prepareClusters(dataset: Dataset, options: FullRangeOptions): PreparedClusters {
  if (options.transform !== 'none') {
    throw new InputError(
      'The option "transform" applies to a response, and clustering has none. Clear it, and take logarithms in the file.',
    )
  }
  const columns = columnsOf(dataset)
  const scales = columns.values.map((values, d) => scaleFor(columns.names[d], observed(values), options))
  const specified = specify(options, rowsOfColumns(columns, scales), columns.names, scales)
  return { ...specified, task: 'clusters', columns, scales, notices: columns.notices }
}

export function prepare(dataset: Dataset, given: FullRangeOptions, draws?: number): PreparedFullRange {
  const { covariates = [], response = [] } = dataset.variables
  const task = given.task ?? (covariates.length > 0 && response.length === 0 ? 'clusters' : 'densities')
  const options = withDefaults(given, task)
  const prepared = task === 'clusters' ? prepareClusters(dataset, options) : prepareDensities(dataset, options, draws)
  const unused = listOfNames((task === 'clusters' ? response : covariates).map(({ name }) => name))
  if (unused === '') return prepared
  const text = `Did not use ${unused}: ${task === 'clusters' ? 'clustering has no response' : "the groups' distributions are those of the response alone"}.`
  return { ...prepared, notices: [...prepared.notices, { level: 'info', text, setting: 'columns' }] }
}

/** From a cross and its map to the problem that the sampler solves, on a trait of mean 0 and variance 1. */
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { extent, mean, variance } from '../../../numerics/statistics.ts'
import { completeRows, isMissing, numbersOf, requiredVariable } from '../../complete-rows.ts'
import type { Prepared } from '../../model.ts'
import { numberAt } from './cells.ts'
import { type Chromosome, readGenotypes } from './genotypes.ts'
import { linkageGroups } from './linkage.ts'
import { type MapEntry, readMap } from './map-file.ts'
import type { QtlOptions } from './options.ts'

const LEAST_INDIVIDUALS = 5
/** Of the trait's range. Beyond it, sums of squares come near to overflowing or vanishing. */
const MAX_EXPONENT = 100
/** A spread that is set may be this many times greater or smaller than the trait's. */
const MAX_SPREAD_RATIO = 1000

export interface Problem {
  trait: Float64Array
  chromosomes: Chromosome[]
  /** Of all chromosomes, each from its first marker to its last, in cM. */
  length: number
  expectedLoci: number
  effectSd: number
  /** These two are estimated unless given. */
  intercept?: number
  variance?: number
  /** Given when births are blind: the spread of a proposed effect. */
  blindSd?: number
}

export interface PreparedCross extends Prepared {
  options: QtlOptions
  problem: Problem
  /** The trait as given is `centre + scale * problem.trait`. */
  trait: { name: string; values: Float64Array; centre: number; scale: number }
  rows: Int32Array
  /** The baseline genotype, then the other. */
  codes: string[]
}

export function spanOf({ positions }: Chromosome): number {
  return positions[positions.length - 1] - positions[0]
}

/** In R/qtl's layout, the first two rows hold chromosomes and positions. */
function startsWithMap({ rowNumbers }: Dataset, trait: Variable, columns: Variable[], entries: MapEntry[]): boolean {
  if (rowNumbers[1] !== 2 || !isMissing(trait, 0) || !isMissing(trait, 1)) return false
  const positions = new Map(entries.map(({ marker, position }) => [marker, position]))
  const mapped = columns.filter(({ name }) => positions.has(name))
  return 2 * mapped.filter((column) => numberAt(column, 1) === positions.get(column.name)).length > mapped.length
}

function unusedRowNotices({ rowNumbers }: Dataset, trait: Variable, mapRows: number): Notice[] {
  const lacking = [...rowNumbers].filter((_, record) => record >= mapRows && isMissing(trait, record))
  return [
    ...rowNotices([...rowNumbers.subarray(0, mapRows)], {
      level: 'info',
      text: "The first two rows hold the map, as in R/qtl's layout, and were not taken as individuals.",
    }),
    ...rowNotices(lacking, {
      level: 'warning',
      text: `Left out ${countOf(lacking.length, 'row')} with no value of "${trait.name}".`,
    }),
  ]
}

function scaledTrait(name: string, values: Float64Array): PreparedCross['trait'] {
  if (values.length < LEAST_INDIVIDUALS) {
    throw new InputError(
      `"${name}" is known for only ${countOf(values.length, 'individual')}, and at least ${LEAST_INDIVIDUALS} are needed. Choose another trait, or more rows.`,
      'columns',
    )
  }
  const [least, greatest] = extent(values)
  if (least === greatest) {
    throw new InputError(`"${name}" is ${formatNumber(least)} in every row. Choose a trait that varies.`, 'columns')
  }
  if (Math.abs(Math.log10(greatest - least)) > MAX_EXPONENT) {
    throw new InputError(
      `"${name}" ranges over ${formatNumber(greatest - least)}, which is too extreme to compute with. Change its units.`,
    )
  }
  return { name, values, centre: mean(values), scale: Math.sqrt(variance(values)) }
}

function problemOf(chromosomes: Chromosome[], trait: PreparedCross['trait'], options: QtlOptions): Problem {
  const { name, values, centre, scale } = trait
  const { expectedLoci = chromosomes.length > 1 ? 3 : 1, effectSize = scale, mu, sigma2, tau2, method } = options
  const refuse = (what: string): never => {
    throw new InputError(
      `The ${what} is out of all proportion to "${name}", whose mean is ${formatNumber(centre)} and standard deviation ${formatNumber(scale)}. Give it in the trait's units, or leave it empty.`,
    )
  }
  const scaled = (spread: number, what: string): number =>
    Math.max(spread / scale, scale / spread) <= MAX_SPREAD_RATIO ? spread / scale : refuse(what)
  const effectSd = scaled(effectSize, 'typical size of an effect')
  const intercept = mu === undefined ? undefined : (mu - centre) / scale
  if (Math.abs(intercept ?? 0) > MAX_SPREAD_RATIO) refuse('known baseline')
  return {
    trait: values.map((value) => (value - centre) / scale),
    chromosomes,
    length: chromosomes.reduce((total, chromosome) => total + spanOf(chromosome), 0),
    expectedLoci,
    effectSd,
    intercept,
    variance: sigma2 && scaled(Math.sqrt(sigma2), 'known residual variance') ** 2,
    ...(method === 'blind' && { blindSd: tau2 ? scaled(Math.sqrt(tau2), 'variance of a proposed effect') : effectSd }),
  }
}

export function prepare(data: Dataset, options: QtlOptions): PreparedCross {
  const response = requiredVariable(data, 'response', 'Trait')
  requiredVariable(data, 'covariates', 'Markers')
  const columns = (data.variables.covariates ?? []).filter(({ name }) => name !== response.name)
  if (!data.attached?.map) throw new InputError('This analysis needs the genetic map. Attach it.')
  const map = readMap(data.attached.map, new Set(columns.map(({ name }) => name)))
  if (map.entries.some(({ marker }) => marker === response.name)) {
    throw new InputError(`"${response.name}" is a marker in the map. Choose a measurement as the trait.`, 'columns')
  }

  const values = numbersOf(response)
  const { records, rows } = completeRows(data, [response])
  const trait = scaledTrait(
    response.name,
    Float64Array.from(records, (record) => values[record]),
  )
  const linkage = linkageGroups(map.entries, columns, records, options.chromosomes)
  const { chromosomes, codes, notices: coding } = readGenotypes(linkage.groups, records)
  const problem = problemOf(chromosomes, trait, options)
  const notices = [
    ...map.notices,
    ...unusedRowNotices(data, response, startsWithMap(data, response, columns, map.entries) ? 2 : 0),
    ...linkage.notices,
    ...coding,
  ]
  if (new Set(trait.values).size === 2) {
    const text = `"${trait.name}" has only two values. The model is for a measurement with normal errors, so its probabilities are rough here.`
    notices.push({ level: 'warning', text })
  }
  return {
    options: { ...options, expectedLoci: problem.expectedLoci, effectSize: options.effectSize ?? trait.scale },
    used: records.length,
    notices,
    problem,
    trait,
    rows,
    codes,
  }
}

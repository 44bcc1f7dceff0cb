import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { listOf } from '../../../contract/wording.ts'
import { extent, mean, quantileOfSorted, sorted, sum, variance } from '../../../numerics/statistics.ts'
import { categoriesOf } from '../../categories.ts'
import { completeRows, requiredVariable } from '../../complete-rows.ts'
import type { Prepared } from '../../model.ts'
import { type Profile, profilesOf } from '../../profiles.ts'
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
import { commonTrend } from './baselines.ts'
import { levelFor, slopeOf } from './family.ts'
import { nodeCountFor } from './layout.ts'
import { type Neighbourhood, neighbourhoodOf } from './neighbourhood.ts'
import type { SpatialMonotoneOptions } from './options.ts'
import { type Problem, type Rows, rowsByRegion, someRows } from './problem.ts'
import { heldOutOf, type Response, responseOf } from './response.ts'

const ROWS_FOR_OWN_NOISE = 10
/** In log odds or log rate. The greatest is the paper's. */
const COUNT_SPANS = { least: 4, greatest: 10 }
const MAX_COUNT_SPAN = 100
/** Few rows can place few steps, and further ones only slow the chains. The paper has 10 for hundreds of rows. */
const ETA_RANGE = [2, 10]

export interface Axis extends Predictor {
  falls: boolean
}

export interface PreparedSpatial extends Prepared {
  options: SpatialMonotoneOptions & { eta: number }
  problem: Problem
  neighbourhood: Neighbourhood
  axes: Axis[]
  /** The response's column, what its mean is called, and the regions' column. */
  words: { response: string; mean: string; group: string }
  /** It has been taken from a Gaussian response, so that sums of squares lose no digits. */
  centre: number
  /** Fitted and held out together. */
  all: Rows & { rowNumbers: Int32Array; isHeldOut: Float64Array }
  profiles: { name: string; values: number[] }[]
  newRows: Pick<Rows, 'regions' | 'places'> & { rowNumbers: number[] }
  jumpSize: number
  /** The omega at which one neighbour weighs about as much as a typical region's rows, if their variance is 1. */
  unitOmega: number
}

export function placeOn(axis: Axis, value: number): number {
  return axis.falls ? 1 - placeOf(axis, value) : placeOf(axis, value)
}

/** A fifth more than the rows span. A much wider range makes every step costly, so that real effects are passed over. */
function usualSpan({ family, totals, sizes }: Response, fitted: number[]): number {
  const [least, most] = extent(fitted.map((row) => levelFor(family, totals[row], sizes[row])))
  if (family === 'gaussian') return 1.2 * (most - least)
  if (fitted.every((row) => totals[row] <= 1)) return COUNT_SPANS.greatest
  return Math.max(COUNT_SPANS.least, Math.min(COUNT_SPANS.greatest, 1.2 * (most - least)))
}

function directionNotices(axes: Axis[], asked: string[], slopes: number[], response: string): Notice[] {
  return axes.flatMap(({ name, falls }, j): Notice[] => {
    const [way, otherWay] = falls ? ['fall', 'rise'] : ['rise', 'fall']
    if (asked[j] === 'trend') {
      return [
        { level: 'info', text: `"${response}" is taken to ${way} with "${name}", as its trend within regions does.` },
      ]
    }
    const text = `"${response}" is only allowed to ${way} with "${name}", but within regions it tends to ${otherWay}. Check the option "directions".`
    return (falls ? slopes[j] > 0 : slopes[j] < 0) ? [{ level: 'warning', text }] : []
  })
}

/** Nothing but rows holds the common level of a set of joined regions, and counts of 0 do not hold it from below. */
function checkAnchored({ family, rows, base }: Problem, { names, components }: Neighbourhood, response: string): void {
  if (base !== undefined) return
  for (const root of new Set(components)) {
    const own = [...rows.regions.keys()].filter((row) => components[rows.regions[row]] === root)
    const [total, size] = [rows.totals, rows.sizes].map((values) => sum(own.map((row) => values[row])))
    const isOneSided = family !== 'gaussian' && (total === 0 || (family === 'binomial' && total === size))
    if (own.length > 0 && !isOneSided) continue
    const fault =
      own.length === 0
        ? 'Every row is held out'
        : `"${response}" is ${total === 0 ? '0' : 'at its greatest'} in every row`
    throw new InputError(
      `${fault} in ${listOf(names.filter((_, region) => components[region] === root).map((name) => `"${name}"`))}, and no neighbour can set the level there. Leave those rows out, or give the region a neighbour in a list of neighbours.`,
    )
  }
}

function newRowsFor(
  data: Dataset,
  axes: Axis[],
  group: string,
  names: string[],
): [PreparedSpatial['newRows'], Notice[]] {
  const { rows, values, notices } = newRowsOf(data, [...axes, { name: group, levels: names }])
  const regionOf = new Map(names.map((name, region) => [keyOf(name), region]))
  const regions = Int32Array.from(values, (row) => regionOf.get(keyOf(row[group])) ?? -1)
  const places = axes.map((axis) => Float64Array.from(values, (row) => placeOn(axis, numberFor(axis, row[axis.name]))))
  return [{ rowNumbers: rows, regions, places }, notices]
}

function profilesFor(axes: Axis[], { profiles = [{}] }: SpatialMonotoneOptions): Profile[] {
  return profilesOf({ terms: [], covariates: axes.map(covariateOf) }, profiles)
}

export function prepare(data: Dataset, options: SpatialMonotoneOptions): PreparedSpatial {
  const [column, group] = [requiredVariable(data, 'response'), requiredVariable(data, 'group', 'Region')]
  requiredVariable(data, 'covariates', 'Predictors')
  const { covariates = [], trials = [], exposure = [], heldOut = [] } = data.variables
  checkPredictorCount(covariates, 'Use fewer.')
  const complete = completeRows(data, [column, group, ...covariates, ...trials, ...exposure, ...heldOut])
  const { records } = complete
  const response = responseOf({ response: column, trials: trials[0], exposure: exposure[0] }, complete, options.family)
  const { family, sizes } = response
  const isGaussian = family === 'gaussian'
  const isHeldOut = heldOutOf(heldOut[0], records)
  const fitted = [...records.keys()].filter((row) => !isHeldOut[row])
  const regions = categoriesOf(group, records)
  const neighbourhood = neighbourhoodOf(data, regions)
  const regionCount = neighbourhood.names.length

  const values = fitted.map((row) => response.totals[row])
  const [least, most] = extent(values)
  const isConstant = most - least <= 1e-12 * Math.abs(most)
  if (isGaussian && isConstant && (options.deltaMax === undefined || options.noiseSd === undefined)) {
    const text = `Every row fitted has the same "${column.name}", ${least}, so there is nothing to explain. Choose another response.`
    throw new InputError(text, 'columns')
  }
  const centre = isGaussian ? mean(values) : 0
  const deltaMax = options.deltaMax ?? options.deltaMin + usualSpan(response, fitted)
  const span = deltaMax - options.deltaMin
  if (!(span > 0) || (!isGaussian && span > MAX_COUNT_SPAN)) {
    throw new InputError(`The option "deltaMax" must be above "deltaMin", and for counts by at most ${MAX_COUNT_SPAN}.`)
  }
  const scale = !isGaussian ? 1 : isConstant ? span ** 2 : variance(values)

  const predictors = covariates.map((variable) =>
    predictorOf(variable, records, options.scaling, options.predictorOrder),
  )
  const unturned: Rows = {
    regions: regions.codes,
    places: predictors.map((predictor) => predictor.values.map((value) => placeOf(predictor, value))),
    totals: response.totals.map((total) => total - centre),
    sizes,
  }
  const trend = commonTrend(someRows(unturned, fitted), regionCount)
  const asked = directionsFor(options.directions, covariates)
  const axes = predictors.map((predictor, j) => ({
    ...predictor,
    falls: asked[j] === 'trend' ? trend.slopes[j] < 0 : asked[j] === 'decreasing',
  }))
  const all = { ...unturned, places: axes.map((axis) => axis.values.map((value) => placeOn(axis, value))) }
  const rows = someRows(all, fitted)
  const counts = rowsByRegion(rows, regionCount).flatMap((own) => own.length || [])
  const noise = options.noise ?? (Math.min(...counts) >= ROWS_FOR_OWN_NOISE ? 'each' : 'shared')
  const { a, b = 0.001 * scale, tauPrior = [1, 0.01 * scale], p, domain, birthRule, refreshes } = options
  const problem: Problem = {
    ...{ family, regionCount, rows, span, a, b, tauPrior, p, domain, birthRule, refreshes },
    borders: neighbourhood.borders,
    nodeCount: nodeCountFor(axes.length, Math.max(...counts)),
    components: new Set(neighbourhood.components).size,
    base: options.intercept === undefined ? undefined : options.intercept + options.deltaMin - centre,
    variance: isGaussian ? options.noiseSd && options.noiseSd ** 2 : 1,
    sharesVariance: noise === 'shared',
    roughVariance: Math.max(trend.variance, 0.01 * scale),
  }
  checkAnchored(problem, neighbourhood, column.name)

  const information = mean(rows.sizes) * slopeOf(family, levelFor(family, sum(rows.totals), sum(rows.sizes)))
  const usualRows = quantileOfSorted(sorted(counts), 0.5)
  const eta = options.eta ?? Math.max(ETA_RANGE[0], Math.min(ETA_RANGE[1], Math.sqrt(usualRows) / 2))
  const profiles = profilesFor(axes, options)
  const [newRows, newRowNotices] = newRowsFor(data, axes, group.name, neighbourhood.names)
  const jumpSize = options.jumpSize ?? span / 20
  const directions = axes.map(({ falls }) => (falls ? ('decreasing' as const) : ('increasing' as const)))
  const sharedNoise = `Some regions have fewer than ${ROWS_FOR_OWN_NOISE} rows, so the scatter about the curves is taken to be the same in all.`
  const isNoiseTold = problem.variance === undefined && noise === 'shared' && !options.noise && counts.length > 1
  return {
    ...{ problem, neighbourhood, axes, centre, newRows, jumpSize, used: records.length },
    options: {
      ...{ ...options, family, directions, eta, deltaMax, noise, b, tauPrior, jumpSize },
      profiles: profiles.map((profile) => profile.values),
    },
    notices: [
      ...[complete.notices, response.notices, neighbourhood.notices, wordOrderNotices(axes)].flat(),
      ...directionNotices(axes, asked, trend.slopes, column.name),
      ...(isNoiseTold ? [{ level: 'info' as const, text: sharedNoise }] : []),
      ...newRowNotices,
      ...ruleNotices(options),
    ],
    words: { response: column.name, mean: response.label, group: group.name },
    all: { ...all, rowNumbers: complete.rows, isHeldOut },
    profiles: profiles.map(({ name, values }) => ({
      name,
      values: axes.map((axis) => numberFor(axis, values[axis.name])),
    })),
    unitOmega: (usualRows * information) / (2 * (span / 2) ** (p - 1)),
  }
}

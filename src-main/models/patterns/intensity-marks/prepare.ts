/** Checks the data and options, and fills in the defaults that depend on the data. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { distinctPlaces, nearestDistances, type Points } from '../../../geometry/neighbours.ts'
import { diagonalOf } from '../../../geometry/rings.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { shuffle } from '../../../numerics/random.ts'
import { seededRng } from '../../../numerics/rng.ts'
import { mean, variance } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { pointsAt } from '../kriging.ts'
import { type MarkedPattern, markedPatternOf, valuesAt } from '../marks.ts'
import type { Pattern } from '../pattern.ts'
import { placesInWindow } from '../places.ts'
import { type Raster, rasterOf } from '../raster.ts'
import { usualHalfWidth, usualReach } from '../second-order.ts'
import { type Contrast, minimumContrast } from './contrast.ts'
import { type Candidate, isCommon, usualCrossRange } from './correlation.ts'
import { cellsOf, fieldOf, type FieldParameters } from './field.ts'
import type { MarksOptions } from './options.ts'
import { type MarkModel, type Problem } from './problem.ts'
import { RESIDUAL_PARENTS } from './residuals.ts'
import { checkRho } from './simulate.ts'

const RANGE_MULTIPLES = [0.5, 1, 2, 4, 8]
/** With no nugget to turn to, the model explains noise in the marks by the field, and finds a b where there is none. */
const NUGGETS = [0, 0.1, 0.5, 0.9]
/** Events nearer than this share of the mean gap count as being at one place. */
const REPEAT_SHARE = 1e-3
const MOST_EVENTS = 20_000
const MOST_CANDIDATES = 80
/** Limits on the candidates times the cube of the events, which is how the time to factor them grows. */
const MOST_COMMON_WORK = 8e10
const MOST_SEPARATE_WORK = 2e9

export interface PreparedFit extends Prepared {
  options: MarksOptions
  pattern: MarkedPattern
  raster: Raster
  contrast: Contrast
  problem: Problem
  /** The places of the option `at`, in the plane. */
  asked: Points
}

export function checkPerMark(options: MarksOptions, marks: number): void {
  const lists = ['residualSds', 'interceptPriors', 'slopePriors', 'variancePriors'] as const
  for (const name of [...lists, 'simulatedIntercepts', 'simulatedSlopes'] as const) {
    if ((options[name]?.length ?? marks) === marks) continue
    throw new InputError(
      `The option "${name}" needs one entry for each mark, and there ${marks === 1 ? 'is 1' : 'are 2'}.`,
    )
  }
  for (const name of ['secondRanges', 'crossRanges', 'simulatedRho'] as const) {
    if (marks === 1 && options[name] !== undefined) throw new InputError(`The option "${name}" needs a second mark.`)
  }
}

export function checkRanges(options: MarksOptions, { window, units }: Pattern): void {
  const size = diagonalOf(window.bounds)
  for (const name of ['fieldRange', 'ranges', 'secondRanges', 'crossRanges'] as const) {
    if ([options[name] ?? []].flat().every((range) => range > 1e-9 * size && range < 1000 * size)) continue
    throw new InputError(
      `The option "${name}" is out of scale with the study window, which is ${formatNumber(size)} ${units.length} across.`,
    )
  }
}

export function candidatesOf(marks: number, firsts: number[], nuggets: number[], options: MarksOptions): Candidate[] {
  const distinct = (values: number[]): number[] => [...new Set(values)]
  return distinct(nuggets).flatMap((nugget) =>
    distinct(firsts).flatMap((first) =>
      distinct(options.secondRanges ?? [first]).flatMap((second) =>
        distinct(options.crossRanges ?? [usualCrossRange(first, second)]).map((crossRange) => ({
          ranges: [first, second].slice(0, marks),
          crossRange,
          nugget,
        })),
      ),
    ),
  )
}

function checkWork(candidates: Candidate[], events: number, isApproximate: boolean): void {
  const separate = candidates.filter((candidate) => !isCommon(candidate)).length
  const asked = `${countOf(candidates.length, 'combination')} of ranges and nuggets for ${countOf(events, 'event')}`
  if (separate > 0 && (isApproximate || separate * events ** 3 > MOST_SEPARATE_WORK)) {
    throw new InputError(
      `Separate ranges for two marks need the exact covariance, and ${asked} would take too long or be approximated. ` +
        'List fewer ranges, or clear the options "secondRanges" and "crossRanges".',
    )
  }
  if (candidates.length > MOST_CANDIDATES || (!isApproximate && candidates.length * events ** 3 > MOST_COMMON_WORK)) {
    throw new InputError(`Comparing ${asked} would take too long. List fewer ranges or nuggets.`)
  }
}

function checkDistinct({ marks }: MarkedPattern): void {
  if (marks.length < 2) return
  const [first, second] = marks.map(({ values }) => {
    const centre = mean(values)
    return values.map((value) => value - centre)
  })
  if (dot(first, second) ** 2 < (1 - 1e-9) * dot(first, first) * dot(second, second)) return
  throw new InputError(
    'The second mark only repeats the first, perhaps in other units. Choose another, or none.',
    'columns',
  )
}

function contrastDistancesOf({ window, x, units }: Pattern, options: MarksOptions): [number, number] {
  const [halfWidth, reach] = [usualHalfWidth(window, x.length), usualReach(window, x.length)]
  const [from, to] = options.contrastDistances ?? [Math.min(halfWidth, reach / 2), reach]
  if (from < to && to <= 2 * reach) return [from, to]
  throw new InputError(
    `The option "contrastDistances" must rise from its first value to at most ${formatNumber(2 * reach)} ${units.length}.`,
  )
}

function fieldParametersOf(contrast: Contrast, meanIntensity: number, options: MarksOptions): FieldParameters {
  if (!contrast.isClustered && (options.fieldVariance === undefined || options.fieldRange === undefined)) {
    throw new InputError(
      'These events are not clearly more clustered than random ones, so their intensity cannot be told from a constant ' +
        'and its effect on the mark cannot be estimated. Test whether marks depend on close neighbours instead or, if ' +
        'you know how the intensity varies, set the options "fieldVariance" and "fieldRange".',
    )
  }
  const { fieldVariance = Math.min(25, Math.max(1e-4, contrast.variance)), fieldRange = contrast.range } = options
  const { fieldMean = Math.log(meanIntensity) - fieldVariance / 2 } = options
  if (Math.abs(fieldMean - Math.log(meanIntensity)) > 10 + fieldVariance / 2) {
    throw new InputError(
      `The option "fieldMean" is far from the log of these events' mean intensity, ${formatNumber(Math.log(meanIntensity))}.`,
    )
  }
  return { mean: fieldMean, variance: fieldVariance, range: fieldRange }
}

function noticesOf({ field, isApproximate, events }: Problem, { grid }: Raster, { units }: Pattern): Notice[] {
  const notices: Notice[] = []
  const width = Math.max(grid.dx, grid.dy)
  if (width > field.range / 2) {
    notices.push({
      level: 'warning',
      text:
        `The cells are ${formatNumber(width)} ${units.length} wide, over half the range of the clustering ` +
        `(${formatNumber(field.range)} ${units.length}), so they blur the intensity and b. Raise the grid resolution, or study a smaller area.`,
    })
  }
  if (isApproximate) {
    notices.push({
      level: 'info',
      text:
        `With ${formatCount(events.x.length)} marked events, the residuals use a nearest-neighbour approximation: ` +
        `each is conditioned on ${RESIDUAL_PARENTS} others nearby.`,
    })
  }
  return notices
}

export function prepareFit(data: Dataset, options: MarksOptions): PreparedFit {
  const pattern = markedPatternOf(data, {
    atLeast: 8,
    transform: options.transform,
    withSecond: true,
    countsUnmarked: true,
  })
  const { all, window, units } = pattern
  const used = pattern.x.length
  if (used > MOST_EVENTS) {
    throw new InputError(
      `This analysis takes at most ${formatCount(MOST_EVENTS)} marked events, and has ${formatCount(used)}. Study a smaller area or a shorter period.`,
    )
  }
  checkPerMark(options, pattern.marks.length)
  checkRanges(options, pattern)
  checkDistinct(pattern)
  const places = distinctPlaces(pattern)
  if (places.x.length < 2) throw new InputError('The marked events all lie at one place. Use more rows.')
  const gap = mean(nearestDistances(places))
  const hasRepeats = nearestDistances(pattern).some((distance) => distance < REPEAT_SHARE * gap)
  const { ranges = RANGE_MULTIPLES.map((multiple) => multiple * gap) } = options
  const { nuggets = NUGGETS.filter((nugget) => nugget > 0 || !hasRepeats) } = options
  if (places.x.length < used && nuggets.includes(0)) {
    throw new InputError('Some events share a place, so every value of the option "nuggets" must be above 0.')
  }
  const candidates = candidatesOf(pattern.marks.length, ranges, nuggets, options)
  const isApproximate = used > options.approximateAbove
  checkWork(candidates, used, isApproximate)
  for (const candidate of candidates) checkRho(options.simulatedRho ?? 0, candidate)

  const asked = placesInWindow(pattern, options.at ?? [])
  const meanIntensity = (all.x.length * units.areaSize) / window.area
  const contrastDistances = contrastDistancesOf(all, options)
  const contrast = minimumContrast(all, contrastDistances)
  const parameters = fieldParametersOf(contrast, meanIntensity, options)

  // Nearest-neighbour factors, and folds taken in turn, need the events in no spatial order.
  const order = Int32Array.from(pattern.x.keys())
  shuffle(seededRng(0, 'order of events'), order)
  const events = pointsAt(pattern, order)
  const raster = rasterOf(window, options.resolution)
  const leading = cellsOf(raster, events)
  const field = fieldOf({ raster, areaSize: units.areaSize, counted: cellsOf(raster, all), leading }, parameters)
  const isPriorOnTau = options.variancePriorOn === 'tauSquared'
  const marks = pattern.marks.map(({ name, values }, k): MarkModel => {
    const sd = Math.sqrt(variance(values))
    return {
      name,
      values: valuesAt(values, order),
      intercept: options.interceptPriors?.[k] ?? [mean(values), 2 * sd],
      slope: options.slopePriors?.[k] ?? [0, (2 * sd) / meanIntensity],
      variance: options.variancePriors?.[k] ?? [2, sd ** 2 / (isPriorOnTau ? 2 * gap : 1)],
      fixedSd: options.residualSds?.[k],
    }
  })
  const sites = leading.map((cell) => field.siteOf[cell])
  const problem = {
    field,
    events,
    sites,
    marks,
    candidates,
    isPriorOnTau,
    isApproximate,
    isSpreadFree: options.refitFieldVariance,
  }

  const notices = [...pattern.notices, ...noticesOf(problem, raster, pattern)]
  return {
    options: {
      ...options,
      ...{ ranges, nuggets, contrastDistances },
      ...{ fieldMean: field.mean, fieldVariance: field.variance, fieldRange: field.range },
      interceptPriors: marks.map(({ intercept }) => intercept),
      slopePriors: marks.map(({ slope }) => slope),
      variancePriors: marks.map((mark) => mark.variance),
    },
    ...{ used: all.x.length, notices, pattern, raster, contrast, problem, asked },
  }
}

/** Resolves the options of a fit against the data, and refuses what cannot be fitted. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { distinctPlaces, nearestDistances, Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { longerSideOf } from '../kernel-sums.ts'
import { type Pattern, patternOf } from '../pattern.ts'
import { placeInPlane } from '../places.ts'
import { usualReach } from '../second-order.ts'
import { simulationCount } from '../simulation-count.ts'
import { covariatesOf, gridColumns } from './covariates.ts'
import { type Domain, domainOf } from './domain.ts'
import type { ClusterOptions } from './options.ts'
import { minimumContrast, type Pilot } from './pilot.ts'
import { Prior, type Range } from './prior.ts'
import { sectorK, strongestDirection } from './sector-k.ts'
import { type Slope, Spread } from './spread.ts'
import type { Problem } from './state.ts'

const FEWEST_EVENTS = 5
const MOST_EVENTS = 5000
const SIMULATIONS = 199
const FEWEST_SIMULATIONS = 39
/** Close pairs over all the patterns of the check of fit. */
const AFFORDABLE_PAIRS = 3e8

type Resolved = 'margin' | 'sectorReach' | 'alphaRange' | 'sigmaRange' | 'simulations'

export interface PreparedFit extends Prepared {
  mode: 'fit'
  options: ClusterOptions & Required<Pick<ClusterOptions, Resolved>>
  pattern: Pattern
  problem: Problem
  pilot: Pilot
  sectors: Float64Array
  /** Of the first axis, in degrees. */
  rotation: number
  /** The analyst's starting centres, in the plane. */
  placed?: Points
}

export function checkMargin(margin: number, longerSide: number): void {
  if (margin <= 2 * longerSide) return
  throw new InputError(
    `The margin for centres is over twice the width of the study window. Give at most ${formatNumber(2 * longerSide)}.`,
  )
}

function checked(range: Range, of: string): Range {
  if (range[0] < range[1]) return range
  throw new InputError(
    `The range of ${of} runs from ${formatNumber(range[0])} to ${formatNumber(range[1])}. Give the least value first, then a greater one.`,
  )
}

/** With repeated places the likelihood grows without bound as clusters shrink, so the spread is kept above a floor. */
function sigmaRangeOf(pattern: Pattern, { preset, sigmaRange }: ClusterOptions, notices: Notice[]): Range {
  const { window, units } = pattern
  const places = distinctPlaces(pattern)
  if (places.x.length < FEWEST_EVENTS) {
    throw new InputError(
      `The events lie at only ${countOf(places.x.length, 'place')}, too few to show the shape of a cluster. Use more rows, or finer coordinates.`,
    )
  }
  const [side, root] = [longerSideOf(window), Math.sqrt(window.area)]
  const range: Range = checked(
    sigmaRange ?? (preset === 'thesis' ? [0.001 * side, 0.2 * side] : [1e-4 * root, 0.25 * root]),
    'the spread',
  )
  if (range[0] < 1e-7 * side || range[1] > 10 * side) {
    throw new InputError(
      `The range of the spread does not suit a study window ${formatNumber(side)} ${units.length} wide. Keep it between ${formatNumber(1e-7 * side)} and ${formatNumber(10 * side)}.`,
    )
  }
  const repeats = pattern.x.length - places.x.length
  if (repeats === 0) return range
  const [finest] = extent(nearestDistances(places))
  const least = sigmaRange ? range[0] : Math.max(range[0], Math.min(finest, range[1] / 4))
  const text =
    `${countOf(repeats, 'event lies', 'events lie')} exactly where another does, which the model takes for very tight clustering. ` +
    `The spread is kept above ${formatNumber(least)} ${units.length}. If places were rounded or snapped to addresses, the clusters found may be those places.`
  notices.push({ level: 'warning', text })
  return [least, range[1]]
}

function placedCentres({ plane }: Pattern, domain: Domain, { centres = [] }: ClusterOptions): Points | undefined {
  if (centres.length === 0) return undefined
  const places = centres.map((centre) => placeInPlane(plane, centre))
  const outside = places.findIndex(([x, y]) => !domain.contains(x, y))
  if (outside >= 0) {
    throw new InputError(
      `The starting centre [${centres[outside].join(', ')}] lies outside the study window and its margin. Move it, or widen the margin.`,
    )
  }
  return { x: Float64Array.from(places, ([x]) => x), y: Float64Array.from(places, ([, y]) => y) }
}

function affordableSimulations(pattern: Pattern): number {
  const pairs = new Neighbours(pattern).roughPairCount(usualReach(pattern.window, pattern.x.length))
  return Math.min(SIMULATIONS, AFFORDABLE_PAIRS / pairs)
}

export function prepareFit(data: Dataset, given: ClusterOptions): PreparedFit {
  const pattern = patternOf(data, { atLeast: FEWEST_EVENTS })
  const { window, units } = pattern
  const count = pattern.x.length
  if (count > MOST_EVENTS) {
    throw new InputError(
      `The cluster model takes at most ${formatCount(MOST_EVENTS)} events, and the study window holds ${formatCount(count)}. ` +
        'Choose a smaller window, or the rows of one type or period.',
    )
  }
  const isThesis = given.preset === 'thesis'
  const {
    shape = isThesis ? 'axes' : 'free',
    tiedKappa = isThesis,
    prior: priorForm = isThesis ? 'uniform' : 'log-normal',
  } = given
  if (shape !== 'axes' && (given.rotation !== undefined || given.covariatesOn !== 'both')) {
    throw new InputError(
      'Only clusters stretched along the axes have a first and a second axis. Choose that shape, or leave out the options about axes.',
    )
  }
  const names = [...new Set(given.covariates ?? gridColumns(data))]
  if (names.length > 8) throw new InputError(`The grid has ${names.length} covariates. Choose at most 8 of them.`)
  const { covariates, notices } = covariatesOf(data, window, names)
  const sigmaRange = sigmaRangeOf(pattern, given, notices)
  const alphaRange = checked(given.alphaRange ?? [0.003, isThesis ? 30 : 1000 * count], 'the events in a cluster')

  const pilot = minimumContrast(pattern)
  const {
    margin = isThesis ? 0 : 4 * pilot.sigma,
    sectorReach = Math.min(3 * pilot.sigma, usualReach(window, count)),
  } = given
  checkMargin(margin, longerSideOf(window))
  if (sectorReach > longerSideOf(window))
    throw new InputError('The distance of the sector K is more than the width of the study window. Give a shorter one.')
  const domain = domainOf(window, margin)
  const sectors = sectorK(pattern, sectorReach, given.sectorHalfAngle)
  const rotation = given.rotation === 'sector-k' ? strongestDirection(sectors) : (given.rotation ?? 0)

  const axes: Slope['on'][] = given.covariatesOn === 'both' ? ['sigma1', 'sigma2'] : [given.covariatesOn]
  const targets: Slope['on'][] = shape === 'axes' ? axes : ['size']
  const spread = new Spread(
    shape,
    names.flatMap((_, covariate) => targets.map((on) => ({ covariate, on }))),
    rotation,
  )
  const kappaPrior = given.kappaPrior ?? [1, window.area / (count * units.areaSize)]
  const maxCentres = 2000 + 10 * count
  const fewestCentres = (domain.area / window.area) * (tiedKappa ? count / alphaRange[1] : pilot.clusters)
  if (
    fewestCentres > maxCentres / 2 ||
    (!tiedKappa && kappaPrior[0] / (1 + (kappaPrior[1] * units.areaSize) / domain.area) > maxCentres / 2)
  ) {
    throw new InputError(
      'These settings call for many times more centres than there are events. Narrow the margin, or let the priors allow fewer and larger clusters.',
    )
  }
  const prior = new Prior(
    {
      events: count,
      windowArea: window.area,
      domainArea: domain.area,
      isUniform: priorForm === 'uniform',
      alpha: alphaRange,
      sigma: sigmaRange,
      kappa: tiedKappa ? undefined : { shape: kappaPrior[0], rate: kappaPrior[1] * units.areaSize },
      slopeSd: given.slopeSd,
      maxCentres,
    },
    spread,
  )
  return {
    mode: 'fit',
    options: {
      ...given,
      mode: 'fit',
      shape,
      covariates: names,
      margin,
      tiedKappa,
      kappaPrior,
      prior: priorForm,
      alphaRange,
      sigmaRange,
      sectorReach,
      simulations: simulationCount(given, affordableSimulations(pattern), FEWEST_SIMULATIONS).simulations,
    },
    used: count,
    notices: [...pattern.notices, ...notices],
    pattern,
    problem: { events: pattern, domain, covariates, spread, prior },
    pilot,
    sectors,
    rotation,
    placed: placedCentres(pattern, domain, given),
  }
}

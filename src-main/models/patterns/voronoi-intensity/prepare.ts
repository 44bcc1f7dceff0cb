import type { Dataset, Regions } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import { type Bounds, boundsOfRings } from '../../../geometry/rings.ts'
import type { Prepared } from '../../model.ts'
import { longerSideOf } from '../kernel-sums.ts'
import { type Pattern, patternOf } from '../pattern.ts'
import { placeInPlane } from '../places.ts'
import { covariatesOf } from './covariates.ts'
import type { Target } from './field.ts'
import { type Frame, frameOf, isInDomain, pointsInFrame, polygonsInFrame } from './frame.ts'
import { MOST_TILES, type VoronoiOptions } from './options.ts'
import { repeatNotices } from './repeats.ts'

const MOST_REGIONS = 5000
/** How many times larger than the window's box the regions may make the domain. */
const MOST_GROWTH = 25
/** How far from the average intensity the prior one may lie, as a factor. */
const WILDEST_PRIOR = 1e6

export interface PreparedVoronoi extends Prepared {
  options: VoronoiOptions & { threshold: number }
  pattern: Pattern
  frame: Frame
  target: Target
  /** The places to examine, in the frame. */
  places: Points
  regions?: Regions
  /** See `Covariates`. */
  covariateSteps: string[]
}

const areaOfBox = ([x0, y0, x1, y1]: Bounds): number => (x1 - x0) * (y1 - y0)

/** The box round the window and the regions. It must be convex for the prior's matrix to be positive definite. */
function domainOf({ shape, window }: Pattern, regions: Regions | undefined): Bounds {
  if (!regions) return window.bounds
  if (regions.ids.length > MOST_REGIONS) {
    throw new InputError(
      `Counts can be predicted for ${formatCount(MOST_REGIONS)} regions, and the file has ${formatCount(regions.ids.length)}. Use fewer or larger ones.`,
    )
  }
  const domain = boundsOfRings([shape, ...regions.shapes].flatMap(({ polygons }) => polygons.flat()))
  if (areaOfBox(domain) <= MOST_GROWTH * areaOfBox(window.bounds)) return domain
  throw new InputError(
    "Some regions lie so far from the study window that the events say nothing about them. Leave those out, or check that the regions are in the events' coordinates.",
  )
}

function placesOf({ plane }: Pattern, frame: Frame, at: VoronoiOptions['at']): Points {
  const positions = at.map((place) => placeInPlane(plane, place))
  const [x, y] = [0, 1].map((axis) => Float64Array.from(positions, (position) => position[axis]))
  const places = pointsInFrame(frame, { x, y })
  const stray = at.find((_, i) => !isInDomain(frame, places.x[i], places.y[i]))
  if (!stray) return places
  throw new InputError(
    `The place [${stray.join(', ')}] lies beyond the study window. Choose one inside it, or add a region that covers it.`,
  )
}

function checkBandwidth({ window, units }: Pattern, bandwidth: number | undefined): void {
  const [least, most] = [1e-4, 100].map((share) => share * longerSideOf(window))
  if (bandwidth === undefined || (bandwidth >= least && bandwidth <= most)) return
  throw new InputError(
    `For this study window, give a bandwidth from ${formatNumber(least)} to ${formatNumber(most)} ${units.length}.`,
  )
}

export function prepareVoronoi(data: Dataset, given: VoronoiOptions): PreparedVoronoi {
  const pattern = patternOf(data, { atLeast: 1 })
  const { window, units } = pattern
  const events = pattern.x.length
  const regions = data.attached?.regions?.regions
  const domain = domainOf(pattern, regions)
  const frame = frameOf(domain, units.areaSize)
  const covariates = data.attached?.covariates && covariatesOf(data.attached.covariates, window)
  checkBandwidth(pattern, given.bandwidth)

  const average = (events / window.area) * units.areaSize
  const { dispersion, threshold = average, priorIntensity = average } = given
  if (Math.abs(Math.log(priorIntensity / average)) > Math.log(WILDEST_PRIOR)) {
    throw new InputError(
      `The prior intensity is far from the average of ${formatNumber(average)} events per ${units.area}. Give it in those units, or leave it empty.`,
    )
  }
  // Regions beyond the window add tiles, so that they do not coarsen its map.
  const growth = areaOfBox(domain) / areaOfBox(window.bounds)
  const usualTiles = growth * Math.max(5, Math.min(150, 2 * Math.sqrt(events / dispersion)))
  const { tiles = Math.min(MOST_TILES, Math.round(usualTiles)) } = given

  return {
    options: { ...given, tiles, threshold, priorIntensity },
    used: events,
    notices: [...pattern.notices, ...repeatNotices(pattern, dispersion), ...(covariates?.notices ?? [])],
    pattern,
    frame,
    places: placesOf(pattern, frame, given.at),
    regions,
    covariateSteps: covariates?.steps ?? [],
    target: {
      width: frame.width,
      height: frame.height,
      window: growth === 1 && isRectangle(window) ? undefined : polygonsInFrame(frame, pattern.shape.polygons),
      events: pointsInFrame(frame, pattern),
      power: 1 / dispersion,
      tiles,
      centre: Math.log(priorIntensity / frame.perArea),
      dependence: given.dependence,
      weights: given.weights,
      roughness: given.roughness,
      covariates: covariates && { ...pointsInFrame(frame, covariates.grid), values: covariates.grid.values },
    },
  }
}

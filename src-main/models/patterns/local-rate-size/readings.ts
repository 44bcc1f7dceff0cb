/** Local estimates in the analyst's units, with their confidence limits. */
import type { Points } from '../../../geometry/neighbours.ts'
import { betaQuantile, normalQuantile } from '../../../numerics/special.ts'
import type { Choice } from './choice.ts'
import type { LocalPrepared } from './prepare.ts'
import { sizeOf } from './sizes.ts'
import { intensityOf, type Local, Smoother } from './smoother.ts'

/** NaN where a value cannot be had. */
export interface Limits {
  mean: number
  sd: number
  lower: number
  upper: number
}

export interface Reading {
  /** Per unit of area and of time: of all events from the threshold, and of the large ones. */
  rate: Limits
  largeRate: Limits
  /** The mean size, or after a log transform the geometric mean. */
  size: Limits
  theta: Limits
  effectiveEvents: number
  /** e(s). */
  mass: number
}

export interface Readings {
  /** Its rates are for the whole window, not per unit of area. */
  overall: Reading
  /** How many times the variance of the overall rate exceeds that for independent events. */
  dispersion: number
  cells: Reading[]
  places: Reading[]
}

/** Standard errors on either side: from the normal law, or Student's when they come from a few blocks. */
function multiplierOf(level: number, blocks: number): number {
  if (blocks === 0) return normalQuantile((1 + level) / 2)
  const share = betaQuantile(level, 1 / 2, (blocks - 1) / 2)
  return Math.sqrt(((blocks - 1) * share) / (1 - share))
}

const finite = (value: number): number => (Number.isFinite(value) ? value : NaN)

export function readingsOf(prepared: LocalPrepared, { bandwidth, isConstant }: Choice): Readings {
  const { space, events, sizes, period, raster, places, options } = prepared
  const duration = period.duration ?? 1
  const multiplier = multiplierOf(options.level, period.blocks)
  const limitsOf = (value: number, error: number): Limits => ({
    mean: finite(value),
    sd: finite(value * error),
    lower: finite(value * Math.exp(-multiplier * error)),
    upper: finite(value * Math.exp(multiplier * error)),
  })
  const readingOf = (rate: number, local: Local, ofSizes: Local, mass: number): Reading => {
    const { meanExcess, excessError, effectiveEvents } = ofSizes
    const leverage = sizes.largeExcess / meanExcess
    const largeError = local === ofSizes ? local.largeError : Math.hypot(local.rateError, leverage * excessError)
    const excess = limitsOf(meanExcess, excessError)
    const [size, lower, upper] = [excess.mean, excess.lower, excess.upper].map((value) => finite(sizeOf(sizes, value)))
    return {
      rate: limitsOf(rate, local.rateError),
      largeRate: limitsOf(rate * Math.exp(-leverage), largeError),
      size: { mean: size, sd: finite(excess.sd * (sizes.isLog ? size : 1)), lower, upper },
      theta: limitsOf(1 / meanExcess, excessError),
      effectiveEvents,
      mass,
    }
  }

  const smoother = new Smoother(space, events, sizes.largeExcess)
  const [all] = smoother.at({ x: events.x.subarray(0, 1), y: events.y.subarray(0, 1) }, Infinity)
  const readAt = (points: Points, locals: Local[]): Reading[] => {
    const masses = space.masses(points, bandwidth)
    return locals.map((local, i) => {
      const rate = (intensityOf(local, masses[i], bandwidth) * sizes.pattern.units.areaSize) / duration
      return readingOf(rate, local, isConstant ? all : local, masses[i])
    })
  }
  return {
    overall: readingOf(all.weight / duration, all, all, 1),
    dispersion: all.rateError ** 2 * all.weight,
    cells: readAt(raster, smoother.onRaster(raster, bandwidth)),
    places: readAt(places, smoother.at(places, bandwidth)),
  }
}

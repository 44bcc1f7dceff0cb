/** Kernel weighted composite likelihood estimates of the rate of events and of their mean excess (Huang 2014, 4.2). */
import { GAUSSIAN_REACH } from '../../../geometry/gaussian-mass.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import type { Raster } from '../raster.ts'
import type { Period } from './period.ts'
import type { Sites, Space } from './space.ts'

/** A kernel below exp(-this) times the nearest event's counts as 0. */
export const NEGLIGIBLE = GAUSSIAN_REACH ** 2 / 2

export interface Events extends Points, Pick<Period, 'blocks' | 'blockOf'> {
  excess: Float64Array
}

/** Standard errors as shares of the estimate, which are those of its logarithm. */
export interface Local {
  /** The sum of exp(-d² / 2h²) over the events. */
  weight: number
  /** 1 / theta. */
  meanExcess: number
  /** (sum K)² / sum K². */
  effectiveEvents: number
  rateError: number
  excessError: number
  /** Of the rate of large events. */
  largeError: number
}

export class Smoother {
  private readonly space: Space
  private readonly events: Events
  private readonly sites: Sites
  private readonly largeExcess: number
  private readonly squared: Float64Array
  /** At the place in hand, for each block of time: the sums of K, K (m - m0) and K². */
  private readonly sums: Float64Array

  constructor(space: Space, events: Events, largeExcess: number) {
    this.space = space
    this.events = events
    this.sites = space.sitesOf(events)
    this.largeExcess = largeExcess
    this.squared = new Float64Array(events.x.length)
    this.sums = new Float64Array(3 * Math.max(1, events.blocks))
  }

  /** An infinite bandwidth gives every event the weight 1. */
  at(places: Points, bandwidth: number): Local[] {
    const sites = this.space.sitesOf(places)
    return Array.from(places.x, (_, place) => this.gather(sites, place, bandwidth))
  }

  /** The same as `at`. In the plane the kernel is a product, which spares an exponential for each event and cell. */
  onRaster(raster: Raster, bandwidth: number): Local[] {
    const { y0, dx, dy, across } = raster.grid
    if (this.space.globe || bandwidth < dx / 4) return this.at(raster, bandwidth)
    const { sums } = this
    const sites = this.space.sitesOf(raster)
    const rowSums = new Float64Array(across * sums.length)
    let rowInHand = -1
    return Array.from(raster.cells, (cell, place) => {
      const row = Math.floor(cell / across)
      if (row !== rowInHand) this.scatter(raster, y0 + (row + 0.5) * dy, bandwidth, rowSums)
      rowInHand = row
      for (let block = 0; 3 * block < sums.length; block++)
        for (let k = 0; k < 3; k++) sums[3 * block + k] = rowSums[3 * (block * across + (cell % across)) + k]
      const local = this.estimate(1)
      // Far from the data, the events that were cut off matter.
      return local.weight > 1e-3 ? local : this.gather(sites, place, bandwidth)
    })
  }

  /** The sums for each block and column of the row of cells at `atY`. */
  private scatter({ grid: { x0, dx, across } }: Raster, atY: number, bandwidth: number, out: Float64Array): void {
    const { x, y, excess, blockOf } = this.events
    const decay = 0.5 / (bandwidth * bandwidth)
    const bend = Math.exp(-2 * decay * dx * dx)
    out.fill(0)
    for (let i = 0; i < x.length; i++) {
      const spent = decay * (y[i] - atY) * (y[i] - atY)
      if (spent > NEGLIGIBLE) continue
      const reach = Math.sqrt((NEGLIGIBLE - spent) / decay)
      const fromFirstCentre = x[i] - x0 - dx / 2
      const first = Math.max(0, Math.ceil((fromFirstCentre - reach) / dx))
      const last = Math.min(across - 1, Math.floor((fromFirstCentre + reach) / dx))
      const gap = first * dx - fromFirstCentre
      const size = excess[i]
      let kernel = Math.exp(-spent - decay * gap * gap)
      let ratio = Math.exp(-decay * dx * (2 * gap + dx))
      const end = (3 * (blockOf[i] * across + last)) | 0
      for (let at = (3 * (blockOf[i] * across + first)) | 0; at <= end; at += 3) {
        out[at] += kernel
        out[at + 1] += kernel * size
        out[at + 2] += kernel * kernel
        kernel *= ratio
        ratio *= bend
      }
    }
  }

  /** Kernels are taken relative to the nearest event's, so that the ratios survive far from the data. */
  private gather(places: Sites, place: number, bandwidth: number): Local {
    const { squared, sums } = this
    const { excess, blockOf } = this.events
    const least = this.space.squaredDistances(places, place, this.sites, squared)
    const decay = 0.5 / (bandwidth * bandwidth)
    sums.fill(0)
    for (let i = 0; i < squared.length; i++) {
      const exponent = decay * (squared[i] - least)
      if (exponent > NEGLIGIBLE) continue
      const kernel = Math.exp(-exponent)
      sums[3 * blockOf[i]] += kernel
      sums[3 * blockOf[i] + 1] += kernel * excess[i]
      sums[3 * blockOf[i] + 2] += kernel * kernel
    }
    return this.estimate(Math.exp(-decay * least))
  }

  private estimate(scale: number): Local {
    const { sums, largeExcess } = this
    const { blocks } = this.events
    let [weight, excess, squares] = [0, 0, 0]
    for (let at = 0; at < sums.length; at += 3) {
      weight += sums[at]
      excess += sums[at + 1]
      squares += sums[at + 2]
    }
    const meanExcess = excess / weight
    const effectiveEvents = (weight * weight) / squares
    // log(rate of large events) = log(rate) - largeExcess / meanExcess.
    const leverage = largeExcess / meanExcess
    const found = { weight: scale * weight, meanExcess, effectiveEvents }
    if (blocks === 0) {
      const error = 1 / Math.sqrt(effectiveEvents)
      return { ...found, rateError: error, excessError: error, largeError: error * Math.hypot(1, leverage) }
    }
    // The jackknife: the relative change in each estimate when one block is left out.
    let [ofRate, ofExcess, ofLarge] = [0, 0, 0]
    for (let at = 0; at < sums.length; at += 3) {
      const rest = weight - sums[at]
      const inRate = ((rest / weight) * blocks) / (blocks - 1) - 1
      const inExcess = rest > 1e-9 * weight ? (excess - sums[at + 1]) / rest / meanExcess - 1 : NaN
      ofRate += inRate * inRate
      ofExcess += inExcess * inExcess
      ofLarge += (inRate + leverage * inExcess) ** 2
    }
    const errorOf = (squaredChanges: number): number => Math.sqrt(((blocks - 1) / blocks) * squaredChanges)
    return { ...found, rateError: errorOf(ofRate), excessError: errorOf(ofExcess), largeError: errorOf(ofLarge) }
  }
}

/** Events per square unit of the plane over the whole period. `mass` is e(s). NaN where the kernel misses the window. */
export function intensityOf({ weight }: Local, mass: number, bandwidth: number): number {
  return mass > 1e-7 ? weight / (2 * Math.PI * bandwidth ** 2 * mass) : NaN
}

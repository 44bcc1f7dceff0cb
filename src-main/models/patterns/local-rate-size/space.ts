/** Distances and edge corrections, in the plane or on a sphere. */
import type { Projection } from '../../../contract/projection/transform.ts'
import { RADIANS, transformPoints } from '../../../contract/projection/transform.ts'
import { GaussianMass } from '../../../geometry/gaussian-mass.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import type { Window } from '../../../geometry/window.ts'
import { kernelMasses } from '../kernel-sums.ts'

const EARTH_RADIUS = 6_371_000

/** Positions in three dimensions, between which straight lines are chords. */
export interface Sites extends Points {
  z: Float64Array
}

export class Space {
  readonly window: Window
  /** Given for great-circle distances. */
  readonly globe?: Projection

  constructor(window: Window, globe?: Projection) {
    this.window = window
    this.globe = globe
  }

  sitesOf({ x, y }: Points): Sites {
    if (!this.globe) return { x, y, z: new Float64Array(x.length) }
    const { x: lon, y: lat } = transformPoints(this.globe.toLonLat, { x, y })
    const fromAxis = lat.map((degrees) => EARTH_RADIUS * Math.cos(degrees * RADIANS))
    return {
      x: lon.map((degrees, i) => fromAxis[i] * Math.cos(degrees * RADIANS)),
      y: lon.map((degrees, i) => fromAxis[i] * Math.sin(degrees * RADIANS)),
      z: lat.map((degrees) => EARTH_RADIUS * Math.sin(degrees * RADIANS)),
    }
  }

  /** Writes the squared distance from one of `places` to each of `events`, and returns the least, `except` apart. */
  squaredDistances(places: Sites, place: number, { x, y, z }: Sites, out: Float64Array, except: number = -1): number {
    const atX = places.x[place]
    const atY = places.y[place]
    const atZ = places.z[place]
    const isSphere = this.globe !== undefined
    let least = Infinity
    for (let i = 0; i < out.length; i++) {
      const chord = (x[i] - atX) * (x[i] - atX) + (y[i] - atY) * (y[i] - atY) + (z[i] - atZ) * (z[i] - atZ)
      out[i] = i === except ? Infinity : isSphere ? squaredArc(chord) : chord
      if (out[i] < least) least = out[i]
    }
    return least
  }

  /**
   * e(s), the mass in the window of the kernel round each place. A round kernel on the sphere is nearly an elliptical
   * one in the plane, whose covariance is h² times the inverse of the projection's metric.
   */
  masses(places: Points, bandwidth: number): Float64Array {
    if (!this.globe) return kernelMasses(this.window, bandwidth, places)
    const step = 100
    const here = this.sitesOf(places)
    const across = this.sitesOf({ x: places.x.map((x) => x + step), y: places.y })
    const up = this.sitesOf({ x: places.x, y: places.y.map((y) => y + step) })
    const mass = new GaussianMass(this.window)
    // Circles on a sphere are shorter than in the plane, so the whole kernel holds a little under 1.
    const whole = 1 / (1 + (bandwidth / EARTH_RADIUS) ** 2 / 3)
    return places.x.map((x, i) => {
      const product = (a: Sites, b: Sites): number =>
        ((a.x[i] - here.x[i]) * (b.x[i] - here.x[i]) +
          (a.y[i] - here.y[i]) * (b.y[i] - here.y[i]) +
          (a.z[i] - here.z[i]) * (b.z[i] - here.z[i])) /
        step ** 2
      const [xx, xy, yy] = [product(across, across), product(across, up), product(up, up)]
      const determinant = xx * yy - xy * xy
      if (!(determinant > 1e-6)) return 0
      const scale = bandwidth / Math.sqrt(determinant)
      return whole * mass.at(x, places.y[i], scale * Math.sqrt(yy), scale * Math.sqrt(xx), -xy / Math.sqrt(xx * yy))
    })
  }
}

/** From the squared chord. Up to 2,800 km the series of the squared arcsine errs by under a part in a million. */
function squaredArc(squaredChord: number): number {
  const t = squaredChord * (0.25 / (EARTH_RADIUS * EARTH_RADIUS))
  if (t < 0.05) return squaredChord * (1 + t * (1 / 3 + t * (8 / 45 + t * (4 / 35))))
  return (2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(t)))) ** 2
}

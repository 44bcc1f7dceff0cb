/** Choosing the plane in which models work, and carrying the file's coordinates into it. */
import type { Plane } from '../../contract/dataset.ts'
import type { Notice } from '../../contract/notice.ts'
import { formatNumber, formatPercent } from '../../contract/wording.ts'
import { equalAreaPlane, gridPlane, projectionOf } from '../../contract/projection/plane.ts'
import type { Position } from '../../geometry/rings.ts'
import {
  type Projection,
  RADIANS,
  type Transform,
  transformPosition,
  wrapLongitude,
} from '../../contract/projection/transform.ts'
import { median, shareOf } from '../../numerics/statistics.ts'
import type { CoordinateSystem } from './crs/system.ts'
import { medianPosition } from './sample.ts'

export const EARTH_RADIUS = 6_371_000
/** A file's own grid is kept while its scale is this true, which covers a UTM zone. */
const GRID_SCALE_ERROR = 0.0012
const NOTABLE_DISTORTION = 0.01

export interface Frame {
  plane: Plane
  /** From the file's coordinates. */
  toPlane: Transform
  /** Absent for coordinates that are not placed on the globe. */
  globe?: Globe
}

export interface Globe {
  system: CoordinateSystem
  /** From the file's coordinates. */
  toLonLat: Transform
  /** Between longitude and latitude and the plane. */
  local: Projection
  /** Of the data: in longitude and latitude, and in the file's coordinates. */
  centre: Position
  sourceCentre: Position
  /** The plane is the file's own grid, in metres. */
  keepsGrid: boolean
}

/**
 * A transverse Mercator grid that is true to scale is kept, so that areas and distances match the analyst's GIS.
 * Anything else goes into an equal-area projection centred on the data.
 */
export function chooseFrame(sample: Position[], system: CoordinateSystem): Required<Frame>
export function chooseFrame(sample: Position[], system: CoordinateSystem | undefined): Frame
export function chooseFrame(sample: Position[], system: CoordinateSystem | undefined): Frame {
  if (!system) return { plane: { unit: 'units' }, toPlane: scaling(1) }
  const sourceCentre = medianPosition(sample)
  const toLonLat = system.toLonLatNear(sourceCentre)
  const centre = centreOf(sample.map((position) => transformPosition(toLonLat, position)))
  const { grid, unit: metresPerUnit } = system
  const scaleAt = (x: number): number =>
    grid ? grid.scale * Math.cosh((x * metresPerUnit - grid.falseEasting) / EARTH_RADIUS) : NaN
  const keepsGrid = shareOf(sample, ([x]) => Math.abs(scaleAt(x) - 1) <= GRID_SCALE_ERROR) >= 0.9
  const plane = grid && keepsGrid ? gridPlane(grid) : equalAreaPlane(...centre)
  const local = projectionOf(plane)
  const throughGlobe: Transform = (x, y, out) => {
    // Unwrapped rings run past the antimeridian.
    toLonLat(system.isGeographic ? wrapLongitude(x * system.unit) / system.unit : x, y, out)
    local.fromLonLat(out[0], out[1], out)
  }
  return {
    plane,
    toPlane: keepsGrid ? scaling(metresPerUnit) : throughGlobe,
    globe: { system, toLonLat, local, centre, sourceCentre, keepsGrid },
  }
}

function scaling(factor: number): Transform {
  return (x, y, out) => {
    out[0] = factor * x
    out[1] = factor * y
  }
}

/** The median direction from the centre of the Earth, which stray points, the antimeridian and the poles do not upset. */
function centreOf(lonLats: Position[]): Position {
  const angles = lonLats.filter(([lon]) => !Number.isNaN(lon)).map(([lon, lat]) => [lon * RADIANS, lat * RADIANS])
  const x = median(angles.map(([lon, lat]) => Math.cos(lat) * Math.cos(lon)))
  const y = median(angles.map(([lon, lat]) => Math.cos(lat) * Math.sin(lon)))
  const z = median(angles.map(([, lat]) => Math.sin(lat)))
  const rounded = (angle: number): number => Number((angle / RADIANS).toFixed(2))
  return [rounded(Math.atan2(y, x)), Math.max(-89.9, Math.min(89.9, rounded(Math.atan2(z, Math.hypot(x, y)))))]
}

/** `reach` is the greatest distance of the data from the origin of the plane. */
export function distortionNotices({ globe }: Frame, reach: number): Notice[] {
  if (!globe || globe.keepsGrid) return []
  // At an angle c from the centre, lengths across the radius are stretched by 1/cos(c/2), and reach = 2R sin(c/2).
  const halfAngle = Math.asin(Math.min(1, reach / (2 * EARTH_RADIUS)))
  const error = 1 / Math.cos(halfAngle) - 1
  if (error < NOTABLE_DISTORTION) return []
  const amount = error > 1 ? 'more than 100%' : `up to ${formatPercent(error)}`
  const text = `The data reach ${formatNumber((2 * halfAngle * EARTH_RADIUS) / 1000, 2)} km from their centre, too far for a flat map: areas are true, but distances at the rim are wrong by ${amount}. Where distances matter, analyse a smaller part.`
  return [{ level: 'warning', text }]
}

/** Conversion between a system's coordinates and WGS84 longitude and latitude. */
import proj4 from 'proj4'
import type { Position } from '../../../geometry/rings.ts'
import { type Projection, type Transform, wrapLongitude } from '../../../contract/projection/transform.ts'
import type { Grid } from '../../../contract/projection/transverse-mercator.ts'
import { couldBeDegrees } from '../sample.ts'
import { hasModernEllipsoid } from './datums.ts'
import type { Datum } from './definition.ts'
import { type Method, proj4Text } from './methods.ts'

/** Metres by which a position may move on the way to the globe and back, before it counts as off the projection. */
const ROUND_TRIP = 100

/** Gives NaN for what cannot be degrees. */
export const checkedDegrees: Transform = (lon, lat, out) => {
  out[0] = lon
  out[1] = lat
  if (couldBeDegrees(out)) out[0] = wrapLongitude(lon)
  else out.fill(NaN)
}

function throughProj4(
  terms: Method['terms'],
  { radius, inverseFlattening }: Datum,
  shift: number[] | undefined,
): Projection {
  const figure = inverseFlattening === 0 ? { a: radius, b: radius } : { a: radius, rf: inverseFlattening }
  const towgs84 = shift?.some((value) => value !== 0) ? shift.join(',') : undefined
  const converter = proj4(proj4Text({ ...terms, ...figure, towgs84 }), 'WGS84')
  const guarded =
    (convert: (position: number[]) => number[]): Transform =>
    (x, y, out) => {
      try {
        ;[out[0], out[1]] = convert([x, y])
        if (!Number.isFinite(out[0] + out[1])) out.fill(NaN)
      } catch {
        // proj4 throws for some positions that are off the projection, and returns NaN for others.
        out.fill(NaN)
      }
    }
  return { toLonLat: guarded(converter.forward), fromLonLat: guarded(converter.inverse) }
}

export function geographicToLonLat(datum: Datum, degreesPerUnit: number, shift: number[] | undefined): Transform {
  const shifted = shift?.some((value) => value !== 0) ? throughProj4({ proj: 'longlat' }, datum, shift) : undefined
  return (x, y, out) => {
    checkedDegrees(x * degreesPerUnit + datum.primeMeridian, y * degreesPerUnit, out)
    if (!Number.isNaN(out[0])) shifted?.toLonLat(out[0], out[1], out)
  }
}

export function projectedToLonLat(
  { terms, axes, isOnSphere }: Method,
  datum: Datum,
  metresPerUnit: number,
  shift: number[] | undefined,
): Transform {
  const { toLonLat, fromLonLat } = isOnSphere
    ? throughProj4(terms, { ...datum, inverseFlattening: 0 }, undefined)
    : throughProj4(terms, datum, shift)
  const factor = axes === 'xy' ? metresPerUnit : -metresPerUnit
  const back: Position = [NaN, NaN]
  return (x, y, out) => {
    const east = factor * (axes === '-y-x' ? y : x)
    const north = factor * (axes === '-y-x' ? x : y)
    if (Number.isNaN(east + north)) return void out.fill(NaN)
    toLonLat(east, north, out)
    fromLonLat(out[0], out[1], back)
    if (!(Math.hypot(back[0] - east, back[1] - north) < ROUND_TRIP)) out.fill(NaN)
  }
}

/** The system as a grid that a plane can be, if it is one. */
export function gridOf({ terms, axes }: Method, datum: Datum, isShifted: boolean): Grid | undefined {
  if (terms.proj !== 'tmerc' || axes !== 'xy' || isShifted || !hasModernEllipsoid(datum)) return undefined
  const [lon0, lat0, scale, falseEasting, falseNorthing] = [
    terms.lon_0,
    terms.lat_0,
    terms.k_0,
    terms.x_0,
    terms.y_0,
  ].map(Number)
  return { lon0, lat0, scale, falseEasting, falseNorthing }
}

/** The transverse Mercator projection of the WGS84 ellipsoid by Krüger's series to n^4, as given by Karney (2011). */
import type { Position } from '../dataset.ts'
import { type Projection, RADIANS, WGS84, wrapLongitude } from './transform.ts'

export interface Grid {
  lon0: number
  lat0: number
  scale: number
  falseEasting: number
  falseNorthing: number
}

const N = WGS84.flattening / (2 - WGS84.flattening)
const E = (2 * Math.sqrt(N)) / (1 + N)
const RECTIFYING_RADIUS = (WGS84.radius / (1 + N)) * (1 + N ** 2 / 4 + N ** 4 / 64)

/** Each row holds the coefficients of n, n^2, n^3 and n^4 in one term of a series. */
function series(rows: number[][]): Float64Array {
  return Float64Array.from(rows, (row) => row.reduce((sum, coefficient, i) => sum + coefficient * N ** (i + 1), 0))
}
const FROM_SPHERE = series([
  [1 / 2, -2 / 3, 5 / 16, 41 / 180],
  [0, 13 / 48, -3 / 5, 557 / 1440],
  [0, 0, 61 / 240, -103 / 140],
  [0, 0, 0, 49561 / 161280],
])
const TO_SPHERE = series([
  [-1 / 2, 2 / 3, -37 / 96, 1 / 360],
  [0, -1 / 48, -1 / 15, 437 / 1440],
  [0, 0, -17 / 480, 37 / 840],
  [0, 0, 0, -4397 / 161280],
])
const FROM_CONFORMAL = series([
  [2, -2 / 3, -2, 116 / 45],
  [0, 7 / 3, -8 / 5, -227 / 45],
  [0, 0, 56 / 15, -136 / 35],
  [0, 0, 0, 4279 / 630],
])

/** z + sum of terms[j - 1] sin(2jz) for z = north + i east, by Clenshaw's recurrence. Writes east, then north. */
function addSeries(terms: Float64Array, east: number, north: number, out: Position): void {
  const sin = Math.sin(2 * north)
  const cos = Math.cos(2 * north)
  const growth = Math.exp(2 * east)
  const sinh = (growth - 1 / growth) / 2
  const cosh = (growth + 1 / growth) / 2
  let real = 0
  let imaginary = 0
  let lastReal = 0
  let lastImaginary = 0
  for (let j = terms.length - 1; j >= 0; j--) {
    const nextReal = 2 * (cos * cosh * real + sin * sinh * imaginary) - lastReal + terms[j]
    const nextImaginary = 2 * (cos * cosh * imaginary - sin * sinh * real) - lastImaginary
    lastReal = real
    lastImaginary = imaginary
    real = nextReal
    imaginary = nextImaginary
  }
  out[0] = east + sin * cosh * imaginary + cos * sinh * real
  out[1] = north + sin * cosh * real - cos * sinh * imaginary
}

function project(turn: number, lat: number, out: Position): void {
  const sine = Math.sin(lat)
  const tanConformal = Math.sinh(Math.asinh(Math.tan(lat)) - E * Math.atanh(E * sine))
  const east = Math.asinh(Math.sin(turn) / Math.hypot(tanConformal, Math.cos(turn)))
  addSeries(FROM_SPHERE, east, Math.atan2(tanConformal, Math.cos(turn)), out)
}

export function transverseMercator({ lon0, lat0, scale, falseEasting, falseNorthing }: Grid): Projection {
  const radius = scale * RECTIFYING_RADIUS
  const origin: Position = [0, 0]
  project(0, lat0 * RADIANS, origin)
  const equator = falseNorthing - radius * origin[1]
  return {
    fromLonLat(lon, lat, out) {
      project((lon - lon0) * RADIANS, lat * RADIANS, out)
      out[0] = falseEasting + radius * out[0]
      out[1] = equator + radius * out[1]
    },
    toLonLat(x, y, out) {
      addSeries(TO_SPHERE, (x - falseEasting) / radius, (y - equator) / radius, out)
      const sinh = Math.sinh(out[0])
      const cos = Math.cos(out[1])
      addSeries(FROM_CONFORMAL, 0, Math.atan2(Math.sin(out[1]), Math.sqrt(sinh * sinh + cos * cos)), out)
      out[0] = wrapLongitude(lon0 + Math.atan2(sinh, cos) / RADIANS)
      out[1] /= RADIANS
    },
  }
}

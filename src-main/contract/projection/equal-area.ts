/** Lambert's azimuthal equal-area projection of the WGS84 ellipsoid. Equation numbers are those of Snyder (1987). */
import { type Projection, RADIANS, WGS84, wrapLongitude } from './transform.ts'

const E2 = WGS84.flattening * (2 - WGS84.flattening)
const E = Math.sqrt(E2)

/** (3-12), from the sine of the latitude. The series of atanh is exact to rounding here, and faster than a logarithm. */
function q(sine: number): number {
  const t = (E * sine) ** 2
  const atanhRatio = 1 + t * (1 / 3 + t * (1 / 5 + t * (1 / 7 + t * (1 / 9 + t * (1 / 11 + t / 13)))))
  return (1 - E2) * sine * (1 / (1 - t) + atanhRatio)
}

const Q_POLE = q(1)
/** (3-13) The radius of the sphere with the same surface. */
const RADIUS = WGS84.radius * Math.sqrt(Q_POLE / 2)

/** Newton's method on q, in the sine of the latitude, where it is smooth up to the poles. */
function latitudeOf(sinAuthalic: number): number {
  let sine = sinAuthalic
  for (let step = 0; step < 3; step++) {
    sine -= ((q(sine) - Q_POLE * sinAuthalic) * (1 - E2 * sine * sine) ** 2) / (2 * (1 - E2))
  }
  return Math.asin(Math.max(-1, Math.min(1, sine))) / RADIANS
}

/** True to scale at the centre, which may be near a pole but not on it. */
export function equalArea(lon0: number, lat0: number): Projection {
  const sinLat0 = Math.sin(lat0 * RADIANS)
  const sin0 = q(sinLat0) / Q_POLE // (3-11)
  const cos0 = Math.sqrt(1 - sin0 * sin0)
  const d = (WGS84.radius * Math.cos(lat0 * RADIANS)) / (Math.sqrt(1 - E2 * sinLat0 ** 2) * RADIUS * cos0) // (24-20)
  return {
    fromLonLat(lon, lat, out) {
      const sin = q(Math.sin(lat * RADIANS)) / Q_POLE
      const cos = Math.sqrt(Math.max(0, 1 - sin * sin))
      const turn = (lon - lon0) * RADIANS
      const cosTurn = Math.cos(turn)
      const nearness = 1 + sin0 * sin + cos0 * cos * cosTurn
      // The antipode is the whole rim of the map; it is given one place on it.
      const isAntipode = nearness < 1e-14
      const b = RADIUS * Math.sqrt(2 / nearness) // (24-19)
      out[0] = isAntipode ? 2 * RADIUS * d : b * d * cos * Math.sin(turn) // (24-17)
      out[1] = isAntipode ? 0 : (b / d) * (cos0 * sin - sin0 * cos * cosTurn) // (24-18)
    },
    toLonLat(x, y, out) {
      const east = x / d / RADIUS
      const north = (y * d) / RADIUS
      // (24-28), (24-29): the distance c from the centre has sin(c/2)^2 = rho^2/4. Beyond the rim lies the antipode.
      const halfSineSquared = Math.min(1, (east * east + north * north) / 4)
      const cosC = 1 - 2 * halfSineSquared
      const sinCOverRho = Math.sqrt(1 - halfSineSquared)
      const turn = Math.atan2(east * sinCOverRho, cos0 * cosC - north * sin0 * sinCOverRho) // (24-26)
      out[0] = wrapLongitude(lon0 + turn / RADIANS)
      out[1] = latitudeOf(cosC * sin0 + north * sinCOverRho * cos0) // (24-30)
    },
  }
}

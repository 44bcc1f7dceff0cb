/** Places that the analyst names in an option. */
import { z } from 'zod'
import type { Plane } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { projectionOf } from '../../contract/projection/plane.ts'
import { transformPosition } from '../../contract/projection/transform.ts'
import type { Points } from '../../geometry/neighbours.ts'
import type { Position } from '../../geometry/rings.ts'
import type { Pattern } from './pattern.ts'

/** For an option that lists places. Give it a title and a description with `.meta({ input: 'places', ... })`. */
export const placesSchema = z.array(z.tuple([z.number(), z.number()])).max(500)

/** A place as the analyst gives it (longitude and latitude on the globe, else x and y), in the plane. */
export function placeInPlane(plane: Plane, place: Position): Position {
  const projection = projectionOf(plane)
  if (!projection) return place
  const position = transformPosition(projection.fromLonLat, place)
  if (Math.abs(place[0]) <= 360 && Math.abs(place[1]) <= 90 && position.every(Number.isFinite)) return position
  throw new InputError(
    `The data are placed on the globe, so give places as [longitude, latitude], not [${place.join(', ')}].`,
  )
}

/** The places of the option `at`, in the plane. One outside the window is most often a slip, such as swapped axes. */
export function placesInWindow({ plane, window }: Pattern, at: Position[]): Points {
  const places = at.map((place) => placeInPlane(plane, place))
  const outside = at.find((_, i) => !window.contains(...places[i]))
  if (outside) throw new InputError(`The place [${outside.join(', ')}] in the option "at" is outside the study window.`)
  return { x: Float64Array.from(places, ([x]) => x), y: Float64Array.from(places, ([, y]) => y) }
}

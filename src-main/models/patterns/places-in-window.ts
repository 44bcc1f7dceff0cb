import { InputError } from '../../contract/errors.ts'
import type { Points } from '../../geometry/neighbours.ts'
import type { Position } from '../../geometry/rings.ts'
import { type Pattern, placeInPlane } from './pattern.ts'

/** The places of the option `at`, in the plane. One outside the window is most often a slip, such as swapped axes. */
export function placesInWindow({ plane, window }: Pattern, at: Position[]): Points {
  const places = at.map((place) => placeInPlane(plane, place))
  const outside = at.find((_, i) => !window.contains(...places[i]))
  if (outside) throw new InputError(`The place [${outside.join(', ')}] in the option "at" is outside the study window.`)
  return { x: Float64Array.from(places, ([x]) => x), y: Float64Array.from(places, ([, y]) => y) }
}

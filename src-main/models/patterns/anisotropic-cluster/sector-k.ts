/** The sector K function (Pavlovičová 2024, Definition 15): Ripley's K over the pairs that point one way. */
import { Neighbours } from '../../../geometry/neighbours.ts'
import { roundingOf } from '../../../geometry/rings.ts'
import { edgeWeights } from '../edge-weights.ts'
import type { Events } from '../kernel-intensity.ts'
import { DEGREES } from './ellipse.ts'

/** Lets a pair of rounded coordinates that lies exactly on a sector's side count in any units. */
const ANGLE_SLACK = 1e-6

/** For each whole degree from 0 to 179 anticlockwise from the x axis, with translation weights. */
export function sectorK(events: Events, reach: number, halfAngle: number): Float64Array {
  const { x, y, window } = events
  const neighbours = new Neighbours(events)
  const limit = reach + roundingOf(window.bounds)
  const weights = edgeWeights(window, 'translation', limit, neighbours.roughPairCount(limit))
  const scale = (2 * window.area) / (x.length * (x.length - 1))
  const K = new Float64Array(180)
  neighbours.forEachPair(limit, (i, j, squared) => {
    // Two events at one place point no way.
    if (squared === 0) return
    const angle = DEGREES * Math.atan2(y[j] - y[i], x[j] - x[i]) + 360
    const weight = scale * weights.of(x[i], y[i], x[j] - x[i], y[j] - y[i])
    const last = angle + halfAngle + ANGLE_SLACK
    for (let degree = Math.ceil(angle - halfAngle - ANGLE_SLACK); degree <= last; degree++) K[degree % 180] += weight
  })
  return K
}

export function strongestDirection(K: Float64Array): number {
  return K.indexOf(Math.max(...K))
}

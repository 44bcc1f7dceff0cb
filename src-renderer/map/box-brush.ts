/** A rectangle that is drawn out from a corner, or moved. It is in map units, so the map can move beneath it. */
import { type Bounds, boundsOf, type Position } from '../../src-figures/map/frame.ts'

export interface Grip {
  at: Position
  /** The rectangle that was taken hold of, when it is being moved. */
  held?: Bounds
}

export function isInBox([u, v]: Position, box?: Bounds): boolean {
  return box !== undefined && u > box.left && u < box.right && v > box.top && v < box.bottom
}

export function boxFrom({ at, held }: Grip, to: Position): Bounds {
  if (!held) return boundsOf([Float64Array.of(...at, ...to)])
  const [across, down] = [to[0] - at[0], to[1] - at[1]]
  return { left: held.left + across, right: held.right + across, top: held.top + down, bottom: held.bottom + down }
}

/** A rectangle that is drawn out from a corner, or moved. It is in map units, so the map can move beneath it. */
import { type Bounds, boundsOf, mapPosition, pixelAt, type Position, type View } from '../../src-figures/map/frame.ts'
import type { Pen } from '../../src-figures/pen.ts'

export interface Pixel {
  x: number
  y: number
}

/** A press that strays fewer pixels than this is a click. */
const LEAST_DRAG = 3

export function boundsOfView(view: View): Bounds {
  return boundsOf([Float64Array.of(...mapPosition(view, 0, 0), ...mapPosition(view, view.width, view.height))])
}

export function isInBox(view: View, { x, y }: Pixel, box?: Bounds): boolean {
  const [u, v] = mapPosition(view, x, y)
  return box !== undefined && u > box.left && u < box.right && v > box.top && v < box.bottom
}

export class BoxBrush {
  /** Where it was taken hold of, and the rectangle that was there if it is being moved. */
  grip = $state.raw<{ at: Position; held?: Bounds }>()
  /** The click that ends a drag is no click. */
  wasDragged = false

  begin(view: View, pixel: Pixel, movable?: Bounds): void {
    this.grip = { at: mapPosition(view, pixel.x, pixel.y), held: isInBox(view, pixel, movable) ? movable : undefined }
  }

  /** The rectangle with the pointer here, if it has any area. */
  boxAt(view: View, { x, y }: Pixel): Bounds | undefined {
    if (!this.grip) return undefined
    const { at, held } = this.grip
    const to = mapPosition(view, x, y)
    const [across, down] = [to[0] - at[0], to[1] - at[1]]
    if (!held) return across !== 0 && down !== 0 ? boundsOf([Float64Array.of(...at, ...to)]) : undefined
    return { left: held.left + across, right: held.right + across, top: held.top + down, bottom: held.bottom + down }
  }

  drag(view: View, pixel: Pixel): Bounds | undefined {
    if (!this.grip) return undefined
    const [x, y] = pixelAt(view, this.grip.at)
    this.wasDragged ||= Math.hypot(pixel.x - x, pixel.y - y) > LEAST_DRAG
    return this.wasDragged ? this.boxAt(view, pixel) : undefined
  }

  end(): void {
    this.grip = undefined
  }

  trace(pen: Pen, view: View, pixel: Pixel): void {
    if (!this.grip) return
    const [x, y] = pixelAt(view, this.grip.at)
    pen.rect(x, y, pixel.x - x, pixel.y - y)
  }
}

/** A map is a list of layers. To show something new, write a layer and add it to a scene. */
import type { LegendItem, Readout } from '../figure.ts'
import type { Palette } from '../palette.ts'
import type { Pen } from '../pen.ts'
import { type Bounds, pixelAt, type Position, type Ring, type View } from './frame.ts'

export interface Painter {
  pen: Pen
  view: View
  palette: Palette
  /** 1 for each selected record. */
  selection?: Uint8Array
}

export interface Hit {
  readout: Readout
  /** The records found, as positions in the scene's `rows`. */
  records: number[]
  /** Where a dot lies, in map units. */
  position?: Position
  /** What it adds to the readout of something drawn on top of it. */
  beneath?: Readout['lines']
  /** Adds its outline to the pen's path. */
  trace(pen: Pen, view: View): void
}

export interface Layer {
  draw(painter: Painter): void
  legend?: LegendItem[]
  /** How many dots or vertices it draws, where they can be very many. */
  size?: number
  /** Drawn above all the data of a result's map. */
  onTop?: boolean
  /** How it shows a selected record. */
  selectedKey?: Omit<LegendItem, 'label'>
  /** What "fit to the data" must include. */
  bounds?: Bounds
  /** What lies at a pixel. */
  probe?(view: View, x: number, y: number): Hit | undefined
  /** The records that a box of map units takes in. */
  within?(box: Bounds): number[]
}

/** Wider than any line, so that nothing this far out of view shows in it. */
const MARGIN = 8

/** One bit for each side of the view that a pixel lies beyond. */
function sidesBeyond(x: number, y: number, { width, height }: View): number {
  return (x < -MARGIN ? 1 : x > width + MARGIN ? 2 : 0) | (y < -MARGIN ? 4 : y > height + MARGIN ? 8 : 0)
}

/**
 * Adds a ring to the pen's path, without the vertices that are too close together to see, or that lie with both
 * their neighbours beyond one side of the view.
 */
export function traceRing(pen: Pen, ring: Ring, view: View): void {
  const { scale, left, top } = view
  let lastX = ring[0] * scale - left
  let lastY = ring[1] * scale - top
  pen.moveTo(lastX, lastY)
  for (let i = 2; i < ring.length; i += 2) {
    const x = ring[i] * scale - left
    const y = ring[i + 1] * scale - top
    if (i + 2 < ring.length) {
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.7) continue
      const sides = sidesBeyond(x, y, view) & sidesBeyond(lastX, lastY, view)
      if (sides && sides & sidesBeyond(ring[i + 2] * scale - left, ring[i + 3] * scale - top, view)) continue
    }
    pen.lineTo(x, y)
    lastX = x
    lastY = y
  }
}

/** The topmost thing at a pixel, with the values of any surfaces and regions beneath it. */
export function hitIn(layers: Layer[], view: View, x: number, y: number): Hit | undefined {
  for (let i = layers.length - 1; i >= 0; i--) {
    const top = layers[i].probe?.(view, x, y)
    if (!top) continue
    // A dot is found from some pixels away, where the surface may be quite different.
    const [atX, atY] = top.position ? pixelAt(view, top.position) : [x, y]
    const beneath = layers.slice(0, i).flatMap((layer) => layer.probe?.(view, atX, atY)?.beneath ?? [])
    return { ...top, readout: { ...top.readout, lines: [...top.readout.lines, ...beneath] } }
  }
  return undefined
}

export function traceRings(pen: Pen, rings: Ring[], view: View): void {
  for (const ring of rings) traceRing(pen, ring, view)
}

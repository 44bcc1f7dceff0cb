/** A study window, or an area to select, while it is being drawn. Corners are in map units. */
import { wrapLongitude } from '../../src-main/contract/projection/transform.ts'
import type { WindowChoice } from '../../src-main/contract/reading.ts'
import { addCircle } from '../../src-figures/pen.ts'
import { type Frame, type Position, type View } from '../../src-figures/map/frame.ts'
import type { Painter } from '../../src-figures/map/layer.ts'

const REACH = 8

export function isAtCorner([u, v]: Position, { scale, left, top }: View, x: number, y: number): boolean {
  return Math.hypot(u * scale - left - x, v * scale - top - y) <= REACH
}

function side(a: Position, b: Position, c: Position): number {
  return Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))
}

export function segmentsCross(a: Position, b: Position, c: Position, d: Position): boolean {
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0
}

/** Why the corners do not yet make an outline, if they do not. */
export function sketchFault(corners: Position[], subject: string = 'study window'): string | undefined {
  if (corners.length < 3) return `Click the map at each corner of the ${subject}.`
  if (corners.every((corner) => side(corners[0], corners[1], corner) === 0))
    return 'The corners lie on one line. Add another.'
  const edges = corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]])
  const crosses = edges.some(([a, b]) => edges.some(([c, d]) => segmentsCross(a, b, c, d)))
  return crosses ? 'The outline crosses itself. Add corners or undo until it does not.' : undefined
}

export function sketchedWindow(corners: Position[], frame: Frame): WindowChoice {
  const ring = [...corners, corners[0]].map(([u, v]): Position => [
    frame.isGlobe ? wrapLongitude(frame.x(u)) : frame.x(u),
    frame.y(v),
  ])
  return {
    kind: 'polygon',
    name: 'Drawn on the map',
    coordinates: frame.isGlobe ? 'lonlat' : 'data',
    polygons: [[ring]],
  }
}

export function drawSketch(
  { pen, view, palette }: Painter,
  corners: Position[],
  pointer?: { x: number; y: number },
): void {
  const pixels = corners.map(([u, v]) => [u * view.scale - view.left, v * view.scale - view.top])
  pen.beginPath()
  for (const [x, y] of pixels) pen.lineTo(x, y)
  if (pointer) pen.lineTo(pointer.x, pointer.y)
  pen.closePath()
  Object.assign(pen, {
    fillStyle: palette.accent,
    strokeStyle: palette.accent,
    lineWidth: 2,
    lineJoin: 'round',
    globalAlpha: 0.15,
  })
  pen.fill('evenodd')
  pen.globalAlpha = 1
  pen.stroke()
  pen.beginPath()
  pixels.forEach(([x, y], i) => addCircle(pen, x, y, i === 0 ? 5.5 : 3.5))
  pen.fillStyle = palette.surface
  pen.fill()
  pen.stroke()
}

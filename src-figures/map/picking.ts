/** Places that the analyst picks: longitude and latitude on the globe, else x and y. */
import { wrapLongitude } from '../../src-main/contract/projection/transform.ts'
import { SELECTED_COLOUR } from '../palette.ts'
import { addCircle } from '../pen.ts'
import { type Frame, mapPosition, pixelAt, type Position, type View } from './frame.ts'
import { write } from './graticule.ts'
import type { Painter } from './layer.ts'

/** The place at a pixel, with no more digits than tell one pixel from the next. */
export function placeAt(frame: Frame, view: View, x: number, y: number): Position {
  const [[u, v], [nextU, nextV]] = [mapPosition(view, x, y), mapPosition(view, x + 1, y - 1)]
  const pixel = Math.min(frame.x(nextU) - frame.x(u), frame.y(nextV) - frame.y(v))
  const decimals = Math.max(0, Math.min(100, Math.ceil(-Math.log10(pixel))))
  const rounded = (value: number): number => Number(value.toFixed(decimals))
  return [rounded(frame.isGlobe ? wrapLongitude(frame.x(u)) : frame.x(u)), rounded(frame.y(v))]
}

/** As pins, which no data look like. Numbered from 1 when there are several. */
export function drawPlaces({ pen, view, palette }: Painter, frame: Frame, places: Position[]): void {
  places.forEach((place, i) => {
    const [x, y] = pixelAt(view, [frame.u(place[0]), frame.v(place[1])])
    pen.beginPath()
    pen.moveTo(x, y)
    pen.arc(x, y - 14, 6.2, 0.85 * Math.PI, 2.15 * Math.PI)
    pen.closePath()
    Object.assign(pen, {
      strokeStyle: palette.surface,
      fillStyle: palette[SELECTED_COLOUR],
      lineWidth: 3,
      lineJoin: 'round',
    })
    pen.stroke()
    pen.fill()
    pen.beginPath()
    addCircle(pen, x, y - 14, 2.2)
    pen.fillStyle = palette.surface
    pen.fill()
    if (places.length > 1) write(pen, palette, String(i + 1), x + 9, y - 10, 'ink')
  })
}

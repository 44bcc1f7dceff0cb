/** What makes a map readable with no base map: a labelled grid and a scale bar. */
import { wrapLongitude } from '../../src-main/contract/projection/transform.ts'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { formatFixed } from '../format.ts'
import type { ColourName, Palette } from '../palette.ts'
import type { Pen } from '../pen.ts'
import { roundStep, ticksOf } from '../ticks.ts'
import { type Frame, mapPosition, type Position, type View } from './frame.ts'
import type { Layer } from './layer.ts'

interface GridLine {
  pixel: number
  label: string
}

const SPACING = 100

export function formatDegrees(degrees: number, axis: 'x' | 'y', decimals: number): string {
  const angle = axis === 'x' ? wrapLongitude(degrees) : degrees
  const text = formatFixed(Math.abs(angle), decimals)
  const side = Number(text) % 180 === 0 ? '' : (axis === 'x' ? 'EW' : 'NS')[Number(angle < 0)]
  return `${text}°${side}`
}

export function formatPlace(frame: Frame, [x, y]: Position): string {
  if (frame.isGlobe) return `${formatDegrees(y, 'y', 5)}, ${formatDegrees(x, 'x', 5)}`
  return `${Number(x.toPrecision(8))}, ${Number(y.toPrecision(8))}`
}

function degreeTicks(from: number, to: number, pixels: number, axis: 'x' | 'y'): { value: number; label: string }[] {
  const least = ((to - from) * SPACING * (axis === 'x' ? 0.7 : 0.5)) / pixels
  const step = least > 10 ? ([15, 30].find((candidate) => candidate >= least) ?? 60) : roundStep(least)
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9))
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step
    return { value, label: formatDegrees(value, axis, decimals) }
  })
}

export function gridOf(frame: Frame, view: View): Record<'x' | 'y', GridLine[]> {
  const { width, height, scale } = view
  const [[left, top], [right, bottom]] = [mapPosition(view, 0, 0), mapPosition(view, width, height)]
  const [west, east, south, north] = [frame.x(left), frame.x(right), frame.y(bottom), frame.y(top)]
  // In a plane both axes take one step, so that the grid is square.
  const count = Math.max(2, Math.min(width, height) / (0.7 * SPACING)) / Math.min(width, height)
  const xTicks = frame.isGlobe ? degreeTicks(west, east, width, 'x') : ticksOf(west, east, count * width)
  const yTicks = frame.isGlobe
    ? degreeTicks(Math.max(-85, south), Math.min(85, north), height, 'y')
    : ticksOf(south, north, count * height)
  return {
    x: xTicks.map(({ value, label }) => ({ label, pixel: ((value - west) / (east - west)) * width })),
    y: yTicks.map(({ value, label }) => ({ label, pixel: frame.v(value) * scale - view.top })),
  }
}

/** A round distance no longer than `most` pixels, true at the middle of the view. */
export function scaleBarOf(frame: Frame, view: View, most: number): { pixels: number; label: string } {
  const perPixel = frame.distance(mapPosition(view, 0, view.height / 2)[1]) / view.scale
  const distance = roundStep((most * perPixel) / 2.5)
  const [value, unit] = frame.unit === 'm' && distance >= 1000 ? [distance / 1000, 'km'] : [distance, frame.unit]
  return {
    pixels: distance / perPixel,
    label: `${formatNumber(value)} ${value === 1 && unit === 'units' ? 'unit' : unit}`,
  }
}

/** Text with a halo, so that it can be read over anything. */
export function write(
  pen: Pen,
  palette: Palette,
  text: string,
  x: number,
  y: number,
  colour: ColourName = 'ink-soft',
): void {
  Object.assign(pen, { strokeStyle: palette.surface, fillStyle: palette[colour], lineWidth: 3, lineJoin: 'round' })
  pen.strokeText(text, x, y)
  pen.fillText(text, x, y)
}

export function gridLayer(frame: Frame): Layer {
  return {
    draw({ pen, view, palette }) {
      const { x, y } = gridOf(frame, view)
      Object.assign(pen, { fillStyle: palette['line-strong'], globalAlpha: 0.2 })
      for (const { pixel } of x) pen.fillRect(Math.round(pixel), 0, 1, view.height)
      for (const { pixel } of y) pen.fillRect(0, Math.round(pixel), view.width, 1)
    },
  }
}

/** The grid's labels and the scale bar, which go above the data. */
export function marginLayer(frame: Frame, covered: number = 0): Layer {
  return {
    draw({ pen, view, palette }) {
      const { width, height } = view
      const { x, y } = gridOf(frame, view)
      pen.font = `10px ${palette.font}`
      for (const { pixel, label } of y)
        if (pixel > 14 + covered && pixel < height - 20) write(pen, palette, label, 5, pixel - 3)
      pen.textAlign = 'center'
      for (const { pixel, label } of x)
        if (pixel > 26 && pixel < width - 26) write(pen, palette, label, pixel, height - 5)

      const { pixels, label } = scaleBarOf(frame, view, Math.min(120, width / 3))
      const [right, base] = [width - 12.5, height - 23.5]
      pen.font = `11px ${palette.font}`
      write(pen, palette, label, right - pixels / 2, base - 5)
      pen.beginPath()
      pen.moveTo(right - pixels, base - 5)
      pen.lineTo(right - pixels, base)
      pen.lineTo(right, base)
      pen.lineTo(right, base - 5)
      pen.stroke()
      Object.assign(pen, { strokeStyle: palette.ink, lineWidth: 1 })
      pen.stroke()
    },
  }
}

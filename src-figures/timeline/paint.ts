/** Draws a laid-out timeline. The origin is the top left of the plotting area, and the axis lies below it. */
import { extentOf } from '../format.ts'
import { SHADE_OPACITY, stretchesOf } from '../guides.ts'
import { type Palette, SELECTED_COLOUR } from '../palette.ts'
import { addCircle, type Pen } from '../pen.ts'
import { ticksOf } from '../ticks.ts'
import { type Density, laneCentre, type Lanes, type Layout, pixelOf, type Viewport } from './layout.ts'
import type { Part, Records } from './records.ts'

export const AXIS_HEIGHT = 48

function paintAxis(pen: Pen, { axis, guides = [], isFollowUp }: Records, viewport: Viewport, palette: Palette): void {
  const { range, width, height } = viewport
  const ticks = ticksOf(...range, width / 70, axis.format).filter(({ value }) => !isFollowUp || value >= 0)
  pen.textAlign = 'center'
  for (const { value, label, between } of ticks) {
    const x = Math.round(pixelOf(value, viewport))
    pen.fillStyle = palette.line
    if (!between) pen.fillRect(x, 0, 1, height + 4)
    pen.fillStyle = palette['ink-soft']
    label.split('\n').forEach((line, i) => {
      const half = pen.measureText(line).width / 2
      pen.fillText(line, Math.max(half, Math.min(width - half, x)), height + 16 + 13 * i)
    })
  }
  for (const guide of guides) {
    const isLine = Number.isNaN(guide.to)
    pen.fillStyle = palette[guide.colour]
    pen.globalAlpha = isLine ? 1 : SHADE_OPACITY
    for (const stretch of isLine ? [[guide.from, guide.from]] : stretchesOf(guide, range)) {
      const [left, right] = stretch.map((value) => pixelOf(value, viewport))
      pen.fillRect(left, 0, Math.max(1, right - left), height)
    }
  }
  pen.globalAlpha = 1
  pen.fillStyle = palette['line-strong']
  pen.fillRect(0, height, width, 1)
  pen.fillStyle = palette.ink
  pen.font = `12px ${palette.font}`
  pen.fillText(axis.label, width / 2, height + (ticks.some(({ label }) => label.includes('\n')) ? 44 : 36))
}

function paintPart(
  pen: Pen,
  { from, to }: Records,
  { mark, at, until, fine }: Part,
  layout: Lanes,
  viewport: Viewport,
  mask?: Uint8Array,
): void {
  const { indices, lanes, laneHeight } = layout
  const thickness = Math.max(0.6, Math.min(mark === 'line' ? 2 : 8, 0.65 * laneHeight))
  const radius = Math.max(mask ? 2 : 1.3, Math.min(3, 0.42 * laneHeight))
  pen.beginPath()
  indices.forEach((index, position) => {
    if (Number.isNaN(at[index]) || (mask && !mask[index])) return
    if (fine && pixelOf(to[index], viewport) - pixelOf(from[index], viewport) < 14) return
    const x = Math.max(-10, pixelOf(at[index], viewport))
    const y = laneCentre(lanes[position], layout, viewport)
    if (until)
      pen.fillRect(
        x,
        y - thickness / 2,
        Math.max(2, Math.min(viewport.width, pixelOf(until[index], viewport)) - x),
        thickness,
      )
    else if (mark === 'tick') pen.fillRect(x - 0.6, y - 1.6 * radius, 1.2, 3.2 * radius)
    else addCircle(pen, x, y, radius)
  })
  if (mark === 'ring') pen.stroke()
  else pen.fill()
}

function paintLanes(
  pen: Pen,
  records: Records,
  layout: Lanes,
  viewport: Viewport,
  palette: Palette,
  selection?: Uint8Array,
): void {
  const { parts } = records
  for (const part of parts) {
    pen.fillStyle = pen.strokeStyle = palette[part.colour]
    pen.globalAlpha = (part.opacity ?? 1) * (selection ? 0.35 : 1)
    paintPart(pen, records, part, layout, viewport)
  }
  pen.globalAlpha = 1
  pen.fillStyle = pen.strokeStyle = palette[SELECTED_COLOUR]
  if (selection) for (const part of parts) paintPart(pen, records, part, layout, viewport, selection)
}

function paintDensity(
  pen: Pen,
  { start, step, counts, selectedCounts }: Density,
  viewport: Viewport,
  palette: Palette,
): void {
  const { width, height } = viewport
  const top = 1.08 * extentOf(counts)[1] || 1
  const yOf = (count: number): number => height * (1 - count / top)
  const paintBars = (values: Float64Array, colour: string, least: number): void => {
    pen.fillStyle = colour
    values.forEach((count, bin) => {
      const [left, right] = [bin, bin + 1].map((edge) => Math.round(pixelOf(start + edge * step, viewport)))
      if (count > 0) pen.fillRect(left, height, right - left, Math.min(-least, yOf(count) - height))
    })
  }
  const ticks = ticksOf(0, top, height / 30).filter(({ value }) => value > 0 && yOf(value) > 6)
  pen.fillStyle = palette.line
  for (const { value } of ticks) pen.fillRect(0, Math.round(yOf(value)), width, 1)
  pen.globalAlpha = selectedCounts ? 0.35 : 0.8
  paintBars(counts, palette['series-1'], 1)
  pen.globalAlpha = 1
  if (selectedCounts) paintBars(selectedCounts, palette[SELECTED_COLOUR], 3)
  Object.assign(pen, {
    textAlign: 'left',
    textBaseline: 'middle',
    font: `11px ${palette.font}`,
    lineWidth: 3,
    lineJoin: 'round',
  })
  Object.assign(pen, { fillStyle: palette['ink-soft'], strokeStyle: palette.surface })
  for (const { value, label } of ticks) {
    pen.strokeText(label, 1, yOf(value))
    pen.fillText(label, 1, yOf(value))
  }
}

export function paintTimeline(
  pen: Pen,
  records: Records,
  layout: Layout,
  viewport: Viewport,
  palette: Palette,
  selection?: Uint8Array,
): void {
  paintAxis(pen, records, viewport, palette)
  if (layout.kind === 'lanes') paintLanes(pen, records, layout, viewport, palette, selection)
  else paintDensity(pen, layout, viewport, palette)
}

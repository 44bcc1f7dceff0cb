/** A surface and its contours, both masked to the study window. */
import { transformPosition } from '../../src-main/contract/projection/transform.ts'
import type { LegendItem } from '../figure.ts'
import { NO_ESTIMATE } from '../format.ts'
import { channelsOf } from '../palette.ts'
import { blankPixels } from '../pen.ts'
import { cellAt, type Cells, outlineOf, paintCells } from './cells.ts'
import { containmentOf } from './containment.ts'
import { contourLines } from './contours.ts'
import { type Field, levelsOf, stepColours, stepsOf, valueLines } from './fields.ts'
import { boundsOf, finerView, mapPosition, type Position, type Ring, type View } from './frame.ts'
import { formatPlace, write } from './graticule.ts'
import type { Ground } from './ground.ts'
import { type Layer, type Painter, traceRing, traceRings } from './layer.ts'
import { placeAt } from './picking.ts'
import { wordOf } from './stamp.ts'

export function noEstimateKey({ values }: Field): LegendItem[] {
  return values.some(Number.isNaN) ? [{ label: NO_ESTIMATE, mark: 'hatched', colour: 'line-strong' }] : []
}

function maskOf(cells: Cells, ground: Ground): Ring[] {
  return ground.window ?? [ground.ringOf(outlineOf(cells, 0, cells.across, cells.up))]
}

function clipTo(mask: Ring[], { pen, view }: Painter): void {
  pen.beginPath()
  traceRings(pen, mask, view)
  pen.clip('evenodd')
}

/** Coloured by `field`. The readout gives all of `fields`. */
export function surfaceLayer(cells: Cells, field: Field, fields: Field[], ground: Ground): Layer {
  const mask = maskOf(cells, ground)
  const isInside = containmentOf(mask)
  const [steps, colours] = [stepsOf(field), stepColours(field)]
  return {
    bounds: boundsOf(mask),
    legend: noEstimateKey(field),
    draw(painter) {
      const { pen, view, palette } = painter
      const fine = finerView(view, pen.fineness)
      const image = blankPixels(fine.width, fine.height)
      const words = Int32Array.from(colours, (colour) => wordOf(channelsOf(colour(palette))) | (255 << 24))
      paintCells(new Int32Array(image.data.buffer), fine, ground.toPlane, cells, steps, words)
      clipTo(mask, painter)
      pen.drawPixels(image, pen.fineness)
    },
    probe(view, x, y) {
      const [u, v] = mapPosition(view, x, y)
      const cell = isInside(u, v) ? cellAt(cells, ...transformPosition(ground.toPlane, [u, v])) : -1
      if (cell < 0 || cells.records[cell] < 0) return undefined
      const lines = valueLines(fields, [cells.records[cell]])
      return {
        records: [],
        readout: { title: formatPlace(ground.frame, placeAt(ground.frame, view, x, y)), lines },
        beneath: lines,
        trace: (pen, view) => traceRing(pen, ground.ringOf(outlineOf(cells, cell, 1, 1)), view),
      }
    },
  }
}

/** In pixels: the shortest line that gets a label, and the least distance between labels. */
const LABELLED_LENGTH = 90
const LABEL_GAP = 45

function lengthOf(ring: Ring): number {
  let length = 0
  for (let i = 2; i < ring.length; i += 2) length += Math.hypot(ring[i] - ring[i - 2], ring[i + 1] - ring[i - 1])
  return length
}

/** A pixel on the line that is in view and clear of those taken. */
function labelPixel(ring: Ring, { scale, left, top, width, height }: View, taken: Position[]): Position | undefined {
  return [0.5, 0.25, 0.75, 0.1, 0.9]
    .map((share) => 2 * Math.floor((share * ring.length) / 2))
    .map((i): Position => [ring[i] * scale - left, ring[i + 1] * scale - top])
    .filter(([x, y]) => x > 0 && x < width && y > 0 && y < height)
    .find(([x, y]) => taken.every((other) => Math.hypot(other[0] - x, other[1] - y) > LABEL_GAP))
}

export function contourLayer(cells: Cells, field: Field, ground: Ground): Layer {
  const mask = maskOf(cells, ground)
  const lines = levelsOf(field)
    .flatMap(({ value, label }) => contourLines(cells, field.values, value).map((line) => ({ label, line })))
    .map(({ label, line }) => ({ label, ring: ground.ringOf(line) }))
    .map((line) => ({ ...line, length: lengthOf(line.ring) }))
    .sort((a, b) => b.length - a.length)
  return {
    onTop: true,
    draw(painter) {
      const { pen, view, palette } = painter
      clipTo(mask, painter)
      pen.beginPath()
      for (const { ring } of lines) traceRing(pen, ring, view)
      // Two tones, so that a line shows at both ends of the ramp.
      Object.assign(pen, { strokeStyle: palette.surface, lineWidth: 2, globalAlpha: 0.45, lineJoin: 'round' })
      pen.stroke()
      Object.assign(pen, { strokeStyle: palette.ink, lineWidth: 0.7, globalAlpha: 1 })
      pen.stroke()
      Object.assign(pen, { font: `10px ${palette.font}`, textAlign: 'center', textBaseline: 'middle' })
      const taken: Position[] = []
      for (const { ring, label, length } of lines) {
        const pixel = length * view.scale >= LABELLED_LENGTH && labelPixel(ring, view, taken)
        if (!pixel) continue
        taken.push(pixel)
        write(pen, palette, label, ...pixel, 'ink')
      }
    },
  }
}

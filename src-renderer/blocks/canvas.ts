/** What the map and the timeline share in drawing on a canvas. */
import type { Palette } from '../../src-figures/palette.ts'
import { HATCH, type Pen, type Pixels } from '../../src-figures/pen.ts'

export type ScreenPen = CanvasRenderingContext2D & Pen

/** Clears the canvas and sizes it for the screen, so that drawing is in CSS pixels and still sharp. */
export function freshPen(canvas: HTMLCanvasElement, width: number, height: number, palette: Palette): ScreenPen {
  const [across, down] = [width, height].map((length) => Math.max(1, Math.round(length * devicePixelRatio)))
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down })
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` })
  const pen = canvas.getContext('2d')
  if (!pen) throw new Error('This computer gave the figure nothing to draw on.')
  pen.reset()
  pen.scale(devicePixelRatio, devicePixelRatio)
  pen.font = `11px ${palette.font}`
  return Object.assign(pen, {
    fineness: 1,
    drawPixels: (pixels: Pixels, fineness: number = 1) => drawPixels(pen, pixels, fineness),
    hatching: (colour: string) => hatching(pen, colour),
  })
}

/** Unlike putImageData, this keeps to the pen's scale, clip and opacity. */
function drawPixels(pen: CanvasRenderingContext2D, { data, width, height }: Pixels, fineness: number): void {
  const sheet = new OffscreenCanvas(width, height)
  sheet.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0)
  pen.imageSmoothingEnabled = false
  pen.drawImage(sheet, 0, 0, width / fineness, height / fineness)
}

function hatching(pen: CanvasRenderingContext2D, colour: string): CanvasPattern | string {
  const tile = new OffscreenCanvas(HATCH, HATCH)
  const tilePen = tile.getContext('2d')
  if (!tilePen) return colour
  tilePen.fillStyle = colour
  for (let x = 0; x < HATCH; x++) tilePen.fillRect(x, HATCH - 1 - x, 1, 1)
  return pen.createPattern(tile, 'repeat') ?? colour
}

/** 1 for each record whose data row is among `selected`. */
export function selectionMask(rows: Int32Array, selected: readonly number[] = []): Uint8Array | undefined {
  if (selected.length === 0) return undefined
  const byRow = new Uint8Array(rows.reduce((last, row) => Math.max(last, row), 0) + 1)
  for (const row of selected) byRow[row] = 1
  const mask = new Uint8Array(rows.length).map((_, i) => byRow[rows[i]])
  return mask.includes(1) ? mask : undefined
}

/** A click selects its rows alone. With Ctrl or Command it adds them, or removes them if all were selected. */
export function selectionAfter(
  event: Pick<MouseEvent, 'ctrlKey' | 'metaKey'>,
  rows: number[],
  selected: readonly number[] = [],
): number[] {
  if (!event.ctrlKey && !event.metaKey) return rows
  const [before, clicked] = [new Set(selected), new Set(rows)]
  if (rows.every((row) => before.has(row))) return selected.filter((row) => !clicked.has(row))
  return [...selected, ...rows.filter((row) => !before.has(row))]
}

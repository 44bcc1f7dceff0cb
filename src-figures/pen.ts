/** What maps and timelines are drawn with: a canvas in the window, and SVG in an exported figure. */

/** Red, green, blue and alpha for each pixel, not premultiplied, row by row from the top. */
export interface Pixels {
  data: Uint8ClampedArray<ArrayBuffer>
  width: number
  height: number
}

/** Pixels from one stripe of a hatching to the next. */
export const HATCH = 6

/** The part of a canvas's 2D context that figures use, with the same meanings, and two additions. */
export interface Pen {
  fillStyle: string | object
  strokeStyle: string | object
  globalAlpha: number
  lineWidth: number
  lineCap: 'butt' | 'round' | 'square'
  lineJoin: 'miter' | 'round' | 'bevel'
  font: string
  textAlign: 'start' | 'left' | 'center' | 'right' | 'end'
  textBaseline: string
  save(): void
  restore(): void
  setLineDash(lengths: number[]): void
  beginPath(): void
  closePath(): void
  moveTo(x: number, y: number): void
  lineTo(x: number, y: number): void
  rect(x: number, y: number, width: number, height: number): void
  /** Clockwise, between two angles in radians. */
  arc(x: number, y: number, radius: number, from: number, to: number): void
  fill(rule?: 'evenodd'): void
  stroke(): void
  clip(rule?: 'evenodd'): void
  fillRect(x: number, y: number, width: number, height: number): void
  fillText(text: string, x: number, y: number): void
  strokeText(text: string, x: number, y: number): void
  measureText(text: string): { width: number }
  /** Lays pixels over the drawing from its origin, `fineness` of them to a unit, within the clip and opacity. */
  drawPixels(pixels: Pixels, fineness?: number): void
  /** A fill of diagonal stripes. */
  hatching(colour: string): string | object
  /** Pixels to a unit that are worth painting. */
  readonly fineness: number
}

export function blankPixels(width: number, height: number): Pixels {
  return { data: new Uint8ClampedArray(4 * width * height), width, height }
}

export function addCircle(pen: Pen, x: number, y: number, radius: number): void {
  pen.moveTo(x + radius, y)
  pen.arc(x, y, radius, 0, 2 * Math.PI)
}
